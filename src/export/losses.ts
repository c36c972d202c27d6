// What a scene has that glTF has not.
import type { AnimationManager } from "../anim/manager.js";
import type { NodeId } from "../anim/types.js";
import { show } from "../base/wording.js";
import { frameCount, frameTime } from "../scene/timing.js";
import type { ExportContext } from "./context.js";

const MAX_NAMED = 3;

export class Losses {
  private readonly owners = new Map<string, Set<NodeId | string>>();

  add(loss: string, owner?: NodeId | string): void {
    const owners = this.owners.get(loss) ?? new Set();
    this.owners.set(loss, owner === undefined ? owners : owners.add(owner));
  }

  warnings(manager: AnimationManager): string[] {
    return Array.from(this.owners, ([loss, owners]) => {
      const names = [...owners]
        .slice(0, MAX_NAMED)
        .map((owner) => show(typeof owner === "string" ? owner : manager.path(owner)));
      const more = owners.size > MAX_NAMED ? ` and ${owners.size - MAX_NAMED} more` : "";
      return owners.size > 0 ? `${loss}: ${names.join(", ")}${more}.` : `${loss}.`;
    });
  }
}

/** Settings that only say how to render, such as `samples` or `shutter`, are no loss. */
export function noteSceneLosses({ manager, settings, lose }: ExportContext): void {
  const { background, audio, sounds, subtitles, lighting = "none", captions, bloom, exposure } = settings;
  if (background?.color ?? background?.sky ?? background?.ground ?? background?.image ?? background?.show) {
    lose("glTF has no background, so the viewer's own is seen and lights the scene");
  }
  if (lighting !== "none") lose(`glTF has no sky or softboxes, so \`lighting: ${lighting}\` is left out`);
  if (captions?.length) lose("glTF has no captions, so they are left out");
  if (typeof bloom === "object" ? bloom.strength : bloom) lose("glTF has no bloom");
  if (exposure !== 0) lose("glTF has no exposure, so the viewer's own decides the brightness");
  if (audio || sounds?.length) lose("glTF has no sound, so the audio is left out");
  if (subtitles?.length) lose("glTF has no subtitles, so they are left out");
  const first = manager.activeCamera(0);
  for (let frame = 1; frame < frameCount(settings) && manager.cameras().length > 1; frame++) {
    if (manager.activeCamera(frameTime(frame, settings.fps)) === first) continue;
    lose("glTF has no cuts: every camera is there, and the viewer chooses one");
    break;
  }
}
