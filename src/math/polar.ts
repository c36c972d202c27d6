// The SVD's U and V are not unique, but U·Vᵀ and V·Σ·Vᵀ are (Shoemake and Duff, "Matrix Animation and Polar
// Decomposition", 1992). Only those two are ever blended.
import { determinant, fromColumns, product, trace, transformVector, transposed } from "./affine.js";
import { rotationMatrix } from "./rotation.js";
import type { Svd } from "./svd.js";
import type { Affine, Vec3 } from "./types.js";
import { add, cross, dot, length, normalized, perpendicular, scaled } from "./vector.js";

/** A symmetric matrix: xx, yy, zz, xy, xz, yz. */
export type Stretch = readonly number[];

export function stretchOf({ right, values }: Svd): Stretch {
  const entry = (i: number, j: number): number => right.reduce((sum, v, k) => sum + values[k] * v[i] * v[j], 0);
  return [entry(0, 0), entry(1, 1), entry(2, 2), entry(0, 1), entry(0, 2), entry(1, 2)];
}

/** Whether a stretch turns nothing inside out, to within rounding of a stretch of this `size`. */
export function isProperStretch([xx, yy, zz, xy, xz, yz]: Stretch, size: number): boolean {
  // The stretch is positive definite if these pivots of its Cholesky factorisation are all positive.
  const margin = 1e-14 * size;
  const first = xx + margin;
  const second = yy + margin - (xy * xy) / first;
  const coupling = yz - (xy * xz) / first;
  return first > 0 && second > 0 && zz + margin - (xz * xz) / first - (coupling * coupling) / second > 0;
}

const basisChange = (to: readonly Vec3[], from: readonly Vec3[]): Affine =>
  product(fromColumns(to[0], to[1], to[2]), transposed(fromColumns(from[0], from[1], from[2])));

export const isMirrored = (m: Affine): boolean => determinant(m) < 0;

/** Returns the orientation U·Vᵀ. A singular matrix is both mirrored and not, and gets the one that is asked for. */
export function orientationOf({ left, right, rank }: Svd, mirrored = false): Affine {
  const orientation = basisChange(left, right);
  if (rank === 3 || isMirrored(orientation) === mirrored) return orientation;
  return basisChange([left[0], left[1], scaled(left[2], -1)], right);
}

/** The orientation that is nearest to `other` among those that the matrix allows. */
export function orientationNear(key: Svd, other: Affine): Affine {
  if (key.rank === 0) return other;
  if (key.rank > 1) return orientationOf(key, isMirrored(other));
  const from = transformVector(other, key.right[0]);
  const halfway = add(from, key.left[0]);
  // The directions are opposite. A half turn brings them close, and a small turn does the rest.
  if (length(halfway) < 1e-3) {
    const axis = transformVector(other, perpendicular(key.right[0]));
    return orientationNear(key, product(rotationMatrix([...axis, 0]), other));
  }
  return product(rotationMatrix([...cross(from, halfway), dot(from, halfway)]), other);
}

/**
 * Returns both keys' orientations. What a singular key leaves open is chosen for the least turning, and never to
 * mirror.
 */
export function orientationPair(a: Svd, b: Svd): Affine[] {
  if (a.rank < b.rank) return orientationPair(b, a).reverse();
  if (a.rank === 1 && b.rank === 1) return linePair(a, b);
  const [plain, mirrored] = [false, true].map((wanted) => {
    const first = orientationOf(a, wanted);
    return [first, orientationNear(b, first)];
  });
  const closeness = ([first, second]: Affine[]): number => trace(product(transposed(first), second));
  return closeness(mirrored) > closeness(plain) + 1e-9 ? mirrored : plain;
}

/** Two keys that each squash space to a line turn least when both keep to the plane of those lines. */
function linePair(a: Svd, b: Svd): Affine[] {
  const normalOf = (p: Vec3, q: Vec3): Vec3 => (length(cross(p, q)) > 1e-9 ? cross(p, q) : perpendicular(p));
  const frame = (line: Vec3, normal: Vec3): Vec3[] => {
    const side = normalized(cross(normal, line));
    return [line, side, cross(line, side)];
  };
  const to = normalOf(a.left[0], b.left[0]);
  const from = normalOf(a.right[0], b.right[0]);
  return [a, b].map(({ left, right }) => basisChange(frame(left[0], to), frame(right[0], from)));
}

/** The normal of the mirror that leaves the least turning in a mirrored orientation: the direction that it reverses. */
export function mirrorNormal(m: Affine): Vec3 {
  // The matrix's negative is a rotation about that direction, and these rows are multiples of that rotation's axis.
  const spread = 1 + trace(m);
  const rows: Vec3[] = [
    [spread - 2 * m[0], -m[1] - m[4], -m[2] - m[8]],
    [-m[1] - m[4], spread - 2 * m[5], -m[6] - m[9]],
    [-m[2] - m[8], -m[6] - m[9], spread - 2 * m[10]],
  ];
  const longest = rows.reduce((best, row) => (length(row) > length(best) ? row : best));
  // Where every direction is reversed, any will do.
  return length(longest) > 1e-9 ? normalized(longest) : [1, 0, 0];
}
