// Owen-scrambled Sobol points, four dimensions at a time (Burley, "Practical Hash-based Owen Scrambling", 2020).
//
// Dimensions 0 and 1 are Sobol's. Dimensions 2 and 3 are the same pair times a Pascal matrix over GF(4), so that each
// pair is perfectly stratified and any 16 points in a row are stratified across the pairs too.

import { Arena } from "../../base/kernel/arena";
import { newValues, Values } from "../../base/kernel/arrays";

const INDEX_BITS = 16;
const CAMERA_SET = 0;
const LENS_SET = 1;
/** The sets before this place the camera's ray, and the rest find light. */
export const FIRST_LIGHT_SET = 2;
/** A filter spreads light over about 4×4 pixels. */
export const BLOCK_BITS = 4;

/** Bit-reversed points for each value of an index's low byte, then of its high byte. Both are bit-reversed too. */
export type SobolTable = Values<v128>;

@unmanaged
export class Sampler {
  /** Of the sets that place the camera's ray. */
  digitalShift: v128;
  table: SobolTable;
  cameraSeed: u32;
  lightSeed: u32;
  firstLightIndex: i32;
  reversedCameraIndex: u32;
  reversedLightIndex: u32;

  startPixel(seed: u32, frame: i32, x: i32, y: i32): void {
    this.cameraSeed = this.lightSeed = pixelSeed(seed, frame, x, y);
    this.digitalShift = i32x4.splat(0);
    this.firstLightIndex = 0;
  }

  /**
   * For a film that will be denoised. The frames of a window, which `phase` counts, take the same points, shifted into each
   * other's gaps. So however many a pixel takes, they are stratified in the frame, which is all that a moving edge has, and
   * over the window too. The shifts were found by a search for the least discrepancy. Pixels share nothing, or those that
   * decide a pixel's count would know where its samples are.
   */
  shareCameraSamples(seed: u32, phase: i32, x: i32, y: i32): void {
    let shift = onlyIf(phase, i32x4(0x226e, 0x91df, 0xd8dc, 0xcd56));
    shift = v128.xor(shift, onlyIf(phase >> 1, i32x4(0xc3de, 0x1022, 0x417b, 0x1e23)));
    this.digitalShift = v128.xor(shift, onlyIf(phase >> 2, i32x4(0x7ef7, 0xc2e5, 0x734c, 0x78dd)));
    this.cameraSeed = pixelSeed(seed, -1, x, y);
  }

  /**
   * For a film that will be denoised. Pixels share one sequence in Z order, so that their errors cancel under a filter
   * (Ahmed and Wonka, "Screen-Space Blue-Noise Diffusion of Monte Carlo Sampling Error", 2020). Each `period` frames in a
   * row share out a pixel's part of it, so that every window holds the same samples, and what stands still cannot flicker.
   *
   * What moves has only its own frame to count on, so a block of 2 ^ `blockBits` pixels takes its samples in one run.
   */
  shareLightSamples(seed: u32, frame: i32, period: i32, samples: i32, x: i32, y: i32, blockBits: i32): void {
    const pixelBits = clz(period * samples - 1) - (32 - INDEX_BITS);
    if (pixelBits < 0) {
      this.lightSeed = pixelSeed(seed, frame % period, x, y);
      this.firstLightIndex = 0;
      return;
    }
    const morton = spreadBits(<u16>x) | (spreadBits(<u16>y) << 1);
    this.lightSeed = mixBits(mixBits(seed) + (morton >> pixelBits));
    const pixel = morton & ((1 << pixelBits) - 1);
    const block = min(blockBits, pixelBits);
    this.firstLightIndex =
      ((((pixel >> block) * period + (frame % period)) << block) + (pixel & ((1 << block) - 1))) * samples;
  }

  startSample(index: i32): void {
    const reversed = reverseLanes(i32x4(index, this.firstLightIndex + index, 0, 0));
    this.reversedCameraIndex = i32x4.extract_lane(reversed, 0);
    this.reversedLightIndex = i32x4.extract_lane(reversed, 1);
  }

  /** Four numbers in [0, 1): two for the place in the pixel, then the time, and one for clear surfaces. */
  getCamera4D(): v128 {
    return this.point(this.cameraSeed, CAMERA_SET, this.reversedCameraIndex, this.digitalShift);
  }

  /** Four numbers in [0, 1), for the point on the lens. */
  getLens4D(): v128 {
    const shift = v128.shuffle<i64>(this.digitalShift, this.digitalShift, 1, 0);
    return this.point(this.cameraSeed, LENS_SET, this.reversedCameraIndex, shift);
  }

  /** Four numbers in [0, 1), for finding light. Different `set`s are independent of each other. */
  get4D(set: i32): v128 {
    return this.point(this.lightSeed, set, this.reversedLightIndex, i32x4.splat(0));
  }

  private point(firstSeed: u32, set: i32, reversedIndex: u32, shift: v128): v128 {
    const seed = mixBits(firstSeed + <u32>set * 0x9e3779b9);
    const shuffled = scramble(reversedIndex, seed);
    const point = v128.xor(
      v128.xor(shift, this.table.get(shuffled >> 24)),
      this.table.get(256 + ((shuffled >> 16) & 255)),
    );
    const spread = i32x4.mul(i32x4.splat(seed), i32x4(0x2c1b3c6d, 0x297a2d39, 0x7feb352d, 0x5bd1e995));
    const bits = reverseLanes(scrambleLanes(point, v128.xor(spread, i32x4.shr_u(spread, 15))));
    return f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(bits, 8)), f32x4.splat(1.0 / 16777216));
  }
}

export function newSobolTable(arena: Arena): SobolTable {
  const table = newValues<v128>(arena, 512);
  for (let bit = 0; bit < INDEX_BITS; bit++) {
    const first: u32 = 1 << bit;
    const third = timesFieldPascal(bit);
    const column = i32x4(first, timesBinaryPascal(first), third, timesBinaryPascal(third));
    const half = (bit >> 3) * 256;
    for (let byte = 0; byte < 256; byte++) {
      if ((byte & (128 >> (bit & 7))) !== 0) table.set(half + byte, v128.xor(table.get(half + byte), column));
    }
  }
  return table;
}

/** Sobol's second generator matrix. By Lucas' theorem, C(j, i) is odd just when i's bits are among j's. */
function timesBinaryPascal(bits: u32): u32 {
  let product: u32 = 0;
  for (let j = 0; j < INDEX_BITS; j++) {
    for (let i = 0; i <= j; i++) product ^= ((bits >> j) & <u32>((i & j) === i)) << i;
  }
  return product;
}

/** One binary column of the matrix C(j, i)·ω^(j-i), whose entries are base-4 digits, with ω² = ω + 1. */
function timesFieldPascal(bit: i32): u32 {
  const j = bit >> 1;
  let digit: u32 = 1 << (bit & 1);
  let column: u32 = 0;
  for (let i = j; i >= 0; i--) {
    if ((i & j) === i) column |= digit << (2 * i);
    digit = (digit & 2) !== 0 ? (digit << 1) ^ 7 : digit << 1;
  }
  return column;
}

function pixelSeed(seed: u32, frame: i32, x: i32, y: i32): u32 {
  return mixBits(mixBits(mixBits(seed) + <u32>frame) + (((<u32>y) << 16) | <u16>x));
}

/** `value` if the lowest bit is set, or else zeros. */
function onlyIf(bits: i32, value: v128): v128 {
  return v128.and(value, i32x4.splat(-(bits & 1)));
}

/** Puts a zero above each of 16 bits. */
function spreadBits(bits: u32): u32 {
  bits = (bits | (bits << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

function mixBits(bits: u32): u32 {
  bits = (bits ^ (bits >> 16)) * 0x21f0aaad;
  bits = (bits ^ (bits >> 15)) * 0x735a2d97;
  return bits ^ (bits >> 15);
}

/** Each bit changes only by those below it. The constants are Nathan Vegdahl's ("Building a Better LK Hash", 2021). */
function scramble(bits: u32, seed: u32): u32 {
  bits ^= bits * 0x3d20adea;
  bits = (bits + seed) * ((seed >> 16) | 1);
  bits ^= bits * 0x05526c56;
  return bits ^ (bits * 0x53a22864);
}

function scrambleLanes(bits: v128, seeds: v128): v128 {
  bits = v128.xor(bits, i32x4.mul(bits, i32x4.splat(0x3d20adea)));
  bits = i32x4.mul(i32x4.add(bits, seeds), v128.or(i32x4.shr_u(seeds, 16), i32x4.splat(1)));
  bits = v128.xor(bits, i32x4.mul(bits, i32x4.splat(0x05526c56)));
  return v128.xor(bits, i32x4.mul(bits, i32x4.splat(0x53a22864)));
}

function reverseLanes(bits: v128): v128 {
  const bytes = i8x16.shuffle(bits, bits, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
  const reversedNibbles = i8x16(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
  const nibble = i8x16.splat(15);
  const low = i8x16.swizzle(reversedNibbles, v128.and(bytes, nibble));
  const high = i8x16.swizzle(reversedNibbles, v128.and(i32x4.shr_u(bytes, 4), nibble));
  return v128.or(i32x4.shl(low, 4), high);
}
