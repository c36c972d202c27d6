// The manager's pieces, in the form that a display list has them: the same for any two frames that look the same.
import type { Piece } from "../anim/types.js";
import type { Shutter } from "../base/timeline.js";

/** Single precision, which is all that the kernel has, also hides the rounding in which two frames of a hold may differ. */
export const rounded = (value: number): number => (Math.abs(value) < 1e-9 ? 0 : Math.fround(value));

/** Times become shares of the shutter. Pieces in a row that hold one value become one, since a key may fall in a hold. */
export function inShutter<From, To extends number | ArrayLike<number>>(
  pieces: readonly Piece<From>[],
  { open, close }: Shutter,
  convert: (value: From) => To,
): Piece<To>[] {
  const shareOf = (time: number): number => rounded((time - open) / (close - open));
  const result: Piece<To>[] = [];
  for (const piece of pieces) {
    const [from, to] = open === close ? [0, 1] : [shareOf(piece.from), shareOf(piece.to)];
    if (from === to) continue;
    const [start, end] = [convert(piece.start), convert(piece.end)];
    const last = result.at(-1);
    const holds = last?.to === from && isSame(start, end) && isSame(last.start, end) && isSame(last.end, end);
    if (holds) last.to = to;
    else result.push({ from, to, start, end });
  }
  return result;
}

function isSame(a: number | ArrayLike<number>, b: number | ArrayLike<number>): boolean {
  if (typeof a === "number" || typeof b === "number") return a === b;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
