// The rows of a node's table that move it along a path, or by other nodes.
import { FRACTION, POINT, type TableOf } from "../scene/field.js";
import type { FollowSpec, HingeFields, IkFields, PathSpec } from "./types.js";

export const TARGET = {
  type: "either",
  what: "a point, [x, y, z], or a node's name",
  forms: [POINT, { type: "node" }],
} as const;

const PATH_FIELDS = {
  through: { type: "list", what: "points", item: POINT, required: true, description: "The points that it passes." },
  closed: { type: "flag", default: false, description: "true joins the last point to the first." },
  smooth: { type: "flag", default: true, description: "false joins the points with straight lines." },
  face: {
    type: "word",
    words: ["+x", "-x", "+y", "-y", "+z", "-z", "x", "y", "z"],
    description: "The node's own axis that points the way. By default it does not turn.",
  },
  bank: {
    type: "either",
    what: "degrees, true or false",
    forms: [{ type: "number", min: -90, max: 90 }, { type: "flag" }],
    default: 0,
    description: "With face: the degrees of lean in the tightest turn. true is 30.",
  },
} as const satisfies TableOf<PathSpec>;

const FOLLOW_FIELDS = {
  node: { type: "node", required: true, description: "The node whose world position is added to this one's." },
  lag: { type: "time", default: 0, description: "How long ago that position is taken." },
} as const satisfies TableOf<FollowSpec>;

const IK_FIELDS = {
  target: { ...TARGET, keyed: true, description: "The world point or the node to reach." },
  joints: {
    type: "number",
    whole: true,
    min: 1,
    max: 64,
    default: 2,
    keyed: true,
    constant: true,
    description: "How many of the nodes above this one turn.",
  },
  pole: { ...TARGET, keyed: true, description: "A world point or a node that the chain bends towards." },
  weight: { ...FRACTION, default: 1, keyed: true, description: "0 leaves the joints to their keys." },
} as const satisfies TableOf<IkFields>;

const ANGLE = { type: "number", min: -360, max: 360, keyed: true, constant: true } as const;

const HINGE_FIELDS = {
  axis: {
    type: "either",
    what: "x, y, z or a direction",
    forms: [POINT, { type: "word", words: ["x", "y", "z"] }],
    keyed: true,
    constant: true,
    description: "The joint's own axis that it turns about.",
  },
  min: { ...ANGLE, description: "The least angle about the axis, in degrees." },
  max: { ...ANGLE, description: "The greatest angle about the axis, in degrees." },
} as const satisfies TableOf<HingeFields>;

export const MOTION_FIELDS = {
  up: { ...POINT, default: [0, 1, 0], keyed: true, description: "With lookAt: the world direction that Y leans to." },
  path: {
    type: "map",
    what: "a path",
    fields: PATH_FIELDS,
    description: "A curve in the parent's space. The point that is along it is added to translate.",
  },
  along: {
    type: "number",
    default: 0,
    keyed: true,
    description: "The share of the path's length that is behind the node. It goes on round a closed path.",
  },
  attach: {
    type: "node",
    keyed: "only",
    description: "From this key on, the node moves with that one. After none, it stays where it was let go.",
  },
  follow: {
    type: "map",
    what: "a follow",
    fields: FOLLOW_FIELDS,
    short: "node",
    description: "A node's name, or {node, lag}. Its world position, lag ago, is added to this one's.",
  },
  ik: {
    type: "map",
    what: "an ik",
    fields: IK_FIELDS,
    keyed: true,
    description: "Inverse kinematics: the nodes above this one turn so that its origin reaches a target.",
  },
  hinge: {
    type: "map",
    what: "a hinge",
    fields: HINGE_FIELDS,
    keyed: true,
    description: "Lets an ik turn this joint only about one axis, between limits.",
  },
} as const;
