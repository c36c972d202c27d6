// Polygons in the plane.
import type { Vec2 } from "../math/types.js";

/** A closed polygon, whose last point is not its first again. Its inside is on its left. */
export type Contour = readonly Vec2[];

export interface Rectangle {
  min: Vec2;
  max: Vec2;
}

/** An outline that turns by less than this, 20°, may be a curve. */
const SMOOTH_COSINE = 0.94;

export function distance(a: Vec2, b: Vec2): number {
  const x = b[0] - a[0];
  const y = b[1] - a[1];
  return Math.sqrt(x * x + y * y);
}

export function unit(x: number, y: number): Vec2 {
  const size = Math.sqrt(x * x + y * y) || 1;
  return [x / size, y / size];
}

/** Positive for a contour that runs counter-clockwise. */
export function signedArea(contour: Contour): number {
  let sum = 0;
  for (let i = 2; i < contour.length; i++) sum += orientation(contour[0], contour[i - 1], contour[i]);
  return sum / 2;
}

/** Twice a triangle's signed area. */
export const orientation = (a: Vec2, b: Vec2, c: Vec2): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

export function perimeter(contour: Contour): number {
  return contour.reduce((sum, point, i) => sum + distance(point, contour[(i + 1) % contour.length]), 0);
}

/** With no points it is inside out. */
export function boundsOf(contours: readonly Contour[]): Rectangle {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const contour of contours) {
    for (const { 0: x, 1: y } of contour) {
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < bottom) bottom = y;
      if (y > top) top = y;
    }
  }
  return { min: [left, bottom], max: [right, top] };
}

export const centerOf = ({ min, max }: Rectangle): Vec2 => [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2];

export const longerSide = ({ min, max }: Rectangle): number => Math.max(max[0] - min[0], max[1] - min[1]);

export const overlap = (a: Rectangle, b: Rectangle): boolean =>
  a.min[0] <= b.max[0] && b.min[0] <= a.max[0] && a.min[1] <= b.max[1] && b.min[1] <= a.max[1];

/** With `origin` moved to (0, 0), and then scaled. */
export function rescaled(contours: readonly Contour[], origin: Vec2, scale: number): Contour[] {
  return contours.map((contour) => contour.map(([x, y]) => [(x - origin[0]) * scale, (y - origin[1]) * scale]));
}

/**
 * The outward normals at `point`, for the edge that arrives and the edge that leaves. On a curve they are one object.
 * A gentle turn between edges that are both long is still a corner: `slack` is the most that length × turn may be.
 */
export function normalsAt(before: Vec2, point: Vec2, after: Vec2, slack: number): [arriving: Vec2, leaving: Vec2] {
  const a = unit(point[1] - before[1], before[0] - point[0]);
  const b = unit(after[1] - point[1], point[0] - after[0]);
  const [lengthA, lengthB] = [distance(before, point), distance(point, after)];
  const turn = Math.abs(a[0] * b[1] - a[1] * b[0]);
  if (a[0] * b[0] + a[1] * b[1] < SMOOTH_COSINE || turn * Math.min(lengthA, lengthB) > slack) return [a, b];
  // The longer edge wins, so that a straight stem stays flat up to the curve that it runs into.
  const mean = unit(a[0] * lengthA + b[0] * lengthB, a[1] * lengthA + b[1] * lengthB);
  return [mean, mean];
}
