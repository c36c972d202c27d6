import type { Box } from "../../math/types.js";
import { placedBox, pointsBox, unionBox } from "../../scene/shape-bounds.js";
import { boxOfCopies } from "../particles/scene.js";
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
    const part = rig.particles.partOf(node.record);
    let box: Box | undefined;
    if (part) box = boxOfCopies(part, time);
    else if (deformer) box = pointsBox(deformer.vertices(deformer.poseAt(time, AFTER)).positions);
    else box = placedBox(geometry, node.transform.worldAt(time, AFTER));
    if (box && box.min[0] <= box.max[0]) bounds = bounds ? unionBox(bounds, box) : box;
  }
  return bounds;
}
