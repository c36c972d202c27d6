// A curve from a formula or from points. The folder `plot` cuts it and gives it its width.
import { InputError } from "../base/errors.js";
import type { ParametricMesh } from "../meshes/parametric.js";
import * as check from "../scene/checks.js";
import { AMOUNT, FRACTION, POINT, POSITIVE } from "../scene/field.js";
import { checkPointCount, type KeyedShape } from "./kind.js";
import type { PlotStyle } from "./plot/drawing.js";
import { formulaIn } from "./plot/formula.js";
import { plotMesh } from "./plot/mesh.js";

const RANGE = { type: "vector", names: ["from", "to"], isUnlimited: true, keyed: true } as const;
const PLOT_POINT = {
  type: "either",
  what: "[x, y] or [x, y, z]",
  forms: [
    { type: "vector", names: ["x", "y"], isUnlimited: true },
    { ...POINT, isUnlimited: true },
  ],
} as const;

export const PLOT = {
  type: "map",
  what: "a plot",
  keyed: true,
  isNeverEmpty: true,
  description: "A curve: {y} in x, {point} in u, or {through}. In axes, it has their units and stops at their edges.",
  fields: {
    y: { type: "number", isUnlimited: true, variables: ["x", "t"], description: "An expression of x and t." },
    x: { ...RANGE, default: [-5, 5], description: "The range of x. By default that of its axes, or else [-5, 5]." },
    point: { ...PLOT_POINT, variables: ["u", "t"], description: "[x, y] or [x, y, z], in expressions of u and t." },
    u: { ...RANGE, default: [0, 1], description: "The range of u." },
    through: {
      type: "list",
      what: "points, [x, y]",
      item: PLOT_POINT,
      description: "The points that it goes through.",
    },
    smooth: {
      type: "flag",
      default: false,
      description: "true joins those points with a curve, and not with straight lines.",
    },
    width: { ...AMOUNT, default: 0.05, keyed: true, description: "The width of its line." },
    dash: {
      type: "either",
      what: "true, a length, or [dash, gap]",
      forms: [{ type: "flag" }, POSITIVE, { type: "vector", names: ["dash", "gap"], above: 0 }],
      description: "true, the length of its dashes and gaps, or [dash, gap].",
    },
    fill: {
      type: "either",
      what: "true, or an opacity from 0 to 1",
      forms: [{ type: "flag" }, FRACTION],
      description: "Shades the area between it and y = 0 in its own colour: true, or an opacity.",
    },
    draw: {
      ...FRACTION,
      default: 1,
      keyed: true,
      description: "The share of its range, or of its length, that is drawn.",
    },
  },
  checks: {
    y: formulaIn("x"),
    point(value, name) {
      const isPoint = check.isList(value) && (value.length === 2 || value.length === 3);
      return isPoint ? check.list(formulaIn("u"))(value, name) : check.refuse(value, name, PLOT_POINT.what);
    },
  },
  mesh(style): ParametricMesh {
    if ([style.y, style.point, style.through].filter(Boolean).length !== 1) {
      throw new InputError('A plot has one of "y", "point" and "through", as in {y: = sin(x)}.');
    }
    if (style.through && style.through.length < 2)
      throw new InputError("A plot needs at least two points to go through.");
    checkPointCount(style.through ?? [], "plot");
    return plotMesh(style);
  },
} as const satisfies KeyedShape<PlotStyle>;
