// The functions that an expression can call. Nothing else is reachable from one.
import { type Builtin, clamp, linear, numeric } from "./builtins/builtin.js";
import { colormap, hsl, rgb } from "./builtins/colors.js";
import { ease } from "./builtins/ease.js";
import { format } from "./builtins/format.js";
import { interpolate } from "./builtins/interpolate.js";
import { columns, group, range, rank, slice, sort } from "./builtins/lists.js";
import { ATAN, COSH, LOG10, SIGN, SINH, TANH } from "./builtins/mathematics.js";
import { sample } from "./builtins/sample.js";
import { cross, dot, length } from "./builtins/vectors.js";
import * as op from "./operators.js";
import { Cell, describe, isList, isRow, kindOf, type Single, type Value } from "./values.js";

const unary = (operator: op.Operator): [string, Builtin] => [
  operator.name,
  numeric("x", (c, numbers) => c.apply(operator, numbers)),
];

/** Makes a function such as `min`, which combines its arguments, or the items of its one list. */
const reduction = (operator: op.Operator, ofNothing?: number): Builtin => ({
  call(c, args, name) {
    const [first] = args;
    function reduce(items: readonly Value[]): Value {
      if (items.length === 0) return ofNothing ?? c.fail(`An empty list has no ${name}.`);
      let all = c.itemwise(name, [items[0]], ([number]) => number);
      for (let i = 1; i < items.length; i++) {
        all = c.arithmetic(operator, all, isList(items[i]) ? items[i] : c.number(items[i], name), name);
      }
      return all;
    }
    return args.length === 1 && isList(first) ? c.cached(first, name, () => reduce(first)) : reduce(args);
  },
});

const MAX_DIGITS = 20;

const fixed: Builtin = {
  parameters: ["x", "digits"],
  call(c, [x, given]) {
    const digits = c.present(given);
    if (typeof digits !== "number" || !Number.isInteger(digits) || digits < 0 || digits > MAX_DIGITS) {
      return c.fail(`fixed needs a whole number of digits from 0 to ${MAX_DIGITS}, not ${describe(given)}.`);
    }
    return c.apply(op.FIXED, [c.number(x, "fixed"), digits]);
  },
};

const len: Builtin = {
  parameters: ["list"],
  call(c, [given]) {
    const of = given instanceof Cell ? c.spelt(given) : given;
    if (isList(of) || isRow(of)) return isList(of) ? of.length : of.size;
    if (kindOf(c.present(of)) !== "text") c.fail(`len needs a list or a text, not ${describe(of)}.`);
    if (typeof of === "string") c.spend(of.length >> 2);
    return c.apply(op.LENGTH, [of as Single]);
  },
};

const random = numeric("n", (c, [seed]) => {
  if (typeof seed === "object" && seed.isContinuous) {
    c.fail(
      "This would jump at every instant. Use noise(t) for smooth change, or random(floor(t * fps)) for one value a frame.",
    );
  }
  return c.apply(op.RANDOM, [seed]);
});

export const FUNCTIONS: ReadonlyMap<string, Builtin> = new Map([
  ...[op.SIN, op.COS, op.TAN, op.ASIN, op.ACOS, op.SQRT, op.EXP, op.LOG].map(unary),
  ...[op.ABS, op.FLOOR, op.CEIL, op.ROUND, op.NOISE].map(unary),
  ...[ATAN, SIGN, LOG10, SINH, COSH, TANH].map(unary),
  ...Object.entries({
    atan2: numeric("y x", (c, [y, x]) => c.apply(op.ATAN2, [y, x, c.apply(op.LESS, [y, 0])])),
    radians: numeric("degrees", (c, [x]) => c.apply(op.MULTIPLY, [x, Math.PI / 180])),
    degrees: numeric("radians", (c, [x]) => c.apply(op.MULTIPLY, [x, 180 / Math.PI])),
    min: reduction(op.MIN),
    max: reduction(op.MAX),
    sum: reduction(op.ADD, 0),
    clamp: numeric("x low high", (c, [x, low, high]) => clamp(c, x, low, high)),
    mix: numeric("a b amount", (c, [a, b, amount]) => linear(c, c.apply(op.SUBTRACT, [b, a]), amount, a)),
    smoothstep: numeric("from to x", (c, [from, to, x]) => {
      const [gone, whole] = [x, to].map((end) => c.apply(op.SUBTRACT, [end, from]));
      return c.apply(op.SMOOTHSTEP, [c.apply(op.DIVIDE, [gone, whole])]);
    }),
    ...{ len, random, fixed, hsl, rgb, colormap, format, ease, interpolate, sample },
    ...{ length, dot, cross, range, slice, sort, rank, group, columns },
  }),
]);
