// An SVG file as regions of flat colour that do not overlap, so that no two faces fight for one place.
import { gunzipSync } from "node:zlib";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { boundsOf, type Contour, centerOf, longerSide, rescaled } from "../../meshes/contour.js";
import type { Color } from "../../scene/material.js";
import { areasOf } from "../layers.js";
import { apply, FLATNESS, numbersIn, type Transform } from "../path.js";
import type { Region } from "../region.js";
import { clipMarks, MarkReader, roughBounds } from "./marks.js";
import { linearColor } from "./paint.js";
import { type Element, simplify } from "./simplify.js";

export interface Drawing {
  /** One for each colour, in the order first painted. Together they are centred, with Y up and a longer side of 1. */
  areas: { region: Region; color: Color; opacity: number }[];
  /** What was drawn otherwise than the file says. */
  notes: string[];
}

/** The bytes of an `.svgz` unpacked, or any others as they are. */
export function unpackSvg(bytes: Uint8Array): Uint8Array {
  const tooLarge = new InputError(`the drawing passes the limit of ${LIMITS.svgBytes / 2 ** 20} MB.`);
  if (bytes.length > LIMITS.svgBytes) throw tooLarge;
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.svgBytes });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge : new InputError("the file is damaged: it cannot be unpacked.");
  }
}

export function readDrawing(text: string, file: string): Drawing {
  const root = parse(text, file);
  // resvg forgets which masks go by alpha, as Figma's do.
  const alphaMasks = text.match(/<mask\b[^>]*mask-type\s*[:=]\W*alpha[^>]*>/g) ?? [];
  const reader = new MarkReader(
    root,
    alphaMasks.map((tag) => /\sid=["']([^"']*)/.exec(tag)?.[1]),
  );
  const [x, y, width, height] = numbersIn(root.attributes.viewBox ?? "");
  const rough = roughBounds(root);
  const side = Math.min(longerSide(rough), Math.max(width, height));
  // A dot or a short line is as large as its stroke.
  const scale = 1 / Math.max(side, Math.max(width, height) / 100);
  const toUnit: Transform = [scale, 0, 0, -scale, -x * scale, y * scale];
  const page: Contour = [
    apply(toUnit, [x, y + height]),
    apply(toUnit, [x + width, y + height]),
    apply(toUnit, [x + width, y]),
    [0, 0],
  ];
  // Two shapes that share a curved edge are cut into different chords, and the lower would show on the wall.
  const areas = areasOf(clipMarks(reader.read(root, toUnit), [page]), 3 * FLATNESS);
  const body = text.replace(/<!--.*?-->/gs, "");
  if (/<(\w+:)?image\b/.test(body)) reader.notes.add("Pictures inside it are left out.");
  if (/<(\w+:)?text\b/.test(body)) reader.notes.add("Text is left out. Convert it to paths before saving.");
  if (areas.length === 0) throw new InputError(["it draws nothing that has any area.", ...reader.notes].join(" "));

  const bounds = boundsOf(areas.flatMap(({ region }) => region));
  return {
    areas: areas.map(({ region, paint }) => ({
      region: rescaled(region, centerOf(bounds), 1 / longerSide(bounds)),
      color: linearColor(paint),
      opacity: paint[3],
    })),
    notes: [...reader.notes],
  };
}

function parse(text: string, file: string): Element {
  const start = /<(?:\w+:)?svg\b[^>]*/.exec(text.replace(/<!--.*?-->/gs, (comment) => " ".repeat(comment.length)));
  if (!start) throw new InputError(text.trim() ? "this is not an SVG: it has no <svg> element." : "the file is empty.");
  // Markup that is copied from a web page has no namespaces.
  const missing = Object.entries({ xmlns: "2000/svg", "xmlns:xlink": "1999/xlink" })
    .filter(([name]) => !new RegExp(`\\s${name}\\s*=`).test(start[0]))
    .map(([name, path]) => ` ${name}="http://www.w3.org/${path}"`);
  const at = start.index + start[0].indexOf("svg") + 3;
  // XML allows nothing before its declaration. Blanks keep the lines' numbers.
  const head = text.slice(0, at).replace(/<\?xml\s.*?\?>/s, (declaration) => declaration.replace(/./g, " "));
  try {
    return simplify(head + missing.join("") + text.slice(at).replace(/[\0\cZ]+$/, ""));
  } catch (error) {
    const words = String(error instanceof Error ? error.message : error).replace(/^SVG data parsing failed cause /, "");
    const [place = "", line] = / at (\d+):\d+/.exec(words) ?? [];
    const location = line === undefined ? { file } : { file, line: Number(line) };
    throw new InputError({ message: `the SVG cannot be read: ${words.replace(place, "")}.`, location });
  }
}
