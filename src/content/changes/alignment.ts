import { ownPlace } from "../../anim/own-place.js";
import type { Vec2 } from "../../math/types.js";
import { centerOf, type Rectangle } from "../../meshes/contour.js";
import type { Site } from "../kind.js";
import { originOf, type Style } from "../letters.js";

export interface Alignment {
  /** For each key, the point of its words that lies at the node's origin. */
  origins: Vec2[];
  /** The widest key. It stands for them all wherever bounds are taken before any keys. */
  resting: number;
}

/** Under a `place`, all the keys' words share the edges that it names, so that each lies where it would if it were still. */
export function alignmentOf(boxes: readonly Rectangle[], style: Style, { manager, node }: Site): Alignment {
  const widths = boxes.map(({ min, max }) => max[0] - min[0]);
  const resting = widths.reduce((best, width, i) => (width > widths[best] ? i : best), 0);
  const place = boxes.length > 1 ? ownPlace(manager, node) : undefined;
  if (place === undefined) return { origins: boxes.map((box) => originOf(box, style)), resting };
  const edgeOf = (box: Rectangle): number[] =>
    [/(left)|right/, /(bottom)|top/].map((ends, axis) => {
      const end = ends.exec(`${place}`);
      return (end ? (end[1] ? box.min : box.max) : centerOf(box))[axis];
    });
  const [[x, y], [left, up]] = [originOf(boxes[resting], style), edgeOf(boxes[resting])];
  return { origins: boxes.map(edgeOf).map((edge) => [x + (edge[0] - left), y + (edge[1] - up)]), resting };
}
