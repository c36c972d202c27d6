import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { writing } from "../../src/base/file-errors.js";
import { exactRate } from "../../src/scene/timing.js";
import { openEncoder } from "../../src/video/encoder.js";
import { startJoin } from "../../src/video/join.js";
import { decodeSound, decodeVideo, ffmpegs, wav } from "../support/ffmpeg.js";
import { scratchFolder } from "../support/scratch.js";
import { encodeSegment, encodeVideo } from "./support.js";

/** A soft ramp whose red says which frame it is. */
function numbered(frame, width = 48, height = 32) {
  const pixel = (at) => [20 + 8 * frame, 100 + (at % width), 60, at < width ? 128 : 255];
  return { width, height, pixels: Uint8Array.from({ length: 4 * width * height }, (_, i) => pixel(i >> 2)[i % 4]) };
}
const PICTURES = Array.from({ length: 26 }, (_, frame) => numbered(frame));
const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
const held = (frame, count) => Array(count).fill(frame);

/** What another ffmpeg than the writer makes of the file: its complaints, and each frame's time and checksum. */
function decodings(path, writer) {
  const others = ffmpegs.filter(([, ffmpeg]) => ffmpeg !== writer || ffmpegs.length === 1);
  return others.map(([, ffmpeg]) => {
    const args = ["-v", "warning", "-err_detect", "aggressive+explode", "-copyts", "-i", path];
    const { stdout, stderr } = spawnSync(ffmpeg, [
      ...args,
      ..."-an -enc_time_base 1:1000000000 -f framecrc -".split(" "),
    ]);
    const [, top, bottom] = String(stdout).match(/#tb 0: (\d+)\/(\d+)/) ?? [];
    const rows = Array.from(String(stdout).matchAll(/^0,.*/gm), ([row]) => row.split(/, */));
    return {
      complaints: String(stderr),
      times: rows.map((row) => (row[2] * top) / bottom),
      sums: rows.map((row) => row[5]),
    };
  });
}

/** The count of runs of equal durations in an MP4, and the length of the first. */
function sampleDurations(path) {
  const file = readFileSync(path);
  return [8, 12].map((offset) => file.readUInt32BE(file.indexOf("stts") + offset));
}

describe.each(ffmpegs)("%s", (_, ffmpeg) => {
  it.each([
    ["mp4", 29.97, false],
    ["mp4", 10 * Math.PI, false],
    ["mp4", 0.7, false],
    ["webm", 29.97, true],
    ["webm", 24, false],
    ["mov", 23.7, true],
  ])("joins a .%s at %d fps from time 0, at a constant rate, with exact holds", async (format, fps, alpha) => {
    const parts = [held(0, 3), range(1, 13), held(13, 70), held(13, 5), [14], range(15, 26)];
    if (fps > 25) parts.shift();
    const order = parts.flat();
    const pictures = order.map((frame) => PICTURES[frame]);
    const lengths = parts.map(({ length }) => length);
    const path = await encodeVideo(ffmpeg, { format, fps, alpha }, pictures, { lengths });
    const [frames, seconds] = exactRate(fps);
    for (const { complaints, times, sums } of decodings(path, ffmpeg)) {
      expect(complaints).toBe("");
      expect(times).toHaveLength(order.length);
      const drift = Math.max(...times.map((time, frame) => Math.abs(time - (frame * seconds) / frames)));
      // WebM counts in milliseconds.
      expect(drift).toBeLessThan(format === "webm" ? 0.000501 : 1e-9);
      expect(new Set(sums.filter((_, frame) => order[frame] === 13)).size).toBe(1);
    }
    if (format !== "webm") expect(sampleDurations(path)).toEqual([1, order.length]);
    const { pixels } = decodeVideo(path);
    const size = PICTURES[0].pixels.length;
    expect(order.map((_, frame) => Math.round((pixels[frame * size + size / 2 + 96] - 20) / 8) + 0)).toEqual(order);
    if (alpha) expect(order.every((_, frame) => Math.abs(pixels[frame * size + 99] - 128) < 12)).toBe(true);
  });

  it.each([[[1]], [[2]], [[1, 2]]])("keeps the last frame of a film as short as %j", async (lengths) => {
    const pictures = lengths.flatMap((count, frame) => held(PICTURES[frame], count));
    const path = await encodeVideo(ffmpeg, { format: "mp4" }, pictures, { lengths });
    expect(sampleDurations(path)).toEqual([1, pictures.length]);
  });

  it("repeats a frame of H.264 at any size", async () => {
    for (const [width, height] of [
      [2, 2],
      [18, 16],
      [330, 50],
      [1280, 720],
    ]) {
      const picture = { width, height, pixels: new Uint8Array(4 * width * height).fill(90).fill(200, 4 * width) };
      const path = await encodeVideo(ffmpeg, { format: "mp4" }, held(picture, 3));
      for (const { complaints, sums } of decodings(path, ffmpeg))
        expect([complaints, ...sums]).toEqual(["", ...held(sums[0], 3)]);
    }
  });

  it.each(["mp4", "webm", "mov"])(
    "gives a .%s segment the same bytes again, and refuses one cut off",
    async (format) => {
      const [spec, scratch] = [{ format, fps: 24, alpha: false, size: [48, 32] }, scratchFolder()];
      const encoder = openEncoder(ffmpeg, spec);
      const frames = [0, 0, 1, 1].map((frame) => PICTURES[frame].pixels);
      const segment = await encodeSegment(encoder, frames);
      expect(
        await encodeSegment(
          encoder,
          frames.map((pixels) => pixels.slice()),
        ),
      ).toEqual(segment);
      const video = await startJoin(ffmpeg, spec, join(scratch, "film"), scratch);
      for (const length of [segment.length - 1, segment.length >> 1, 0]) {
        await expect(video.add(segment.subarray(0, length), 4)).rejects.toThrow(/cut off/);
      }
      await expect(video.add(segment, 5)).rejects.toThrow(/has 4 frames/);
      await video.kill();
    },
  );

  it.runIf(existsSync("/dev/full"))("names the video when the disk is full", async () => {
    const [spec, scratch] = [{ format: "webm", fps: 24, alpha: false, size: [48, 32] }, scratchFolder()];
    const path = join(scratch, "film.webm");
    symlinkSync("/dev/full", path);
    const segment = await encodeSegment(openEncoder(ffmpeg, spec), [PICTURES[0].pixels]);
    const video = await startJoin(ffmpeg, spec, path, scratch);
    await expect(video.add(segment, 1).then(video.finish)).rejects.toThrow(`${path}: cannot write this: no space left`);
  });

  it("keeps the sound that the file had at the start", async () => {
    const scratch = scratchFolder();
    const [sound, path] = [join(scratchFolder(), "voice.wav"), join(scratch, "film.mp4")];
    writeFileSync(
      sound,
      wav(1, (time) => 0.5 * Math.sin(2000 * time)),
    );
    const spec = {
      format: "mp4",
      fps: 24,
      alpha: false,
      size: [48, 32],
      sounds: [{ file: sound }],
      excerpt: { from: 0, to: 1, duration: 1 },
    };
    const video = await startJoin(ffmpeg, spec, path, scratch);
    writeFileSync(sound, "");
    await video.add(await encodeSegment(openEncoder(ffmpeg, spec), held(PICTURES[0].pixels, 24)), 24);
    await video.finish();
    expect(Math.max(...decodeSound(path).subarray(40_000, 41_000))).toBeCloseTo(0.49, 1);
  });
});

it("names an encoder by all that decides its bytes", () => {
  const spec = { format: "mp4", fps: 24, alpha: false, size: [48, 32] };
  const changes = [{}, { fps: 25 }, { alpha: true }, { size: [32, 48] }, { format: "mov" }, { format: "gif" }];
  const identity = (change) => openEncoder("ffmpeg", { ...spec, ...change }).identity;
  expect(new Set(changes.map(identity)).size).toBe(changes.length);
  expect(identity({ sounds: [{ file: "a.wav" }] })).toBe(identity({}));
});

it("names the file when a write is refused", async () => {
  const path = join(scratchFolder(), "none", "file");
  await expect(writing(path, async () => readFileSync(path))).rejects.toThrow(
    `${path}: cannot write this: no such file`,
  );
});
