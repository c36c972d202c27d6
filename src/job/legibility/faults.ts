// What keeps words from being read, at one time.
import type { Vec2 } from "../../math/types.js";
import { type Contour, centerOf, distance, overlap, type Rectangle, unit } from "../../meshes/contour.js";
import type { SeenGlyph, SeenWords } from "./words.js";

/** Ems. Ink may cross an edge, or other ink, by this much and still be read. */
const SLACK = 0.08;
/** The least em that can be read: as a share of the picture's shorter side, and in pixels. */
const [LEAST_SHARE, LEAST_PIXELS] = [0.015, 6];
/** Ems. A copy of some words that lies this near is their shadow or their outline. */
const SHADOW = 0.2;

export const leastEm = (size: Vec2): number => Math.max(LEAST_SHARE * Math.min(...size), LEAST_PIXELS);

const isInside = (box: Rectangle, size: Vec2): boolean => overlap(box, { min: [0, 0], max: size });

/** Whether any of the words shows. One glyph at each end and one in the middle stand for them all. */
function isSeen({ glyphs }: SeenWords, size: Vec2): boolean {
  const inside = glyphs.filter(({ box }) => isInside(box, size));
  return inside.length > 0 && [inside.length >> 1, 0, inside.length - 1].some((i) => !inside[i].isCovered());
}

export const isTooSmall = (words: SeenWords, size: Vec2): boolean =>
  words.em < leastEm(size) - 1e-3 && isSeen(words, size);

/** The picture's edges that cut the words. Words that are wholly outside are waiting to come in, and have none. */
export function edgesCrossed(words: SeenWords, size: Vec2): string[] {
  const { min, max } = words.box;
  const beyond = { left: -min[0], right: max[0] - size[0], top: -min[1], bottom: max[1] - size[1] };
  const slack = SLACK * words.em;
  const edges = Object.entries(beyond).flatMap(([edge, pixels]) => (pixels > slack ? edge : []));
  const shows = overlap(words.box, { min: [slack, slack], max: [size[0] - slack, size[1] - slack] });
  return edges.length > 0 && shows && isSeen(words, size) ? edges : [];
}

export function collide(a: SeenWords, b: SeenWords, size: Vec2): boolean {
  if (!overlap(a.box, b.box) || isShadow(a, b)) return false;
  const slack = SLACK * Math.min(a.em, b.em);
  const meet = (one: SeenGlyph, other: SeenGlyph): boolean =>
    overlap(one.box, other.box) && isInside(one.box, size) && depthOf(one.corners, other.corners) > slack;
  return a.glyphs.some((one) => b.glyphs.some((other) => meet(one, other) && !one.isCovered() && !other.isCovered()));
}

function isShadow(a: SeenWords, b: SeenWords): boolean {
  if (a.glyphs.length !== b.glyphs.length) return false;
  const sidesOf = ({ min, max }: Rectangle): Vec2 => [max[0] - min[0], max[1] - min[1]];
  return a.glyphs.every(({ box }, i) => {
    const other = b.glyphs[i].box;
    const isAlike = distance(sidesOf(box), sidesOf(other)) < 0.01 * a.em;
    return isAlike && distance(centerOf(box), centerOf(other)) < SHADOW * a.em;
  });
}

/** How far one convex outline must move to clear another, by the separating axis theorem. */
function depthOf(a: Contour, b: Contour): number {
  const normals = [a, b].flatMap((corners) =>
    corners.map(([x, y], i) => {
      const next = corners[(i + 1) % corners.length];
      return unit(y - next[1], next[0] - x);
    }),
  );
  const depths = normals.map((normal) => {
    const [one, other] = [a, b].map((corners) => corners.map(([x, y]) => x * normal[0] + y * normal[1]));
    return Math.min(Math.max(...one) - Math.min(...other), Math.max(...other) - Math.min(...one));
  });
  return Math.min(...depths);
}
