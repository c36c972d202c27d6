// Between two keys, a track is a list of numbers that blend. Its factors say which matrix those numbers mean.
import { copy, IDENTITY, largestStretch, multiply, scaleAlong } from "../../math/affine.js";
import { NO_ROTATION, writeEuler, writeQuaternion, writeTurned } from "../../math/rotation.js";
import type { Affine } from "../../math/types.js";
import { norm } from "../../math/vector.js";
import { type AffineRates, KINK, type Ranges, Rates } from "./rates.js";

export interface Factor {
  /** The factor takes this many numbers. */
  width: number;
  /**
   * Whether the factor's numbers mean the same in every segment, so that they can be added and averaged across keys.
   */
  isAdditive: boolean;
  /** A spline may vary the factor's numbers from this index on. */
  firstFree: number;
  write(out: Affine, values: Float64Array, at: number): void;
  /** Premultiplies the rates by this factor. */
  bound(affine: AffineRates, ranges: Ranges, at: number): void;
}

const rates = new Rates();
const term = new Rates();
const UNTURNED = Float64Array.from(NO_ROTATION);

const factor = (
  width: number,
  firstFree: number,
  isAdditive: boolean,
  methods: Pick<Factor, "write" | "bound">,
): Factor => ({
  width,
  isAdditive,
  firstFree,
  write: methods.write,
  bound: methods.bound,
});

/** The largest of three numbers' rates. */
function largestOfThree(ranges: Ranges, at: number): Rates {
  const { speed, acceleration } = ranges;
  return rates.set(
    Math.max(ranges.size(at), ranges.size(at + 1), ranges.size(at + 2)),
    Math.max(speed[at], speed[at + 1], speed[at + 2]),
    Math.max(acceleration[at], acceleration[at + 1], acceleration[at + 2]),
  );
}

function writeSymmetric(out: Affine, values: Float64Array, at: number): void {
  out[0] = values[at];
  out[5] = values[at + 1];
  out[10] = values[at + 2];
  out[1] = out[4] = values[at + 3];
  out[2] = out[8] = values[at + 4];
  out[6] = out[9] = values[at + 5];
  out[3] = out[7] = out[11] = 0;
}

/** With zeros on its diagonal, a symmetric matrix lengthens by at most 2 / √3 of the norm of its three numbers. */
function symmetricRates(ranges: Ranges, at: number): Rates {
  const { size, speed, acceleration } = ranges.ofVector(term, at + 3, 3);
  return largestOfThree(ranges, at).add(term.set(1.16 * size, 1.16 * speed, 1.16 * acceleration));
}

export const TRANSLATE = factor(3, 0, true, {
  write(out, values, at) {
    copy(out, IDENTITY);
    for (let axis = 0; axis < 3; axis++) out[4 * axis + 3] = values[at + axis];
  },
  bound: (affine, ranges, at) => affine.translation.add(ranges.ofVector(rates, at, 3)),
});

export const SCALE = factor(3, 0, true, {
  write(out, values, at) {
    copy(out, IDENTITY);
    for (let axis = 0; axis < 3; axis++) out[5 * axis] = values[at + axis];
  },
  bound: (affine, ranges, at) => affine.map(largestOfThree(ranges, at)),
});

const SHEAR_ENTRIES = [1, 2, 4, 6, 8, 9];

/** A shear's numbers are xy, xz, yx, yz, zx and zy. */
export const SHEAR = factor(6, 0, true, {
  write(out, values, at) {
    copy(out, IDENTITY);
    for (let i = 0; i < 6; i++) out[SHEAR_ENTRIES[i]] = values[at + i];
  },
  bound: (affine, ranges, at) => affine.map(ranges.ofVector(rates, at, 6).add(term.set(1, 0, 0))),
});

export const EULER = factor(3, 0, true, {
  write: (out, values, at) => writeEuler(out, values[at], values[at + 1], values[at + 2]),
  bound(affine, ranges, at) {
    ranges.ofNumber(rates, at).add(ranges.ofNumber(term, at + 1));
    affine.map(rates.add(ranges.ofNumber(term, at + 2)).toRotation());
  },
});

/** An axis times an angle. */
export const ROTATION_VECTOR = factor(3, 0, true, {
  write: (out, values, at) => writeTurned(out, UNTURNED, 0, values[at], values[at + 1], values[at + 2]),
  bound: (affine, ranges, at) => affine.map(ranges.ofVector(rates, at, 3).toRotation()),
});

/** Spherical linear interpolation: a fixed quaternion, then a rotation vector away from it that blends from zero. */
export const SLERP = factor(7, 4, false, {
  write: (out, values, at) => writeTurned(out, values, at, values[at + 4], values[at + 5], values[at + 6]),
  bound: (affine, ranges, at) => affine.map(ranges.ofVector(rates, at + 4, 3).toRotation()),
});

/** A quaternion of any length, as glTF's cubic splines blend them. */
export const QUATERNION = factor(4, 0, false, {
  write: (out, values, at) => writeQuaternion(out, values[at], values[at + 1], values[at + 2], values[at + 3]),
  bound(affine, ranges, at) {
    let least = 0;
    for (let i = at; i < at + 4; i++) least += Math.max(0, ranges.low[i], -ranges.high[i]) ** 2;
    const { speed, acceleration } = ranges.ofVector(rates, at, 4).toDirection(Math.sqrt(least), ranges.duration);
    affine.map(rates.set(1, 2 * speed, 2 * acceleration).toRotation());
  },
});

/** A fixed unit normal, then the scale along it: from 1, through flat, to a mirror at -1. */
export const MIRROR = factor(4, 4, false, {
  write: (out, values, at) => scaleAlong(out, values[at], values[at + 1], values[at + 2], values[at + 3]),
  bound(affine, ranges, at) {
    ranges.ofNumber(rates, at + 3);
    rates.size = Math.max(rates.size, 1);
    affine.map(rates);
  },
});

/** A symmetric matrix: xx, yy, zz, xy, xz, yz. */
export const STRETCH = factor(6, 0, false, {
  write: writeSymmetric,
  bound: (affine, ranges, at) => affine.map(symmetricRates(ranges, at)),
});

const softClamp = (excess: number, room: number): number => (room > 0 ? room * Math.tanh(excess / room) : 0);

/** Bounds the size of `softClamp`'s second derivative for an excess in this range. */
function softClampCurvature(least: number, most: number, room: number): number {
  if (most <= 0) return 0;
  if (room < 1e-12) return least > 1e-9 ? 0 : KINK;
  return Math.min(0.77, 8 * Math.exp((-2 * least) / room)) / room;
}

const clamped = new Float64Array(6);

/**
 * A stretch that an overshoot would turn inside out, and that is softly clamped instead. Its numbers are the first key's
 * stretch, the change to the second's, the room before 0 and after 1, and the amount. Only the amount moves.
 */
export const SOFT_CLAMPED_STRETCH = factor(15, 15, false, {
  write(out, values, at) {
    const raw = values[at + 14];
    const amount = raw < 0 ? softClamp(raw, values[at + 12]) : raw > 1 ? 1 + softClamp(raw - 1, values[at + 13]) : raw;
    for (let i = 0; i < 6; i++) clamped[i] = values[at + i] + amount * values[at + 6 + i];
    writeSymmetric(out, clamped, 0);
  },
  bound(affine, ranges, at) {
    const start = symmetricRates(ranges, at).size;
    const change = symmetricRates(ranges, at + 6).size;
    const low = ranges.low[at + 14];
    const high = ranges.high[at + 14];
    const bend =
      softClampCurvature(-high, -low, ranges.low[at + 12]) + softClampCurvature(low - 1, high - 1, ranges.low[at + 13]);
    const { size, speed, acceleration } = ranges.ofNumber(term, at + 14);
    affine.map(rates.set(start + change * size, change * speed, change * (acceleration + bend * speed * speed)));
  },
});

/** A matrix that does not move. */
export const FIXED = factor(12, 12, false, {
  write: copy,
  bound(affine, { low }, at) {
    affine.map(rates.set(largestStretch(low, at), 0, 0));
    affine.translation.size += norm(low[at + 3], low[at + 7], low[at + 11]);
  },
});

const matrix = new Float64Array(12);

/** The factors act on the object first to last. */
export function writeFactors(out: Affine, factors: readonly Factor[], values: Float64Array): Affine {
  if (factors.length === 0) return copy(out, IDENTITY);
  factors[0].write(out, values, 0);
  for (let i = 1, at = factors[0].width; i < factors.length; at += factors[i++].width) {
    factors[i].write(matrix, values, at);
    multiply(out, matrix, out);
  }
  return out;
}

export const matrixOf = (factors: readonly Factor[], values: ArrayLike<number>): Affine =>
  writeFactors(new Float64Array(12), factors, Float64Array.from(values));

export const sameFactors = (a: readonly Factor[], b: readonly Factor[]): boolean =>
  a === b || (a.length === b.length && a.every((each, i) => each === b[i]));
