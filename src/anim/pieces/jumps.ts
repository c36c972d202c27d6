import { nearlyEqual } from "../../math/affine.js";
import type { Rig } from "../rig/rig.js";
import type { RigNode } from "../rig/rig-node.js";
import { WorldTransform, worldCopy } from "../rig/world-transform.js";
import { AFTER, BEFORE, distinctTimes, type Side } from "../tracks/clock.js";

/** The times in [from, to) at which a node's matrix, visibility, vertices, light or camera changes at a stroke. */
export function jumpsOf(rig: Rig, node: RigNode, from: number, to: number): number[] {
  const deformer = rig.activeDeformer(node);
  const values = node.record.isCamera ? rig.camera(node.record.id) : node.record.lightType && rig.light(node.record.id);
  const times = from < to ? [from] : [];
  WorldTransform.addBreaks(times, [node.transform], from, to);
  node.addVisibilityBreaks(times, from, to);
  deformer?.addBreaks(times, from, to);
  values?.addBreaks(times, from, to);
  const stateAt = (time: number, side: Side): ArrayLike<number>[] => {
    const pose = deformer?.poseAt(time, side);
    const shown = [Number(node.isVisible(time, side))];
    // The 1 keeps the rounding of a value that ends at zero from counting.
    const numbers = [...(values?.numbers(time, side) ?? []), ...(pose?.weights ?? [])].map((value) => [value, 1]);
    return [shown, [...worldCopy(node.transform, time, side), 1], ...(pose?.worldFromMesh ?? []), ...numbers];
  };
  return distinctTimes(times).filter((time) => {
    const after = stateAt(time, AFTER);
    return stateAt(time, BEFORE).some((before, i) => !nearlyEqual(before, after[i]));
  });
}
