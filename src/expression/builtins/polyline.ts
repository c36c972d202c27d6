// Straight lines between points, held at the ends.
import type { Operator } from "../operators.js";

const { abs, max, min } = Math;

/** A span over more points than this takes the bounds of the whole line, so that no question costs more than a search. */
const MOST_POINTS = 32;

/** Counts the numbers of a rising list that are at most `x`. */
export function countUpTo(xs: readonly number[], x: number): number {
  let [low, high] = [0, xs.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Each of `xs` is greater than the one before it. */
export function polylineOf(xs: readonly number[], ys: readonly number[]): Operator {
  const count = xs.length;
  /** Segment `i` ends at point `i`. The first and the last are the level ones beyond the points. */
  const slopeOf = (i: number): number => (i === 0 || i === count ? 0 : (ys[i] - ys[i - 1]) / (xs[i] - xs[i - 1]));
  function value(x: number): number {
    if (Number.isNaN(x)) return x;
    const i = countUpTo(xs, x);
    if (i === 0 || i === count) return ys[i === 0 ? 0 : count - 1];
    return (ys[i] - ys[i - 1]) * ((x - xs[i - 1]) / (xs[i] - xs[i - 1])) + ys[i - 1];
  }
  function extent(first: number, last: number): [low: number, high: number, slope: number] {
    let [low, high, slope] = [Infinity, -Infinity, abs(slopeOf(last))];
    for (let i = first; i < last; i++) {
      low = min(low, ys[i]);
      high = max(high, ys[i]);
      slope = max(slope, abs(slopeOf(i)));
    }
    return [low, high, slope];
  }
  const whole = extent(0, count);
  return {
    name: "interpolate",
    value,
    bound(out, x) {
      const first = countUpTo(xs, x.low);
      let last = countUpTo(xs, x.high);
      // A span that only ends at a point has no corner in it.
      if (last > first && xs[last - 1] === x.high) last--;
      const [low, high, slope] = last - first > MOST_POINTS ? whole : extent(first, last);
      const [start, end] = [value(x.low), value(x.high)];
      out.chain(x, min(low, start, end), max(high, start, end), slope, last > first && slope > 0 ? Infinity : 0);
    },
  };
}

/** Makes the operator that tells which segment a number is on. */
export const segmentOf = (xs: readonly number[]): Operator => ({
  name: "interpolate",
  isStep: true,
  value: (x: number) => (Number.isNaN(x) ? x : countUpTo(xs, x)),
  bound: (out, x) => out.step(countUpTo(xs, x.low), countUpTo(xs, x.high)),
});
