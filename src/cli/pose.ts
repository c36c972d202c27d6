import type { AnimationManager } from "../anim/manager.js";
import { OVERLAY_PREFIX, type OverlayView } from "../anim/overlay-view.js";
import { decompose } from "../anim/template.js";
import type { NodeId } from "../anim/types.js";
import { overlayViewOf } from "../render/overlay-view.js";
import { secondsAt } from "./at.js";
import type { SceneFlags } from "./flags.js";
import { loadScene } from "./load-scene.js";
import { poseTree } from "./pose-tree.js";

export interface PoseFlags extends SceneFlags {
  at?: string;
  json?: boolean;
}

export async function poseCommand(file: string, flags: PoseFlags): Promise<void> {
  const scene = await loadScene(file, flags);
  const time = secondsAt(flags.at ?? "0", scene);
  const overlay = overlayViewOf(scene);
  console.log(flags.json ? poseJson(scene.manager, overlay, time) : poseTree(scene.manager, overlay, time));
}

function poseJson(manager: AnimationManager, overlay: OverlayView | undefined, time: number): string {
  const placementOf = (tree: AnimationManager, id: NodeId): object => ({
    world: tree.worldMatrix(id, time),
    template: decompose(tree.localMatrix(id, time)),
  });
  const nodes = manager.nodes().map((id) => [manager.path(id), placementOf(manager, id)]);
  const flat = overlay?.manager
    .nodes()
    .map((id) => [
      OVERLAY_PREFIX + overlay.manager.path(id),
      { ...placementOf(overlay.manager, id), bounds: overlay.bounds(id, time) ?? null },
    ]);
  return JSON.stringify({ time, bounds: manager.bounds(time), nodes: Object.fromEntries([...nodes, ...(flat ?? [])]) });
}
