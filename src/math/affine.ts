// Functions that take `out` allocate nothing, and `out` may be one of their inputs.
import type { Affine, Matrix, Vec3 } from "./types.js";

export const IDENTITY: Affine = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0);

let spare = new Float64Array(0);
let spareUsed = 0;

/**
 * Returns a matrix of zeros, cut from a shared buffer. An array with a buffer of its own takes ten times as long to
 * make.
 */
export function pooledAffine(): Affine {
  if (spareUsed === spare.length) [spare, spareUsed] = [new Float64Array(12 * 128), 0];
  spareUsed += 12;
  return new Float64Array(spare.buffer, 8 * (spareUsed - 12), 12);
}

export const identity = (): Affine => IDENTITY.slice();

export function copy(out: Affine, from: ArrayLike<number>, at = 0): Affine {
  for (let i = 0; i < 12; i++) out[i] = from[at + i];
  return out;
}

export function fromRows(rows: Matrix): Affine {
  const out = new Float64Array(12);
  for (let i = 0; i < 12; i++) out[i] = rows[i >> 2][i & 3];
  return out;
}

/** Returns the matrix as four rows of four. Adding zero turns -0 into 0. */
export function toRows(m: Affine): number[][] {
  return [...[0, 4, 8].map((row) => [m[row] + 0, m[row + 1] + 0, m[row + 2] + 0, m[row + 3] + 0]), [0, 0, 0, 1]];
}

export function fromColumns(x: Vec3, y: Vec3, z: Vec3): Affine {
  return new Float64Array([x[0], y[0], z[0], 0, x[1], y[1], z[1], 0, x[2], y[2], z[2], 0]);
}

export const column = (m: Affine, index: number): Vec3 => [m[index], m[4 + index], m[8 + index]];

export const translationOf = (m: Affine): Vec3 => column(m, 3);

/** out = a · b, where `out` and `a` may be places in longer arrays. */
export function multiplyAt(out: Float64Array, outAt: number, a: Float64Array, aAt: number, b: Affine): void {
  const b0 = b[0];
  const b1 = b[1];
  const b2 = b[2];
  const b3 = b[3];
  const b4 = b[4];
  const b5 = b[5];
  const b6 = b[6];
  const b7 = b[7];
  const b8 = b[8];
  const b9 = b[9];
  const b10 = b[10];
  const b11 = b[11];
  for (let row = 0; row < 12; row += 4) {
    const x = a[aAt + row];
    const y = a[aAt + row + 1];
    const z = a[aAt + row + 2];
    out[outAt + row + 3] = x * b3 + y * b7 + z * b11 + a[aAt + row + 3];
    out[outAt + row] = x * b0 + y * b4 + z * b8;
    out[outAt + row + 1] = x * b1 + y * b5 + z * b9;
    out[outAt + row + 2] = x * b2 + y * b6 + z * b10;
  }
}

export function multiply(out: Affine, a: Affine, b: Affine): Affine {
  multiplyAt(out, 0, a, 0, b);
  return out;
}

/** Sets `out` to `m` times a translation, which therefore acts first. */
export function translated(out: Affine, m: Affine, by: Vec3): Affine {
  if (out !== m) copy(out, m);
  for (let row = 0; row < 12; row += 4) out[row + 3] += m[row] * by[0] + m[row + 1] * by[1] + m[row + 2] * by[2];
  return out;
}

export function product(...factors: Affine[]): Affine {
  return factors.reduce((out, factor) => multiply(out, out, factor), identity());
}

/** Raises a matrix to a whole `exponent` that is not negative. */
export function power(m: Affine, exponent: number): Affine {
  const out = identity();
  const square = m.slice();
  for (let left = exponent; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) multiply(out, out, square);
    multiply(square, square, square);
  }
  return out;
}

/** Transposes the linear part, and drops the translation. */
export const transposed = (m: Affine): Affine =>
  Float64Array.of(m[0], m[4], m[8], 0, m[1], m[5], m[9], 0, m[2], m[6], m[10], 0);

export const trace = (m: Affine): number => m[0] + m[5] + m[10];

export function determinant(m: Affine): number {
  return m[0] * (m[5] * m[10] - m[6] * m[9]) - m[1] * (m[4] * m[10] - m[6] * m[8]) + m[2] * (m[4] * m[9] - m[5] * m[8]);
}

/** Writes the linear part's inverse times its determinant, which a singular matrix has too. `out` must not be `m`. */
export function adjugate(out: Affine, m: Affine): Affine {
  out[0] = m[5] * m[10] - m[6] * m[9];
  out[1] = m[2] * m[9] - m[1] * m[10];
  out[2] = m[1] * m[6] - m[2] * m[5];
  out[4] = m[6] * m[8] - m[4] * m[10];
  out[5] = m[0] * m[10] - m[2] * m[8];
  out[6] = m[2] * m[4] - m[0] * m[6];
  out[8] = m[4] * m[9] - m[5] * m[8];
  out[9] = m[1] * m[8] - m[0] * m[9];
  out[10] = m[0] * m[5] - m[1] * m[4];
  out[3] = out[7] = out[11] = 0;
  return out;
}

/** Returns the inverse, or undefined for a matrix that is singular as far as rounding can tell. */
export function inverse(m: Affine): Affine | undefined {
  const out = adjugate(new Float64Array(12), m);
  const volume = determinant(m);
  const area = largestStretch(out);
  const size = largestStretch(m);
  if (area <= 1e-13 * size * size || Math.abs(volume) <= 1e-13 * area * size) return undefined;
  for (let i = 0; i < 12; i++) out[i] /= volume;
  const shift = transformVector(out, translationOf(m));
  for (let row = 0; row < 3; row++) out[4 * row + 3] = -shift[row];
  return out;
}

export const transformVector = (m: Affine, v: Vec3): Vec3 => [
  m[0] * v[0] + m[1] * v[1] + m[2] * v[2],
  m[4] * v[0] + m[5] * v[1] + m[6] * v[2],
  m[8] * v[0] + m[9] * v[1] + m[10] * v[2],
];

export function transformPoint(m: Affine, point: Vec3): Vec3 {
  const v = transformVector(m, point);
  return [v[0] + m[3], v[1] + m[7], v[2] + m[11]];
}

/** Bounds how much the linear part lengthens any vector. The bound is exact where its columns are at right angles. */
export function largestStretch(m: ArrayLike<number>, at = 0): number {
  let xx = 0;
  let yy = 0;
  let zz = 0;
  let xy = 0;
  let xz = 0;
  let yz = 0;
  for (let row = at; row < at + 12; row += 4) {
    xx += m[row] * m[row];
    yy += m[row + 1] * m[row + 1];
    zz += m[row + 2] * m[row + 2];
    xy += m[row] * m[row + 1];
    xz += m[row] * m[row + 2];
    yz += m[row + 1] * m[row + 2];
  }
  xy = Math.abs(xy);
  xz = Math.abs(xz);
  yz = Math.abs(yz);
  return Math.sqrt(Math.max(xx + xy + xz, yy + xy + yz, zz + xz + yz));
}

/** Scales by `factor` along a unit normal: -1 is a mirror and 0 flattens. */
export function scaleAlong(out: Affine, x: number, y: number, z: number, factor: number): Affine {
  const change = factor - 1;
  out[0] = 1 + change * x * x;
  out[5] = 1 + change * y * y;
  out[10] = 1 + change * z * z;
  out[1] = out[4] = change * x * y;
  out[2] = out[8] = change * x * z;
  out[6] = out[9] = change * y * z;
  out[3] = out[7] = out[11] = 0;
  return out;
}

export const reflection = (normal: Vec3): Affine => scaleAlong(identity(), normal[0], normal[1], normal[2], -1);

/** Whether two lists of numbers differ by no more than rounding. */
export function nearlyEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  let size = 0;
  let difference = 0;
  for (let i = 0; i < a.length; i++) {
    size = Math.max(size, Math.abs(a[i]), Math.abs(b[i]));
    difference = Math.max(difference, Math.abs(a[i] - b[i]));
  }
  return difference <= 1e-11 * size;
}
