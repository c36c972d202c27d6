import type { Scene } from "../anim/scene-settings.js";
import { InputError } from "../base/errors.js";
import { Cache } from "../cache/cache.js";
import { type RendererOptions, SharedEngine } from "../render/shared-engine.js";
import type { RenderStats } from "../render/stats.js";
import { type ClipPlan, planClip } from "./clip-plan.js";
import { DarknessWatch } from "./darkness.js";
import { deliver } from "./delivery.js";
import type { Destination } from "./destination.js";
import { EntryStore } from "./entry-store.js";
import type { FrameRange } from "./frame-range.js";
import { imageFiles } from "./image-files.js";
import { OutdatedFrames } from "./outdated-frames.js";
import { type Forecast, type Progress, ProgressCounter } from "./progress.js";
import { qualityOf } from "./quality.js";
import { stretchesOf } from "./stretches.js";
import { UnfinishedRender } from "./unfinished-render.js";
import { startVideoFile } from "./video-file.js";

export interface RenderClipOptions extends RendererOptions {
  /** By default the whole clip, or frame 0 for a single image. */
  frames?: FrameRange;
  /** The ffmpeg to try first. */
  ffmpeg?: string;
  /** A Redis URL. The frames are rendered by the workers that listen there. */
  farm?: string;
  /** A folder for the cache. Without one, nothing is kept once the render has finished. */
  cache?: string;
  /** Uses the frames of an unfinished render of this output, though the scene or keyray has changed since. */
  resumeAnyway?: boolean;
  signal?: AbortSignal;
  /** Called once before rendering, and after each new frame. */
  onProgress?(progress: Progress): void;
  /** Called just before `onProgress`, once there is a new frame to judge by. */
  onForecast?(forecast: Forecast): void;
  /** Hears of a size that had to change, a farm with no workers, and the like. */
  onWarning?(message: string): void;
}

export interface ClipResult {
  frames: number;
  reused: number;
  /** The frames for which rays were traced. The others were held, or came from the cache or an unfinished render. */
  traced: number;
  size: readonly [width: number, height: number];
  /** With `stats`, for the frames that this process rendered. */
  stats?: RenderStats;
}

/**
 * Renders to a video (.mp4, .webm, .mov, .gif), an image (.png, .exr) or a sequence (DIR/%04d.png).
 * If an earlier render to this output was cut short, it carries on from there.
 */
export async function renderClip(scene: Scene, output: string, options: RenderClipOptions = {}): Promise<ClipResult> {
  const cache = cacheOf(options);
  try {
    return await renderWithCache(cache, scene, output, options);
  } finally {
    await cache?.trim();
  }
}

/** As `renderClip`, with a cache that may serve many renders, and that the caller trims after the last. */
export async function renderWithCache(
  cache: Cache | undefined,
  scene: Scene,
  output: string,
  options: RenderClipOptions = {},
): Promise<ClipResult> {
  const { signal, onWarning: warn = () => {} } = options;
  signal?.throwIfAborted();
  const plan = planClip(scene, output, options.frames, warn);
  const engine = new SharedEngine(options);
  const target = { ...plan, quality: qualityOf(plan.settings) };
  const unfinished = await UnfinishedRender.open(target, { signal, warn });
  try {
    const outdated = await OutdatedFrames.open(unfinished, { ...target, resumeAnyway: options.resumeAnyway, warn });
    const store = new EntryStore(unfinished, cache);
    const counts = await deliverAll(scene, plan, { engine, store, outdated }, options);
    await unfinished.clear(outdated.spared);
    const stats = options.stats && engine.isStarted ? engine.stats() : undefined;
    await engine.close();
    engine.recycle();
    return { frames: plan.frames.length, ...counts, size: plan.settings.size, stats };
  } catch (error) {
    signal?.throwIfAborted(); // An abort kills ffmpeg, whose death is then no news.
    throw error;
  } finally {
    await engine.close();
    await unfinished.close();
  }
}

/** `stats` is asked for in order to count rays, so it takes no frames from the cache. */
export function cacheOf({ cache, stats, onWarning }: RenderClipOptions): Cache | undefined {
  if (cache !== undefined && (typeof cache !== "string" || cache === "")) {
    throw new InputError("cache must be the path of a folder.");
  }
  return cache === undefined || stats ? undefined : new Cache(cache, onWarning);
}

async function deliverAll(
  scene: Scene,
  plan: ClipPlan,
  { engine, store, outdated }: { engine: SharedEngine; store: EntryStore; outdated: OutdatedFrames },
  options: RenderClipOptions,
): Promise<Pick<ClipResult, "reused" | "traced">> {
  const { output } = plan;
  const { ffmpeg, farm, onWarning: warn = () => {} } = options;
  const exit = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, exit.signal]) : exit.signal;
  const progress = new ProgressCounter(output, plan.frames.length, options);
  const darkness = new DarknessWatch(plan.frames.length);
  const destination: Destination =
    output.kind === "video"
      ? await startVideoFile(plan, output.format, { store, ffmpeg, signal, warn })
      : imageFiles(plan, output.format, { store, spared: outdated.spared, warn });
  try {
    for await (const stretch of stretchesOf(scene, plan, { engine, store, progress, farm, signal, warn })) {
      await deliver(stretch, { destination, store, outdated, progress, darkness, signal });
    }
    progress.start();
    darkness.report(warn);
    await destination.finish();
    return progress.result;
  } finally {
    await destination.close();
    exit.abort();
  }
}
