import type { Vec3 } from "../math/types.js";
import { cross, length, scaled, subtract } from "../math/vector.js";
import type { Mesh, Shape } from "./geometry.js";
import { geometryBox } from "./shape-bounds.js";

export function triangleCorners({ positions, indices }: Mesh, triangle: number): Vec3[] {
  return [0, 1, 2].map((corner) => {
    const first = 3 * indices[3 * triangle + corner];
    return [positions[first], positions[first + 1], positions[first + 2]];
  });
}

/** Out of its front, and as long as its area. */
export const areaNormal = ([a, b, c]: readonly Vec3[]): Vec3 => scaled(cross(subtract(b, a), subtract(c, a)), 0.5);

/** For each material slot, roughly, and counting both sides of a plane or a triangle. */
export function surfaceAreas(geometry: Shape | { type: "mesh"; mesh: Mesh }, slots: number): number[] {
  if (geometry.type !== "mesh") {
    const { min, max } = geometryBox(geometry);
    const [x, y, z] = subtract(max, min);
    // Round shapes have about 0.6 of their box's area.
    return [2 * (x * y + y * z + z * x) * (geometry.type === "box" || geometry.type === "plane" ? 1 : 0.6)];
  }
  const { mesh } = geometry;
  const areas = new Array<number>(slots).fill(0);
  for (let triangle = 0; 3 * triangle < mesh.indices.length; triangle++) {
    areas[slots > 1 ? (mesh.materialSlots?.[triangle] ?? 0) : 0] +=
      2 * length(areaNormal(triangleCorners(mesh, triangle)));
  }
  return areas;
}
