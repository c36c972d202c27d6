// The functions that an expression can call. Nothing else is reachable from one.
import type { Calculator } from "./calculator.js";
import * as op from "./operators.js";
import { describe, isList, isRow, kindOf, type Single, type Value } from "./values.js";

export interface Builtin {
  /** The names of the function's parameters. Without them, it takes one or more arguments. */
  parameters?: readonly string[];
  call(calculator: Calculator, args: readonly Value[], name: string): Value;
}

/** A function of numbers, which works on lists item by item. */
const numeric = (parameters: string, work: (calculator: Calculator, numbers: Single[]) => Value): Builtin => ({
  parameters: parameters.split(" "),
  call: (calculator, args, name) => calculator.itemwise(name, args, (numbers) => work(calculator, numbers)),
});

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
      const start = c.itemwise(name, [items[0]], ([number]) => number);
      return items
        .slice(1)
        .reduce((all, item) => c.itemwise(name, [all, item], (pair) => c.apply(operator, pair)), start);
    }
    return args.length === 1 && isList(first) ? c.cached(first, name, () => reduce(first)) : reduce(args);
  },
});

const clamp = (c: Calculator, x: Single, low: Single, high: Single): Single =>
  c.apply(op.MIN, [c.apply(op.MAX, [x, low]), high]);

/** Returns a × x + b. */
const linear = (c: Calculator, a: Single, x: Single, b: Single): Single =>
  c.apply(op.ADD, [c.apply(op.MULTIPLY, [a, x]), b]);

/** Converts a level from sRGB to linear light. */
function decode(c: Calculator, level: Single): Value {
  const x = clamp(c, level, 0, 1);
  const curved = c.apply(op.POWER, [c.apply(op.DIVIDE, [c.apply(op.ADD, [x, 0.055]), 1.055]), 2.4]);
  return c.select(c.apply(op.LESS, [0.04045, x]), curved, c.apply(op.DIVIDE, [x, 12.92]));
}

const rgb: Builtin = {
  parameters: ["r", "g", "b"],
  call: (c, args) => args.map((level) => decode(c, c.apply(op.DIVIDE, [c.number(level, "rgb"), 255]))),
};

/** This follows CSS Color 4, but takes shares from 0 to 1 in place of percentages. */
const hsl: Builtin = {
  parameters: ["h", "s", "l"],
  call(c, args) {
    const [hue, ...shares] = args.map((arg) => c.number(arg, "hsl"));
    const percent = shares.find((share) => typeof share === "number" && share > 2);
    if (percent) c.fail(`hsl takes saturation and lightness from 0 to 1, not ${percent}. For 70%, write 0.7.`);
    const [saturation, lightness] = shares.map((share) => clamp(c, share, 0, 1));
    const chroma = c.apply(op.MULTIPLY, [saturation, c.apply(op.MIN, [lightness, linear(c, -1, lightness, 1)])]);
    return [0, 8, 4].map((start) => {
      const k = c.remainder(c.apply(op.ADD, [c.apply(op.DIVIDE, [hue, 30]), start]), 12);
      const ramp = c.apply(op.MAX, [linear(c, -1, k, 3), linear(c, 1, k, -9)]);
      return decode(c, linear(c, chroma, clamp(c, ramp, -1, 1), lightness));
    });
  },
};

const MAX_DIGITS = 20;

const fixed: Builtin = {
  parameters: ["x", "digits"],
  call(c, [x, digits]) {
    if (typeof digits !== "number" || !Number.isInteger(digits) || digits < 0 || digits > MAX_DIGITS) {
      return c.fail(
        `fixed needs a whole number of digits from 0 to ${MAX_DIGITS}, not ${describe(c.present(digits))}.`,
      );
    }
    return c.apply(op.FIXED, [c.number(x, "fixed"), digits]);
  },
};

const len: Builtin = {
  parameters: ["list"],
  call(c, [of]) {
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
    ...{ len, random, fixed, hsl, rgb },
  }),
]);
