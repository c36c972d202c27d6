import { boxCenter, boxOfPoints, boxRadius } from "../math/box.js";
import type { Vec3 } from "../math/types.js";
import { add, dot, length, scaled, subtract } from "../math/vector.js";
import type { Mesh, Shape } from "./geometry.js";
import { geometryBox } from "./shape-bounds.js";
import { areaNormal, triangleCorners } from "./surface-area.js";

/** The share of its area that a closed mesh's holes may have. */
const MAX_GAP = 0.01;

const known = new WeakMap<Mesh, boolean>();

/** Whether it encloses a solid: its faces' areas cancel, and they point outwards. */
export function isClosed(mesh: Mesh): boolean {
  const cached = known.get(mesh);
  if (cached !== undefined) return cached;
  const { min, max } = geometryBox({ type: "mesh", mesh });
  // Most glyphs and shapes of an overlay are flat, and there are many.
  const closed = min[2] < max[2] && facesCancel(mesh);
  known.set(mesh, closed);
  return closed;
}

function facesCancel(mesh: Mesh): boolean {
  let gap: Vec3 = [0, 0, 0];
  let [area, volume] = [0, 0];
  for (let triangle = 0; 3 * triangle < mesh.indices.length; triangle++) {
    const corners = triangleCorners(mesh, triangle);
    const normal = areaNormal(corners);
    gap = add(gap, normal);
    area += length(normal);
    volume += dot(corners[0], normal);
  }
  return volume > 0 && length(gap) <= MAX_GAP * area;
}

const insides = new WeakMap<Mesh, boolean>();

/** Whether a section leaves a face on it. A mesh may have cracks and small holes, and may be inside out. */
export function hasInside(geometry: Shape | { type: "mesh"; mesh: Mesh }): boolean {
  if (geometry.type !== "mesh") return geometry.type !== "plane";
  const found = insides.get(geometry.mesh) ?? enclosesVolume(geometry.mesh);
  insides.set(geometry.mesh, found);
  return found;
}

/**
 * By the divergence theorem, the integral of xᵢ·nⱼ over a closed surface is its volume where i is j, and 0 elsewhere.
 * That tells a pipe, whose open ends cancel, from a solid.
 */
function enclosesVolume(mesh: Mesh): boolean {
  const box = boxOfPoints(mesh.positions);
  const center = boxCenter(box);
  const moments = new Float64Array(9);
  let gap: Vec3 = [0, 0, 0];
  let area = 0;
  for (let triangle = 0; 3 * triangle < mesh.indices.length; triangle++) {
    const corners = triangleCorners(mesh, triangle);
    const normal = areaNormal(corners);
    const middle = subtract(scaled(add(add(corners[0], corners[1]), corners[2]), 1 / 3), center);
    for (let i = 0; i < 9; i++) moments[i] += middle[Math.floor(i / 3)] * normal[i % 3];
    gap = add(gap, normal);
    area += length(normal);
  }
  const volume = (moments[0] + moments[4] + moments[8]) / 3;
  const slack = MAX_GAP * area * boxRadius(box);
  const isEven = moments.every((moment, i) => Math.abs(moment - (i % 4 === 0 ? volume : 0)) <= slack);
  return volume !== 0 && isEven && length(gap) <= MAX_GAP * area;
}
