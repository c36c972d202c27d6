import { expect } from "vitest";
import { badlyShaded, isWatertight, volumeOf } from "../../bench/support/mesh-measures.js";

export * from "../../bench/support/mesh-measures.js";

export function expectNear(value, expected, share) {
  expect(Math.abs(value / expected - 1), `${value} against ${expected}`).toBeLessThan(share);
}

/** Watertight, facing outwards, and with texture coordinates. */
export function expectSolid(mesh, volume, share = 2e-3) {
  expect(isWatertight(mesh)).toBe(true);
  expect(badlyShaded(mesh)).toBeLessThan(0.01);
  expect(mesh.uvs.length).toBe((2 * mesh.positions.length) / 3);
  expect(mesh.uvs.every(Number.isFinite)).toBe(true);
  if (volume === undefined) expect(volumeOf(mesh)).toBeGreaterThan(0);
  else expectNear(volumeOf(mesh), volume, share);
}
