import type { Affine } from "./types.js";

/** Whether the linear part keeps angles: it turns, mirrors and scales evenly, to within rounding. */
export function isSimilarity(m: Affine): boolean {
  const product = (a: number, b: number): number => m[a] * m[b] + m[4 + a] * m[4 + b] + m[8 + a] * m[8 + b];
  const size = product(0, 0);
  const uneven = Math.abs(product(1, 1) - size) + Math.abs(product(2, 2) - size);
  return uneven + Math.abs(product(0, 1)) + Math.abs(product(0, 2)) + Math.abs(product(1, 2)) <= 1e-12 * size;
}
