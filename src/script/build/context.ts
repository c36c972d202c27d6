import type { AnimationManager } from "../../anim/manager.js";
import type { Timing } from "../../anim/types.js";
import type { AssetLibrary } from "../../assets/index.js";
import type { FileSource } from "../../base/files.js";
import type { ContentSources } from "../../content/sources.js";
import type { Settings } from "../../scene/settings.js";
import type { Report } from "../report.js";
import { type Time, toSeconds } from "../time.js";

/** What every step from checked data to a scene needs. */
export interface BuildContext {
  manager: AnimationManager;
  /** Whether `manager` is that of the overlay. */
  isOverlay?: boolean;
  files: FileSource;
  assets: AssetLibrary;
  sources: ContentSources;
  report: Report;
  /** The one to try first. */
  ffmpeg?: string;
  /** For times that are given in frames. */
  fps: number;
  /** The picture's, in pixels. */
  size: Settings["size"];
}

export function timingOf({ repeat, delay }: Pick<Timing, "repeat"> & { delay?: Time }, fps: number): Timing {
  const timing: Timing = {};
  if (repeat !== undefined) timing.repeat = repeat;
  if (delay !== undefined) timing.delay = toSeconds(delay, fps);
  return timing;
}
