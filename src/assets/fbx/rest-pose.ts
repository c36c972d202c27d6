// A file with clips is saved at some frame of one of them. Fitting a clip to another skeleton needs the true pose at rest.
import { IDENTITY, inverse, product, toRows } from "../../math/affine.js";
import { rotationMatrix } from "../../math/rotation.js";
import type { Affine } from "../../math/types.js";
import { findHumanoid } from "../character/humanoid.js";
import { restFields } from "../character/skeleton.js";
import type { ModelNode } from "../model.js";
import { type FbxFile, type FbxObject, isInRange, sourcesOf } from "./fbx-file.js";
import { type FbxNode, isJoint } from "./hierarchy.js";
import { childrenNamed, valueNamed } from "./record.js";
import type { Space } from "./space.js";
import type { Take } from "./takes.js";
import { matrixOf, type Placement, type Pose, ROTATION, readMatrix, savedPose } from "./transform.js";

/** Where each animated joint rests, if that is known. */
export function restPlacements(
  file: FbxFile,
  space: Space,
  nodes: FbxNode[],
  takes: Take[],
): Map<FbxObject, Placement> {
  const moved = new Set(takes.flatMap(({ curves }) => [...curves.keys()].filter(isJoint)));
  if (moved.size === 0) return new Map();
  const bound = bindMatrices(file);
  return [...moved].some((joint) => bound.has(joint))
    ? bindPose(file, nodes, moved, bound)
    : unturnedPose(file, space, nodes, moved);
}

/** Each node's matrix in the world, as it was when a skin was bound. */
function bindMatrices(file: FbxFile): Map<FbxObject, Affine> {
  const matrices = new Map<FbxObject, Affine>();
  const note = (node: FbxObject | undefined, matrix: Affine | undefined): void => {
    if (node && matrix) matrices.set(node, matrix);
  };
  for (const { record } of file.all("Pose").filter(({ subkind }) => subkind === "BindPose")) {
    for (const entry of childrenNamed(record, "PoseNode"))
      note(file.byId(valueNamed(entry, "Node")), readMatrix(file, entry, "Matrix"));
  }
  for (const cluster of file.all("Deformer").filter(({ subkind }) => subkind === "Cluster"))
    note(sourcesOf(cluster, "Model")[0], readMatrix(file, cluster.record, "TransformLink"));
  return matrices;
}

function bindPose(
  file: FbxFile,
  nodes: FbxNode[],
  moved: Set<FbxObject>,
  bound: Map<FbxObject, Affine>,
): Map<FbxObject, Placement> {
  const placements = new Map<FbxObject, Placement>();
  const worlds = new Map<FbxNode | undefined, Affine>();
  for (const node of nodes) {
    const { object, parent, transform } = node;
    const above = worlds.get(parent) ?? IDENTITY;
    const [world, intoParent] = [bound.get(object), inverse(above)];
    worlds.set(node, world ?? product(above, matrixOf(transform.placementIn(savedPose(file)))));
    const local = world && intoParent && product(intoParent, world);
    if (!moved.has(object) || !local?.every(isInRange)) continue;
    const { translate, rotate, scale } = restFields({ name: "", fields: { transform: [{ matrix: toRows(local) }] } });
    placements.set(object, { translation: translate, rotation: rotationMatrix(rotate.quaternion), scale });
  }
  return placements;
}

/**
 * A file with only a skeleton has no bind pose. The rigs of Mixamo, Maya and motion capture stand at rest when their
 * rotations are zero. Others fold up into a line, and so are not taken for a humanoid.
 */
function unturnedPose(file: FbxFile, space: Space, nodes: FbxNode[], moved: Set<FbxObject>): Map<FbxObject, Placement> {
  const pose: Pose = (node, property) =>
    property === ROTATION && moved.has(node) ? [0, 0, 0] : savedPose(file)(node, property);
  const placements = nodes.map(({ transform }) => transform.placementIn(pose));
  const indices = new Map<FbxNode | undefined, number>(nodes.map((node, i) => [node, i]));
  const posed = nodes.map(
    ({ object, parent }, i): ModelNode => ({
      name: object.name,
      parent: indices.get(parent),
      fields: space.fieldsOf(placements[i], !parent),
    }),
  );
  const humanoid = findHumanoid({ nodes: posed, joints: nodes.flatMap(({ object }, i) => (isJoint(object) ? i : [])) });
  if (humanoid?.axes[1][1] !== 1) return new Map();
  return new Map(nodes.flatMap(({ object }, i) => (moved.has(object) ? [[object, placements[i]]] : [])));
}
