// What text and formulas have in common once they are set. Lengths are ems, and the first baseline is at y = 0.
import type { Vec2 } from "../math/types.js";
import { boundsOf, type Contour, type Rectangle } from "../meshes/contour.js";
import type { Color } from "../scene/material.js";

export interface Glyph {
  /** To be filled by the non-zero rule. Equal glyphs have the same object. */
  outline: { contours: readonly Contour[]; bounds: Rectangle };
  at: Vec2;
  /** Only where a formula gives one. */
  color?: Color;
}

export interface Typeset {
  /** In the order that they are read. Spaces have none. */
  glyphs: Glyph[];
  /** Of the longest line, from x = 0, with its spaces and side bearings. */
  width: number;
  lines: number;
}

/** The tight rectangle round what is drawn. */
export function inkOf(glyphs: readonly Glyph[]): Rectangle {
  return boundsOf(
    glyphs.map(({ outline: { bounds }, at }) => [bounds.min, bounds.max].map(([x, y]) => [x + at[0], y + at[1]])),
  );
}
