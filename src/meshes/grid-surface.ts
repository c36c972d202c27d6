// What a grid of points needs to be a smooth surface. A fine one has a million points, and is asked for them many times a frame.
import { boxOfPoints } from "../math/box.js";
import { edgeCross } from "../math/triangle.js";

/** Points nearer than this share of the surface's size are one. */
const WELD = 1e-6;

/** For each vertex that lies on another, this has the one that stands for it. */
type Twins = Map<number, number>;

/** Makes the points of a seam or a pole exactly one. */
export function weld(positions: Float32Array, columns: number): { twins: Twins; isClosed: boolean } {
  const count = positions.length / 3;
  const twins: Twins = new Map();
  const { min, max } = boxOfPoints(positions);
  const near = WELD * Math.max(...max.map((value, i) => Math.max(value - min[i], Math.abs(value))));
  const isNear = (a: number, b: number): boolean =>
    [0, 1, 2].every((axis) => Math.abs(positions[3 * a + axis] - positions[3 * b + axis]) <= near);
  const twinOf = (vertex: number): number => twins.get(vertex) ?? vertex;
  function join(edge: readonly number[], otherOf: (vertex: number) => number): boolean {
    if (!edge.every((vertex) => isNear(vertex, otherOf(vertex)))) return false;
    for (const vertex of edge) twins.set(vertex, twinOf(otherOf(vertex)));
    return true;
  }
  const top = Array.from({ length: columns }, (_, i) => i);
  const left = Array.from({ length: count / columns }, (_, i) => i * columns);
  const closed = [
    { edge: left, across: columns - 1 },
    { edge: top, across: count - columns },
  ].map(({ edge, across }) => {
    const opposite = edge.map((vertex) => vertex + across);
    const poles = [edge, opposite].map((each) => join(each, () => each[0]));
    return join(opposite, (vertex) => vertex - across) || poles.every(Boolean);
  });
  for (let [vertex, twin] of twins) {
    while (twinOf(twin) !== twin) twin = twinOf(twin);
    if (twin === vertex) twins.delete(vertex);
    else twins.set(vertex, twin);
    positions.copyWithin(3 * vertex, 3 * twin, 3 * twin + 3);
  }
  return { twins, isClosed: closed.every(Boolean) };
}

/** It is negative if the triangles of a closed surface face inwards. */
export function volumeOf(p: Float32Array, indices: Uint32Array): number {
  const sums = areaNormalsOf(p, indices);
  // Each triangle counts at its three corners, with twice its area.
  return sums.reduce((volume, sum, i) => volume + sum * p[i], 0) / 18;
}

/** Each is the mean of those of the triangles round its vertex, weighted by their areas. */
export function normalsOf(positions: Float32Array, indices: Uint32Array, twins: Twins): Float32Array {
  const normals = areaNormalsOf(positions, indices);
  for (const [vertex, twin] of twins)
    for (let axis = 0; axis < 3; axis++) normals[3 * twin + axis] += normals[3 * vertex + axis];
  normalize(normals);
  for (const [vertex, twin] of twins) normals.copyWithin(3 * vertex, 3 * twin, 3 * twin + 3);
  return normals;
}

function normalize(normals: Float32Array): void {
  for (let at = 0; at < normals.length; at += 3) {
    const x = normals[at];
    const y = normals[at + 1];
    const z = normals[at + 2];
    const factor = 1 / (Math.sqrt(x * x + y * y + z * z) || 1);
    normals[at] = x * factor;
    normals[at + 1] = y * factor;
    normals[at + 2] = z * factor;
  }
}

/** For each vertex, this sums its triangles' normals, each as long as twice its area. */
function areaNormalsOf(p: Float32Array, indices: Uint32Array): Float32Array {
  const sums = new Float32Array(p.length);
  const normal = new Float64Array(3);
  for (let i = 0; i < indices.length; i += 3) {
    const a = 3 * indices[i];
    const b = 3 * indices[i + 1];
    const c = 3 * indices[i + 2];
    edgeCross(normal, p, a, b, c);
    const x = normal[0];
    const y = normal[1];
    const z = normal[2];
    sums[a] += x;
    sums[a + 1] += y;
    sums[a + 2] += z;
    sums[b] += x;
    sums[b + 1] += y;
    sums[b + 2] += z;
    sums[c] += x;
    sums[c + 1] += y;
    sums[c + 2] += z;
  }
  return sums;
}
