// Contents whose shape can be keyed. Like a camera's, their fields have tracks, so they are rows of NODE_FIELDS.
import { FRACTION, POINT, POSITIVE, type Table } from "../scene/field.js";

const END = {
  type: "either",
  what: "a point, [x, y, z], or a node's name",
  forms: [POINT, { type: "node" }],
  keyed: true,
} as const;

export const SOLID_FIELDS = {
  tube: {
    type: "map",
    what: "a tube",
    keyed: true,
    description: "A round tube along a line.",
    fields: {
      through: {
        type: "list",
        what: "points, [x, y, z]",
        item: POINT,
        description: "The points that it goes through.",
      },
      radius: { ...POSITIVE, default: 0.05, description: "The radius." },
      closed: { type: "flag", default: false, description: "true joins the last point to the first." },
      smooth: { type: "flag", default: true, description: "false joins the points with straight lines." },
      draw: { ...FRACTION, default: 1, keyed: true, description: "The share of its length that is drawn." },
    },
  },
  arrow: {
    type: "map",
    what: "an arrow",
    keyed: true,
    description: "An arrow between two points or nodes.",
    fields: {
      from: { ...END, default: [0, 0, 0], description: "The tail: a point in the node's own space, or a node." },
      to: { ...END, default: [0, 1, 0], description: "The tip: a point in the node's own space, or a node." },
      radius: { ...POSITIVE, default: 0.03, description: "The shaft's radius. The head is in proportion." },
    },
  },
} as const satisfies Table;

export type SolidName = keyof typeof SOLID_FIELDS;

export const SOLID_NAMES = Object.keys(SOLID_FIELDS) as SolidName[];

export const ARROW_ENDS = ["arrow.from", "arrow.to"] as const;
