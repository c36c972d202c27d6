// The overlay's nodes in the picture.
import type { OverlayView } from "../../anim/overlay-view.js";
import { overlaySize } from "../../scene/picture-frame.js";
import type { LoadedScene } from "../../script/index.js";
import { nodeOf, type WrittenNode, writtenNodes } from "../written/nodes.js";

/** As a camera's `pictureFromWorld`. */
export function pictureFromOverlay({ settings }: LoadedScene): number[] {
  const [width, height] = overlaySize(settings.size);
  return [1 / width, 0, 0, 0.5, 0, -1 / height, 0, 0.5, 0, 0, 0, 1];
}

/** Of the nodes whose bounds hold a point of the picture, the smallest. Bounds are easier to hit than a letter is. */
export function pickInOverlay(
  scene: LoadedScene,
  view: OverlayView,
  time: number,
  x: number,
  y: number,
): string | undefined {
  const [width, height] = overlaySize(scene.settings.size);
  const point = [(x - 0.5) * width, (0.5 - y) * height];
  const hasContent = ({ manager, id }: WrittenNode): boolean =>
    manager.geometry(id) !== undefined || manager.children(id).some((child) => !nodeOf(scene, "overlay", child).script);
  let best: { path: string; area: number } | undefined;
  for (const node of writtenNodes(scene)) {
    const box =
      node.tree === "overlay" &&
      hasContent(node) &&
      view.opacityAt(node.id, time) > 0 &&
      view.seenBounds(node.id, time);
    if (!box || point.some((at, axis) => at < box.min[axis] || at > box.max[axis])) continue;
    const area = (box.max[0] - box.min[0]) * (box.max[1] - box.min[1]);
    if (area <= (best?.area ?? Infinity)) best = { path: node.path, area };
  }
  return best?.path;
}
