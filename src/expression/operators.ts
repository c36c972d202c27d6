// What can be done to single numbers and texts. Each operator gives its value, and bounds on it over an interval.
import { Interval, times } from "./interval.js";
import { noise, noiseDerivatives, power, random } from "./numeric.js";

/** True and false are 1 and 0. NaN stands for no value, and passes through every operator. */
export type Scalar = number | string;
export type Kind = "number" | "flag" | "text";

export interface Operator {
  /** Messages call the operator by this name. */
  name: string;
  gives?: Kind;
  /** Whether its value is constant between its jumps. */
  isStep?: boolean;
  value(a: Scalar, b: Scalar, c: Scalar): Scalar;
  /** `out` comes with its arguments' `mayJump` and `mayFail`. Without this method, any change may be a jump. */
  bound?(out: Interval, a: Interval, b: Interval, c: Interval): void;
  /** Says why it has no value for an argument, where the usual words would not do. */
  fault?(a: Scalar): string;
  /** An operator that is a table chooses its value from these. */
  items?: readonly Scalar[];
}

const { abs, max, min, PI, sqrt } = Math;

export const ADD: Operator = { name: "+", value: (a: number, b: number) => a + b, bound: (out, a, b) => out.sum(a, b) };

export const SUBTRACT: Operator = {
  name: "-",
  value: (a: number, b: number) => a - b,
  bound: (out, a, b) => out.difference(a, b),
};

export const MULTIPLY: Operator = {
  name: "*",
  value: (a: number, b: number) => a * b,
  bound: (out, a, b) => out.product(a, b),
};

export const DIVIDE: Operator = {
  name: "/",
  value: (a: number, b: number) => a / b,
  bound: (out, a, b) => out.quotient(a, b),
};

const scratch = new Interval();

/** `a % b`, given `floor(a / b)`, which makes the jumps. */
export const REMAINDER: Operator = {
  name: "%",
  value: (a: number, b: number, count: number) => a - b * count,
  bound(out, a, b, count) {
    scratch.product(b, count);
    out.difference(a, scratch);
    if (count.mayJump) out.set(min(0, b.low), max(0, b.high), out.speed, out.acceleration);
  },
};

export const POWER: Operator = {
  name: "^",
  value: power,
  bound(out, x, y) {
    const n = y.low;
    const isWhole = y.isSteady && Number.isInteger(n);
    if (!isWhole && x.low < 0) out.mayFail = true;
    const [low, high] = isWhole ? [x.low, x.high] : [max(0, x.low), max(0, x.high)];
    const ends = [power(low, n), power(high, n), power(low, y.high), power(high, y.high)];
    if (low < 0 && high >= 0 && n !== 0) ends.push(...(n > 0 ? [0] : [-Infinity, Infinity]));
    const [least, most] = [min(...ends), max(...ends)];
    if (y.isSteady) {
      const derivative = (factor: number, m: number): number =>
        times(abs(factor), power(m < 0 ? x.leastSize : x.size, m));
      out.chain(x, least, most, derivative(n, n - 1), derivative(n * (n - 1), n - 2));
      return;
    }
    // The power is bounded as exp(y · log x).
    scratch.chain(x, Math.log(low), Math.log(high), 1 / low, 1 / (low * low));
    scratch.product(scratch, y);
    out.chain(scratch, least, most, most, most);
  },
};

/** Whether the interval holds `phase` plus some whole number of periods. */
const reaches = (x: Interval, phase: number, period: number): boolean =>
  !(Math.ceil((x.low - phase) / period) > (x.high - phase) / period);

function wave(name: string, value: (x: number) => number, crest: number): Operator {
  return {
    name,
    value,
    bound(out, x) {
      const start = value(x.low);
      const end = value(x.high);
      const low = reaches(x, crest + PI, 2 * PI) ? -1 : min(start, end);
      const high = reaches(x, crest, 2 * PI) ? 1 : max(start, end);
      const least = max(0, low, -high);
      out.chain(x, low, high, sqrt(1 + 1e-15 - least * least), max(-low, high));
    },
  };
}

export const SIN = wave("sin", Math.sin, PI / 2);
export const COS = wave("cos", Math.cos, 0);

export const TAN: Operator = {
  name: "tan",
  value: Math.tan,
  bound(out, x) {
    const [low, high] = reaches(x, PI / 2, PI) ? [-Infinity, Infinity] : [Math.tan(x.low), Math.tan(x.high)];
    const size = max(-low, high);
    out.chain(x, low, high, 1 + size * size, 2 * size * (1 + size * size));
  },
};

/** A function that only rises or only falls over its domain, where the sizes of its derivatives are greatest at an end. */
export function monotonic(
  name: string,
  value: (x: number) => number,
  [from, to]: readonly [number, number],
  first: (x: number) => number,
  second: (x: number) => number,
): Operator {
  return {
    name,
    value,
    bound(out, x) {
      if (x.low < from || x.high > to) out.mayFail = true;
      const low = min(max(x.low, from), to);
      const high = min(max(x.high, from), to);
      const [start, end] = [value(low), value(high)];
      out.chain(x, min(start, end), max(start, end), max(first(low), first(high)), max(second(low), second(high)));
    },
  };
}

const arcSlope = (x: number): number => 1 / sqrt(1 - x * x);
const arcBend = (x: number): number => abs(x) * power(arcSlope(x), 3);
const inverse = (x: number): number => 1 / x;

export const ASIN = monotonic("asin", Math.asin, [-1, 1], arcSlope, arcBend);
export const ACOS = monotonic("acos", Math.acos, [-1, 1], arcSlope, arcBend);
export const EXP = monotonic("exp", Math.exp, [-Infinity, Infinity], Math.exp, Math.exp);
export const LOG = monotonic("log", Math.log, [0, Infinity], inverse, (x) => 1 / (x * x));
export const SQRT = monotonic(
  "sqrt",
  sqrt,
  [0, Infinity],
  (x) => 0.5 / sqrt(x),
  (x) => 0.25 / (x * sqrt(x)),
);

/** Returns atan2(y, x). `below` is `y < 0`, which makes the jump. On the branch cut, it says which side is meant. */
function angleOf(y: number, x: number, below: number): number {
  const angle = Math.atan2(y + 0, x);
  if (x >= 0) return angle;
  return below ? (angle > 0 ? angle - 2 * PI : angle) : angle < 0 ? angle + 2 * PI : angle;
}

export const ATAN2: Operator = {
  name: "atan2",
  value: angleOf,
  bound(out, y, x, below) {
    const least = Math.hypot(x.leastSize, y.leastSize);
    const speed = Math.hypot(x.speed, y.speed) / least;
    const corners = [y.low, y.high].flatMap((each) => [x.low, x.high].map((other) => angleOf(each, other, below.low)));
    const [low, high] = least === 0 || (below.mayJump && x.low < 0) ? [-PI, PI] : [min(...corners), max(...corners)];
    out.set(low, high, speed, Math.hypot(x.acceleration, y.acceleration) / least + speed * speed);
  },
};

export const ABS: Operator = {
  name: "abs",
  value: abs,
  bound: (out, x) => out.set(x.leastSize, x.size, x.speed, x.low < 0 && x.high > 0 ? Infinity : x.acceleration),
};

function extreme(name: string, value: (a: number, b: number) => number): Operator {
  return {
    name,
    value: (a: number, b: number) => value(a, b),
    bound(out, a, b) {
      if (a.high <= b.low) out.copy(value === min ? a : b);
      else if (b.high <= a.low) out.copy(value === min ? b : a);
      else out.set(value(a.low, b.low), value(a.high, b.high), max(a.speed, b.speed), Infinity);
    },
  };
}

export const MIN = extreme("min", min);
export const MAX = extreme("max", max);

function smoothstep(x: number): number {
  const u = min(max(x, 0), 1);
  return u * u * (3 - 2 * u);
}

/** This rises smoothly from 0 at 0 to 1 at 1. */
export const SMOOTHSTEP: Operator = {
  name: "smoothstep",
  value: smoothstep,
  bound(out, x) {
    const moves = Number(x.high > 0 && x.low < 1);
    out.chain(x, smoothstep(x.low), smoothstep(x.high), 1.5 * moves, 6 * moves);
  },
};

export const NOISE: Operator = {
  name: "noise",
  value: noise,
  bound(out, x) {
    const [first, second] = noiseDerivatives(x.low, x.high);
    const [start, end] = [noise(x.low), noise(x.high)];
    const sag = (second * (x.high - x.low) * (x.high - x.low)) / 8;
    if (sag < 2) out.chain(x, max(-1, min(start, end) - sag), min(1, max(start, end) + sag), first, second);
    else out.chain(x, -1, 1, first, second);
  },
};

export const RANDOM: Operator = { name: "random", isStep: true, value: random, bound: (out) => out.step(0, 1) };

const rounding = (name: string, value: (x: number) => number): Operator => ({
  name,
  isStep: true,
  value,
  bound: (out, x) => out.step(value(x.low), value(x.high)),
});

export const FLOOR = rounding("floor", Math.floor);
export const CEIL = rounding("ceil", Math.ceil);
export const ROUND = rounding("round", Math.round);

const isVoid = (a: Scalar, b: Scalar): boolean => Number.isNaN(a) || Number.isNaN(b);

export const LESS: Operator = {
  name: "<",
  gives: "flag",
  isStep: true,
  value: (a, b) => (isVoid(a, b) ? Number.NaN : Number(a < b)),
  bound: (out, a, b) => out.step(Number(a.high < b.low), Number(a.low < b.high)),
};

export const EQUAL: Operator = {
  name: "==",
  gives: "flag",
  isStep: true,
  value: (a, b) => (isVoid(a, b) ? Number.NaN : Number(a === b)),
  bound: (out, a, b) => out.step(0, Number(a.low <= b.high && b.low <= a.high)),
};

/** Only the branch that is taken can fail or jump. */
export const SELECT: Operator = {
  name: "?",
  value: (test, a, b) => (Number.isNaN(test) ? test : test ? a : b),
  bound(out, test, a, b) {
    if (test.mayJump) {
      out.set(min(a.low, b.low), max(a.high, b.high), 0, 0);
      return;
    }
    const taken = test.low ? a : b;
    out.copy(taken);
    out.mayJump = taken.mayJump;
    out.mayFail = test.mayFail || taken.mayFail;
  },
};

/** This passes on a valid index into a list of `count` items, and gives NaN for any other. */
export const INDEX: Operator = {
  name: "[]",
  value: (index: number, count: number) =>
    Number.isInteger(index) && index >= 0 && index < count ? index : Number.NaN,
  bound(out, index, count) {
    out.copy(index);
    if (index.low < 0 || index.high >= count.low || !Number.isInteger(index.low)) out.mayFail = true;
  },
};

/** Makes an operator that looks up an item by an index that `INDEX` has checked. */
export function tableOf(items: readonly Scalar[], gives: Kind): Operator {
  const numbers = gives === "text" ? [-Infinity, Infinity] : (items as readonly number[]);
  const [low, high] = [numbers.reduce((a, b) => min(a, b)), numbers.reduce((a, b) => max(a, b))];
  return {
    name: "[]",
    gives,
    items,
    isStep: true,
    value: (index: number) => items[index] ?? Number.NaN,
    bound: (out) => out.step(low, high),
  };
}

/** Writes a value as text. A number gets twelve digits, so that 0.1 + 0.2 reads 0.3. */
export const asText = (value: Scalar | boolean): string =>
  String(typeof value === "number" ? Number(value.toPrecision(12)) : value);

export const JOIN: Operator = {
  name: "+",
  gives: "text",
  isStep: true,
  value: (a, b) => (isVoid(a, b) ? Number.NaN : asText(a) + asText(b)),
};

export const FIXED: Operator = {
  name: "fixed",
  gives: "text",
  isStep: true,
  value: (x: number, digits: number) =>
    Number.isFinite(x) ? x.toFixed(digits).replace(/^-(?=[0.]+$)/, "") : Number.NaN,
};

export const LENGTH: Operator = {
  name: "len",
  isStep: true,
  value: (text) => (typeof text === "string" ? [...text].length : text),
};
