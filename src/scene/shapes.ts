import { LIMITS } from "../base/limits.js";
import { AMOUNT, POINT, POSITIVE, type Table } from "./field.js";

const RADIUS = { ...POSITIVE, default: 0.5, description: "The radius." } as const;
const HEIGHT = { ...POSITIVE, default: 1, description: "The whole length along Y." } as const;
const ROUND = { ...AMOUNT, description: "The radius of its edges. Default: they are sharp." } as const;
const RANGE = { type: "vector", names: ["from", "to"], default: [0, 1] } as const;

/** Shapes that become meshes. Their defaults hold for programs too. */
export const MODELED_SHAPES = {
  lathe: {
    type: "map",
    what: "a lathe",
    description: "A profile that is turned about Y.",
    fields: {
      profile: {
        type: "list",
        what: "points, [radius, y]",
        item: { type: "vector", names: ["radius", "y"] },
        description: "Points, [radius, y]. Unless it ends where it began, its ends are joined to the axis.",
      },
      smooth: { type: "flag", default: false, description: "true draws a curve through the points." },
    },
  },
  backdrop: {
    type: "map",
    what: "a backdrop",
    description: "A floor that curves up into a wall at its -Z edge.",
    fields: {
      size: { ...POINT, above: 0, uniform: true, default: [40, 20, 20], description: "Its width, height and depth." },
      radius: { ...AMOUNT, default: 3, description: "Of the curve." },
    },
  },
  surface: {
    type: "map",
    what: "a surface",
    description: "A surface whose points are expressions of u, v and t.",
    fields: {
      u: { ...RANGE, description: "The range of u." },
      v: { ...RANGE, description: "The range of v." },
      point: { ...POINT, variables: ["u", "v", "t"], description: "[x, y, z], in expressions of u, v and t." },
      steps: {
        type: "vector",
        names: ["u", "v"],
        min: 1,
        max: LIMITS.surfaceSteps,
        uniform: true,
        default: [64, 64],
        description: "How many parts each range is cut into: [u, v], or one number for both.",
      },
    },
  },
} as const satisfies Table;

/**
 * With no fields, each solid is about a unit across, and a plane is big enough to be its floor. The defaults are for
 * scripts: a program must give each field that has one. So a field that is added to a shape has none.
 */
export const SHAPES = {
  sphere: { type: "map", what: "a sphere", description: "A sphere.", fields: { radius: RADIUS } },
  box: {
    type: "map",
    what: "a box",
    description: "A box.",
    fields: {
      size: { ...POINT, above: 0, uniform: true, default: [1, 1, 1], description: "Its sides." },
      round: ROUND,
    },
  },
  plane: {
    type: "map",
    what: "a plane",
    description: "A rectangle that faces +Y and is seen from both sides.",
    fields: {
      size: {
        type: "vector",
        names: ["x", "z"],
        above: 0,
        uniform: true,
        default: [10, 10],
        description: "Its sides, [x, z], or one number for both.",
      },
    },
  },
  cylinder: {
    type: "map",
    what: "a cylinder",
    description: "A closed cylinder along Y.",
    fields: { radius: RADIUS, height: HEIGHT, round: ROUND },
  },
  cone: {
    type: "map",
    what: "a cone",
    description: "A closed cone with its tip towards +Y.",
    fields: { radius: RADIUS, height: HEIGHT },
  },
  capsule: {
    type: "map",
    what: "a capsule",
    description: "A cylinder along Y with round caps.",
    fields: { radius: { ...RADIUS, default: 0.25 }, height: HEIGHT },
  },
  torus: {
    type: "map",
    what: "a torus",
    description: "A ring around Y.",
    fields: {
      radius: { ...RADIUS, description: "From the centre to the middle of the tube." },
      tube: {
        ...POSITIVE,
        default: ({ radius }: { radius: number }): number => radius / 4,
        description: "The tube's radius. Default: a quarter of radius.",
      },
    },
  },
  ...MODELED_SHAPES,
} as const satisfies Table;

export type ShapeName = keyof typeof SHAPES;
