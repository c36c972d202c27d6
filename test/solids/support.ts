// Measures of a mesh that know nothing of how it was made.
import { expect } from "vitest";

const cornersOf = ({ positions, indices }, at) =>
  [0, 1, 2].map((corner) => [0, 1, 2].map((axis) => positions[3 * indices[at + corner] + axis]));

/** Each triangle's first corner, and its normal as long as its area. */
function faces(mesh) {
  return Array.from({ length: mesh.indices.length / 3 }, (_, face) => {
    const [a, b, c] = cornersOf(mesh, 3 * face);
    const [u, v] = [b, c].map((point) => point.map((value, i) => value - a[i]));
    return { a, normal: [1, 2, 0].map((i) => (u[i] * v[(i + 1) % 3] - u[(i + 1) % 3] * v[i]) / 2) };
  });
}

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const volumeOf = (mesh) => faces(mesh).reduce((sum, { a, normal }) => sum + dot(a, normal) / 3, 0);

export const areaOf = (mesh) => faces(mesh).reduce((sum, { normal }) => sum + Math.hypot(...normal), 0);

/** How many edges, between positions, are not walked once in each direction. */
export function openEdges({ positions, indices }) {
  const ids = new Map();
  const points = Array.from({ length: positions.length / 3 }, (_, i) => {
    const key = `${positions[3 * i]} ${positions[3 * i + 1]} ${positions[3 * i + 2]}`;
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
  let bad = 0;
  for (const [face, { normal }] of faces(mesh).entries()) {
    const area = Math.hypot(...normal);
    const given = cornersOf({ positions: mesh.normals, indices: mesh.indices }, 3 * face);
    if (!given.every((each) => dot(each, normal) >= 0.7 * area && Math.abs(dot(each, each) - 1) < 0.02)) bad += area;
  }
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
