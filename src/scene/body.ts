// Rigid bodies, their joints, and the world that they move in.
import type { Vec3 } from "../math/types.js";
import { AMOUNT, type Field, FRACTION, POINT, POSITIVE, type TableOf } from "./field.js";

/** It collides as all that is at or below its node. */
export interface Body {
  /** A fixed body goes by its keys throughout, and pushes the others. */
  fixed?: boolean;
  /** Without it, the density is 1. */
  mass?: number;
  friction?: number;
  bounce?: number;
  /** In the world. It is added to the speed that the node has when it is let go, as `spin` is. */
  velocity?: Vec3;
  /** Degrees a second, about the world's axes. */
  spin?: Vec3;
  /** When it is let go. The node's `delay` adds to this. */
  at?: number;
  shape?: "hull" | "mesh";
}

/** It ties a body to another node, or to the world. */
export interface Joint {
  to?: number | string;
  type?: "hinge" | "ball" | "weld" | "rope" | "spring";
  /** Where it is tied, in the body's own space. A rope or a spring runs from the body's origin to there. */
  at?: Vec3;
  axis?: "x" | "y" | "z" | Vec3;
  /** Degrees that a hinge may turn from where it starts, as is `max`. */
  min?: number;
  max?: number;
  length?: number;
  stiffness?: number;
}

export interface Physics {
  gravity?: Vec3;
  /** Steps a second. */
  rate?: number;
}

export const BODY_FIELDS = {
  fixed: { type: "flag", default: false, description: "A fixed body goes by its keys, and pushes the others." },
  mass: { ...POSITIVE, description: "Its mass. By default, its density is 1." },
  friction: { ...AMOUNT, default: 0.5, description: "Two bodies rub with the geometric mean of theirs." },
  bounce: { ...FRACTION, default: 0, description: "The share of its speed that a hit gives back. The larger counts." },
  velocity: { ...POINT, description: "It is added to its speed when it is let go. Units a second, in the world." },
  spin: { ...POINT, description: "It is added likewise. Degrees a second, about the world's axes." },
  at: { type: "time", description: "It goes by its keys until this time, and is then let go. Default: 0." },
  shape: {
    type: "word",
    words: ["hull", "mesh"],
    description: "A hull fills each mesh's hollows, and mesh keeps them. Default: mesh if it is fixed, else hull.",
  },
} as const satisfies TableOf<Body>;

export const JOINT_FIELDS = {
  to: { type: "node", description: "The node that it is tied to. By default, that is the world." },
  type: {
    type: "word",
    words: ["hinge", "ball", "weld", "rope", "spring"],
    description: "Default: hinge if it has an axis, a min or a max, else ball.",
  },
  at: { ...POINT, description: "Where it is tied, in this node's own space." },
  axis: {
    type: "either",
    what: "x, y, z or a direction",
    forms: [{ type: "word", words: ["x", "y", "z"] }, POINT],
    description: "What a hinge turns about, in this node's own space. Default: z.",
  },
  min: { type: "number", min: -180, max: 180, description: "A hinge's least angle from where it starts, in degrees." },
  max: { type: "number", min: -180, max: 180, description: "A hinge's greatest angle from where it starts." },
  length: { ...AMOUNT, description: "Of a rope, or of a spring at rest. By default, it is as long as it starts." },
  stiffness: {
    ...POSITIVE,
    description: "A spring's force for each unit of stretch. By default, it swings once a second.",
  },
} as const satisfies TableOf<Joint>;

export const PHYSICS_FIELDS = {
  gravity: { ...POINT, default: [0, -9.81, 0], description: "Units a second, each second." },
  rate: { type: "number", min: 30, max: 10_000, default: 240, description: "The simulation's steps in a second." },
} as const satisfies TableOf<Physics>;

/** What a script's node says to be a body. */
export const BODY_NODE_FIELDS = {
  body: {
    type: "either",
    what: "true, fixed or a map such as {bounce: 0.5}",
    forms: [{ type: "flag" }, { type: "word", words: ["fixed"] }, { type: "map", what: "a body", fields: BODY_FIELDS }],
    description: "Makes it a rigid body, which falls and collides as all that is at or below it.",
  },
  joint: {
    type: "map",
    what: "a joint",
    fields: JOINT_FIELDS,
    description: "Ties this body to a node, or to the world.",
  },
} as const satisfies Record<string, Field>;
