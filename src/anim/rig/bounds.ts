import type { Box } from "../../math/types.js";
import { placedBox, pointsBox, unionBox } from "../../scene/shape-bounds.js";
import { AFTER } from "../tracks/clock.js";
import type { NodeRef } from "../types.js";
import type { Rig } from "./rig.js";

export function sceneBounds(rig: Rig, time: number, refs: Iterable<NodeRef>): Box | null {
  let bounds: Box | null = null;
  for (const ref of refs) {
    const node = rig.node(ref);
    const geometry = rig.geometry(node);
    if (!geometry || !node.isVisible(time, AFTER)) continue;
    const deformer = rig.activeDeformer(node);
    const box = deformer
      ? pointsBox(deformer.vertices(deformer.poseAt(time, AFTER)).positions)
      : placedBox(geometry, node.transform.worldAt(time, AFTER));
    if (box.min[0] <= box.max[0]) bounds = bounds ? unionBox(bounds, box) : box;
  }
  return bounds;
}
