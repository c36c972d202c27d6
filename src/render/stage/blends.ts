import type { Address } from "../../base/address.js";
import { type Linear, segmentsOf } from "../../base/timeline.js";
import { lerp } from "../../math/vector.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { isSame, WHOLE_SHUTTER } from "./shutter-time.js";

const MAX_PARTS = 256;

/** The kernel's timeline of records that blend through a shutter. `record` puts one value into the kernel. */
export function uploadBlends<Value>(
  arena: RenderArena,
  pieces: readonly Linear<Value>[],
  record: (value: Value) => Address,
): Address<kernel.Timeline<kernel.Blend>> {
  const segments = segmentsOf(pieces, WHOLE_SHUTTER);
  const timeline = arena.exports.newBlends(arena.address, segments.length);
  segments.forEach(({ to, piece }, index) => {
    const start = piece ? record(piece.start) : 0;
    const end = piece && !isSame(piece.start, piece.end) ? record(piece.end) : start;
    arena.exports.setBlend(timeline, index, to, start, end);
  });
  return timeline;
}

/** Cuts pieces into equal parts, for values that the kernel holds in a form that does not blend linearly. */
export function subdivided<Value extends object>(
  pieces: readonly Linear<Value>[],
  countOf: (start: Value, end: Value) => number,
): Linear<Value>[] {
  const parts: Linear<Value>[] = [];
  for (const piece of pieces) {
    const count = Math.min(Math.ceil(countOf(piece.start, piece.end)), MAX_PARTS);
    const timeAt = (part: number): number => (part === count ? piece.to : lerp(piece.from, piece.to, part / count));
    const valueAt = (part: number): Value => mixFields(piece.start, piece.end, part / count);
    if (!(count > 1)) parts.push(piece);
    else
      for (let i = 0; i < count; i++)
        parts.push({ from: timeAt(i), to: timeAt(i + 1), start: valueAt(i), end: valueAt(i + 1) });
  }
  return parts;
}

/** Blends every number of a record, those in lists too. */
function mixFields<Value extends object>(start: Value, end: Value, amount: number): Value {
  function mix(a: unknown, b: unknown): unknown {
    if (Array.isArray(a) && Array.isArray(b)) return a.map((each, i) => mix(each, b[i]));
    return typeof a === "number" && typeof b === "number" ? lerp(a, b, amount) : a;
  }
  const fields = Object.entries(start).map(([name, value]) => [name, mix(value, end[name as keyof Value])]);
  return Object.fromEntries(fields);
}
