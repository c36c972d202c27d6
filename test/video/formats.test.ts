import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { startJoin } from "../../src/video/join.js";
import { decodeSound, decodeVideo, ffmpegs, wav } from "../support/ffmpeg.js";
import { scratchFolder } from "../support/scratch.js";
import { encodeVideo } from "./support.js";

const PATCHES = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [201, 162, 39],
  [0, 0, 0],
  [255, 255, 255],
];
const SIDE = 16;

/** A row of patches that moves along by one each frame. */
function patches(frame, alphas = [255], extra = 0) {
  const [width, height] = [SIDE * PATCHES.length + extra, SIDE + extra];
  const pixels = Uint8Array.from({ length: 4 * width * height }, (_, index) => {
    const patch = Math.floor(((index >> 2) % width) / SIDE) + frame;
    return [...PATCHES[patch % PATCHES.length], alphas[patch % alphas.length]][index % 4];
  });
  return { width, height, pixels };
}

const encode = (ffmpeg, spec, pictures, name) => encodeVideo(ffmpeg, spec, pictures, { name });

/** The worst error at the middle of any patch. Where nothing is seen, only alpha counts. */
function worstError(decoded, pictures, expected = (pixel) => pixel) {
  const { width, pixels } = pictures[0];
  expect(decoded.length / pixels.length).toBe(pictures.length);
  const errors = pictures.flatMap((picture, frame) =>
    PATCHES.flatMap((_, patch) => {
      const at = 4 * ((SIDE / 2) * width + (patch + 0.5) * SIDE);
      const wanted = expected([...picture.pixels.subarray(at, at + 4)]);
      const differences = wanted.map((value, channel) =>
        Math.abs(value - decoded[frame * pixels.length + at + channel]),
      );
      return wanted[3] === 0 ? differences[3] : differences;
    }),
  );
  return Math.max(...errors);
}

const clip = (count, ...rest) => Array.from({ length: count }, (_, frame) => patches(frame, ...rest));

describe.each(ffmpegs)("%s", (_, ffmpeg) => {
  it("writes an sRGB MP4 with faststart at an exact NTSC rate, whatever its name", async () => {
    const path = await encode(ffmpeg, { format: "mp4", fps: 29.97 }, clip(5), "-i pipe:%03d $(x) 'é'.mp4");
    const { pixels, report } = decodeVideo(path);
    expect(worstError(pixels, clip(5))).toBeLessThanOrEqual(4);
    expect(report).toMatch(/h264.*yuv420p\(tv, bt709\/bt709\/iec61966-2-1\)/);
    const file = readFileSync(path);
    expect(file.indexOf("moov")).toBeLessThan(file.indexOf("mdat"));
    const [timescale, step] = [file.indexOf("mdhd") + 16, file.indexOf("stts") + 16].map((at) => file.readUInt32BE(at));
    expect(timescale / step).toBe(30_000 / 1001);
  });

  it("lays transparent frames over black in an MP4", async () => {
    const pictures = clip(1, [255, 128, 0]);
    const { pixels } = decodeVideo(await encode(ffmpeg, { format: "mp4", alpha: true }, pictures));
    // In linear light, which for colours this bright is a plain power.
    const dimmed = (byte, share) => Math.max(0, (byte + 14.025) * share ** (1 / 2.4) - 14.025);
    const overBlack = ([r, g, b, a]) => [...[r, g, b].map((byte) => dimmed(byte, a / 255)), 255];
    expect(worstError(pixels, pictures, overBlack)).toBeLessThanOrEqual(4);
  });

  it.each([
    ["webm", [255, 128, 0]],
    ["mov", [255, 128, 0]],
    ["gif", [255, 255, 0]],
    ["webm", undefined],
    ["mov", undefined],
    ["gif", undefined],
  ])("keeps colours and an odd size in a .%s with alphas %j", async (format, alphas) => {
    const pictures = clip(3, alphas, 1);
    const path = await encode(ffmpeg, { format, alpha: alphas !== undefined }, pictures);
    const pixels =
      format === "gif" ? await sharp(path, { pages: -1 }).ensureAlpha().raw().toBuffer() : decodeVideo(path).pixels;
    expect(worstError(pixels, pictures)).toBeLessThanOrEqual(5);
  });

  it.each(["webm", "mov"])("tags a .%s as sRGB", async (format) => {
    const { report } = decodeVideo(await encode(ffmpeg, { format }, clip(2)));
    expect(report).toMatch(/bt709\/bt709\/iec61966-2-1/);
  });

  it("keeps a 100 fps GIF's length by dropping frames", async () => {
    const { pixels } = decodeVideo(await encode(ffmpeg, { format: "gif", fps: 100 }, clip(8)));
    expect(pixels.length / patches(0).pixels.length).toBe(4);
  });

  // Half a second of silence, then half a second of tone.
  const sound = wav(1, (time) => (time < 0.5 ? 0 : 0.5 * Math.sin(2 * Math.PI * 440 * time)));
  it.each([
    ["mp4", 2, 13, [0.3, 0.8]],
    ["webm", 0, 6, [0.5, 0.7]],
    ["mov", 7, 12, [0, 0.3]],
    ["mov", 20, 22, [0, 0]],
  ])("fits audio to a .%s of frames %i-%i", async (format, first, last, [from, to]) => {
    const path = join(scratchFolder(), "concat:-a%d.wav");
    writeFileSync(path, sound);
    const count = last - first + 1;
    const samples = decodeSound(
      await encode(
        ffmpeg,
        { format, fps: 10, sounds: [{ file: path }], excerpt: { from: first / 10, to: (last + 1) / 10, duration: 3 } },
        clip(count),
      ),
    );
    expect(Math.abs(samples.length / 48_000 - count / 10)).toBeLessThan(0.03);
    const isLoud = (sample) => Math.abs(sample) > 0.2;
    expect(Math.abs(samples.findIndex(isLoud) / 48_000 - from)).toBeLessThan(0.01);
    expect(Math.abs(samples.findLastIndex(isLoud) / 48_000 - to)).toBeLessThan(0.01);
  });

  it("refuses a sound file that is not one, before any frame", async () => {
    const folder = scratchFolder({ "song.mp3": "not a song" });
    const spec = {
      format: "mp4",
      fps: 24,
      sounds: [{ file: join(folder, "song.mp3") }],
      excerpt: { from: 0, to: 1, duration: 1 },
    };
    const started = startJoin(ffmpeg, spec, join(folder, "film.mp4"), folder);
    await expect(started).rejects.toThrow(InputError);
    await expect(started).rejects.toThrow(/song\.mp3: ffmpeg finds no sound/);
  });

  it("passes on its own words when it fails", async () => {
    await expect(encode(ffmpeg, { format: "mp4" }, clip(3, [255], 1))).rejects.toThrow(/not divisible by 2/);
  });
});
