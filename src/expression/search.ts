// Finds the times at which an expression jumps or fails, by halving the spans that intervals cannot rule out.
import { LIMITS } from "../base/limits.js";
import type { Scalar } from "./operators.js";
import type { Program } from "./program.js";

const MAX_JUMPS = 4 * LIMITS.motionPieces;
/** A change that is undone within this many seconds could not be seen. */
const SHORTEST_BLIP = 1e-7;
/** Some spans can never be ruled out, as for `floor(t - t)`. After this many tries in vain, short ones are let go. */
const TRIES = { first: 2000, perJump: 20, shortShare: 1 / 1024 };

/** Returns the times in a span at which the program may jump, each to within `precision`, unless there are too many. */
export function findJumps(program: Program, from: number, to: number, precision: number): number[] | undefined {
  const jumps: number[] = [];
  let tries = 0;
  function search(start: number, end: number, atStart?: Scalar[], atEnd?: Scalar[]): void {
    if (jumps.length > MAX_JUMPS || !program.bound(start, end).mayJump) return;
    const before = atStart ?? program.stepsAt(start);
    const after = atEnd ?? program.stepsAt(end);
    const middle = (start + end) / 2;
    const isLeast = end - start <= precision || middle <= start || middle >= end;
    if (before.every((value, i) => value === after[i] || Object.is(value, after[i]))) {
      const isSpent = ++tries > TRIES.first + TRIES.perJump * jumps.length;
      if (isLeast || end - start < (isSpent ? TRIES.shortShare * (to - from) : SHORTEST_BLIP)) return;
    } else if (isLeast) {
      const round = Number(middle.toFixed(10));
      jumps.push(Math.abs(round - middle) <= precision ? round : middle);
      return;
    }
    const between = program.stepsAt(middle);
    search(start, middle, before, between);
    search(middle, end, between, after);
  }
  search(from, to);
  return jumps.length > MAX_JUMPS ? undefined : jumps;
}

/** A value that grows without end passes the limit on a number somewhere, even if no time falls on its pole. */
export const isUsable = (value: Scalar): boolean => typeof value === "string" || Math.abs(value) <= LIMITS.number;

const MAX_HALVINGS = 56;
const SPANS_FOLLOWED = 8;

/**
 * Finds a time in the span at which `fails` holds. Only a few of the doubtful spans are followed, the earliest and the
 * latest.
 */
export function findFailure(
  program: Program,
  from: number,
  to: number,
  fails: (time: number) => boolean,
): number | undefined {
  const isDoubtful = ([start, end]: number[]): boolean => {
    const { mayFail, size } = program.bound(start, end);
    return mayFail || size > LIMITS.number;
  };
  if (!isDoubtful([from, to])) return undefined;
  if (fails(from)) return from;
  let spans = [[from, to]];
  for (let halving = 0; halving < MAX_HALVINGS && spans.length > 0; halving++) {
    const halves: number[][] = [];
    for (const [start, end] of spans) {
      const middle = (start + end) / 2;
      if (fails(middle)) return middle;
      halves.push([start, middle], [middle, end]);
    }
    spans = halves.filter(isDoubtful);
    spans.splice(SPANS_FOLLOWED / 2, spans.length - SPANS_FOLLOWED);
  }
  return undefined;
}
