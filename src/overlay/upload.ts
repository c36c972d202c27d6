// Puts a display list in the kernel's memory, as a drawing.
import type { Piece } from "../anim/types.js";
import { type Address, addressOf } from "../base/address.js";
import type { Affine } from "../math/types.js";
import type { Image } from "../scene/material.js";
import type { OverlayArena } from "./arena.js";
import { type DisplayList, type Fill, type Outline, type Rgba, tinted, WHITE } from "./display-list.js";
import type * as kernel from "./kernel-types.js";

type ImageAddress = (image: Image) => Address<kernel.OverlayImage>;

export function uploadDrawing(
  arena: OverlayArena,
  list: DisplayList,
  [width, height]: readonly number[],
  imageAddress: ImageAddress,
): Address<kernel.Drawing> {
  const { exports } = arena;
  const drawing = exports.newDrawing(arena.address, width, height, markCount(list));
  const outlines = new Map<Outline, Address<kernel.Outline>>();
  const columns = arena.allocate(Float32Array, 16);

  function addItems(items: DisplayList): void {
    for (const item of items) {
      if ("figure" in item) {
        addFill(item);
        continue;
      }
      exports.beginLayer(drawing);
      addItems(item.items);
      if (item.window) {
        exports.beginLayer(drawing);
        addItems(item.window);
        exports.maskWithLayer(drawing);
      }
      const opacity = item.opacity.map((piece) => ({ ...piece, start: grey(piece.start), end: grey(piece.end) }));
      exports.blendLayer(drawing, uploadRamp(arena, opacity, WHITE));
    }
  }

  function addFill({ figure, motion, color }: Fill): void {
    let last: { tint: Rgba; ramp: Address<kernel.Ramp> } | undefined;
    for (const { outline, figureFromOutline, tint } of figure) {
      if (last?.tint !== tint) last = { tint, ramp: uploadRamp(arena, color, tint) };
      const address = outlines.get(outline) ?? uploadOutline(arena, outline);
      outlines.set(outline, address);
      const shown = outline.video?.image(outline.frame ?? 0) ?? outline.image;
      const image = shown ? imageAddress(shown) : 0;
      for (const { from, to, start, end } of motion) {
        writeRows(columns, 0, start, figureFromOutline);
        writeRows(columns, 2, end, figureFromOutline);
        exports.addFill(drawing, address, addressOf(columns), from, to, last.ramp, image);
      }
    }
  }

  addItems(list);
  return drawing;
}

function markCount(list: DisplayList): number {
  let count = 0;
  for (const item of list) {
    if ("figure" in item) count += item.figure.length * item.motion.length;
    else count += 4 + markCount(item.items) + markCount(item.window ?? []);
  }
  return count;
}

const grey = (level: number): Rgba => [level, level, level, level];

/** Writes the x and y rows of a product into two lanes of each of four columns. */
function writeRows(columns: Float32Array, lane: number, a: Affine, b: Affine): void {
  for (let row = 0; row < 2; row++) {
    for (let column = 0; column < 4; column++) {
      const sum = a[4 * row] * b[column] + a[4 * row + 1] * b[4 + column] + a[4 * row + 2] * b[8 + column];
      columns[4 * column + lane + row] = column === 3 ? sum + a[4 * row + 3] : sum;
    }
  }
}

function uploadOutline(arena: OverlayArena, outline: Outline): Address<kernel.Outline> {
  const { points, endPoints, contourEnds } = outline;
  const start = arena.copy(points);
  const end = endPoints ? arena.copy(endPoints) : start;
  return arena.exports.newOutline(arena.address, start, end, arena.copy(contourEnds), contourEnds.length);
}

function uploadRamp(arena: OverlayArena, pieces: readonly Piece<Rgba>[], tint: Rgba): Address<kernel.Ramp> {
  return pieces.reduceRight<Address<kernel.Ramp>>(
    (next, { from, to, start, end }) =>
      arena.exports.newRamp(arena.address, next, from, to, ...tinted(start, tint), ...tinted(end, tint)),
    0,
  );
}
