import type { Scene } from "../anim/scene-settings.js";
import type { RendererOptions } from "../render/renderer.js";
import type { RenderStats } from "../render/stats.js";
import type { VideoWriter } from "../video/video-writer.js";
import { type ClipPlan, planClip } from "./clip-plan.js";
import type { FrameRange } from "./frame-range.js";
import type { FrameRequest, FrameSource } from "./frame-source.js";
import { FrameStore } from "./frame-store.js";
import { localFrames } from "./local-frames.js";
import { provenanceOf } from "./provenance.js";
import { reusableFrames } from "./resume.js";
import { startVideoFile } from "./video-file.js";

export interface Progress {
  /** Finished frames, the reused ones among them. */
  done: number;
  total: number;
  /** Frames that an earlier, unfinished run had left. */
  reused: number;
}

export interface RenderClipOptions extends RendererOptions {
  /** By default the whole clip, or frame 0 for a single image. */
  frames?: FrameRange;
  /** The ffmpeg to try first. */
  ffmpeg?: string;
  /** A Redis URL. The frames are rendered by the workers that listen there. */
  farm?: string;
  /** Uses the frames of an unfinished render of this output, though the scene or keyray has changed since. */
  resumeAnyway?: boolean;
  signal?: AbortSignal;
  /** Called once before rendering, and after each new frame. */
  onProgress?(progress: Progress): void;
  /** Hears of a size that had to change, a farm with no workers, and the like. */
  onWarning?(message: string): void;
}

export interface ClipResult {
  frames: number;
  reused: number;
  size: readonly [width: number, height: number];
  /** With `stats`, for the frames that this process rendered. */
  stats?: RenderStats;
}

/**
 * Renders to a video (.mp4, .webm, .mov, .gif), an image (.png, .exr) or a sequence (DIR/%04d.png).
 * If an earlier render of the same script and settings to this output was cut short, it carries on from there.
 */
export async function renderClip(scene: Scene, output: string, options: RenderClipOptions = {}): Promise<ClipResult> {
  const { ffmpeg, signal, onWarning: warn = () => {} } = options;
  signal?.throwIfAborted();
  const plan = planClip(scene, output, options.frames, warn);
  const store = await FrameStore.open(plan.output, plan.range, plan.key, { signal, warn });
  let video: VideoWriter | undefined;
  try {
    video = await startVideoFile(plan, { scratch: store.scratch, ffmpeg, signal, warn });
    const result = await deliverFrames(scene, plan, { store, video }, options);
    await video?.finish();
    await store.clear();
    return result;
  } catch (error) {
    signal?.throwIfAborted(); // An abort kills ffmpeg, whose death is then no news.
    throw error;
  } finally {
    await video?.kill();
    await store.close();
  }
}

/** Takes each frame in turn, from the store or newly rendered, to the store and the video. */
async function deliverFrames(
  { manager }: Scene,
  plan: ClipPlan,
  { store, video }: { store: FrameStore; video?: VideoWriter },
  options: RenderClipOptions,
): Promise<ClipResult> {
  const { settings, frames, format } = plan;
  const exit = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, exit.signal]) : exit.signal;
  const { resumeAnyway, onWarning: warn = () => {} } = options;
  const finished = await reusableFrames(store, plan, { resumeAnyway, signal, warn });
  const missing = frames.filter((frame) => !finished.has(frame));
  const progress = { done: finished.size, total: frames.length, reused: finished.size };
  options.onProgress?.({ ...progress });

  const source = newFrames({ scene: { manager, settings }, frames: missing, format, signal }, plan, options);
  // Always one request ahead, so that rendering goes on while we write, and while kept frames are encoded again.
  let nextFrame = deferRejection(source.next());
  try {
    for (const frame of frames) {
      signal.throwIfAborted();
      if (finished.has(frame)) {
        if (video) await video.write(await store.read(frame));
        continue;
      }
      // A farm's frames may come early. They wait in the store.
      for (let isEarly = true; isEarly; ) {
        signal.throwIfAborted();
        const { done, value } = await nextFrame;
        if (done) throw new Error(`Frame ${frame} was never rendered.`);
        nextFrame = deferRejection(source.next());
        if (!provenanceOf(manager)) store.stopCheckpointing();
        isEarly = value.frame !== frame;
        await store.save(value.frame, value.image, { isEarly });
        if (isEarly) finished.add(value.frame);
        else await video?.write(value.image);
        progress.done++;
        options.onProgress?.({ ...progress });
      }
    }
    const end = await nextFrame;
    return {
      frames: frames.length,
      reused: progress.reused,
      size: settings.size,
      stats: end.done ? end.value : undefined,
    };
  } finally {
    exit.abort();
    await source.return(undefined);
  }
}

async function* newFrames(request: FrameRequest, plan: ClipPlan, options: RenderClipOptions): FrameSource {
  const { threads, accel, mailboxes, stats, farm, onWarning: warn = () => {} } = options;
  if (request.frames.length === 0) return undefined;
  if (farm === undefined) return yield* localFrames(request, { threads, accel, mailboxes, stats }, warn);
  const { farmFrames } = await import("./farm/submitter.js");
  return yield* farmFrames(request, { url: farm, plan, accel, mailboxes, warn });
}

/** A failure surfaces when the promise is awaited, which may be late or never. */
function deferRejection<Value>(promise: Promise<Value>): Promise<Value> {
  promise.catch(() => {});
  return promise;
}
