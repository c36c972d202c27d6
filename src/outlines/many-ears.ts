// Manifold's ear clipping copes with any rounding, but its time grows about as the square of a contour's points.
import earcut from "earcut";
import type { Vec2 } from "../math/types.js";
import { boundsOf, type Contour, orientation, overlap, signedArea } from "../meshes/contour.js";

/**
 * Triangulates many points quickly, as indices into the contours' points in order. It gives nothing if a point is left out or
 * a triangle is turned over, since the solid would then leak.
 */
export function clipManyEars(contours: readonly Contour[]): number[] | undefined {
  let count = 0;
  const rings = contours.map((contour) => {
    const numbers = contour.map(() => count++);
    return { contour, numbers, area: signedArea(contour), bounds: boundsOf([contour]) };
  });
  const polygons = rings.filter(({ area }) => area > 0).map((ring) => [ring]);
  // A hole belongs to the smallest outline round it.
  polygons.sort(([a], [b]) => a.area - b.area);
  for (const hole of rings.filter(({ area }) => !(area > 0))) {
    const around = polygons.filter(([{ area, bounds }]) => area > -hole.area && overlap(bounds, hole.bounds));
    const owner = around.find(([{ contour }], i) => i === around.length - 1 || encloses(contour, hole.contour[0]));
    if (!owner) return undefined;
    owner.push(hole);
  }
  const corners: number[] = [];
  for (const polygon of polygons) {
    const points = polygon.flatMap(({ contour }) => contour);
    const numbers = polygon.flatMap((ring) => ring.numbers);
    const holeStarts: number[] = [];
    for (const { contour } of polygon.slice(0, -1)) holeStarts.push((holeStarts.at(-1) ?? 0) + contour.length);
    const ears = earcut(points.flat(), holeStarts);
    if (ears.length !== 3 * (points.length + 2 * holeStarts.length - 2)) return undefined;
    for (let i = 0; i < ears.length; i += 3) {
      if (!(orientation(points[ears[i]], points[ears[i + 1]], points[ears[i + 2]]) > 0)) return undefined;
    }
    for (const corner of ears) corners.push(numbers[corner]);
  }
  return corners;
}

/** Counts how often the contour crosses a ray from the point. */
function encloses(contour: Contour, point: Vec2): boolean {
  let isInside = false;
  for (const [i, to] of contour.entries()) {
    const from = contour[(i || contour.length) - 1];
    const rises = to[1] > point[1];
    if (rises !== from[1] > point[1] && rises === orientation(from, to, point) > 0) isInside = !isInside;
  }
  return isInside;
}
