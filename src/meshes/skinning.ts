// Morphs and linear blend skinning, as glTF defines them.
import { adjugate, determinant } from "../math/affine.js";
import type { Affine, Box } from "../math/types.js";
import { norm } from "../math/vector.js";
import type { Mesh } from "../scene/geometry.js";

/** All that places a mesh's vertices at one time. With no skin, its node is its one joint. */
export interface MeshPose {
  worldFromMesh: Affine[];
  weights: number[];
}

function morphed(
  base: Float32Array,
  mesh: Mesh,
  part: "positions" | "normals",
  weights: readonly number[],
): Float32Array {
  const out = base.slice();
  for (const [target, weight] of weights.entries()) {
    const offsets = mesh.morphTargets?.[target][part];
    if (offsets && weight !== 0) for (let i = 0; i < out.length; i++) out[i] += weight * offsets[i];
  }
  return out;
}

export function poseVertices(
  mesh: Mesh,
  influences: Mesh["influences"],
  pose: MeshPose,
): Pick<Mesh, "positions" | "normals"> {
  const positions = morphed(mesh.positions, mesh, "positions", pose.weights);
  const normals = mesh.normals && morphed(mesh.normals, mesh, "normals", pose.weights);
  const m = pose.worldFromMesh[0]?.slice() ?? new Float64Array(12);
  const adjugated = adjugate(new Float64Array(12), m);
  let sign = determinant(m) < 0 ? -1 : 1;
  for (let vertex = 0, at = 0; at < positions.length; vertex++, at += 3) {
    if (influences) blendJoints(m, influences, vertex, pose.worldFromMesh);
    const x = positions[at];
    const y = positions[at + 1];
    const z = positions[at + 2];
    positions[at] = m[0] * x + m[1] * y + m[2] * z + m[3];
    positions[at + 1] = m[4] * x + m[5] * y + m[6] * z + m[7];
    positions[at + 2] = m[8] * x + m[9] * y + m[10] * z + m[11];
    if (!normals) continue;
    if (influences) {
      adjugate(adjugated, m);
      sign = m[0] * adjugated[0] + m[1] * adjugated[4] + m[2] * adjugated[8] < 0 ? -1 : 1;
    }
    transformNormal(normals, at, adjugated, sign);
  }
  return normals ? { positions, normals } : { positions };
}

function blendJoints(
  out: Affine,
  influences: NonNullable<Mesh["influences"]>,
  vertex: number,
  matrices: Affine[],
): void {
  const { perVertex, joints, weights } = influences;
  for (let i = 0; i < 12; i++) out[i] = 0;
  for (let at = vertex * perVertex; at < (vertex + 1) * perVertex; at++) {
    const weight = weights[at];
    if (weight === 0) continue;
    const matrix = matrices[joints[at]];
    for (let i = 0; i < 12; i++) out[i] += weight * matrix[i];
  }
}

/** By the inverse's transpose. A normal that comes out as zero stays so, which means a flat face. */
function transformNormal(normals: Float32Array, at: number, adjugated: Affine, sign: number): void {
  const x = adjugated[0] * normals[at] + adjugated[4] * normals[at + 1] + adjugated[8] * normals[at + 2];
  const y = adjugated[1] * normals[at] + adjugated[5] * normals[at + 1] + adjugated[9] * normals[at + 2];
  const z = adjugated[2] * normals[at] + adjugated[6] * normals[at + 1] + adjugated[10] * normals[at + 2];
  const factor = sign / (norm(x, y, z) || 1);
  normals[at] = x * factor;
  normals[at + 1] = y * factor;
  normals[at + 2] = z * factor;
}

const jointBoxCache = new WeakMap<Mesh, (Box | undefined)[]>();

/** For each joint, the box at rest of the vertices that it moves. */
export function jointBoxes(mesh: Mesh): (Box | undefined)[] {
  const known = jointBoxCache.get(mesh);
  if (known || !mesh.influences) return known ?? [];
  const { perVertex, joints, weights } = mesh.influences;
  const boxes: { min: [number, number, number]; max: [number, number, number] }[] = [];
  for (let i = 0; i < joints.length; i++) {
    if (weights[i] === 0) continue;
    boxes[joints[i]] ??= { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
    const { min, max } = boxes[joints[i]];
    for (let axis = 0, at = 3 * Math.floor(i / perVertex); axis < 3; axis++, at++) {
      min[axis] = Math.min(min[axis], mesh.positions[at]);
      max[axis] = Math.max(max[axis], mesh.positions[at]);
    }
  }
  jointBoxCache.set(mesh, boxes);
  return boxes;
}

const offsetCache = new WeakMap<Mesh, number[]>();

/** For each morph target, its longest offset. */
export function longestMorphOffsets(mesh: Mesh): number[] {
  const longest = (offsets: Float32Array): number => {
    let most = 0;
    for (let i = 0; i < offsets.length; i += 3) most = Math.max(most, norm(offsets[i], offsets[i + 1], offsets[i + 2]));
    return most;
  };
  const lengths = offsetCache.get(mesh) ?? mesh.morphTargets?.map(({ positions }) => longest(positions)) ?? [];
  offsetCache.set(mesh, lengths);
  return lengths;
}
