import { either } from "../../base/wording.js";
import * as z from "../../base/zod.js";
import { expected, field, fields, list, number, oneOf, vector } from "./basics.js";

const isNotZero = (values: readonly number[]): boolean => Math.hypot(...values) > 1e-12;

const direction = vector.refine(isNotZero, "cannot be all zeros: it needs a direction, such as [0, 1, 0].");

const quaternion = z
  .tuple([number, number, number, number], expected("four numbers, [x, y, z, w]"))
  .refine(isNotZero, "cannot be all zeros. For no rotation, write [0, 0, 0, 1].");

const rotation = z.union(
  [
    vector,
    fields("a rotation about an axis", {
      axis: direction.describe("The direction to turn about."),
      angle: number.describe("Degrees, counter-clockwise as seen from the tip of the axis."),
    }),
    fields("a quaternion rotation", { quaternion: quaternion.describe("[x, y, z, w], of any length but zero.") }),
  ],
  expected("[x, y, z] in degrees, {axis, angle} or {quaternion}"),
);

const scale = z.union([number, vector], expected("a number or [x, y, z]"));

const ROWS = "three or four rows of four numbers";

const matrix = z.preprocess(
  (rows, context) => {
    if (Array.isArray(rows) && rows.length > 4 && rows.every((row) => typeof row === "number")) {
      const message = `is a flat list, which could be rows or columns. Write ${ROWS}: [[1, 0, 0, x], [0, 1, 0, y], [0, 0, 1, z]].`;
      context.issues.push({ code: "custom", message, input: rows });
    }
    return rows;
  },
  z
    .array(z.tuple([number, number, number, number], expected("a row of four numbers")), expected(ROWS))
    .min(3, expected(ROWS))
    .max(4, expected(ROWS))
    .refine(
      (rows) => rows.length !== 4 || [0, 0, 0, 1].every((value, column) => Math.abs(rows[3][column] - value) < 1e-6),
      "has perspective: its fourth row must be [0, 0, 0, 1]. If that row holds the translation, swap rows and columns.",
    ),
);

const shearBy = (to: string, from: string): z.ZodOptional<z.ZodNumber> =>
  field(number, `Adds this much of ${from} to ${to}.`);

const shear = fields("a shear", {
  xy: shearBy("x", "y"),
  xz: shearBy("x", "z"),
  yx: shearBy("y", "x"),
  yz: shearBy("y", "z"),
  zx: shearBy("z", "x"),
  zy: shearBy("z", "y"),
});

const operations = {
  translate: field(vector, "Moves by [x, y, z]."),
  rotate: field(rotation, "Turns by Euler angles, {axis, angle} or {quaternion}."),
  scale: field(scale, "Scales by a number or by [x, y, z]."),
  shear: field(shear, "Slides one coordinate by another: {xy: k} is x += k·y."),
  mirror: field(
    z.union([oneOf(["x", "y", "z"]), direction], expected("x, y, z or a normal")),
    "Reflects along x, y, z or a normal.",
  ),
  matrix: field(matrix, "An affine matrix as three or four rows of four numbers."),
};

const operation = fields("an operation", operations).refine((given) => Object.keys(given).length === 1, {
  error: `must be one of ${either(Object.keys(operations))}. Give each its own item in the list, in order.`,
  when: ({ issues }) => issues.length === 0,
});

/** The schemas of a node's fields that its table leaves to be written by hand. */
export const placement = {
  rotate: rotation,
  scale,
  transform: list(operation, "operations"),
  "section.normal": direction,
};
