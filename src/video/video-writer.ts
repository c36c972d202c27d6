import { createReadStream } from "node:fs";
import { appendFile } from "node:fs/promises";
import { FfmpegProcess } from "../media/ffmpeg-process.js";
import { checkSound } from "../sound/measure.js";
import { setDisposalToBackground } from "./gif-blocks.js";
import { readBack } from "./read-back.js";
import { gifArguments, paletteArguments, type VideoSpec, videoArguments } from "./video-writer-arguments.js";

export interface VideoWriter {
  /** Takes the next frame as a PNG file's bytes, and waits while ffmpeg is behind. */
  write(png: Uint8Array): Promise<void>;
  /** Resolves only if the file then reads back whole. */
  finish(): Promise<void>;
  /** Ends ffmpeg if it is still running. */
  kill(): Promise<void>;
}

/** `path` should be in a scratch folder: a GIF leaves working files beside it. */
export async function startVideo(
  ffmpeg: string,
  spec: VideoSpec,
  path: string,
  signal?: AbortSignal,
): Promise<VideoWriter> {
  const encoder = await startEncoder(ffmpeg, spec, path, signal);
  let frames = 0;
  return {
    write(png: Uint8Array): Promise<void> {
      frames++;
      return encoder.write(png);
    },
    async finish(): Promise<void> {
      await encoder.finish();
      await readBack(ffmpeg, spec, { path, frames }, signal);
    },
    kill: () => encoder.kill(),
  };
}

async function startEncoder(ffmpeg: string, spec: VideoSpec, path: string, signal?: AbortSignal): Promise<VideoWriter> {
  if (spec.format === "gif") return startGif(ffmpeg, spec, path, signal);
  if (spec.audio) await checkSound(ffmpeg, spec.audio.path);
  return new FfmpegProcess(ffmpeg, videoArguments(spec.format, spec, path), signal);
}

/** The palette is known only after the last frame. In one pass ffmpeg would hold them all in memory until then. */
function startGif(ffmpeg: string, spec: VideoSpec, path: string, signal?: AbortSignal): VideoWriter {
  const [palette, spool] = [`${path}.palette`, `${path}.frames`];
  let pass = new FfmpegProcess(ffmpeg, paletteArguments(spec, palette), signal);
  return {
    async write(png: Uint8Array): Promise<void> {
      await appendFile(spool, png);
      await pass.write(png);
    },
    async finish(): Promise<void> {
      await pass.finish();
      pass = new FfmpegProcess(ffmpeg, gifArguments(spec, palette, path), signal);
      for await (const bytes of createReadStream(spool)) await pass.write(bytes);
      await pass.finish();
      if (spec.alpha) setDisposalToBackground(path);
    },
    kill: () => pass.kill(),
  };
}
