// An arrow between two points. Its values are the tail's x, y and z, and then the tip's.

import type { Vec2, Vec3 } from "../math/types.js";
import { add, cross, length, scaled, subtract, unitOf } from "../math/vector.js";
import { unit } from "../meshes/contour.js";
import { type ParametricMesh, withoutDegenerates } from "../meshes/parametric.js";
import { type Ring, ringMesh, ringVertices, transported } from "../meshes/rings.js";
import { POINT, POSITIVE } from "../scene/field.js";
import type { KeyedShape } from "./kind.js";

export interface ArrowStyle {
  radius: number;
  head: boolean;
  /** Puts two of each ring's vertices level in Z, so that seen along Z it has exactly its width. */
  facesZ?: boolean;
}

const END = {
  type: "either",
  what: "a point, [x, y, z], or a node's name",
  forms: [POINT, { type: "node" }],
  keyed: true,
} as const;

export const ARROW = {
  type: "map",
  what: "an arrow",
  keyed: true,
  description: "An arrow between two points or nodes.",
  fields: {
    from: { ...END, default: [0, 0, 0], description: "The tail: a point in the node's own space, or a node." },
    to: { ...END, default: [0, 1, 0], description: "The tip: a point in the node's own space, or a node." },
    radius: { ...POSITIVE, default: 0.03, description: "The shaft's radius. The head is in proportion." },
    head: { type: "flag", default: true, description: "false makes it a line." },
  },
  mesh: ({ radius, head }) => arrow(radius, { head }),
} as const satisfies KeyedShape<ArrowStyle>;

/** In radii of the shaft. */
const HEAD = { radius: 2.5, length: 6 };
const STEPS = 48;

/** Its vertices must spin somewhere as it turns. That is opposite to this, a way that arrows seldom point. */
const REST: Vec3 = [3 / 13, 12 / 13, 4 / 13];
const REST_SIDE: Vec3 = [0.8, 0, -0.6];

const SHARES = [0, 0.05, 0.05, 0.7, 0.7, 0.75, 0.75, 1];
const LINE_SHARES = [0, 0.05, 0.05, 0.95, 0.95, 1];

function ringsOf(values: readonly number[], { radius: thickness, head, facesZ }: ArrowStyle): Ring[] {
  const [from, to] = [values.slice(0, 3), values.slice(3, 6)] as unknown as Vec3[];
  const span = length(subtract(to, from));
  const tangent = span > 0 ? unitOf(subtract(to, from)) : REST;
  const level = facesZ && cross([0, 0, 1], tangent);
  const side = level && length(level) > 0 ? unitOf(level) : transported(REST_SIDE, REST, tangent);
  // One that is shorter than its head shrinks as a whole, down to nothing.
  const radius = head ? Math.min(thickness, span / HEAD.length) : thickness * Number(span > 0);
  const neck = add(to, scaled(tangent, -HEAD.length * radius));
  const ring = (center: Vec3, size: number, normal: Vec2): Ring => ({
    center,
    tangent,
    side,
    radius: size * radius,
    normal,
  });
  const tail = [ring(from, 0, [0, -1]), ring(from, 1, [0, -1]), ring(from, 1, [1, 0])];
  if (!head) return [...tail, ring(to, 1, [1, 0]), ring(to, 1, [0, 1]), ring(to, 0, [0, 1])];
  const slope = unit(HEAD.length, HEAD.radius);
  return [
    ...tail,
    ring(neck, 1, [1, 0]),
    ring(neck, 1, [0, -1]),
    ring(neck, HEAD.radius, [0, -1]),
    ring(neck, HEAD.radius, slope),
    ring(to, 0, slope),
  ];
}

export function arrow(radius: number, { head = true, facesZ }: Partial<ArrowStyle> = {}): ParametricMesh {
  const style = { radius, head, facesZ };
  const meshAt = (values: readonly number[]): ParametricMesh["mesh"] =>
    ringMesh(ringsOf(values, style), STEPS, head ? SHARES : LINE_SHARES);
  return {
    mesh: withoutDegenerates(meshAt([0, 0, 0, 0, 4 * HEAD.length * radius, 0])),
    vertices: (values) => ringVertices(ringsOf(values, style), STEPS),
    probes(values: readonly number[]): number[] {
      const { center, side, radius: reach } = ringsOf(values, style)[head ? 5 : 3];
      return [...values, ...add(center, scaled(side, reach)), ...add(center, scaled(side, -reach))];
    },
    still: (values) => withoutDegenerates(meshAt(values)),
  };
}
