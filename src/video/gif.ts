import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { appendFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { writing } from "../base/file-errors.js";
import { fileInput } from "../media/arguments.js";
import { FfmpegProcess } from "../media/ffmpeg-process.js";
import { gifArguments, paletteArguments } from "./ffmpeg-arguments.js";
import { encodePng } from "./png.js";
import type { PictureSpec, SegmentWriter } from "./video-spec.js";

/**
 * The palette is known only after the last frame. In one pass ffmpeg would hold them all in memory until then, so they
 * wait on disk for a second pass, as PNG files.
 */
export function startGif(ffmpeg: string, spec: PictureSpec, scratch: string, signal?: AbortSignal): SegmentWriter {
  const [width, height] = spec.size;
  const name = randomUUID();
  const [palette, spool] = [`${name}.palette`, `${name}.frames`].map((file) => join(scratch, file));
  const clear = async (): Promise<void> => {
    for (const file of [palette, spool]) await rm(file, { force: true });
  };
  let pass = new FfmpegProcess(ffmpeg, paletteArguments(spec), signal, { keepsOutput: true });
  let last: { pixels: Uint8Array; png: Uint8Array } | undefined;
  return {
    async write(pixels: Uint8Array): Promise<void> {
      const png = last?.pixels === pixels ? last.png : await encodePng({ frame: 0, width, height, pixels }, spec.alpha);
      last = { pixels, png };
      await writing(spool, () => appendFile(spool, png));
      await pass.write(png);
    },
    async finish(): Promise<Uint8Array> {
      await pass.finish();
      await writing(palette, () => writeFile(palette, pass.output));
      pass = new FfmpegProcess(ffmpeg, gifArguments(spec, fileInput(palette)), signal, { keepsOutput: true });
      for await (const bytes of createReadStream(spool)) await pass.write(bytes);
      await pass.finish();
      await clear();
      return pass.output;
    },
    async kill(): Promise<void> {
      await pass.kill();
      await clear();
    },
  };
}
