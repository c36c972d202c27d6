import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { encodePng } from "../../src/video/png.js";
import { readBack } from "../../src/video/read-back.js";
import { startVideo } from "../../src/video/video-writer.js";
import { ffmpegs } from "../support/ffmpeg.js";
import { scratchFolder } from "../support/scratch.js";

const FRAMES = 4;

describe.each(ffmpegs)("%s", (_, ffmpeg) => {
  it.each(["mp4", "webm", "mov", "gif"])("finds a .%s that is cut off, or lacks a frame", async (format) => {
    const [spec, path] = [{ format, fps: 29.97, alpha: false }, join(scratchFolder(), `film.${format}`)];
    const writer = await startVideo(ffmpeg, spec, path);
    for (let frame = 0; frame < FRAMES; frame++) {
      const pixels = Uint8Array.from({ length: 4 * 32 * 32 }, (_, i) => i * i * (frame + 1));
      await writer.write(await encodePng({ width: 32, height: 32, pixels }, false));
    }
    await writer.finish();
    await expect(readBack(ffmpeg, spec, { path, frames: FRAMES + 1 })).rejects.toThrow(/only 4 of its 5 frames/);
    const whole = readFileSync(path);
    for (const length of [whole.length - 1, whole.length - 30, whole.length >> 1, 0]) {
      writeFileSync(path, whole.subarray(0, length));
      await expect(readBack(ffmpeg, spec, { path, frames: FRAMES })).rejects.toThrow(/cut off/);
    }
  });
});
