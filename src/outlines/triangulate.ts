import type { Vec2 } from "../math/types.js";
import { type Contour, orientation } from "../meshes/contour.js";
import { triangulate as clipEars } from "./libraries/manifold.js";
import { clipManyEars } from "./many-ears.js";

const MANY_POINTS = 10_000;

/**
 * The constrained Delaunay triangulation of what the contours enclose, as indices into their points in order. Across a
 * bevel's narrow band it joins each point to the one opposite, where ears alone would run along the band.
 */
export function triangulate(contours: readonly Contour[]): number[] {
  const points = contours.flat();
  const quick = points.length > MANY_POINTS ? clipManyEars(contours) : undefined;
  const corners = quick ?? clipEars(contours as [number, number][][], 1e-9).flat();
  flipEdges(corners, points);
  return corners;
}

const next = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

/** Lawson's algorithm. Edge `e` runs from corner `e` to the next corner of its triangle. */
function flipEdges(corners: number[], points: readonly Vec2[]): void {
  const keyOf = (from: number, to: number): number => from * points.length + to;
  const edges = new Map(corners.map((from, edge) => [keyOf(from, corners[next(edge)]), edge]));
  const pending = corners.map((_, edge) => edge);
  // Rounding could flip one edge back and forth for ever.
  let flipsLeft = 20 * corners.length;
  for (let edge = pending.pop(); edge !== undefined && flipsLeft > 0; edge = pending.pop()) {
    const a = corners[edge];
    const b = corners[next(edge)];
    const twin = edges.get(keyOf(b, a));
    if (twin === undefined) continue;
    const c = corners[next(next(edge))];
    const d = corners[next(next(twin))];
    if (!shouldFlip(points[a], points[b], points[c], points[d]) || edges.has(keyOf(c, d))) continue;
    edges.delete(keyOf(a, b));
    edges.delete(keyOf(b, a));
    corners[edge] = d;
    corners[twin] = c;
    // The triangles are now (d, b, c) and (c, a, d).
    edges.set(keyOf(d, b), edge).set(keyOf(c, a), twin);
    edges.set(keyOf(c, d), next(next(edge))).set(keyOf(d, c), next(next(twin)));
    pending.push(edge, next(edge), twin, next(twin));
    flipsLeft--;
  }
}

/** Whether `d` lies inside the circle through a, b and c, and the other diagonal would be inside the four. */
function shouldFlip(a: Vec2, b: Vec2, c: Vec2, d: Vec2): boolean {
  if (orientation(d, b, c) <= 0 || orientation(c, a, d) <= 0) return false;
  const dot = (p: Vec2): number => (a[0] - p[0]) * (b[0] - p[0]) + (a[1] - p[1]) * (b[1] - p[1]);
  // The sine of the sum of the two opposite angles, but for a positive factor.
  return orientation(a, b, c) * dot(d) + orientation(b, a, d) * dot(c) < -1e-24;
}
