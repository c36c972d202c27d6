// The points of the convex hull that a mesh collides as.
import { column } from "../math/affine.js";
import { boxOfPoints } from "../math/box.js";
import type { Affine, Vec3 } from "../math/types.js";
import { add, cross, dot, length, normalized, scaled, subtract } from "../math/vector.js";
import { FLAT_THICKNESS } from "./parts.js";

/** A hull keeps the farthest point towards each point on a cube that has twice this many cells on a side. */
const HULL_CELLS = 3;

export const pointAt = (positions: Float32Array, at: number): Vec3 => [
  positions[at],
  positions[at + 1],
  positions[at + 2],
];

/** A few points with nearly the mesh's hull. Each contact looks at every point of a hull, so thousands would be slow. */
export function farthestPoints(positions: Float32Array): Vec3[] {
  const { min, max } = boxOfPoints(positions);
  const [width, height, depth] = subtract(max, min).map((side) => side || 1);
  const cells = Array.from({ length: 2 * HULL_CELLS + 1 }, (_, i) => i - HULL_CELLS);
  const ways = cells.flatMap((x) => cells.flatMap((y) => cells.map((z) => [x, y, z])));
  const found = new Set<number>();
  for (const way of ways.filter((each) => each.some((cell) => Math.abs(cell) === HULL_CELLS))) {
    const [x, y, z] = [way[0] / width, way[1] / height, way[2] / depth];
    let [best, most] = [0, -Infinity];
    for (let i = 0; i < positions.length; i += 3) {
      const reach = x * positions[i] + y * positions[i + 1] + z * positions[i + 2];
      if (reach <= most) continue;
      best = i;
      most = reach;
    }
    found.add(best);
  }
  return [...found].map((at) => pointAt(positions, at));
}

/** Gives the same points if they have a volume, two sheets of them if they are flat, and nothing if they are in line. */
export function thickened(points: Vec3[]): Vec3[] | undefined {
  const offsets = points.map((point) => subtract(point, points[0]));
  const longest = (vectors: Vec3[]): Vec3 => vectors.reduce((a, b) => (length(b) > length(a) ? b : a));
  const along = longest(offsets);
  const across = longest(offsets.map((offset) => cross(along, offset)));
  const width = length(across) / length(along);
  if (!(width > 1e-6 * length(along))) return undefined;
  const normal = normalized(across);
  if (offsets.some((offset) => Math.abs(dot(offset, normal)) > 1e-3 * width)) return points;
  const half = scaled(normal, (FLAT_THICKNESS * length(along)) / 2);
  return points.flatMap((point) => [add(point, half), subtract(point, half)]);
}

/**
 * Of a face with many corners Rapier uses only four that are side by side, so a letter that lay on it would rock and sink.
 * This gives a pyramid inside the hull for each such face that is square to an axis of the mesh. Its base spans the face.
 */
export function feetOf(points: readonly Vec3[], bodyFromMesh: Affine): Vec3[][] {
  const middle = scaled(points.reduce(add), 1 / points.length);
  const farthest = (among: readonly Vec3[], reach: (point: Vec3) => number): Vec3 =>
    among.reduce((best, point) => (reach(point) > reach(best) ? point : best));
  return [0, 1, 2].flatMap((axis) => {
    const normal = normalized(cross(column(bodyFromMesh, (axis + 1) % 3), column(bodyFromMesh, (axis + 2) % 3)));
    return [1, -1].flatMap((side) => {
      const heightOf = (point: Vec3): number => side * dot(subtract(point, middle), normal);
      const top = heightOf(farthest(points, heightOf));
      const face = points.filter((point) => heightOf(point) >= (1 - 1e-3) * top);
      if (face.length <= 4) return [];
      const a = farthest(face, (point) => length(subtract(point, middle)));
      const b = farthest(face, (point) => length(subtract(point, a)));
      const across = cross(normal, subtract(b, a));
      const [c, d] = [1, -1].map((way) => farthest(face, (point) => way * dot(point, across)));
      const isWide = dot(subtract(c, d), across) > 0.01 * dot(across, across);
      return isWide ? [[...new Set([a, b, c, d]), middle]] : [];
    });
  });
}
