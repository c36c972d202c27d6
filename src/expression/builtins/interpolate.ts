import type { Calculator } from "../calculator.js";
import * as op from "../operators.js";
import { describe, isList, type Single, type Value } from "../values.js";
import { type Builtin, clamp, constantFor, linear, listFor } from "./builtin.js";
import { countUpTo, polylineOf, segmentOf } from "./polyline.js";

const NAME = "interpolate";

/** The points' places, in rising order. */
interface Knots {
  places: number[];
  wereFalling: boolean;
  hasJumps: boolean;
}

function knotsOf(c: Calculator, xs: readonly Value[]): Knots {
  const places = xs.map((x) => constantFor(c, x, `The first list of ${NAME}`));
  const wereFalling = places[0] > places[places.length - 1];
  const stray = places.findIndex((x, i) => i > 0 && (wereFalling ? x > places[i - 1] : x < places[i - 1]));
  if (stray >= 0) {
    c.fail(
      `${NAME} needs its first list in order, but ${describe(xs[stray])} follows ${describe(xs[stray - 1])}. Use sort.`,
    );
  }
  if (wereFalling) places.reverse();
  return { places, wereFalling, hasJumps: places.some((x, i) => x === places[i - 1]) };
}

const between = (c: Calculator, start: Value, end: Value, share: Single): Value =>
  c.itemwise(NAME, [start, end], ([a, b]) => linear(c, c.apply(op.SUBTRACT, [b, a]), share, a));

/** The line through numbers is kept with them, so that all copies of a node share it. */
function lineThrough(c: Calculator, { places }: Knots, ys: readonly Value[], x: Single): Value | undefined {
  const [first] = ys;
  if (isList(first)) {
    const parts = c.cached(ys, "parts", () =>
      ys.every((y) => isList(y) && y.length === first.length)
        ? first.map((_, part) => ys.map((y) => (y as readonly Value[])[part]))
        : c.fail(`${NAME} needs points that all have ${first.length} numbers, as the first has.`),
    );
    return parts.map((part) => c.deeper(() => interpolated(c, places, part, x)));
  }
  const lines = c.cached(ys, "lines", () => new WeakMap<object, op.Operator>());
  let line = lines.get(places);
  if (!line) {
    c.spend(ys.length);
    const numbers = ys.map((y) => c.number(y, NAME));
    if (numbers.some((y) => typeof y === "object")) return undefined;
    line = polylineOf(places, numbers.map(Number));
    lines.set(places, line);
  }
  return c.apply(line, [x]);
}

/** Looks up the ends of the segment that `x` is on. This serves where the line jumps, or its points move. */
function bySegments(c: Calculator, { places }: Knots, ys: readonly Value[], x: Single): Value {
  const segment = c.apply(segmentOf(places), [x]);
  const start = c.index([places[0], ...places], segment) as Single;
  const length = c.index([1, ...places.map((place, i) => places[i + 1] - place || 1)], segment) as Single;
  const share = clamp(c, c.apply(op.DIVIDE, [c.apply(op.SUBTRACT, [x, start]), length]), 0, 1);
  return between(c, c.index([ys[0], ...ys], segment), c.index([...ys, ys[ys.length - 1]], segment), share);
}

/** `xs` and `given` have one length, which is not 0. */
export function interpolated(c: Calculator, xs: readonly Value[], given: readonly Value[], x: Single): Value {
  const knots = c.cached(xs, "knots", () => knotsOf(c, xs));
  const { places, wereFalling, hasJumps } = knots;
  const ys = wereFalling ? c.cached(given, "reversed", () => given.toReversed()) : given;
  if (typeof x === "object")
    return (hasJumps ? undefined : lineThrough(c, knots, ys, x)) ?? bySegments(c, knots, ys, x);
  const next = countUpTo(places, Number(x));
  const last = Math.max(next - 1, 0);
  if (next === places.length || Number(x) <= places[last]) return between(c, ys[last], ys[last], 0);
  return between(c, ys[last], ys[next], (Number(x) - places[last]) / (places[next] - places[last]));
}

export const interpolate: Builtin = {
  parameters: ["xs", "ys", "x"],
  call(c, [first, second, x]) {
    const [xs, ys] = [listFor(c, first, NAME), listFor(c, second, NAME)];
    if (xs.length !== ys.length) c.fail(`${NAME} needs lists of one length, not of ${xs.length} and ${ys.length}.`);
    if (xs.length === 0) c.fail(`${NAME} needs at least one point.`);
    return c.itemwise(NAME, [x], ([at]) => interpolated(c, xs, ys, at));
  },
};
