// More functions of one number. The hyperbolic ones are built on `exp` and `expm1`, which are the same on every Node.
import type { Interval } from "../interval.js";
import { monotonic, type Operator } from "../operators.js";

const { abs, exp, expm1, LN10, min, sign } = Math;

const cosh = (x: number): number => (exp(x) + exp(-x)) / 2;
const sinh = (x: number): number => (expm1(x) - expm1(-x)) / 2;

function tanh(x: number): number {
  const fall = expm1(-2 * abs(x));
  return (sign(x) * -fall) / (fall + 2);
}

/** Makes a function that only rises, is steepest at 0, and has a second derivative of at most `bend` times its first. */
const sigmoid = (name: string, value: (x: number) => number, slope: (x: number) => number, bend: number): Operator => ({
  name,
  value,
  bound(out: Interval, x: Interval): void {
    const first = slope(x.leastSize);
    out.chain(x, value(x.low), value(x.high), first, first * min(bend, 2 * x.size));
  },
});

export const ATAN = sigmoid("atan", Math.atan, (x) => 1 / (1 + x * x), 1);
export const TANH = sigmoid("tanh", tanh, (x) => 1 / (cosh(x) * cosh(x)), 2);
export const SINH = monotonic("sinh", sinh, [-Infinity, Infinity], cosh, (x) => abs(sinh(x)));
export const LOG10 = monotonic(
  "log10",
  Math.log10,
  [0, Infinity],
  (x) => 1 / (x * LN10),
  (x) => 1 / (x * x * LN10),
);

export const COSH: Operator = {
  name: "cosh",
  value: cosh,
  bound: (out, x) => out.chain(x, cosh(x.leastSize), cosh(x.size), sinh(x.size), cosh(x.size)),
};

export const SIGN: Operator = {
  name: "sign",
  isStep: true,
  value: sign,
  bound: (out, x) => out.step(sign(x.low), sign(x.high)),
};
