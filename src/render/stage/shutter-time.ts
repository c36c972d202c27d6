// A frame's description counts time from 0, as its shutter opens, to 1. So it cannot tell when in the clip the frame falls.
import { type Linear, type Shutter, segmentsOf } from "../../base/timeline.js";

export const WHOLE_SHUTTER: Shutter = { open: 0, close: 1 };

/**
 * Takes pieces from seconds to the shutter's time. A value that holds still comes out as one piece, whose `end` is its
 * `start`, however keys or bounds had cut it.
 */
export function inShutterTime<Value>(pieces: readonly Linear<Value>[], shutter: Shutter): Linear<Value>[] {
  const result: Linear<Value>[] = [];
  let from = 0;
  for (const { to, piece } of segmentsOf(pieces, shutter)) {
    if (piece) {
      const { start } = piece;
      const last = result.at(-1);
      const end = isSame(start, piece.end) ? start : piece.end;
      if (last?.to === from && end === start && last.end === last.start && isSame(last.end, start)) last.to = to;
      else result.push({ from, to, start, end });
    }
    from = to;
  }
  // A list that has grown has room to spare, and there is one for every mover.
  return result.slice();
}

/** Compares two values of one shape: numbers, or lists and records of them. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b || typeof a !== "object" || a === null) return a === b;
  if (a instanceof Float32Array || a instanceof Float64Array) {
    const other = b as ArrayLike<number>;
    for (let i = 0; i < a.length; i++) if (a[i] !== other[i]) return false;
    return true;
  }
  return Object.entries(a).every(([field, value]) => isSame(value, Reflect.get(Object(b), field)));
}
