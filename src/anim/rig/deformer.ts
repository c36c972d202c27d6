import { IDENTITY, multiply, pooledAffine } from "../../math/affine.js";
import type { Affine } from "../../math/types.js";
import { type MeshPose, poseVertices } from "../../meshes/skinning.js";
import type { Mesh } from "../../scene/geometry.js";
import { AFTER, type Side } from "../tracks/clock.js";
import type { Track } from "../tracks/track.js";
import type { MeshContent, NodeRef, PosedVertices } from "../types.js";
import type { RigNode } from "./rig-node.js";
import { WorldTransform } from "./world-transform.js";

/** What moves a mesh's vertices: its joints, or else its node, and its morph weights. */
export class Deformer {
  readonly mesh: Mesh;
  readonly influences: Mesh["influences"];
  readonly joints: readonly WorldTransform[];
  readonly jointFromMesh: readonly Affine[];
  /** Absent if they are always zero. */
  readonly weights: Track | undefined;
  readonly weightCount: number;

  constructor({ mesh, skin }: MeshContent, node: RigNode, transformOf: (ref: NodeRef) => WorldTransform) {
    this.mesh = mesh;
    this.influences = skin && mesh.influences;
    this.joints = skin && this.influences ? skin.joints.map((joint) => transformOf(joint)) : [node.transform];
    this.jointFromMesh = skin && this.influences ? skin.jointFromMesh : [IDENTITY];
    const { weights } = node;
    const count = Math.min(mesh.morphTargets?.length ?? 0, weights?.width ?? 0);
    const isUsed =
      count > 0 && weights && (!weights.isStill || weights.numbers(0, AFTER).subarray(0, count).some(Boolean));
    this.weights = isUsed ? weights : undefined;
    this.weightCount = isUsed ? count : 0;
  }

  /** Whether the node's matrix alone would put the vertices in the wrong places. */
  get isActive(): boolean {
    return this.influences !== undefined || this.weights !== undefined;
  }

  get isStill(): boolean {
    return (this.weights?.isStill ?? true) && this.joints.every((joint) => joint.isStill);
  }

  poseAt(time: number, side: Side): MeshPose {
    return {
      worldFromMesh: this.joints.map((joint, i) =>
        multiply(pooledAffine(), joint.worldAt(time, side), this.jointFromMesh[i]),
      ),
      weights: this.weights ? [...this.weights.numbers(time, side).subarray(0, this.weightCount)] : [],
    };
  }

  vertices(pose: MeshPose): PosedVertices {
    return poseVertices(this.mesh, this.influences, pose);
  }

  addBreaks(out: number[], from: number, to: number): void {
    this.weights?.addBreaks(out, from, to);
    WorldTransform.addBreaks(out, this.joints, from, to);
  }
}
