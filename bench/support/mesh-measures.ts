// Measures of a mesh that know nothing of how it was made.
import type { Mesh } from "../../src/scene/geometry.js";

/** Sums a term over the triangles. It is given where each begins in `indices`, and its normal as long as its area. */
function sumOver({ positions: p, indices }: Mesh, term: (at: number, normal: number[]) => number): number {
  let sum = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const edge = (corner: number, axis: number): number =>
      p[3 * indices[at + corner] + axis] - p[3 * indices[at] + axis];
    const part = (i: number, j: number): number => (edge(1, i) * edge(2, j) - edge(1, j) * edge(2, i)) / 2;
    sum += term(at, [part(1, 2), part(2, 0), part(0, 1)]);
  }
  return sum;
}

const dot = (values: ArrayLike<number>, at: number, vector: number[]): number =>
  values[at] * vector[0] + values[at + 1] * vector[1] + values[at + 2] * vector[2];
const lengthOf = (vector: number[]): number => Math.sqrt(dot(vector, 0, vector));

export const volumeOf = (mesh: Mesh): number =>
  sumOver(mesh, (at, normal) => dot(mesh.positions, 3 * mesh.indices[at], normal) / 3);

export const areaOf = (mesh: Mesh): number => sumOver(mesh, (_, normal) => lengthOf(normal));

/** Whether each edge, between positions, is walked as often in one direction as in the other. */
export function isWatertight({ positions: p, indices }: Mesh): boolean {
  const order = (a: number, b: number): number =>
    p[3 * a] - p[3 * b] || p[3 * a + 1] - p[3 * b + 1] || p[3 * a + 2] - p[3 * b + 2];
  const sorted = Array.from({ length: p.length / 3 }, (_, vertex) => vertex).sort(order);
  const points = new Uint32Array(sorted.length);
  for (let i = 1; i < sorted.length; i++) {
    points[sorted[i]] = order(sorted[i], sorted[i - 1]) === 0 ? points[sorted[i - 1]] : i;
  }
  const [edges, reversed] = [new Float64Array(indices.length), new Float64Array(indices.length)];
  for (let corner = 0; corner < indices.length; corner++) {
    const from = points[indices[corner]];
    const to = points[indices[corner % 3 === 2 ? corner - 2 : corner + 1]];
    edges[corner] = from * points.length + to;
    reversed[corner] = to * points.length + from;
  }
  reversed.sort();
  return edges.sort().every((edge, i) => edge === reversed[i]);
}

/** The share of the area whose vertex normals are not of unit length, or lean over 45° from its face. */
export function badlyShaded(mesh: Mesh): number {
  const { normals = [], indices } = mesh;
  const bad = sumOver(mesh, (at, face) => {
    const fits = (i: number): boolean =>
      dot(normals, i, face) >= 0.7 * lengthOf(face) &&
      Math.abs(lengthOf([normals[i], normals[i + 1], normals[i + 2]]) - 1) < 0.01;
    return fits(3 * indices[at]) && fits(3 * indices[at + 1]) && fits(3 * indices[at + 2]) ? 0 : lengthOf(face);
  });
  return bad / areaOf(mesh);
}
