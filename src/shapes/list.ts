// The kinds of content that the manager itself turns into geometry. They need no file and no library.
import { ARROW } from "./arrow.js";
import { AXES } from "./axes.js";
import { BACKDROP } from "./backdrop.js";
import { CIRCLE } from "./circle.js";
import type { FixedShape, ShapeKind } from "./kind.js";
import { LATHE } from "./lathe.js";
import { PLOT } from "./plot.js";
import { PRIMITIVES } from "./primitives.js";
import { RECTANGLE } from "./rectangle.js";
import { SURFACE } from "./surface.js";
import { TUBE } from "./tube.js";

/** Each shape stands under the name that scripts and programs use. */
export const SHAPES = {
  ...PRIMITIVES,
  lathe: LATHE,
  backdrop: BACKDROP,
  surface: SURFACE,
  tube: TUBE,
  arrow: ARROW,
  rectangle: RECTANGLE,
  circle: CIRCLE,
  axes: AXES,
  plot: PLOT,
} as const satisfies Record<string, ShapeKind>;

type Shapes = typeof SHAPES;

const shapesWhere = (test: (shape: ShapeKind) => unknown): object =>
  Object.fromEntries(Object.entries<ShapeKind>(SHAPES).filter(([, shape]) => test(shape)));

export const FIXED_SHAPES = shapesWhere(({ keyed }) => !keyed) as Readonly<Record<string, FixedShape<object>>>;

export const KEYED_SHAPES = shapesWhere(({ keyed }) => keyed) as {
  readonly [Name in keyof Shapes as Shapes[Name] extends { keyed: true } ? Name : never]: Shapes[Name];
};
