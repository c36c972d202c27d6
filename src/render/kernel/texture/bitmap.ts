// A bitmap is an image of eight-bit codes. They are read as levels: whole numbers in proportion to linear light, so
// that their sums are exact.

import { Arena, create } from "../../../base/kernel/arena";
import { newValues, Values } from "../../../base/kernel/arrays";
import {
  along,
  fastMax,
  fastMin,
  minLanes,
  minus,
  mix,
  scaled,
  splat,
  withW,
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../../math/kernel/vector";
import { Wrap, wrapIndex } from "./wrap";

export const LAST_CODE = 255;
/** The values in one row or column of texels may sum to at most this, so that four such sums still fit in an i32. */
const LARGEST_LINE_SUM = i32.MAX_VALUE / 4;
const MAX_LEVELS_PER_CODE = 256;

export const enum Encoding {
  Linear,
  Srgb,
  /** Colours are multiplied by alpha when they are read, so that transparent texels do not tint a filtered colour. */
  SrgbAlpha,
}

@unmanaged
export class Bitmap {
  width: i32 = 0;
  height: i32 = 0;
  /** Each row has its own address, because the largest images do not fit in one block of memory. */
  rows: Values<usize> = changetype<Values<usize>>(0);
  /** A texel takes 4 bytes, or 3 in an opaque image. `opaqueBits` then sets the alpha of each four-byte load. */
  texelBytes: usize = 0;
  opaqueBits: u32 = 0;
  encoding: Encoding = Encoding.Linear;
  /**
   * This table maps an eight-bit colour value to a level, an integer in proportion to linear light. Alpha needs no
   * table: its level is its eight-bit value × `levelsPerCode`.
   */
  colorLevels: Values<i32> = changetype<Values<i32>>(0);
  levelsPerCode: i32 = 0;
  /** A texel's level (its integer value) is this large where its linear value is 1. */
  fullLevel: f32 = 0;

  /** Returns a texel's four eight-bit channels, with red in the low byte. */
  texel(x: i32, y: i32): u32 {
    return load<u32>(this.rows.get(y) + <usize>x * this.texelBytes) | this.opaqueBits;
  }

  wholeLevels(x: i32, y: i32): v128 {
    const texel = this.texel(x, y);
    const levels = this.straightLevels(texel);
    if (this.encoding !== Encoding.SrgbAlpha) return levels;
    const weights = withW(splat(<f32>(texel >> 24) / <f32>LAST_CODE), 1);
    return i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(f32x4.convert_i32x4_s(levels), weights)));
  }

  straightLevels(texel: u32): v128 {
    const levels = this.colorLevels;
    return i32x4(
      levels.get(texel & 0xff),
      levels.get((texel >> 8) & 0xff),
      levels.get((texel >> 16) & 0xff),
      (texel >> 24) * this.levelsPerCode,
    );
  }

  levels(x: i32, y: i32): v128 {
    return f32x4.convert_i32x4_s(this.wholeLevels(x, y));
  }
}

export function newBitmap(
  arena: Arena,
  width: i32,
  height: i32,
  rows: Values<usize>,
  texelBytes: usize,
  encoding: Encoding,
): Bitmap {
  const bitmap = create<Bitmap>(arena);
  bitmap.width = width;
  bitmap.height = height;
  bitmap.rows = rows;
  bitmap.texelBytes = texelBytes;
  bitmap.opaqueBits = texelBytes === 3 ? 0xff000000 : 0;
  bitmap.encoding = encoding;
  const isSrgb = encoding !== Encoding.Linear;
  bitmap.levelsPerCode = min(MAX_LEVELS_PER_CODE, LARGEST_LINE_SUM / LAST_CODE / max(width, height));
  bitmap.fullLevel = <f32>(bitmap.levelsPerCode * LAST_CODE);
  bitmap.colorLevels = newValues<i32>(arena, LAST_CODE + 1);
  for (let code = 0; code <= LAST_CODE; code++) {
    const value = <f64>code / LAST_CODE;
    bitmap.colorLevels.set(code, <i32>Math.round((isSrgb ? linearFromSrgb(value) : value) * bitmap.fullLevel));
  }
  return bitmap;
}

/** Undoes premultiplication in a mean of texels, if the bitmap's colours were multiplied by alpha when read. */
export function unweighted(bitmap: Bitmap, mean: v128): v128 {
  if (bitmap.encoding !== Encoding.SrgbAlpha || wOf(mean) <= 0) return mean;
  return withW(minLanes(splat(bitmap.fullLevel), scaled(mean, bitmap.fullLevel / wOf(mean))), wOf(mean));
}

function linearFromSrgb(value: f64): f64 {
  return value <= 0.04045 ? value / 12.92 : Math.pow((value + 0.055) / 1.055, 2.4);
}

export function nearestLevels(bitmap: Bitmap, wrapX: Wrap, wrapY: Wrap, point: v128): v128 {
  const cell = f32x4.floor(point);
  return bitmap.levels(wrapIndex(<i32>xOf(cell), bitmap.width, wrapX), wrapIndex(<i32>yOf(cell), bitmap.height, wrapY));
}

export function bilinearLevels(bitmap: Bitmap, wrapX: Wrap, wrapY: Wrap, point: v128): v128 {
  const corner = minus(point, splat(0.5));
  const cell = f32x4.floor(corner);
  const share = minus(corner, cell);
  const x = <i32>xOf(cell);
  const y = <i32>yOf(cell);
  const left = wrapIndex(x, bitmap.width, wrapX);
  const right = wrapIndex(x + 1, bitmap.width, wrapX);
  const top = wrapIndex(y, bitmap.height, wrapY);
  const bottom = wrapIndex(y + 1, bitmap.height, wrapY);
  return mix(
    mix(bitmap.levels(left, top), bitmap.levels(right, top), xOf(share)),
    mix(bitmap.levels(left, bottom), bitmap.levels(right, bottom), xOf(share)),
    yOf(share),
  );
}

/** Integrates the image over a rectangle. It reads every texel, so use it only for small rectangles. */
export function integrateLevels(bitmap: Bitmap, wrapX: Wrap, wrapY: Wrap, rectangle: v128): v128 {
  const end = <i32>ceil(wOf(rectangle));
  let sum = zero();
  for (let y = <i32>floor(yOf(rectangle)); y < end; y++) {
    const rowSum = integrateRow(bitmap, wrapX, wrapIndex(y, bitmap.height, wrapY), xOf(rectangle), zOf(rectangle));
    sum = along(sum, rowSum, coverage(y, yOf(rectangle), wOf(rectangle)));
  }
  return sum;
}

export function integrateRow(bitmap: Bitmap, wrap: Wrap, y: i32, left: f32, right: f32): v128 {
  const end = <i32>ceil(right);
  let sum = zero();
  for (let x = <i32>floor(left); x < end; x++) {
    sum = along(sum, bitmap.levels(wrapIndex(x, bitmap.width, wrap), y), coverage(x, left, right));
  }
  return sum;
}

function coverage(texel: i32, from: f32, to: f32): f32 {
  return fastMin(<f32>texel + 1, to) - fastMax(<f32>texel, from);
}
