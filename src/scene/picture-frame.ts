// The overlay's units, and the places in a picture that have names.
import type { Vec2 } from "../math/types.js";
import type { Settings } from "./settings.js";

/** The picture's shorter side, in the overlay's units. The origin is its middle, and Y is up. */
const SHORTER_SIDE = 8;

/** The picture's width and height, in the overlay's units. */
export function overlaySize([width, height]: Settings["size"]): Vec2 {
  const shorter = Math.min(width, height);
  return [(SHORTER_SIDE * width) / shorter, (SHORTER_SIDE * height) / shorter];
}

/** What is kept clear at each edge, as a share of the picture's shorter side. */
export const MARGIN = 0.05;

const PLACES = [
  "bottom",
  "top",
  "center",
  "left",
  "right",
  "top-left",
  "top-right",
  "bottom-left",
  "bottom-right",
] as const;

/** A side, a corner or `center`; or where the centre goes, as shares of the picture from the top left. */
export type CaptionPlace = (typeof PLACES)[number] | readonly [x: number, y: number];

export const PLACE = {
  type: "either",
  what: `[x, y], or one of ${PLACES.join(", ")}`,
  forms: [
    { type: "word", words: PLACES },
    { type: "vector", names: ["x", "y"], min: 0, max: 1 },
  ],
  description: "An edge, a corner or center; or [x, y] of its centre, as shares of the picture from the top left.",
} as const;

/** Where a box's top left corner goes, across and down from the picture's, in the units of both sizes. */
export function cornerAt(place: CaptionPlace, sides: Vec2, picture: Vec2): Vec2 {
  const margin = MARGIN * Math.min(...picture);
  const [x, y] = [/left|right/, /top|bottom/].map((ends, axis) => {
    if (typeof place !== "string") return place[axis] * picture[axis] - sides[axis] / 2;
    const end = ends.exec(place)?.[0];
    if (!end) return (picture[axis] - sides[axis]) / 2;
    return end === "left" || end === "top" ? margin : picture[axis] - margin - sides[axis];
  });
  return [x, y];
}
