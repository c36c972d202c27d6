import { instancesOf } from "../anim/instances.js";
import { OverlayView } from "../anim/overlay-view.js";
import { resolveSettings, type Scene } from "../anim/scene-settings.js";
import { defaultCamera, type FixedCamera } from "./stage/default-camera.js";

/** Where a scene's overlay nodes stand, at any time. Ask again after an edit. It needs no kernel. */
export function overlayViewOf(scene: Scene): OverlayView | undefined {
  const { manager, overlay } = scene;
  if (!overlay) return undefined;
  const settings = resolveSettings(scene);
  let camera: FixedCamera | undefined;
  function sceneCamera(): FixedCamera {
    camera ??= defaultCamera(manager, instancesOf(manager), settings);
    return camera;
  }
  return new OverlayView(overlay, { manager, settings, defaultCamera: sceneCamera });
}
