// Words as they are seen in the picture, whichever part of a script they come from. All lengths are in pixels.
import type { Location } from "../../base/errors.js";
import type { Vec2 } from "../../math/types.js";
import { boundsOf, type Contour, type Rectangle } from "../../meshes/contour.js";

export interface SeenGlyph {
  /** The four corners of its ink's box, in order. */
  corners: Contour;
  box: Rectangle;
  /** Whether something opaque is in front of its middle. This is slow to find. */
  isCovered(): boolean;
}

/** Words at one time. They have at least one glyph. */
export interface SeenWords {
  glyphs: SeenGlyph[];
  box: Rectangle;
  origin: Vec2;
  em: number;
  opacity: number;
}

/** A text, a formula or a caption. */
export interface Words {
  /** For a message, as in `a caption`. */
  name: string;
  location?: Location;
  /** Gives nothing while they are hidden. */
  at(time: number): SeenWords | undefined;
}

export function seenWords(glyphs: SeenGlyph[], rest: Omit<SeenWords, "glyphs" | "box">): SeenWords | undefined {
  return glyphs.length > 0 ? { ...rest, glyphs, box: boundsOf(glyphs.map(({ corners }) => corners)) } : undefined;
}

export const seenGlyph = (corners: Contour, isCovered: () => boolean): SeenGlyph => ({
  corners,
  box: boundsOf([corners]),
  isCovered,
});

export const cornersOf = ({ min, max }: { min: readonly number[]; max: readonly number[] }): Vec2[] => [
  [min[0], min[1]],
  [max[0], min[1]],
  [max[0], max[1]],
  [min[0], max[1]],
];
