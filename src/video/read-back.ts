// ffmpeg exits with 0 when the disk fills as it writes a trailer, so a video counts as written only once it has been read.
import { type FileHandle, open } from "node:fs/promises";
import { boxSize } from "../media/boxes.js";
import { FfmpegError, FfmpegProcess } from "../media/ffmpeg-process.js";
import { checkGifBlocks } from "../media/gif-blocks.js";
import { MAX_GIF_FPS, readBackArguments } from "./ffmpeg-arguments.js";
import { elementAt } from "./matroska.js";
import type { PictureSpec } from "./video-spec.js";

/** Throws unless the file's container is whole, and it decodes without a fault to all the `frames` that were written. */
export async function readBack(
  ffmpeg: string,
  spec: Pick<PictureSpec, "format" | "fps">,
  { path, frames }: { path: string; frames: number },
  signal?: AbortSignal,
): Promise<void> {
  if (spec.format === "gif") checkGifBlocks(path);
  else await checkContainer(path, spec.format === "webm" ? ebmlElementSize : boxSize);
  const decoder = new FfmpegProcess(ffmpeg, readBackArguments(path, spec.fps), signal);
  await decoder.finish();
  if (decoder.stderr) throw new FfmpegError("ffmpeg wrote a video that is damaged", decoder.stderr, true);
  const decoded = Number([...decoder.stdout.matchAll(/^frame=(\d+)/gm)].at(-1)?.[1] ?? 0);
  const kept = spec.format === "gif" ? Math.min(1, MAX_GIF_FPS / spec.fps) : 1;
  const expected = Math.max(1, Math.floor(frames * kept));
  if (decoded < expected) throw new Error(`ffmpeg wrote a video that has only ${decoded} of its ${expected} frames.`);
}

/** The sizes of the outermost parts must add up to the file's. A muxer fills them in last. */
async function checkContainer(path: string, sizeOf: (header: Buffer) => number): Promise<void> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    let end = 0;
    while (end < size) end += sizeOf(await headerAt(file, end)) || Number.POSITIVE_INFINITY;
    if (end !== size || size === 0) throw new Error("ffmpeg wrote a video that is cut off. Is the disk full?");
  } finally {
    await file.close();
  }
}

async function headerAt(file: FileHandle, position: number): Promise<Buffer> {
  return (await file.read(Buffer.alloc(16), 0, 16, position)).buffer;
}

function ebmlElementSize(header: Buffer): number {
  if (header[0] === 0 || header[4] === 0) return 0;
  const { start, size } = elementAt(header, 0);
  return size === undefined ? 0 : start + size;
}
