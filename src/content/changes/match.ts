// Pairs the items of two sequences, longest runs first, as Wise's greedy string tiling does. Runs may change their order.
import { append } from "../../base/lists.js";

/** Items in a row that both sequences have, by where they start in each. */
export interface Match {
  from: number;
  to: number;
  length: number;
}

export interface MatchOptions {
  /** Of two runs that are as long, the one that has less far to go is taken first. */
  distance(from: number, to: number, taken: readonly Match[]): number;
  /** May turn a run down, given those that have been taken. */
  accepts?(match: Match, taken: readonly Match[]): boolean;
}

/** Long runs are sought first, so that few items are left for the search of single ones, which tries every pair. */
const LEAST_LENGTHS = [16, 4, 2, 1];

/** An item is tried against only this many of its equals, the nearest in order, so that the cost stays linear. */
const MOST_TRIED = 64;

/** Gives for each item of `before` its place in `after`, or -1. Items are equal as a Map's keys are. */
export function matchRuns(before: readonly unknown[], after: readonly unknown[], options: MatchOptions): Int32Array {
  const numbers = new Map<unknown, number>();
  const [a, b] = [before, after].map((items) =>
    Int32Array.from(items, (item) => numbers.get(item) ?? numbers.set(item, numbers.size).size - 1),
  );
  const pairs = new Int32Array(a.length).fill(-1);
  const taken: Match[] = [];
  for (const least of LEAST_LENGTHS) {
    const byLength = runsOf(a, b, least);
    for (let length = Math.min(a.length, b.length); length >= least; length--) {
      const ranked = (byLength.get(length) ?? []).map((run) => ({
        run,
        distance: options.distance(run.from, run.to, taken),
      }));
      for (const { run } of ranked.sort((first, second) => first.distance - second.distance)) {
        const pieces = freePieces(run, a, b);
        if (pieces[0]?.length !== length) {
          for (const piece of pieces) append(byLength, piece.length, piece);
        } else if (options.accepts?.(run, taken) ?? true) {
          taken.push(run);
          for (let i = 0; i < length; i++) pairs[run.from + i] = run.to + i;
          // What is taken equals nothing from now on.
          a.fill(-1, run.from, run.from + length);
          b.fill(-2, run.to, run.to + length);
        }
      }
    }
  }
  return pairs;
}

/** The runs of at least this length that cannot be made longer, by their lengths. */
function runsOf(a: Int32Array, b: Int32Array, least: number): Map<number, Match[]> {
  const starts = new Map<string, number[]>();
  for (let to = 0; to + least <= b.length; to++) if (b[to] >= 0) append(starts, b.subarray(to, to + least).join(), to);
  const byLength = new Map<number, Match[]>();
  /** How far each diagonal has been followed. */
  const reached = new Int32Array(a.length + b.length);
  for (let from = 0; from + least <= a.length; from++) {
    const places = (a[from] >= 0 && starts.get(a.subarray(from, from + least).join())) || [];
    const middle = Math.round((places.length * from) / a.length - MOST_TRIED / 2);
    const first = Math.max(0, Math.min(middle, places.length - MOST_TRIED));
    for (const to of places.slice(first, first + MOST_TRIED)) {
      if (from < reached[to - from + a.length]) continue;
      let [back, on] = [0, least];
      while (from - back > 0 && a[from - back - 1] === b[to - back - 1]) back++;
      while (from + on < a.length && a[from + on] === b[to + on]) on++;
      reached[to - from + a.length] = from + on;
      append(byLength, back + on, { from: from - back, to: to - back, length: back + on });
    }
  }
  return byLength;
}

/** What longer runs have left of this one. */
function freePieces({ from, to, length }: Match, a: Int32Array, b: Int32Array): Match[] {
  const pieces: Match[] = [];
  for (let i = 0, start = 0; i <= length; i++) {
    if (i < length && a[from + i] === b[to + i]) continue;
    if (i > start) pieces.push({ from: from + start, to: to + start, length: i - start });
    start = i + 1;
  }
  return pieces;
}
