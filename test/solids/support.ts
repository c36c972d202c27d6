// Measures of a mesh that know nothing of how it was made.
import { expect } from "vitest";

/** Sums a term over the triangles. It is given where each begins in `indices`, and its normal as long as its area. */
function sumOver({ positions: p, indices }, term) {
  let sum = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const edge = (corner, axis) => p[3 * indices[at + corner] + axis] - p[3 * indices[at] + axis];
    const part = (i, j) => (edge(1, i) * edge(2, j) - edge(1, j) * edge(2, i)) / 2;
    sum += term(at, [part(1, 2), part(2, 0), part(0, 1)]);
  }
  return sum;
}

const dot = (values, at, vector) => values[at] * vector[0] + values[at + 1] * vector[1] + values[at + 2] * vector[2];
const lengthOf = (vector) => Math.sqrt(dot(vector, 0, vector));

export const volumeOf = (mesh) => sumOver(mesh, (at, normal) => dot(mesh.positions, 3 * mesh.indices[at], normal) / 3);

export const areaOf = (mesh) => sumOver(mesh, (_, normal) => lengthOf(normal));

/** How many edges, between positions, are not walked once in each direction. */
export function openEdges({ positions, indices }) {
  const ids = new Map();
  const bits = new Int32Array(positions.map((value) => value + 0).buffer);
  const points = Array.from({ length: positions.length / 3 }, (_, i) => {
    const key = `${bits[3 * i]} ${bits[3 * i + 1]} ${bits[3 * i + 2]}`;
    if (!ids.has(key)) ids.set(key, ids.size);
    return ids.get(key);
  });
  const balance = new Map();
  for (let corner = 0; corner < indices.length; corner++) {
    const [from, to] = [points[indices[corner]], points[indices[corner % 3 === 2 ? corner - 2 : corner + 1]]];
    const key = Math.min(from, to) * ids.size + Math.max(from, to);
    balance.set(key, (balance.get(key) ?? 0) + Math.sign(to - from));
  }
  return [...balance.values()].filter((count) => count !== 0).length;
}

/** The share of the area whose vertex normals are not of unit length, or lean over 45° from its face. */
export function badlyShaded(mesh) {
  const { normals, indices } = mesh;
  const bad = sumOver(mesh, (at, face) => {
    const fits = (i) =>
      dot(normals, i, face) >= 0.7 * lengthOf(face) &&
      Math.abs(lengthOf([normals[i], normals[i + 1], normals[i + 2]]) - 1) < 0.01;
    return fits(3 * indices[at]) && fits(3 * indices[at + 1]) && fits(3 * indices[at + 2]) ? 0 : lengthOf(face);
  });
  return bad / areaOf(mesh);
}

export function expectNear(value, expected, share) {
  expect(Math.abs(value / expected - 1), `${value} against ${expected}`).toBeLessThan(share);
}

/** Watertight, facing outwards, and with texture coordinates. */
export function expectSolid(mesh, volume, share = 2e-3) {
  expect(openEdges(mesh)).toBe(0);
  expect(badlyShaded(mesh)).toBeLessThan(0.01);
  expect(mesh.uvs.length).toBe((2 * mesh.positions.length) / 3);
  expect(mesh.uvs.every(Number.isFinite)).toBe(true);
  if (volume === undefined) expect(volumeOf(mesh)).toBeGreaterThan(0);
  else expectNear(volumeOf(mesh), volume, share);
}
