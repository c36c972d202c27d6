import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeEach, vi } from "vitest";
import { bundledFfmpeg } from "../../support/ffmpeg.js";

/** Videos are shared by the tests of a file. */
export const folder = mkdtempSync(join(tmpdir(), "keyray-test-"));
afterAll(() => rmSync(folder, { recursive: true }));
// The system's ffmpeg takes twenty times as long to start, so only the tests that name it use it.
beforeEach(() => void vi.stubEnv("FFMPEG_BIN", bundledFfmpeg));

export const H264 = "-c:v libx264 -pix_fmt yuv420p -crf 4";
export const SIDE = 32;

/** Encodes frames of `colorAt(frame, x, y)`, which gives RGB or RGBA. */
export function record(name, options, count, colorAt, { rate = 30, size = [SIDE, SIDE] } = {}) {
  const [width, height] = size;
  const input = Buffer.alloc(4 * width * height * count, 255);
  for (let at = 0; at < input.length / 4; at++) {
    input.set(colorAt(Math.floor(at / (width * height)), at % width, Math.floor(at / width) % height), 4 * at);
  }
  const source = `-v error -y -f rawvideo -pix_fmt rgba -s ${width}x${height} -framerate ${rate} -i -`;
  const args = [...`${source} -sws_flags accurate_rnd ${options}`.split(" ").filter(Boolean), join(folder, name)];
  execFileSync(bundledFfmpeg, args, { input, stdio: ["pipe", "ignore", "pipe"] });
  return join(folder, name);
}

export function remux(path, name, before, after = "") {
  const args = ["-v", "error", ...before.split(" "), "-i", path, "-c", "copy", ...after.split(" "), join(folder, name)];
  execFileSync(bundledFfmpeg, args.filter(Boolean));
  return join(folder, name);
}

/** A frame's number is its two digits in base 16, as the greys of its left and right halves. */
export const numbered = (frame, x) => Array(3).fill(8 + 16 * (x < SIDE / 2 ? frame >> 4 : frame & 15));

export const texelAt = ({ width, height, data, pixels = data }, u, v) => {
  const at = 4 * (Math.floor(v * height) * width + Math.floor(u * width));
  return [...pixels.subarray(at, at + 4)];
};

export const numberOf = (image) => 16 * (texelAt(image, 0.25, 0.5)[1] >> 4) + (texelAt(image, 0.75, 0.5)[1] >> 4);
