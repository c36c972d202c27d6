// A skin has a cluster for each joint, which lists the control points that the joint moves.
import type { Affine } from "../../math/types.js";
import type { Mesh } from "../../scene/geometry.js";
import { quote } from "../text.js";
import { type FbxFile, type FbxObject, sourcesOf } from "./fbx-file.js";
import { atVertices, type Geometry } from "./geometry.js";
import { textOf, valueNamed } from "./record.js";
import { readMatrix } from "./transform.js";

/** A mesh's joints are sixteen-bit numbers, and one is kept for the mesh's own node. */
const MAX_JOINTS = 65_535;

export interface Skin {
  clusters: { joint: FbxObject; jointFromNode: Affine }[];
  influences: NonNullable<Mesh["influences"]>;
  /** Vertices that no joint moves stay with the mesh's own node, which then counts as one more joint. */
  needsOwnNode: boolean;
}

export function readSkin(file: FbxFile, object: FbxObject, geometry: Geometry): Skin | undefined {
  const [skin, ...others] = sourcesOf(object, "Deformer", "Skin");
  if (!skin) return undefined;
  if (others.length > 0) file.warn(`the mesh ${quote(object.name)} has several skins, and only the first is used`);
  if (/^(DualQuaternion|Blend)$/.test(textOf(valueNamed(skin.record, "SkinningType"))))
    file.warn("skins are blended linearly and not by dual quaternions, so a twisted joint looks thinner");

  const counts = new Uint32Array(geometry.controlPoints.length / 3);
  const clusters = [...new Set(sourcesOf(skin, "Deformer", "Cluster"))].flatMap((cluster) => {
    const { record } = cluster;
    const [joint] = sourcesOf(cluster, "Model");
    const [points, weights] = [file.array(record, "Indexes"), file.finiteArray(record, "Weights")];
    if (points.length !== weights.length || !points.every((point) => point in counts))
      file.fail(`the skin's weights for ${quote(joint?.name ?? cluster.name)} do not fit its mesh`, record);
    if (!joint) {
      if (points.length > 0) file.warn(`a joint of the mesh ${quote(object.name)} is not in the file`);
      return [];
    }
    for (const [i, point] of points.entries()) if (weights[i] > 0) counts[point]++;
    // The SDK's documents put this matrix in the world's space, but files hold it in the joint's.
    const jointFromNode =
      readMatrix(file, record, "Transform") ?? file.fail(`the joint ${quote(joint.name)} has no bind matrix`, record);
    return { joint, jointFromNode, points, weights };
  });
  const perVertex = counts.reduce((most, count) => Math.max(most, count), 0);
  if (perVertex === 0) return undefined;
  file.refuseAbove(clusters.length, MAX_JOINTS, "joints in one skin");
  file.reserve(2 * perVertex * Math.max(counts.length, geometry.pointOfVertex.length));

  const [joints, weights] = [new Uint16Array(counts.length * perVertex), new Float64Array(counts.length * perVertex)];
  const [filled, sums] = [new Uint32Array(counts.length), new Float64Array(counts.length)];
  for (const [joint, cluster] of clusters.entries()) {
    for (const [i, point] of cluster.points.entries()) {
      if (cluster.weights[i] <= 0) continue;
      const at = point * perVertex + filled[point]++;
      joints[at] = joint;
      weights[at] = cluster.weights[i];
      sums[point] += cluster.weights[i];
    }
  }
  for (const [point, sum] of sums.entries()) {
    const first = point * perVertex;
    if (sum === 0) [joints[first], weights[first]] = [clusters.length, 1];
    else for (let at = first; at < first + perVertex; at++) weights[at] /= sum;
  }
  return {
    clusters: clusters.map(({ joint, jointFromNode }) => ({ joint, jointFromNode })),
    influences: {
      perVertex,
      joints: new Uint16Array(atVertices(joints, perVertex, geometry)),
      weights: atVertices(weights, perVertex, geometry),
    },
    needsOwnNode: geometry.pointOfVertex.some((point) => sums[point] === 0),
  };
}
