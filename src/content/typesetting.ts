// The fields that texts and formulas share.
import type { NodeSpec } from "../anim/types.js";
import { POSITIVE } from "../scene/field.js";
import { THICKNESS, type Thickness } from "../shapes/thickness.js";

export interface TypesetOptions extends Thickness {
  /** The em, 1 by default. */
  size?: number;
  /** The point of it that lies at the node's origin. */
  anchor?: "center" | "left" | "right" | "baseline" | "baseline-left" | "baseline-right";
  /** Fields for each glyph's node. Its `translate` is added to its place in the line. */
  letters?: Omit<NodeSpec, "geometry" | "children" | "camera" | "light">;
  /** Seconds by which each glyph is delayed more than the last. */
  stagger?: number;
}

export const TYPESETTING = {
  size: { ...POSITIVE, default: 1, description: "The em." },
  ...THICKNESS,
  anchor: {
    type: "word",
    words: ["center", "left", "right", "baseline", "baseline-left", "baseline-right"],
    default: "center",
    description: "The point of it that lies at the node's origin.",
  },
} as const;
