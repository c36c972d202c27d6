import type { Affine } from "../math/types.js";
import type { Mesh } from "../scene/geometry.js";

interface Part {
  geometry: { type: string; mesh?: Mesh };
  worldFromObject?: Affine;
}

/** The parts' triangles in order, in world space. */
export function mergeMeshes(parts: readonly Part[]): Mesh {
  const total = (field: "positions" | "indices"): number =>
    parts.reduce((sum, { geometry }) => sum + (geometry.mesh?.[field].length ?? 0), 0);
  const positions = new Float32Array(total("positions"));
  const indices = new Uint32Array(total("indices"));
  let [nextFloat, nextIndex] = [0, 0];
  for (const { geometry, worldFromObject: m } of parts) {
    if (!geometry.mesh || !m) continue;
    const { positions: own, indices: ownIndices } = geometry.mesh;
    for (let i = 0; i < ownIndices.length; i++) indices[nextIndex++] = ownIndices[i] + nextFloat / 3;
    for (let i = 0; i < own.length; i += 3) {
      for (let row = 0; row < 12; row += 4) {
        positions[nextFloat++] = m[row] * own[i] + m[row + 1] * own[i + 1] + m[row + 2] * own[i + 2] + m[row + 3];
      }
    }
  }
  return { positions, indices };
}
