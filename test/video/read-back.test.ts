import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readBack } from "../../src/video/read-back.js";
import { ffmpegs } from "../support/ffmpeg.js";
import { encodeVideo } from "./support.js";

const FRAMES = 4;

describe.each(ffmpegs)("%s", (_, ffmpeg) => {
  it.each(["mp4", "webm", "mov", "gif"])("finds a .%s that is cut off, or lacks a frame", async (format) => {
    const spec = { format, fps: 29.97, alpha: false };
    const pictures = Array.from({ length: FRAMES }, (_, frame) => ({
      width: 32,
      height: 32,
      pixels: Uint8Array.from({ length: 4 * 32 * 32 }, (_, i) => i * i * (frame + 1)),
    }));
    const path = await encodeVideo(ffmpeg, spec, pictures);
    await expect(readBack(ffmpeg, spec, { path, frames: FRAMES + 1 })).rejects.toThrow(/only 4 of its 5 frames/);
    const whole = readFileSync(path);
    for (const length of [whole.length - 1, whole.length - 30, whole.length >> 1, 0]) {
      writeFileSync(path, whole.subarray(0, length));
      await expect(readBack(ffmpeg, spec, { path, frames: FRAMES })).rejects.toThrow(/cut off/);
    }
  });
});
