import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import type { Side } from "../tracks/clock.js";
import type { Rates } from "../tracks/rates.js";

/** Something that changes with time. Its rates and its errors are in units of the tolerance. */
export interface TimeFunction<Value> {
  /** Whether the function depends on a constraint, which has no finite bounds where it is degenerate. */
  readonly isConstrained: boolean;
  /**
   * Whether the function hangs from a long chain, whose links share work only where they are asked about the same
   * times.
   */
  readonly isDeep: boolean;
  /** Names the thing that changes, for an error. */
  describe(): string;
  /**
   * Returns the times strictly inside an interval at which the value may jump, turn a corner, or be hidden or shown.
   * They come in any order.
   */
  breaks(from: number, to: number): number[];
  isShown(time: number): boolean;
  at(time: number, side: Side): Value;
  /** Bounds the value's rates over an interval with no break inside it. */
  rates(from: number, to: number): Rates;
  /** How far `value` is from the blend of `start` and `end` by `amount`. */
  chordError(value: Value, start: Value, end: Value, amount: number): number;
}

export function tooFast(fn: TimeFunction<unknown>, from: number, to: number): InputError {
  const limit = formatCount(LIMITS.motionPieces);
  return new InputError(
    `${fn.describe()} changes too fast: from ${+from.toFixed(6)} s to ${+to.toFixed(6)} s it needs more than ${limit} straight pieces. Slow it down, or shorten the shutter.`,
  );
}

/** A chord strays by at most acceleration × duration² / 8, and by no more than the whole change. */
export function stepsNeeded(fn: TimeFunction<unknown>, from: number, to: number, tolerance: number): number {
  const { speed, acceleration } = fn.rates(from, to);
  if (speed * (to - from) <= tolerance) return 1;
  const count = Math.max(1, Math.ceil((to - from) * Math.sqrt(acceleration / (8 * tolerance))));
  return fn.isDeep ? 2 ** Math.ceil(Math.log2(count)) : count;
}
