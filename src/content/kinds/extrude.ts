import type { Vec2 } from "../../math/types.js";
import { POSITIVE } from "../../scene/field.js";
import { THICKNESS, type Thickness, warnOfIdleBevel } from "../../shapes/thickness.js";
import type { ContentKind } from "../kind.js";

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

const OUTLINE = { type: "list", what: "points, [x, y]", item: { type: "vector", names: ["x", "y"] } } as const;

export const EXTRUDE: ContentKind<ExtrusionOptions> = {
  type: "map",
  what: "an extrusion",
  short: "file",
  description: "An SVG file, or {file or outline, depth, bevel, ...}.",
  fields: {
    file: {
      type: "path",
      what: "an SVG file",
      description: "An SVG file. Each colour becomes a child of this node.",
    },
    outline: { ...OUTLINE, description: "In place of a file: the corners of a polygon." },
    holes: {
      type: "list",
      what: "outlines",
      item: OUTLINE,
      description: "Polygons that are cut out of the outline.",
    },
    size: { ...POSITIVE, description: "Its longer side. Default: 1 for a file, and an outline's own." },
    ...THICKNESS,
    keepColors: {
      type: "flag",
      description: "true has the file's colours multiply the node's material, which otherwise replaces them.",
    },
  },

  async build(options, site): Promise<void> {
    warnOfIdleBevel(options, site);
    const { addExtrusion } = await import("../extrusion.js");
    await site.blame(options.outline ? "outline" : "file", () => addExtrusion(options, site));
  },

  async readFiles({ file }, { sources, blame }): Promise<void> {
    if (file) await blame([], () => sources.drawing(file));
  },
};
