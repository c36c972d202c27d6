// The lines of axes. Its values are the ranges of x, y and z. `anim/rig/axes.ts` gives its children their units, and
// `content/axes` adds its ticks and labels.
import type { Vec2, Vec3 } from "../math/types.js";
import { PLAIN_SCALE, type Scale, type Scales, somePlaceOn, zeroOn } from "../meshes/axis-scale.js";
import { type ParametricMesh, withoutDegenerates } from "../meshes/parametric.js";
import { type Ring, ringMesh, ringVertices } from "../meshes/rings.js";
import { POSITIVE } from "../scene/field.js";
import { FONT_FIELDS } from "../scene/font.js";
import type { KeyedShape } from "./kind.js";

export const AXIS_NAMES = ["x", "y", "z"] as const;

export type AxisName = (typeof AXIS_NAMES)[number];

const RANGE = { type: "vector", names: ["from", "to"], isUnlimited: true, keyed: true } as const;
const AXIS = { type: "word", words: AXIS_NAMES } as const;
const COUNT = { type: "number", whole: true, min: 1, max: 100 } as const;
const TITLE = { type: "text", what: "a title" } as const;

const AXIS_TICKS = {
  type: "either",
  what: "false, about how many there are, or a list of their values",
  forms: [{ type: "flag" }, COUNT, { type: "list", what: "numbers", item: { type: "number", isUnlimited: true } }],
  description: "false, about how many ticks this axis has, or a list of their values.",
} as const;

const AXIS_TITLE = { ...TITLE, description: "The title of this axis." } as const;

export const AXES = {
  type: "map",
  what: "a set of axes",
  keyed: true,
  description: "Axes with ticks and labels. Their children are placed in their units.",
  fields: {
    x: { ...RANGE, default: [-5, 5], description: "The values at the left and the right." },
    y: { ...RANGE, default: [-3, 3], description: "The values at the bottom and the top." },
    z: {
      ...RANGE,
      default: [-3, 3],
      description: "The values at the back and the front. By default there is no third axis.",
    },
    size: {
      type: "either",
      what: "[x, y] or [x, y, z]",
      forms: [
        { type: "vector", names: ["x", "y"], min: 0 },
        { type: "vector", names: ["x", "y", "z"], min: 0 },
      ],
      default: [10, 6],
      description: "Its sides. The third is 6 unless it is given. An axis with a side of 0 is not drawn.",
    },
    ticks: {
      type: "either",
      what: "false, about how many there are, or {x, y, z}",
      forms: [
        { type: "flag" },
        COUNT,
        { type: "map", what: "the ticks", fields: { x: AXIS_TICKS, y: AXIS_TICKS, z: AXIS_TICKS } },
      ],
      default: true,
      description: "false, about how many ticks each axis has, or {x, y, z} for each by itself.",
    },
    labels: {
      type: "either",
      what: "false, or titles as [x, y] or {x, y, z}",
      forms: [
        { type: "flag" },
        { type: "list", what: "titles", item: TITLE },
        { type: "map", what: "the titles", fields: { x: AXIS_TITLE, y: AXIS_TITLE, z: AXIS_TITLE } },
      ],
      default: true,
      description: "false leaves out the ticks' numbers. [x, y] or {x, y, z} adds a title to each axis.",
    },
    grid: { type: "flag", default: false, description: "true draws a faint line across at each tick." },
    log: {
      type: "either",
      what: "x, y or z, a list of those, or true for all",
      forms: [AXIS, { type: "list", what: "axes", item: AXIS }, { type: "flag" }],
      description: "The axes that are logarithmic: x, y or z, a list of those, or true for all.",
    },
    colormap: {
      type: "either",
      what: "a colour map's name, or a list of colours",
      forms: [
        { type: "text", what: "a colour map's name" },
        { type: "list", what: "colours", item: { type: "color" } },
      ],
      description: "Makes it a legend: a bar of this colour map, with one axis along its longer side.",
    },
    font: FONT_FIELDS.font,
    textSize: { ...POSITIVE, default: 0.3, description: "The em of its labels." },
  },
  mesh: (style) => axesMesh(new AxesBox(style, false)),
} as const satisfies KeyedShape<AxesStyle>;

export interface AxesStyle {
  size: readonly number[];
  log?: boolean | AxisName | readonly AxisName[];
  colormap?: unknown;
}

export const LINE_WIDTH = 0.024;
const DEPTH = 6;
const SIDES = 8;

/** Where the parts of axes lie in their node's own space. */
export class AxesBox {
  readonly sides: Vec3;
  readonly logs: readonly boolean[];
  /** The numbers of the axes that have a line. */
  readonly drawn: readonly number[];

  constructor(
    readonly style: AxesStyle,
    readonly hasDepth: boolean,
  ) {
    const { size, log = false, colormap } = style;
    this.sides = [size[0], size[1], hasDepth ? (size[2] ?? DEPTH) : 0];
    this.logs = AXIS_NAMES.map((name) => (name !== "z" || hasDepth) && (log === true || [log].flat().includes(name)));
    this.drawn = colormap ? [size[0] > size[1] ? 0 : 1] : [0, 1, 2].filter((axis) => this.sides[axis] > 0);
  }

  /** The range of a log axis is given as logarithms. */
  scaleOf(axis: number, [low, high]: Vec2): Scale {
    return axis === 2 && !this.hasDepth
      ? PLAIN_SCALE
      : { low, high, center: 0, side: this.sides[axis], isLog: this.logs[axis] };
  }

  /**
   * The middle of an axis' line. Flat axes cross at zero, or as near to it as they can. The others run along the edges
   * that face the default camera, where nothing that they hold can hide them.
   */
  middleOf(axis: number, scales: Scales): Vec3 {
    const [x, y, z] = this.sides.map((side) => side / 2);
    if (this.hasDepth) return axis === 0 ? [0, -y, z] : axis === 1 ? [-x, 0, z] : [x, -y, 0];
    if (this.style.colormap) return axis === 0 ? [0, -y, 0] : [x, 0, 0];
    return axis === 0 ? [0, zeroOn(scales[1]), 0] : [zeroOn(scales[0]), 0, 0];
  }

  /** The middle of a line of the grid, which lies on the floor or the back wall, or else a point of the axis' own line. */
  placeOf(axis: number, value: number | undefined, isGrid: boolean, scales: Scales): Vec3 {
    const [, y, z] = this.sides.map((side) => side / 2);
    const wall: Vec3 = axis === 1 ? [0, 0, -z] : [0, this.hasDepth ? -y : 0, 0];
    const middle = isGrid ? wall : this.middleOf(axis, scales);
    return value === undefined ? middle : (middle.with(axis, somePlaceOn(scales[axis], value)) as unknown as Vec3);
  }
}

function axesMesh(box: AxesBox): ParametricMesh {
  function ringsOf(values: readonly number[]): Ring[] {
    // Only a linear axis has a zero, so a log one's range does not matter here.
    const scales = [0, 1, 2].map((axis) => box.scaleOf(axis, [values[2 * axis], values[2 * axis + 1]]));
    return box.drawn.flatMap((axis) => {
      const [tangent, side] = [axis, axis === 0 ? 1 : 0].map((way) => [0, 0, 0].with(way, 1) as unknown as Vec3);
      const ring = (end: number, radius: number, normal: Vec2): Ring => {
        const center = box.middleOf(axis, scales).with(axis, (end * (box.sides[axis] + LINE_WIDTH)) / 2);
        return { center: center as unknown as Vec3, tangent, side, radius, normal };
      };
      return [
        ring(-1, 0, [0, -1]),
        ring(-1, LINE_WIDTH / 2, [1, 0]),
        ring(1, LINE_WIDTH / 2, [1, 0]),
        ring(1, 0, [0, 1]),
      ];
    });
  }
  const still: ParametricMesh["still"] = (values) => {
    const rings = ringsOf(values);
    if (rings.length === 0) return { positions: new Float32Array(), indices: new Uint32Array() };
    return withoutDegenerates(
      ringMesh(
        rings,
        SIDES,
        rings.map((_, i) => (i >> 1) & 1),
      ),
    );
  };
  return {
    mesh: still([-1, 1, -1, 1, -1, 1]),
    vertices: (values) => ringVertices(ringsOf(values), SIDES),
    probes: (values) => ringsOf(values).flatMap(({ center }) => center),
    still,
    withFields: (given) => axesMesh(new AxesBox(box.style, given.has("z"))),
  };
}
