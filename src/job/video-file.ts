import { open } from "node:fs/promises";
import { join } from "node:path";
import { encodersFor } from "../video/ffmpeg-arguments.js";
import { findFfmpeg } from "../video/find-ffmpeg.js";
import { replaceFile } from "../video/replace-file.js";
import { hasAlpha } from "../video/still.js";
import { startVideo, type VideoWriter } from "../video/video-writer.js";
import type { ClipPlan } from "./clip-plan.js";

interface VideoFileOptions {
  scratch: string;
  ffmpeg?: string;
  signal?: AbortSignal;
  warn(message: string): void;
}

/** The plan's video, if it has one. It grows in the scratch folder and takes the output's name only when whole. */
export async function startVideoFile(plan: ClipPlan, options: VideoFileOptions): Promise<VideoWriter | undefined> {
  const { output, settings, range } = plan;
  if (output.kind !== "video") return undefined;
  const audio = settings.audio ? { path: settings.audio, first: range[0], last: range[1] } : undefined;
  const spec = { format: output.format, fps: settings.fps, alpha: hasAlpha(settings), audio };
  const ffmpeg = await findFfmpeg(options.ffmpeg, options.warn, encodersFor(spec));
  const partial = join(options.scratch, `partial.${output.format}`);
  const writer = await startVideo(ffmpeg, spec, partial, options.signal);
  return {
    write: (png) => writer.write(png),
    kill: () => writer.kill(),
    async finish(): Promise<void> {
      await writer.finish();
      await flush(partial);
      await replaceFile(partial, output.path, options.warn);
    },
  };
}

/** The kept frames are about to go, so the video must survive a power cut. */
async function flush(path: string): Promise<void> {
  const file = await open(path, "r+");
  try {
    await file.sync();
  } finally {
    await file.close();
  }
}
