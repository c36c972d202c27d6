// The fonts for a drawing's text: those that the file holds, and else those that ship. A system's fonts are never used.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import * as hb from "harfbuzzjs";
import { InputError } from "../../base/errors.js";
import { SHIPPED_FONTS } from "../../scene/font.js";
import { familyNameOf } from "../text/faces.js";
import { unpackFont } from "../text/font-file.js";
import { shippedBytes } from "../text/typeface.js";
import type { StyleSheet } from "./css/sheet.js";
import { bytesIn, COMMA, split, unquoted } from "./css/values.js";
import type { TextRun } from "./text-run.js";

interface Face {
  family: string;
  bytes: Uint8Array;
  /** Absent if it serves for every weight. */
  weight?: number;
  isItalic: boolean;
  characters: Set<number>;
}

const [SANS, MONO] = SHIPPED_FONTS;
const GENERIC = /^(|(ui-)?(sans-serif|monospace)|system-ui)$/i;
const WEIGHT_AXIS = 0x77676874;

/** Names a font on each run, and gives the files that resvg needs for them. */
export async function chooseFonts(
  runs: readonly TextRun[],
  sheet: StyleSheet,
  notes: Set<string>,
): Promise<Uint8Array[]> {
  const faces = [...(await embeddedFaces(sheet)), ...SHIPPED_FONTS.map((name) => faceOf(name, shippedBytes(name)))];
  const facesOf = (family: string): Face[] =>
    faces.filter((face) => face.family.toLowerCase() === family.toLowerCase());
  const used = new Set(runs.flatMap(({ characters }) => Array.from(` ${characters}`, codeOf)));
  const instances = new Map<string, { bytes: Uint8Array; name: string }>();
  const missing = new Set<string>();
  for (const { node, style, characters } of runs) {
    const families = split(style.inherited["font-family"] ?? "", COMMA).map(unquoted);
    const standIn = families.some((name) => /mono|courier|consolas|menlo/i.test(name)) ? MONO : SANS;
    const family = families.find((name) => facesOf(name).length > 0) ?? standIn;
    const weight = Math.min(Math.max(100 * Math.round(Number(style.inherited["font-weight"]) / 100), 100), 900);
    const isItalic = style.inherited["font-style"] !== "normal";
    const misfit = (face: Face): number =>
      1e3 * Number(face.isItalic !== isItalic) + Math.abs((face.weight ?? weight) - weight);
    const choices = [...facesOf(family).sort((a, b) => misfit(a) - misfit(b)), ...facesOf(SANS)];
    const needed = new Set<Face>();
    for (const character of characters.replace(/[\s\p{Default_Ignorable_Code_Point}]/gu, "")) {
      const face = choices.find((each) => each.characters.has(codeOf(character)));
      if (face) needed.add(face);
      else missing.add(character);
    }
    const chosen = needed.size > 0 ? choices.filter((face) => needed.has(face)) : [choices[0]];
    const names = chosen.map((face) => {
      const key = `${faces.indexOf(face)} ${weight}`;
      const instance = instances.get(key) ?? instanceOf(face.bytes, weight, used);
      instances.set(key, instance);
      return instance.name;
    });
    Object.assign(node.attributes, {
      "font-family": names[0],
      "font-weight": `${weight}`,
      "font-size": `${style.basis.fontSize}`,
    });
    if (needed.size === 0) continue;
    const [wanted = ""] = families;
    if (wanted !== family && !GENERIC.test(wanted)) {
      notes.add(
        `The font "${wanted}" is not in the file, so ${family} stands in. Convert the text to paths to keep it.`,
      );
    }
    if (isItalic && !chosen[0].isItalic) notes.add(`Italic text is set upright, since ${family} has no italic here.`);
    if (weight - (chosen[0].weight ?? weight) >= 300)
      notes.add(`Bold text is not bold, since ${family} has no bold here.`);
  }
  if (missing.size > 0) {
    notes.add(`No font here has "${[...missing].slice(0, 12).join("")}". Convert the text to paths before saving.`);
  }
  return Array.from(instances.values(), ({ bytes }) => bytes);
}

const codeOf = (character: string): number => character.codePointAt(0) ?? 0;

function faceOf(family: string, bytes: Uint8Array, weight = 400, isItalic = false): Face {
  const face = new hb.Face(new hb.Blob(bytes));
  // resvg finds a font by its name, so one with no name is of no use.
  const characters = new Set(familyNameOf(face) ? face.collectUnicodes() : []);
  return { family, bytes, weight: face.getAxisInfos().wght ? undefined : weight, isItalic, characters };
}

/** A font that cannot be read is as one that is not there, which gets a warning where it is used. */
async function embeddedFaces({ fontFaces }: StyleSheet): Promise<Face[]> {
  const faces: Face[] = [];
  for (const {
    src = "",
    "font-family": family = "",
    "font-weight": weight = "",
    "font-style": slant = "",
  } of fontFaces) {
    const packed = bytesIn(/url\(\s*["']?(data:[^"')]*)/i.exec(src)?.[1] ?? "");
    try {
      if (!packed) continue;
      const { bytes } = await unpackFont(packed, family);
      faces.push(
        faceOf(
          unquoted(family),
          bytes,
          Number.parseInt(weight.replace("bold", "700"), 10) || 400,
          /italic|oblique/.test(slant),
        ),
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return faces.filter(({ characters }) => characters.size > 0);
}

type Subsetter = Record<string, (...numbers: number[]) => number> & { memory: WebAssembly.Memory };

const subsetter = new WebAssembly.Module(
  readFileSync(createRequire(import.meta.url).resolve("harfbuzzjs/dist/harfbuzz-subset.wasm")),
);

/** resvg cannot vary a font, so HarfBuzz writes one that has this weight alone. Its memory goes with its instance. */
function instanceOf(
  font: Uint8Array,
  weight: number,
  characters: ReadonlySet<number>,
): { bytes: Uint8Array; name: string } {
  const wasm = new WebAssembly.Instance(subsetter).exports as unknown as Subsetter;
  wasm._initialize();
  const at = wasm.malloc(font.length);
  let bytes = font;
  if (at) {
    new Uint8Array(wasm.memory.buffer).set(font, at);
    const face = wasm.hb_face_create(wasm.hb_blob_create(at, font.length, 2, 0, 0), 0);
    const input = wasm.hb_subset_input_create_or_fail();
    for (const code of characters) wasm.hb_set_add(wasm.hb_subset_input_unicode_set(input), code);
    wasm.hb_subset_input_pin_all_axes_to_default(input, face);
    const subset =
      wasm.hb_subset_input_pin_axis_location(input, face, WEIGHT_AXIS, weight) && wasm.hb_subset_or_fail(face, input);
    const blob = subset && wasm.hb_face_reference_blob(subset);
    if (blob)
      bytes = new Uint8Array(wasm.memory.buffer, wasm.hb_blob_get_data(blob, 0), wasm.hb_blob_get_length(blob)).slice();
  }
  return { bytes, name: familyNameOf(new hb.Face(new hb.Blob(bytes))) };
}
