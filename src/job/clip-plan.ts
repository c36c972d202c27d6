import { type Soundtrack, soundtrackOf } from "../anim/film-soundtrack.js";
import { resolveSettings, type Scene } from "../anim/scene-settings.js";
import type { Settings } from "../scene/settings.js";
import { frameCount } from "../scene/timing.js";
import { fitFormat } from "../video/fit-format.js";
import { framePath, type Output, outputError, parseOutput } from "../video/output.js";
import { checkRange, type FrameRange, framesIn } from "./frame-range.js";
import { refuseToOverwrite } from "./provenance.js";

/** What a render will make, settled before any of it is made. */
export interface ClipPlan {
  output: Output;
  settings: Settings;
  soundtrack: Soundtrack;
  range: FrameRange;
  frames: number[];
}

export function planClip(
  scene: Scene,
  path: string,
  wanted: FrameRange | undefined,
  warn: (message: string) => void,
): ClipPlan {
  const output = parseOutput(path);
  const given = resolveSettings(scene);
  const soundtrack = soundtrackOf(scene, given);
  const settings = fitFormat(given, output, warn, soundtrack);
  if (output.format === "exr" && (scene.overlay ?? scene.within?.film.overlay)?.nodes().length) {
    warn("An .exr file holds the scene's linear light, so the overlay is left out. Render a .png to have it.");
  } else if (output.format === "exr" && scene.scenes) {
    warn("An .exr file holds linear light, so any overlays of the film's scenes are left out.");
  }
  const range = wanted ?? [0, output.kind === "still" ? 0 : frameCount(settings) - 1];
  checkRange(range, settings);
  const frames = framesIn(range);
  if (output.kind === "still" && frames.length > 1) {
    throw outputError(path, `this holds one frame, not ${frames.length}. Name a sequence: DIR/%04d.${output.format}.`);
  }
  const files = output.kind === "sequence" ? frames.map((frame) => framePath(output, frame)) : [path];
  refuseToOverwrite(scene.manager, soundtrack, files);
  return { output, settings, soundtrack, range, frames };
}
