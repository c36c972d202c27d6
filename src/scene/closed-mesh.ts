import type { Vec3 } from "../math/types.js";
import { add, dot, length } from "../math/vector.js";
import type { Mesh } from "./geometry.js";
import { areaNormal, triangleCorners } from "./surface-area.js";

/** The share of its area that a closed mesh's holes may have. */
const MAX_GAP = 0.01;

const known = new WeakMap<Mesh, boolean>();

/** Whether it encloses a solid: its faces' areas cancel, and they point outwards. */
export function isClosed(mesh: Mesh): boolean {
  const cached = known.get(mesh);
  if (cached !== undefined) return cached;
  let gap: Vec3 = [0, 0, 0];
  let [area, volume] = [0, 0];
  for (let triangle = 0; 3 * triangle < mesh.indices.length; triangle++) {
    const corners = triangleCorners(mesh, triangle);
    const normal = areaNormal(corners);
    gap = add(gap, normal);
    area += length(normal);
    volume += dot(corners[0], normal);
  }
  const closed = volume > 0 && length(gap) <= MAX_GAP * area;
  known.set(mesh, closed);
  return closed;
}
