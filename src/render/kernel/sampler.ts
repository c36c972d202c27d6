// The sampler gives Owen-scrambled Sobol points, four dimensions at a time (Burley, "Practical Hash-based Owen
// Scrambling", 2020).
//
// Dimensions 0 and 1 are Sobol's. Dimensions 2 and 3 are the same pair times a Pascal matrix over GF(4), so that each
// pair is perfectly stratified and any 16 points in a row are stratified across the pairs too.

import { Arena } from "../../base/kernel/arena";
import { newValues, Values } from "../../base/kernel/arrays";

/** A sequence of sample points repeats after 2 ** `INDEX_BITS` of them. */
export const INDEX_BITS = 16;
const CAMERA_SET = 0;
const LENS_SET = 1;
/**
 * A set is four random numbers, which `get4D` returns by index. The sets before this index place the camera's ray in
 * the pixel, in time and on the lens. Those from this index on are for bounces and light sampling.
 */
export const FIRST_LIGHT_SET = 2;
/**
 * If pixels take at most this many samples, each 4×4 block of pixels shares one Sobol sequence, with a different
 * digital shift (an XOR) for each pixel. The shifts were tuned only up to this count.
 */
const MAX_BLOCK_SAMPLES = 128;
const POINTS = 512;
const BLOCK_PIXELS = 16;
const PHASES = 8;
/**
 * A ray's time, from 0 to 1 over the shutter, is rounded to the middle of one of this many steps. That leaves enough
 * spare bits in an f32 to add, exactly, the frame's index among the frames that share a BVH.
 */
const TIME_STEPS: f32 = 262144;

/**
 * The table holds 256 Sobol points for the values of an index's low byte, then 256 for its high byte. After them come
 * the digital shifts (XOR masks) for each pixel of a 4×4 block, in each of the consecutive frames that the denoiser
 * blends. All these numbers are bit-reversed.
 */
export type SobolTable = Values<v128>;

@unmanaged
export class Sampler {
  table: SobolTable;
  seed: u32;
  isShifted: bool;
  /** This is the pixel's index in its 4×4 block, in Z order, with its bits reversed. */
  reversedPixel: u32;
  reversedPhase: u32;
  reversedIndex: u32;

  startPixel(seed: u32, frame: i32, x: i32, y: i32): void {
    this.seed = pixelSeed(seed, frame, x, y);
    this.isShifted = false;
  }

  /**
   * Starts a pixel of a frame that will be denoised. The denoiser blends a run of consecutive frames, and `phase` is
   * this frame's index in a cycle of that length. All pixels of a 4×4 block, in all phases, use one Sobol sequence,
   * each with its own digital shift. So their points are stratified together, and their errors cancel under a filter
   * (Ahmed and Wonka, "Screen-Space Blue-Noise Diffusion of Monte Carlo Sampling Error", 2020). Every run of frames
   * holds the same points, so a still scene cannot flicker.
   */
  startSharedPixel(seed: u32, phase: i32, samples: i32, x: i32, y: i32): void {
    const isInBlock = samples <= MAX_BLOCK_SAMPLES;
    this.seed = isInBlock ? pixelSeed(seed, -1, x >> 2, y >> 2) : pixelSeed(seed, -1, x, y);
    this.isShifted = true;
    this.reversedPixel = reverseBits((x & 1) | ((y & 1) << 1) | ((x & 2) << 1) | ((y & 2) << 2));
    this.reversedPhase = reverseBits(phase);
  }

  startSample(index: i32): void {
    this.reversedIndex = reverseBits(index);
  }

  /** Returns two numbers for the position in the pixel, one for the time, and one to compare with surfaces' opacity. */
  getCamera4D(): v128 {
    return this.get4D(CAMERA_SET);
  }

  /** Returns the numbers that choose the ray's point on the lens. */
  getLens4D(): v128 {
    return this.get4D(LENS_SET);
  }

  /** Returns four numbers in [0, 1). Different `set`s are independent of each other. */
  get4D(set: i32): v128 {
    const seed = mixBits(this.seed + <u32>set * 0x9e3779b9);
    const shuffled = scramble(this.reversedIndex, seed);
    let point = v128.xor(this.table.get(shuffled >> 24), this.table.get(256 + ((shuffled >> 16) & 255)));
    if (this.isShifted) point = v128.xor(point, this.shiftOf(seed));
    const spread = i32x4.mul(i32x4.splat(seed), i32x4(0x2c1b3c6d, 0x297a2d39, 0x7feb352d, 0x5bd1e995));
    const bits = reverseLanes(scrambleLanes(point, v128.xor(spread, i32x4.shr_u(spread, 15))));
    return f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(bits, 8)), f32x4.splat(1.0 / 16777216));
  }

  /**
   * Returns the bits that are XORed into this pixel's Sobol points in this frame. `seed` differs for each set of four
   * dimensions, and permutes which pixel and frame get which bits. Otherwise a result that depends on two sets would
   * have the same error all over a 4×4 block.
   */
  private shiftOf(seed: u32): v128 {
    const pixel = scramble(this.reversedPixel, rotl<u32>(seed, 11)) >> 28;
    const phase = scramble(this.reversedPhase, rotl<u32>(seed, 22)) >> 29;
    return this.table.get(POINTS + pixel * PHASES + phase);
  }
}

export function shutterTime(random: f32): f32 {
  return (Mathf.floor(random * TIME_STEPS) + 0.5) / TIME_STEPS;
}

export function newSobolTable(arena: Arena): SobolTable {
  const table = newValues<v128>(arena, POINTS + BLOCK_PIXELS * PHASES);
  for (let bit = 0; bit < INDEX_BITS; bit++) {
    const first: u32 = 1 << bit;
    const third = timesFieldPascal(bit);
    const column = i32x4(first, timesBinaryPascal(first), third, timesBinaryPascal(third));
    const half = (bit >> 3) * 256;
    for (let byte = 0; byte < 256; byte++) {
      if ((byte & (128 >> (bit & 7))) !== 0) table.set(half + byte, v128.xor(table.get(half + byte), column));
    }
  }
  for (let i = 0; i < BLOCK_PIXELS * PHASES; i++) {
    table.set(POINTS + i, v128.xor(pixelShift(i / PHASES), phaseShift(i % PHASES)));
  }
  return table;
}

/**
 * Returns the XOR mask for the Sobol points of one pixel in a 4×4 block, given its index with the four bits reversed.
 * The constants here and in `phaseShift` were searched for, to give the least discrepancy at 2, 4, 8... samples.
 */
function pixelShift(reversed: i32): v128 {
  let shift = onlyIf(reversed >> 3, i32x4(0x25fb, 0x3973, 0x2dee, 0x04bd));
  shift = v128.xor(shift, onlyIf(reversed >> 2, i32x4(0x2357, 0x0b98, 0x06bf, 0x2c63)));
  shift = v128.xor(shift, onlyIf(reversed >> 1, i32x4(0x2e6f, 0x2b0a, 0x3989, 0x024c)));
  return v128.xor(shift, onlyIf(reversed, i32x4(0x271e, 0x045e, 0x0622, 0x2f36)));
}

function phaseShift(reversed: i32): v128 {
  let shift = onlyIf(reversed >> 2, i32x4(0x226e, 0x91df, 0xd8dc, 0xcd56));
  shift = v128.xor(shift, onlyIf(reversed >> 1, i32x4(0xc3de, 0x1022, 0x417b, 0x1e23)));
  return v128.xor(shift, onlyIf(reversed, i32x4(0x7ef7, 0xc2e5, 0x734c, 0x78dd)));
}

/**
 * Multiplies by Pascal's matrix mod 2, which is Sobol's second generator matrix. By Lucas' theorem, C(j, i) is odd just
 * when i's bits are among j's.
 */
function timesBinaryPascal(bits: u32): u32 {
  let product: u32 = 0;
  for (let j = 0; j < INDEX_BITS; j++) {
    for (let i = 0; i <= j; i++) product ^= ((bits >> j) & <u32>((i & j) === i)) << i;
  }
  return product;
}

/** Returns one binary column of the matrix C(j, i)·ω^(j-i), whose entries are base-4 digits, with ω² = ω + 1. */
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

/** Returns `value` if the lowest bit of `bits` is set, or else zeros. */
function onlyIf(bits: i32, value: v128): v128 {
  return v128.and(value, i32x4.splat(-(bits & 1)));
}

function mixBits(bits: u32): u32 {
  bits = (bits ^ (bits >> 16)) * 0x21f0aaad;
  bits = (bits ^ (bits >> 15)) * 0x735a2d97;
  return bits ^ (bits >> 15);
}

/**
 * Owen-scrambles a bit-reversed number: each bit changes only by the bits below it. The constants are Nathan Vegdahl's
 * ("Building a Better LK Hash", 2021).
 */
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

function reverseBits(bits: u32): u32 {
  return i32x4.extract_lane(reverseLanes(i32x4.splat(bits)), 0);
}

function reverseLanes(bits: v128): v128 {
  const bytes = i8x16.shuffle(bits, bits, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
  const reversedNibbles = i8x16(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
  const nibble = i8x16.splat(15);
  const low = i8x16.swizzle(reversedNibbles, v128.and(bytes, nibble));
  const high = i8x16.swizzle(reversedNibbles, v128.and(i32x4.shr_u(bytes, 4), nibble));
  return v128.or(i32x4.shl(low, 4), high);
}
