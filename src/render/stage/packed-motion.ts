// The motion of many rigid movers as one array, which is digested far sooner than as many small records.
import type { Linear } from "../../base/timeline.js";
import type { Affine } from "../../math/types.js";

export const MATRIX_NUMBERS = 12;
const PIECE_NUMBERS = 2 + 2 * MATRIX_NUMBERS;

export function packedMatrices(matrices: readonly Affine[]): Float64Array {
  const numbers = new Float64Array(MATRIX_NUMBERS * matrices.length);
  for (let i = 0; i < matrices.length; i++) numbers.set(matrices[i], MATRIX_NUMBERS * i);
  return numbers;
}

/** Gives each mover's count of pieces, followed by their times and matrices. */
export function packedPieces(movers: readonly (readonly Linear<Affine>[])[]): Float64Array {
  const numbers = new Float64Array(movers.reduce((sum, { length }) => sum + 1 + PIECE_NUMBERS * length, 0));
  let at = 0;
  for (const pieces of movers) {
    numbers[at++] = pieces.length;
    for (const { from, to, start, end } of pieces) {
      numbers[at] = from;
      numbers[at + 1] = to;
      numbers.set(start, at + 2);
      numbers.set(end, at + 2 + MATRIX_NUMBERS);
      at += PIECE_NUMBERS;
    }
  }
  return numbers;
}
