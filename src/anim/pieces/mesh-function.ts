import type { MeshPose } from "../../meshes/skinning.js";
import { quoted } from "../database/tree.js";
import type { Deformer } from "../rig/deformer.js";
import type { RigNode } from "../rig/rig-node.js";
import { AFTER, type Side } from "../tracks/clock.js";

/** A deforming mesh's pose through time. Each kind of deformer adds its own rates and chord error. */
export abstract class MeshFunction<Source extends Pick<Deformer, "addBreaks" | "poseAt">> {
  readonly isDeep = false;

  constructor(
    private readonly node: RigNode,
    protected readonly deformer: Source,
    protected readonly tolerance: number,
  ) {}

  describe(): string {
    return quoted(this.node.record);
  }

  breaks(from: number, to: number): number[] {
    const times: number[] = [];
    this.deformer.addBreaks(times, from, to);
    this.node.addVisibilityBreaks(times, from, to);
    return times;
  }

  isShown(time: number): boolean {
    return this.node.isVisible(time, AFTER);
  }

  at(time: number, side: Side): MeshPose {
    return this.deformer.poseAt(time, side);
  }
}
