import { type SceneInstance, worldOf } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import { boxRadius, transformBox } from "../../math/box.js";

/** About as near as a camera or an analytic light is likely to come to things: the size of a middling one. */
export function closeRange(manager: AnimationManager, instances: readonly SceneInstance[]): number {
  const radii = instances
    .map(({ node, box, worldFromObject }) => boxRadius(transformBox(worldFromObject ?? worldOf(manager, node, 0), box)))
    .filter((radius) => radius > 0)
    .sort((a, b) => a - b);
  return radii.length === 0 ? 1 : Math.max(radii[(radii.length - 1) >> 1], radii[radii.length - 1] / 1000);
}
