import { writeFile } from "node:fs/promises";
import { joinArguments } from "./ffmpeg-arguments.js";
import { FfmpegProcess } from "./ffmpeg-process.js";
import { setDisposalToBackground } from "./gif-blocks.js";
import { writing } from "./output-files.js";
import { readBack } from "./read-back.js";
import { SegmentStream } from "./segment.js";
import { keepSound } from "./sound-file.js";
import type { VideoSpec } from "./video-spec.js";

export interface Join {
  /** Takes the next segment, and waits while ffmpeg is behind. All must come from encoders with one identity. */
  add(segment: Uint8Array, frameCount: number): Promise<void>;
  /** Resolves only if the file then reads back whole. */
  finish(): Promise<void>;
  /** Ends ffmpeg if it is still running. */
  kill(): Promise<void>;
}

/**
 * Joins segments into the video at `path`, without encoding them again. The sound has been read by the time that this
 * resolves. `scratch` is a folder for working files, which the caller clears.
 */
export async function startJoin(
  ffmpeg: string,
  spec: VideoSpec,
  path: string,
  scratch: string,
  signal?: AbortSignal,
): Promise<Join> {
  const muxer = spec.format === "gif" ? gifFile(spec, path) : await startMuxer(ffmpeg, spec, path, scratch, signal);
  let frames = 0;
  return {
    add(segment: Uint8Array, frameCount: number): Promise<void> {
      frames += frameCount;
      return muxer.add(segment, frameCount);
    },
    async finish(): Promise<void> {
      await muxer.finish();
      await readBack(ffmpeg, spec, { path, frames }, signal);
    },
    kill: () => muxer.kill(),
  };
}

async function startMuxer(
  ffmpeg: string,
  spec: VideoSpec,
  path: string,
  scratch: string,
  signal?: AbortSignal,
): Promise<Join> {
  const audio = spec.audio && { ...spec.audio, path: await keepSound(ffmpeg, spec.audio.path, scratch) };
  const run = new FfmpegProcess(ffmpeg, joinArguments({ ...spec, audio }, path), signal);
  const stream = new SegmentStream(spec);
  return {
    async add(segment: Uint8Array, frameCount: number): Promise<void> {
      for (const bytes of stream.next(segment, frameCount)) await run.write(bytes);
    },
    finish: () => run.finish(),
    kill: () => run.kill(),
  };
}

/** A GIF's one segment is the file. */
function gifFile({ alpha }: VideoSpec, path: string): Join {
  return {
    add: (segment) => writing(path, () => writeFile(path, segment)),
    async finish(): Promise<void> {
      if (alpha) setDisposalToBackground(path);
    },
    kill: async () => {},
  };
}
