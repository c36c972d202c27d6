// The build fills and triangulates the common glyphs of the fonts that ship. Loading and running Manifold for them would
// take longer than all the rest of setting a page. A face is found by its contours, so it cannot be given to another glyph.
import { readFileSync } from "node:fs";
import { fingerprintOf } from "../base/fingerprint.js";
import type { Vec2 } from "../math/types.js";
import type { Contour } from "../meshes/contour.js";
import type { Face } from "./prism.js";

/** The path holds from src/ and from dist/ alike. */
export const FACES_FILE = new URL("../../dist/fonts/faces.json", import.meta.url);

/** The points and the corners are in base64, which is read far sooner than their numbers would be. */
type PackedFace = [contourLengths: number[], points: string, corners: string];

let faces: Record<string, PackedFace> | undefined;

const nameOf = (contours: readonly Contour[]): string =>
  fingerprintOf(contours.map((contour) => Float64Array.from(contour.flat())));

const textOf = ({ buffer }: Float64Array | Uint16Array): string => Buffer.from(buffer).toString("base64");
const bytesOf = (text: string): ArrayBuffer => new Uint8Array(Buffer.from(text, "base64")).buffer;

/** Gives an entry of the file. */
export const packFace = (contours: readonly Contour[], { region, corners }: Face): [name: string, PackedFace] => [
  nameOf(contours),
  [region.map(({ length }) => length), textOf(Float64Array.from(region.flat(2))), textOf(Uint16Array.from(corners))],
];

/** Gives what `faceOf(fill(contours))` does, if the build has met these contours. */
export function shippedFace(contours: readonly Contour[]): Face | undefined {
  faces ??= JSON.parse(readFileSync(FACES_FILE, "utf8")) as Record<string, PackedFace>;
  const packed: PackedFace | undefined = faces[nameOf(contours)];
  if (!packed) return undefined;
  const points = new Float64Array(bytesOf(packed[1]));
  let at = 0;
  const region = packed[0].map((length) => Array.from({ length }, (): Vec2 => [points[at++], points[at++]]));
  return { region, corners: new Uint16Array(bytesOf(packed[2])) };
}
