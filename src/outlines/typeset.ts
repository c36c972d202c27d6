// What text and formulas have in common once they are set. Lengths are ems, and the first baseline is at y = 0.
import type { Vec2 } from "../math/types.js";
import { boundsOf, type Contour, centerOf, type Rectangle, rescaled } from "../meshes/contour.js";
import type { Color } from "../scene/material.js";

/** A part of a colour glyph that has one colour. */
export interface ColorArea {
  /** Contours that do not cross, with holes clockwise. */
  region: readonly Contour[];
  color: Color;
  opacity: number;
}

/** A glyph of a bitmap font. */
export interface Bitmap {
  /** A PNG file. Equal bitmaps have the same object. */
  bytes: Uint8Array;
  frame: Rectangle;
}

/** All that a glyph draws. Only a colour font gives `areas` or `bitmaps`. */
export interface Outline {
  /** The part that has the text's own colour, to be filled by the non-zero rule. */
  contours: readonly Contour[];
  /** They overlap neither each other nor the `contours`. */
  areas?: readonly ColorArea[];
  bitmaps?: readonly Bitmap[];
  bounds: Rectangle;
}

export interface Glyph {
  /** Equal glyphs have the same object. */
  outline: Outline;
  at: Vec2;
  /** Only where a formula or a theme gives one. */
  color?: Color;
  /** In a formula: the same for one sign at any size, and in any other formula. */
  sign?: string;
  /** The names of the `\class` commands round it, outermost first. */
  classes?: readonly string[];
}

export interface Typeset {
  /** In the order that they are read. Spaces have none. */
  glyphs: Glyph[];
  /** Of the longest line, from x = 0, with its spaces and side bearings. */
  width: number;
  lines: number;
  /** Warnings of what is drawn otherwise than the text or its font says. */
  notes: string[];
}

export function outlineOf(
  contours: readonly Contour[],
  areas: readonly ColorArea[] = [],
  bitmaps: readonly Bitmap[] = [],
): Outline {
  const corners = bitmaps.map(({ frame }) => [frame.min, frame.max]);
  return {
    contours,
    ...(areas.length > 0 && { areas }),
    ...(bitmaps.length > 0 && { bitmaps }),
    bounds: boundsOf([...contours, ...areas.flatMap(({ region }) => region), ...corners]),
  };
}

export const isBlank = ({ bounds }: Outline): boolean => bounds.min[0] > bounds.max[0];

/** With `origin` moved to (0, 0), and then scaled. */
export function rescaledOutline({ contours, areas, bitmaps }: Outline, origin: Vec2, scale: number): Outline {
  return outlineOf(
    rescaled(contours, origin, scale),
    areas?.map((area) => ({ ...area, region: rescaled(area.region, origin, scale) })),
    bitmaps?.map(({ bytes, frame }) => ({ bytes, frame: boundsOf(rescaled([[frame.min, frame.max]], origin, scale)) })),
  );
}

/** Its contours about the centre of its bounds, which is the origin of its mesh. */
export const centeredContours = ({ contours, bounds }: Outline): Contour[] => rescaled(contours, centerOf(bounds), 1);

/** The tight rectangle round what is drawn. */
export function inkOf(glyphs: readonly Glyph[]): Rectangle {
  return boundsOf(
    glyphs.map(({ outline: { bounds }, at }) => [bounds.min, bounds.max].map(([x, y]) => [x + at[0], y + at[1]])),
  );
}
