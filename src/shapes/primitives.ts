// The shapes that the kernel traces exactly, in accel/kernel. The torus alone becomes a mesh, when it is drawn.
import { shapeMesh } from "../meshes/tessellate.js";
import { AMOUNT, POINT, POSITIVE } from "../scene/field.js";
import type { Mesh, Shape } from "../scene/geometry.js";
import type { FixedShape } from "./kind.js";

const PRIMITIVE = { type: "map", isPrimitive: true } as const;
const RADIUS = { ...POSITIVE, default: 0.5, description: "The radius." } as const;
const HEIGHT = { ...POSITIVE, default: 1, description: "The whole length along Y." } as const;
const ROUND = { ...AMOUNT, description: "The radius of its edges. Default: they are sharp." } as const;

const roundedMesh = (shape: Shape & { round?: number }): Mesh | undefined =>
  shape.round ? shapeMesh(shape) : undefined;

const CAPSULE_RADIUS = 0.25;

type Capsule = { radius?: number; height?: number };

/**
 * With no fields, each solid is about a unit across, and a plane is big enough to be its floor. The defaults are for
 * scripts: a program must give each field that has one. So a field that is added to a primitive has none.
 */
export const PRIMITIVES = {
  sphere: { ...PRIMITIVE, what: "a sphere", description: "A sphere.", fields: { radius: RADIUS } },
  box: {
    ...PRIMITIVE,
    what: "a box",
    description: "A box.",
    fields: {
      size: { ...POINT, above: 0, uniform: true, default: [1, 1, 1], description: "Its sides." },
      round: ROUND,
    },
    mesh: roundedMesh,
  },
  plane: {
    ...PRIMITIVE,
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
    ...PRIMITIVE,
    what: "a cylinder",
    description: "A closed cylinder along Y.",
    fields: { radius: RADIUS, height: HEIGHT, round: ROUND },
    mesh: roundedMesh,
  },
  cone: {
    ...PRIMITIVE,
    what: "a cone",
    description: "A closed cone with its tip towards +Y.",
    fields: { radius: RADIUS, height: HEIGHT },
  },
  capsule: {
    ...PRIMITIVE,
    what: "a capsule",
    description: "A cylinder along Y with round caps.",
    fields: { radius: { ...RADIUS, default: CAPSULE_RADIUS }, height: HEIGHT },
    fromScript(values: Capsule, warn: (message: string) => void): Capsule {
      const height = Math.max(values.height ?? HEIGHT.default, 2 * (values.radius ?? CAPSULE_RADIUS));
      if (height > (values.height ?? Infinity))
        warn("A capsule's height includes its caps, so this one is a sphere. Make it taller.");
      return { ...values, height };
    },
  },
  torus: {
    ...PRIMITIVE,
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
} as const satisfies Record<Shape["type"], FixedShape<object>>;
