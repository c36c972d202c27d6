// Divides a render's frames into stretches, and keeps each scene open while a stretch shows it.
import type { Scene } from "../anim/scene-settings.js";
import type { ClipPlan } from "./clip-plan.js";
import { OpenScene, type SceneContext } from "./open-scene.js";
import type { Stretch } from "./stretch.js";

export async function* stretchesOf(scene: Scene, plan: ClipPlan, context: SceneContext): AsyncGenerator<Stretch, void> {
  const shown = new OpenScene({ ...scene, settings: plan.settings }, 0, plan, context);
  try {
    yield {
      frames: plan.frames,
      scenes: [shown],
      fingerprint: (frame) => shown.fingerprint(frame),
      finish: (frame, [picture]) => shown.finish(frame, picture),
    };
  } finally {
    await shown.close();
  }
}
