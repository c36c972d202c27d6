import type { Affine } from "./types.js";

/** Whether the linear part keeps angles: it turns, mirrors and scales evenly, to within rounding. */
export function isSimilarity(m: Affine): boolean {
  const size = columnDot(m, 0, 0);
  const uneven = Math.abs(columnDot(m, 1, 1) - size) + Math.abs(columnDot(m, 2, 2) - size);
  const skew = Math.abs(columnDot(m, 0, 1)) + Math.abs(columnDot(m, 0, 2)) + Math.abs(columnDot(m, 1, 2));
  return uneven + skew <= 1e-12 * size;
}

const columnDot = (m: Affine, a: number, b: number): number => m[a] * m[b] + m[4 + a] * m[4 + b] + m[8 + a] * m[8 + b];
