// Which matrix a placement's value means, where some of its numbers are expressions.
import { Calculator } from "../../expression/calculator.js";
import { type Expression, hasExpression } from "../../expression/expression.js";
import { ADD, DIVIDE, MULTIPLY, type Operator, SQRT, SUBTRACT } from "../../expression/operators.js";
import { copy } from "../../math/affine.js";
import { RADIANS_PER_DEGREE } from "../../math/vector.js";
import { type Blender, rotationBlend, SHEARS, scaleBlend, transformBlend, translationBlend } from "./blends.js";
import { LINEAR } from "./ease.js";
import * as factors from "./factors.js";
import { Rates } from "./rates.js";

export type Entry = number | Expression;

/** Numbers, and the factors of the matrix that they mean. */
interface Layout {
  factors: readonly factors.Factor[];
  entries: readonly Entry[];
}

function calculate(operator: Operator, ...args: Entry[]): Entry {
  const open = args.find((arg) => typeof arg === "object");
  if (!open) return operator.value(args[0] as number, args[1] as number, 0) as number;
  const calculator = new Calculator(open.origin);
  calculator.offset = open.offset;
  return calculator.apply(operator, args) as Entry;
}

const times = (entries: readonly Entry[], factor: Entry): Entry[] =>
  entries.map((entry) => (entry === 0 ? 0 : calculate(MULTIPLY, entry, factor)));

function normalized(entries: readonly Entry[]): Entry[] {
  const squares = entries.map((entry) => calculate(MULTIPLY, entry, entry));
  const length = calculate(
    SQRT,
    squares.reduce((sum, square) => calculate(ADD, sum, square)),
  );
  return entries.map((entry) => calculate(DIVIDE, entry, length));
}

const rates = new Rates();
const row = new Rates();

/**
 * This factor is three rows of four. Its linear part lengthens a vector by no more than the sum of its rows' lengths.
 */
const MATRIX: factors.Factor = {
  width: 12,
  isAdditive: false,
  firstFree: 12,
  write: copy,
  bound(affine, ranges, at) {
    affine.map([0, 4, 8].reduce((sum, first) => sum.add(ranges.ofVector(row, at + first, 3)), rates.set(0, 0, 0)));
    for (const place of [3, 7, 11]) affine.translation.add(ranges.ofNumber(row, at + place));
  },
};

const translation = (entries: Entry[]): Layout => ({ factors: [factors.TRANSLATE], entries });

const scale = (value: Entry | Entry[]): Layout => ({
  factors: [factors.SCALE],
  entries: Array.isArray(value) ? value : [value, value, value],
});

function rotation(value: Entry[] | { axis: Entry[]; angle: Entry } | { quaternion: Entry[] }): Layout {
  if (Array.isArray(value)) return { factors: [factors.EULER], entries: times(value, RADIANS_PER_DEGREE) };
  if ("quaternion" in value) return { factors: [factors.QUATERNION], entries: normalized(value.quaternion) };
  const angle = calculate(MULTIPLY, value.angle, RADIANS_PER_DEGREE);
  return { factors: [factors.ROTATION_VECTOR], entries: times(normalized(value.axis), angle) };
}

const matrix = (rows: Entry[][]): Layout => ({ factors: [MATRIX], entries: rows.slice(0, 3).flat() });

function mirror(given: Entry[]): Layout {
  const normal = normalized(given);
  const rowOf = (part: Entry, i: number): Entry[] =>
    times(normal, calculate(MULTIPLY, 2, part)).map((entry, j) => calculate(SUBTRACT, Number(i === j), entry));
  return matrix(normal.map((part, i) => [...rowOf(part, i), 0]));
}

const OPERATIONS: Readonly<Record<string, (value: never) => Layout>> = {
  ...{ translate: translation, rotate: rotation, scale, mirror, matrix },
  shear: (pairs: Record<string, Entry>) => ({
    factors: [factors.SHEAR],
    entries: SHEARS.map((pair) => pairs[pair] ?? 0),
  }),
};

function transform(operations: never[]): Layout {
  const parts = operations.map((operation): Layout => {
    const [[name, value]] = Object.entries(operation);
    if (hasExpression(value)) return OPERATIONS[name](value as never);
    const blend = transformBlend([operation], [operation], LINEAR);
    return { factors: blend.factors, entries: blend.from };
  });
  return { factors: parts.flatMap((part) => part.factors), entries: parts.flatMap((part) => part.entries) };
}

const LAYOUTS = new Map<Blender<never>, (value: never) => Layout>([
  [translationBlend, translation],
  [scaleBlend, scale],
  [rotationBlend, rotation],
  [transformBlend, transform],
]);

/** `blender` says what kind of field the value is of. Any other is a plain list of numbers. */
export const layoutOf = (value: unknown, blender: Blender<never>): Layout =>
  LAYOUTS.get(blender)?.(value as never) ?? { factors: [], entries: value as Entry[] };
