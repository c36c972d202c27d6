// An SVG file as regions of flat colour that do not overlap, so that no two faces fight for one place.
import { gunzipSync } from "node:zlib";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import {
  boundsOf,
  type Contour,
  centerOf,
  longerSide,
  overlap,
  type Rectangle,
  rescaled,
} from "../../meshes/contour.js";
import type { Color } from "../../scene/material.js";
import { apply, FLATNESS, numbersIn, type Transform } from "../path.js";
import { difference, fill, intersection, type Region, withoutSlivers } from "../region.js";
import { clipMarks, type Mark, MarkReader, roughBounds } from "./marks.js";
import { linearColor, over, type Paint } from "./paint.js";
import { type Element, simplify } from "./simplify.js";

export interface Drawing {
  /** One for each colour, in the order first painted. Together they are centred, with Y up and a longer side of 1. */
  areas: { region: Region; color: Color; opacity: number }[];
  /** What was drawn otherwise than the file says. */
  notes: string[];
}

interface Patch {
  region: Region;
  paint: Paint;
  isCut: boolean;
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
  const areas = byColor(flattenMarks(clipMarks(reader.read(root, toUnit), [page])));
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

/** Each mark takes its place from those under it, or tints them if it is not opaque. */
function flattenMarks(marks: readonly Mark[]): Patch[] {
  // A backdrop under a thousand shapes is cut once, by all of them.
  const patches: (Patch & { bounds: Rectangle; covers: Region[] })[] = [];
  function add(region: Region, paint: Paint, isCut: boolean): void {
    if (region.length > 0) patches.push({ region, paint, isCut, bounds: boundsOf(region), covers: [] });
    if (patches.length > LIMITS.svgShapes) {
      throw new InputError(`the drawing passes the limit of ${formatCount(LIMITS.svgShapes)} shapes. Simplify it.`);
    }
  }
  for (const { region, paint } of unitedRuns(marks)) {
    const bounds = boundsOf(region);
    const under = patches.filter((patch) => overlap(patch.bounds, bounds));
    if (paint[3] >= 1) add(region, paint, false);
    else {
      for (const patch of under) {
        const near = patch.covers.filter((cover) => overlap(boundsOf(cover), bounds));
        add(difference(intersection(patch.region, region), near.flat()), over(paint, patch.paint), true);
      }
      const covered = under.flatMap((patch) => patch.region);
      add(difference(region, covered), paint, under.length > 0);
    }
    for (const patch of under) patch.covers.push(region);
  }
  return patches.map(({ covers, ...patch }) =>
    covers.length > 0 ? { ...patch, region: difference(patch.region, covers.flat()), isCut: true } : patch,
  );
}

/** Marks in a row that have one opaque colour are one mark. */
function unitedRuns(marks: readonly Mark[]): Pick<Mark, "region" | "paint">[] {
  const runs: { regions: Region[]; paint: Paint }[] = [];
  for (const { region, paint } of marks) {
    const last = runs.at(-1);
    if (last && paint[3] >= 1 && `${last.paint}` === `${paint}`) last.regions.push(region);
    else runs.push({ regions: [region], paint });
  }
  return runs.map(({ regions, paint }) => ({ region: regions.length > 1 ? fill(regions.flat()) : regions[0], paint }));
}

function byColor(patches: readonly Patch[]): { region: Region; paint: Paint }[] {
  const groups = new Map<string, Patch[]>();
  for (const patch of patches) {
    const key = patch.paint.map((part) => Math.round(part * 255)).join();
    groups.set(key, [...(groups.get(key) ?? []), patch]);
  }
  return Array.from(groups.values(), (group) => {
    const region = fill(group.flatMap((patch) => patch.region));
    // Two shapes that share a curved edge are cut into different chords, and the lower would show on the wall.
    const isCut = group.some((patch) => patch.isCut);
    return { region: isCut ? withoutSlivers(region, 3 * FLATNESS) : region, paint: group[0].paint };
  }).filter(({ region }) => region.length > 0);
}
