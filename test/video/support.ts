import { createHash } from "node:crypto";
import { join } from "node:path";
import { cutSegments } from "../../src/video/cut-segments.js";
import { openEncoder } from "../../src/video/encoder.js";
import { startJoin } from "../../src/video/join.js";
import { scratchFolder } from "../support/scratch.js";

export function fail(warning) {
  throw new Error(`A warning was not expected: ${warning}`);
}

export async function encodeSegment(encoder, frames, scratch = scratchFolder()) {
  const writer = encoder.startSegment(frames.length, scratch);
  for (const pixels of frames) await writer.write(pixels);
  return writer.finish();
}

/** Cuts, encodes and joins, as a render does. `lengths` gives the cuts instead. */
export async function encodeVideo(
  ffmpeg,
  given,
  pictures,
  { name = `film.${given.format}`, lengths, warn = fail } = {},
) {
  const spec = { fps: 24, alpha: false, size: [pictures[0].width, pictures[0].height], ...given };
  spec.excerpt ??= { from: 0, to: pictures.length / spec.fps, duration: pictures.length / spec.fps };
  const scratch = scratchFolder();
  const path = join(scratch, name);
  const digests = new Map([...new Set(pictures)].map((p) => [p, createHash("md5").update(p.pixels).digest("hex")]));
  const names = pictures.map((picture) => digests.get(picture));
  const counts = lengths ?? cutSegments(names, [...names.keys()], spec).map(({ count }) => count);
  const encoder = openEncoder(ffmpeg, spec);
  const video = await startJoin(ffmpeg, spec, path, scratch, undefined, warn);
  const made = new Map();
  try {
    let first = 0;
    for (const count of counts) {
      const key = names.slice(first, first + count).join();
      const frames = pictures.slice(first, first + count).map(({ pixels }) => pixels);
      if (!made.has(key)) made.set(key, await encodeSegment(encoder, frames, scratch));
      await video.add(made.get(key), count);
      first += count;
    }
    await video.finish();
  } finally {
    await video.kill();
  }
  return path;
}
