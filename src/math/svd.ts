import { SingularValueDecomposition } from "./ml-matrix.js";
import type { Affine, Vec3 } from "./types.js";

/** A = Σ values[i] · left[i] · right[i]ᵀ. Values fall, and either basis may be left-handed. */
export interface Svd {
  left: readonly Vec3[];
  values: Vec3;
  right: readonly Vec3[];
  /** How many values are more than rounding noise. */
  rank: number;
}

/** Decomposes the matrix's linear part, which must be finite. */
export function svd(m: Affine): Svd {
  const rows = [0, 4, 8].map((row) => [m[row], m[row + 1], m[row + 2]]);
  // The matrix is scaled to about 1, so that no square overflows or vanishes.
  const size = Math.max(...rows.flat().map(Math.abs)) || 1;
  const result = new SingularValueDecomposition(rows.map((row) => row.map((value) => value / size)));
  const [first, second, third] = result.diagonal;
  const columns = (basis: typeof result.leftSingularVectors): Vec3[] =>
    [0, 1, 2].map((i) => [basis.get(0, i), basis.get(1, i), basis.get(2, i)]);
  return {
    left: columns(result.leftSingularVectors),
    values: [first * size, second * size, third * size],
    right: columns(result.rightSingularVectors),
    rank: result.diagonal.filter((value) => value > 1e-13 * first).length,
  };
}

/** The smallest weights whose sum of `columns` comes nearest to `target`. */
export function leastSquares(columns: readonly (readonly number[])[], target: readonly number[]): number[] {
  if (columns.length === 0) return [];
  const sizes = columns.map((column) => Math.hypot(...column) || 1);
  // Rows of zeros make the matrix at least square, which the library needs.
  const rows = Array.from({ length: Math.max(target.length, columns.length) }, (_, row) =>
    columns.map((column, i) => (column[row] ?? 0) / sizes[i]),
  );
  const { diagonal, leftSingularVectors: left, rightSingularVectors: right } = new SingularValueDecomposition(rows);
  const amounts = diagonal.map((value, k) =>
    value > 1e-7 ? target.reduce((sum, entry, row) => sum + entry * left.get(row, k), 0) / value : 0,
  );
  return sizes.map((size, i) => amounts.reduce((sum, amount, k) => sum + amount * right.get(i, k), 0) / size);
}
