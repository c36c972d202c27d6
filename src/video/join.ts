import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { writing } from "../base/file-errors.js";
import { FfmpegProcess } from "../media/ffmpeg-process.js";
import { setDisposalToBackground } from "../media/gif-blocks.js";
import { joinArguments } from "./ffmpeg-arguments.js";
import { readBack } from "./read-back.js";
import { SegmentStream } from "./segment.js";
import { prepareSideTracks } from "./side-tracks.js";
import type { VideoSpec } from "./video-spec.js";

export interface Join {
  /** The sound is mixed while frames are made. This rejects as soon as that fails, and so do `add` and `finish`. */
  ready: Promise<unknown>;
  /** Takes the next segment, and waits while ffmpeg is behind. All must come from encoders with one identity. */
  add(segment: Uint8Array, frameCount: number): Promise<void>;
  /** Resolves only if the file then reads back whole. */
  finish(): Promise<void>;
  /** Ends ffmpeg if it is still running. */
  kill(): Promise<void>;
}

interface JoinOptions {
  scratch: string;
  signal?: AbortSignal;
  warn(message: string): void;
}

/**
 * Joins segments into the video at `path`, without encoding them again. Every sound file has been read by the time that
 * this resolves. `scratch` is a folder for working files. `warn` hears of a mix that would clip, and the like.
 */
export async function startJoin(
  ffmpeg: string,
  spec: VideoSpec,
  path: string,
  scratch: string,
  signal: AbortSignal | undefined,
  warn: (message: string) => void,
): Promise<Join> {
  const options = { scratch, signal, warn };
  const muxer = spec.format === "gif" ? gifFile(spec, path, options) : await startMuxer(ffmpeg, spec, path, options);
  let frames = 0;
  return {
    ...muxer,
    add(segment: Uint8Array, frameCount: number): Promise<void> {
      frames += frameCount;
      return muxer.add(segment, frameCount);
    },
    async finish(): Promise<void> {
      await muxer.finish();
      await readBack(ffmpeg, spec, { path, frames }, signal);
    },
  };
}

async function startMuxer(ffmpeg: string, spec: VideoSpec, path: string, options: JoinOptions): Promise<Join> {
  const { scratch, warn } = options;
  const stop = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, stop.signal]) : stop.signal;
  const folder = await writing(scratch, () => mkdtemp(join(scratch, "tracks-")));
  const clear = (): Promise<void> => rm(folder, { recursive: true, force: true });
  const makeTracks = await prepareSideTracks(spec, folder, { ffmpeg, signal, warn }).catch(async (error) => {
    await clear();
    throw error;
  });
  const ready = makeTracks().then((tracks) => new FfmpegProcess(ffmpeg, joinArguments(spec, tracks, path), signal));
  const started = ready.catch(() => undefined);
  const stream = new SegmentStream(spec);
  return {
    ready,
    async add(segment: Uint8Array, frameCount: number): Promise<void> {
      const run = await ready;
      for (const bytes of stream.next(segment, frameCount)) await run.write(bytes).finally(() => run.checkDisk(path));
    },
    async finish(): Promise<void> {
      const run = await ready;
      await run.finish().finally(() => run.checkDisk(path));
      await clear();
    },
    async kill(): Promise<void> {
      stop.abort();
      await (await started)?.kill();
      await clear();
    },
  };
}

/** A GIF's one segment is the file. */
function gifFile({ alpha, subtitles }: VideoSpec, path: string, { warn }: JoinOptions): Join {
  if (subtitles?.length) warn("A GIF has no subtitles, so they are left out. Captions are drawn in its frames.");
  return {
    ready: Promise.resolve(),
    add: (segment) => writing(path, () => writeFile(path, segment)),
    async finish(): Promise<void> {
      if (alpha) setDisposalToBackground(path);
    },
    kill: async () => {},
  };
}
