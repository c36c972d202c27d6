import { POINT, POSITIVE, type Table } from "./field.js";

const RADIUS = { ...POSITIVE, default: 0.5, description: "The radius." } as const;
const HEIGHT = { ...POSITIVE, default: 1, description: "The whole length along Y." } as const;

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
    fields: { size: { ...POINT, above: 0, uniform: true, default: [1, 1, 1], description: "Its sides." } },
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
    fields: { radius: RADIUS, height: HEIGHT },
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
} as const satisfies Table;

export type ShapeName = keyof typeof SHAPES;
