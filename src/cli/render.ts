import { parse } from "node:path";
import type { AcceleratorName } from "../accel/accelerators.js";
import { counted } from "../base/wording.js";
import type { FrameRange } from "../job/frame-range.js";
import type { Forecast } from "../job/progress.js";
import { type ClipResult, renderClip } from "../job/render-clip.js";
import { formatStats } from "../render/stats.js";
import { startSpareWorkers } from "../render/workers.js";
import { frameAt } from "./at.js";
import { cacheFolderOf } from "./cache-folder.js";
import type { CacheFlags, SceneFlags } from "./flags.js";
import { forecaster } from "./forecast.js";
import { interruptibly } from "./interrupt.js";
import { loadScene } from "./load-scene.js";
import { garbageCollector } from "./memory.js";
import { formatDuration, printSummary, progressDisplay } from "./progress.js";

export interface RenderFlags extends SceneFlags, CacheFlags {
  output?: string;
  frame?: number;
  at?: string;
  frames?: FrameRange;
  sheet?: number;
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

export async function renderCommand(file: string, flags: RenderFlags): Promise<void> {
  if (flags.sheet !== undefined) return (await import("./sheet.js")).sheetCommand(file, flags.sheet, flags);
  const { at, threads, accel, mailboxes, ffmpeg, farm, stats, quiet } = flags;
  const { output = `${parse(file).name}.${at === undefined ? "mp4" : "png"}` } = flags;
  if (farm === undefined) startSpareWorkers(threads);
  const scene = await loadScene(file, flags);
  const frame = at === undefined ? flags.frame : frameAt(at, scene);
  const frames: FrameRange | undefined = frame === undefined ? flags.frames : [frame, frame];
  if (flags.frame !== undefined && flags.output === undefined) {
    console.error(`warning: ${output} will be a video of one frame. For a picture, add -o ${parse(file).name}.png.`);
  }
  const display = quiet ? undefined : await progressDisplay(process.stderr);
  const collectGarbage = garbageCollector();
  const announce = display && forecaster(output, display.say);
  let done = 0;
  let forecast: Forecast | undefined;
  let result: ClipResult;
  try {
    result = await interruptibly((signal) =>
      renderClip(scene, output, {
        ...{ frames, threads, accel, mailboxes, ffmpeg, farm, stats, signal },
        cache: cacheFolderOf(flags),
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
      }),
    );
  } catch (error) {
    if (done > 0) display?.say(`Stopped with ${counted(done, "frame")} kept. The same command carries on from there.`);
    throw error;
  } finally {
    display?.stop();
  }
  const summary = [
    at === undefined ? counted(result.frames, "frame") : `frame ${frame}`,
    result.size.join("x"),
    formatDuration(process.uptime()),
  ];
  if (result.traced + result.reused < result.frames) summary.push(`${result.traced} traced`);
  printSummary({ output, frames: result.frames, traced: result.traced }, summary, flags);
  if (result.stats) (flags.json ? console.error : console.log)(formatStats(result.stats));
}
