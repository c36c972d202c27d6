// This file makes a smaller copy of a large image, in which each texel is the mean of those that it covers.

import { Arena, allocate } from "../../../base/kernel/arena";
import { newValues, Values } from "../../../base/kernel/arrays";
import { scaled, wOf, xOf, yOf, zOf } from "../../../math/kernel/vector";
import { Bitmap, integrateLevels, LAST_CODE, newBitmap, unweighted } from "./bitmap";
import { Wrap } from "./wrap";

const REDUCTION = 4;

export function reduceBitmap(arena: Arena, full: Bitmap): Bitmap {
  const width = (full.width + REDUCTION - 1) / REDUCTION;
  const height = (full.height + REDUCTION - 1) / REDUCTION;
  const rows = newValues<usize>(arena, height);
  const rowBytes = <usize>width * full.texelBytes;
  // The block has one spare byte, because even a three-byte texel is stored four bytes at a time.
  const texels = allocate(arena, <usize>height * rowBytes + 1);
  for (let y = 0; y < height; y++) {
    rows.set(y, texels + <usize>y * rowBytes);
    const top = edge(y, height, full.height);
    const bottom = edge(y + 1, height, full.height);
    for (let x = 0; x < width; x++) {
      const left = edge(x, width, full.width);
      const right = edge(x + 1, width, full.width);
      const sum = integrateLevels(full, Wrap.Clamp, Wrap.Clamp, f32x4(left, top, right, bottom));
      const mean = scaled(sum, 1 / ((right - left) * (bottom - top)));
      store<u32>(rows.get(y) + <usize>x * full.texelBytes, nearestTexel(full, mean));
    }
  }
  return newBitmap(arena, width, height, rows, full.texelBytes, full.encoding);
}

function edge(index: i32, count: i32, size: i32): f32 {
  return <f32>((<f64>index * size) / count);
}

function nearestTexel(bitmap: Bitmap, mean: v128): u32 {
  const levels = unweighted(bitmap, mean);
  const red = nearestCode(bitmap.colorLevels, xOf(levels));
  const green = nearestCode(bitmap.colorLevels, yOf(levels));
  const blue = nearestCode(bitmap.colorLevels, zOf(levels));
  return red | (green << 8) | (blue << 16) | ((<u32>(wOf(levels) / <f32>bitmap.levelsPerCode + 0.5)) << 24);
}

function nearestCode(levels: Values<i32>, level: f32): u32 {
  const doubled = <i32>(level * 2 + 0.5);
  let code = 0;
  for (let bit = (LAST_CODE + 1) / 2; bit > 0; bit >>= 1) {
    const above = code | bit;
    const midpoint = levels.get(above - 1) + levels.get(above);
    // Ties go to the even code, so that they do not brighten the image.
    code = select<i32>(above, code, doubled - (above & 1) >= midpoint);
  }
  return code;
}
