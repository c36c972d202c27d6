import type { NodeSpec } from "../anim/types.js";
import type { Vec2 } from "../math/types.js";
import type { Caption } from "../scene/caption.js";
import type { Settings } from "../scene/settings.js";

export interface Thickness {
  /** Along Z. At 0, the default, it is one face. */
  depth?: number;
  /** The radius of its front and back edges. It stays inside the outline and the depth. */
  bevel?: number;
}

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

export interface TextOptions extends TypesetOptions {
  /** A function of the node's time is asked once for each frame of `clip`. */
  string: string | ((time: number) => string);
  clip?: Pick<Settings, "duration"> & Partial<Pick<Settings, "fps" | "shutter">>;
  /** The path of a TTF, OTF, WOFF or WOFF2 file. Inter by default. */
  font?: string;
  weight?: number;
  align?: "center" | "left" | "right";
  /** Ems. */
  spacing?: number;
  lineHeight?: number;
  /** Lines are wrapped to this. */
  width?: number;
}

export interface MathOptions extends TypesetOptions {
  tex: string;
}

/** It has a `file` or an `outline`. */
export interface ExtrusionOptions extends Thickness {
  /** The path of an SVG file. */
  file?: string;
  outline?: readonly Vec2[];
  holes?: readonly (readonly Vec2[])[];
  /** Its longer side: by default 1 for a file, and an outline's own. */
  size?: number;
  /** The file's colours multiply the node's material, which otherwise replaces them. */
  keepColors?: boolean;
}

/** It has `text` or `math`. Times are seconds. */
export interface CaptionOptions extends Partial<Omit<Caption, "lettering">> {
  text?: string;
  /** TeX. */
  math?: string;
  /** The path of a TTF, OTF, WOFF or WOFF2 file. Inter by default. */
  font?: string;
  weight?: number;
}
