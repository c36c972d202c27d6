import type { AnimationManager } from "../../anim/manager.js";
import type { VideoTexture } from "../../assets/video/play.js";
import type { Settings } from "../../scene/settings.js";
import { frameCount, frameTime } from "../../scene/timing.js";
import { type Playback, videosIn } from "../../scene/video.js";
import type { Place } from "../place.js";
import type { Report } from "../report.js";
import type { BuildContext } from "./context.js";

/** Its warnings, and any damage that is found later, are at `place`. */
export function videoAt(place: Place, file: string, playback: Playback, context: BuildContext): Promise<VideoTexture> {
  const { assets, report, fps } = context;
  return assets.video(file, { ...playback, fps, locate: () => place.locate("value") }, (message) =>
    report.warn(place, message),
  );
}

/** A video is decoded only when a render needs it. This decodes all that a clip shows, to find damage sooner. */
export function checkVideos(manager: AnimationManager, settings: Settings, root: Place, report: Report): void {
  for (const video of new Set(manager.materials().flatMap((name) => videosIn(manager.materialMaps(name))))) {
    try {
      for (let frame = 0; frame < frameCount(settings); frame++)
        video.digest(video.frameAt(frameTime(frame, settings.fps)));
    } catch (error) {
      report.caught(root, error);
    }
  }
}
