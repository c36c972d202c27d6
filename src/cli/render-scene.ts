import type { AcceleratorName } from "../accel/accelerators.js";
import { counted } from "../base/wording.js";
import type { FrameRange } from "../job/frame-range.js";
import type { Forecast } from "../job/progress.js";
import { type ClipResult, type RenderClipOptions, renderClip } from "../job/render-clip.js";
import { formatStats } from "../render/stats.js";
import type { LoadedScene } from "../script/loaded-scene.js";
import { frameAt } from "./at.js";
import type { CacheFlags, SceneFlags } from "./flags.js";
import { forecaster } from "./forecast.js";
import { garbageCollector } from "./memory.js";
import { formatDuration, printSummary, progressDisplay } from "./progress.js";

export interface RenderFlags extends SceneFlags, CacheFlags {
  output?: string;
  frame?: number;
  at?: string;
  frames?: FrameRange;
  sheet?: number;
  each?: string;
  threads?: number;
  accel?: AcceleratorName;
  mailboxes?: boolean;
  ffmpeg?: string;
  farm?: string;
  resumeAnyway?: boolean;
  stats?: boolean;
  json?: boolean;
  quiet?: boolean;
}

export function framesOf(scene: LoadedScene, flags: RenderFlags): FrameRange | undefined {
  const frame = flags.at === undefined ? flags.frame : frameAt(flags.at, scene);
  return frame === undefined ? flags.frames : [frame, frame];
}

/** Its summary counts the time from `started`, in seconds since the process did. */
export async function renderShowingProgress(
  scene: LoadedScene,
  output: string,
  flags: RenderFlags,
  { frames, cache, signal }: RenderClipOptions,
  started = 0,
  render = renderClip,
): Promise<ClipResult> {
  const { at, threads, accel, mailboxes, ffmpeg, farm, stats, quiet } = flags;
  const display = quiet ? undefined : await progressDisplay(process.stderr);
  const collectGarbage = garbageCollector();
  const announce = display && forecaster(output, display.say);
  let done = 0;
  let forecast: Forecast | undefined;
  let result: ClipResult;
  try {
    result = await render(scene, output, {
      ...{ frames, threads, accel, mailboxes, ffmpeg, farm, stats, signal },
      cache,
      resumeAnyway: flags.resumeAnyway,
      onForecast(latest): void {
        forecast = latest;
        announce?.(latest);
      },
      onProgress(progress): void {
        done = progress.done;
        display?.update(progress, forecast);
        if (done > progress.reused && done < progress.total) collectGarbage();
      },
      onWarning: (message) => (display?.say ?? console.error)(`warning: ${message}`),
    });
  } catch (error) {
    if (done > 0) display?.say(`Stopped with ${counted(done, "frame")} kept. The same command carries on from there.`);
    throw error;
  } finally {
    display?.stop();
  }
  const summary = [
    at === undefined ? counted(result.frames, "frame") : `frame ${frames?.[0]}`,
    result.size.join("x"),
    formatDuration(process.uptime() - started),
  ];
  if (result.traced + result.reused < result.frames) summary.push(`${result.traced} traced`);
  printSummary({ output, frames: result.frames, traced: result.traced }, summary, flags, started);
  if (result.stats) (flags.json ? console.error : console.log)(formatStats(result.stats));
  return result;
}
