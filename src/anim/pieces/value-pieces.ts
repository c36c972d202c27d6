import type { RigNode } from "../rig/rig-node.js";
import type { ValueSet } from "../rig/values.js";
import { AFTER, BEFORE } from "../tracks/clock.js";
import { Rates } from "../tracks/rates.js";
import type { Piece } from "../types.js";
import { flatten, mapPieces } from "./flatten.js";
import type { TimeFunction } from "./time-function.js";

export interface ValueOptions {
  describe(): string;
  /** How far a number may stray, as a share of its field's size. */
  tolerance: number;
  /** The node whose hidden intervals are left out. */
  shownWith?: RigNode;
}

export function valuePieces<Values>(
  set: ValueSet<Values>,
  from: number,
  to: number,
  options: ValueOptions,
): Piece<Values>[] {
  const { describe, tolerance, shownWith } = options;
  const breaks: number[] = [];
  set.addBreaks(breaks, from, to);
  shownWith?.addVisibilityBreaks(breaks, from, to);
  const allowed =
    set.isStill || from === to ? [] : sizesOver(set, [from, ...breaks, to]).map((size) => size * tolerance);
  const worst = (share: (i: number) => number): number =>
    allowed.reduce((most, each, i) => Math.max(most, share(i) / each), 0);
  const fn: TimeFunction<number[]> = {
    isConstrained: set.isConstrained,
    isDeep: false,
    describe,
    breaks: () => breaks,
    isShown: (time) => shownWith?.isVisible(time, AFTER) ?? true,
    at: (time, side) => set.numbers(time, side),
    rates(start, end) {
      const rates = set.isStill ? [] : set.rates(start, end);
      return new Rates().set(
        0,
        worst((i) => rates[i].speed),
        worst((i) => rates[i].acceleration),
      );
    },
    chordError: (value, start, end, amount) =>
      worst((i) => Math.abs(value[i] - start[i] - amount * (end[i] - start[i]))),
  };
  return mapPieces(flatten(fn, from, to), (numbers) => set.named(numbers));
}

/** Even a field that is all but zero may stray by a share of this. */
const LEAST_SIZE = 0.01;

function sizesOver(set: ValueSet<unknown>, times: readonly number[]): number[] {
  const samples = times.flatMap((time) => [set.numbers(time, BEFORE), set.numbers(time, AFTER)]).slice(1, -1);
  return samples[0].map((_, i) => samples.reduce((most, numbers) => Math.max(most, Math.abs(numbers[i])), LEAST_SIZE));
}
