import type { AnimationManager } from "../anim/manager.js";
import { decompose } from "../anim/template.js";
import { secondsAt } from "./at.js";
import type { SceneFlags } from "./flags.js";
import { loadScene } from "./load-scene.js";
import { poseTree } from "./pose-tree.js";

export interface PoseFlags extends SceneFlags {
  at?: string;
  json?: boolean;
}

export async function poseCommand(file: string, flags: PoseFlags): Promise<void> {
  const { manager, ...clock } = await loadScene(file, flags);
  const time = secondsAt(flags.at ?? "0", clock);
  console.log(flags.json ? poseJson(manager, time) : poseTree(manager, time));
}

function poseJson(manager: AnimationManager, time: number): string {
  const nodes = manager.nodes().map((id) => {
    const template = decompose(manager.localMatrix(id, time));
    return [manager.path(id), { world: manager.worldMatrix(id, time), template }];
  });
  return JSON.stringify({ time, bounds: manager.bounds(time), nodes: Object.fromEntries(nodes) });
}
