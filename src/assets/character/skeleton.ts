// A model's joints, and how they lie at rest.
import { matrixOfRotation } from "../../anim/rotations.js";
import { decompose } from "../../anim/template.js";
import type { NodeFields } from "../../anim/types.js";
import { fromColumns, IDENTITY, product, reflection } from "../../math/affine.js";
import { quaternionOf, rotationMatrix } from "../../math/rotation.js";
import type { Affine, Quat, Vec3 } from "../../math/types.js";
import type { Model, ModelNode } from "../model.js";

export type Skeleton = Pick<Model, "nodes" | "joints">;

/** A clip replaces these one by one, so a joint that has a matrix has to be given them in its place. */
export function restFields({ fields }: ModelNode): { translate: Vec3; rotate: { quaternion: Quat }; scale: Vec3 } {
  const [operation] = fields.transform ?? [];
  if (operation && "matrix" in operation) {
    const { translation, rotation, mirror, scale } = decompose(operation.matrix);
    const turned = mirror ? product(rotationMatrix(rotation), reflection(mirror), reflection([1, 0, 0])) : undefined;
    const quaternion = turned ? quaternionOf(turned) : rotation;
    return {
      translate: translation,
      rotate: { quaternion },
      scale: [mirror ? -scale[0] : scale[0], scale[1], scale[2]],
    };
  }
  const { translate = [0, 0, 0], rotate = [0, 0, 0], scale = 1 }: NodeFields = fields;
  const quaternion = quaternionOf(matrixOfRotation(rotate));
  return { translate, rotate: { quaternion }, scale: typeof scale === "number" ? [scale, scale, scale] : scale };
}

export interface Rest {
  translate: Vec3;
  /** Of the node, and of its parent, in the model's space. */
  world: Affine;
  parentWorld: Affine;
}

export function restPose({ nodes }: Skeleton): Rest[] {
  const rests: Rest[] = [];
  for (const node of nodes) {
    const { translate, rotate, scale } = restFields(node);
    const local = product(
      rotationMatrix(rotate.quaternion),
      fromColumns([scale[0], 0, 0], [0, scale[1], 0], [0, 0, scale[2]]),
    );
    [local[3], local[7], local[11]] = translate;
    const parentWorld = node.parent === undefined ? IDENTITY : rests[node.parent].world;
    rests.push({ translate, world: product(parentWorld, local), parentWorld });
  }
  return rests;
}

/** The joints of its skins, or of its bare skeleton. A model with neither has none. */
export function jointsOf({ nodes, joints }: Skeleton): readonly number[] {
  return joints ?? [...new Set(nodes.flatMap(({ content }) => content?.skin?.joints ?? []))];
}

export interface Branches {
  /** How many of the joints are at or below each node. */
  counts: number[];
  /** Each node's children that lead to a joint. */
  children: number[][];
}

export function branchesOf({ nodes }: Skeleton, joints: readonly number[]): Branches {
  const counts = nodes.map(() => 0);
  const children = nodes.map((): number[] => []);
  for (const joint of joints) counts[joint] = 1;
  for (let node = nodes.length - 1; node >= 0; node--) {
    const { parent } = nodes[node];
    if (parent === undefined || counts[node] === 0) continue;
    counts[parent] += counts[node];
    children[parent].push(node);
  }
  return { counts, children };
}
