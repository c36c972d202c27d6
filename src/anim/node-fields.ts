import { CAMERA_FIELDS } from "../scene/camera.js";
import { FRACTION, POINT, type TableOf } from "../scene/field.js";
import { LIGHT_FIELDS } from "../scene/light.js";
import { PARTICLES } from "../scene/particles.js";
import { SECTION_FIELDS } from "../scene/section.js";
import { AXIS_NAMES } from "../shapes/axes.js";
import { KEYED_SHAPES } from "../shapes/list.js";
import { LAYOUT } from "./layout-field.js";
import { MOTION_FIELDS, TARGET } from "./motion-fields.js";
import { OVERLAY_FIELDS } from "./overlay-fields.js";
import type { NodeSpec, Timing } from "./types.js";

/**
 * A node's fields, apart from its geometry, material, keys and children. A keyed map has a track for each of its own
 * keyed fields, named as `light.color` is.
 */
export const NODE_FIELDS = {
  translate: { ...POINT, keyed: true, description: "The position in the parent's space, [x, y, z]." },
  pivot: { ...POINT, keyed: true, description: "The point that rotate, scale and transform leave in place." },
  rotate: {
    type: "custom",
    keyed: true,
    description: "Degrees about fixed X, then Y, then Z; or {axis, angle}; or {quaternion}.",
  },
  scale: { type: "custom", keyed: true, description: "A number or [x, y, z]. Zero and negative are fine." },
  transform: { type: "custom", keyed: true, description: "Operations, applied to the object first to last." },
  lookAt: {
    ...TARGET,
    keyed: true,
    description: "A world point or a node to point -Z at, with Y up. It replaces rotate.",
  },
  ...MOTION_FIELDS,
  visible: { type: "flag", keyed: true, description: "false hides the node and all below it." },
  ...KEYED_SHAPES,
  opacity: { ...FRACTION, default: 1, keyed: true, description: "Fades the node and all below it, as one picture." },
  layout: LAYOUT,
  particles: PARTICLES,
  inline: { type: "flag", only: "library", description: "In a layout or in axes, its children count as its parent's." },
  tick: {
    type: "map",
    what: "a tick",
    only: "library",
    fields: {
      axis: { type: "word", words: AXIS_NAMES, description: "The axis whose line it keeps to." },
      value: { type: "number", description: "Where on that line it is. By default it is at the middle." },
      grid: { type: "flag", description: "true puts it at the middle of the grid's line for that value." },
    },
    description: "In axes, in the place of translate: it follows one of their lines.",
  },
  section: {
    type: "map",
    what: "a section",
    fields: SECTION_FIELDS,
    keyed: true,
    description: "{normal, offset, cap}: a plane that cuts the node and all below it open.",
  },
  ...OVERLAY_FIELDS,
  shadow: {
    type: "word",
    words: ["cast", "none", "catch"],
    default: "cast",
    description: "none casts no shadow; catch is unseen but for the shadows that fall on it. Children inherit it.",
  },
  camera: {
    type: "map",
    what: "a camera",
    fields: CAMERA_FIELDS,
    keyed: true,
    description: "A camera that looks down the node's -Z.",
  },
  light: {
    type: "map",
    what: "a light",
    fields: LIGHT_FIELDS,
    keyed: true,
    description: "A light that shines down the node's -Z.",
  },
  weights: {
    type: "list",
    what: "numbers",
    item: { type: "number" },
    keyed: true,
    description: "Morph weights, for every mesh at or below this node.",
  },
} as const satisfies TableOf<Omit<NodeSpec, "geometry" | "material" | "keys" | "children" | keyof Timing>>;
