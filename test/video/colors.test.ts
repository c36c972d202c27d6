import { describe, expect, it } from "vitest";
import { renderFault } from "../render/faults.js";
import { mean } from "../render/support.js";
import { decodeVideo, ffmpegs } from "../support/ffmpeg.js";
import { encodeVideo } from "./support.js";

const gradient = await renderFault("gradient-banding.yaml");
const [ball, onBlack] = await Promise.all(
  [[], ["background=black"]].map((set) => renderFault("alpha-video-edges.yaml", set)),
);
const worst = (count, errorAt) =>
  Array.from({ length: count }, (_, i) => Math.abs(errorAt(i))).reduce((a, b) => Math.max(a, b));

describe.each(ffmpegs)("%s", (_, ffmpeg) => {
  async function throughVideo(picture, format, alpha) {
    return decodeVideo(await encodeVideo(ffmpeg, { alpha, format }, [picture, picture])).pixels;
  }

  it("keeps each row of a slow gradient within a level, in both frames", async () => {
    const { width, height, linear } = gradient;
    const pixels = await throughVideo(gradient, "mp4", false);
    const error = (at) => pixels[at] - 255 * (1.055 * linear[at % linear.length] ** (1 / 2.4) - 0.055);
    for (const channel of [0, 1, 2]) {
      expect(
        worst(2 * height, (y) => mean(Array.from({ length: width }, (_, x) => error(4 * (y * width + x) + channel)))),
      ).toBeLessThan(1);
    }
  });

  it("leaves a flat colour flat", async () => {
    const flat = await renderFault("background-colour.yaml", ["background=rgb(51 102 204)"], { size: [32, 32] });
    const pixels = await throughVideo(flat, "mp4", false);
    expect(worst(pixels.length, (i) => pixels[i] - flat.pixels[i % 4])).toBeLessThanOrEqual(2);
    expect(worst(pixels.length, (i) => pixels[i] - pixels[i % 4])).toBe(0);
  });

  it("gives a WebM no rim from its clear pixels", async () => {
    const pixels = await throughVideo(ball, "webm", true);
    expect(
      worst(pixels.length, (i) => (i % 4 === 3 ? 0 : ((pixels[i] - [255, 255, 0][i % 4]) * pixels[i | 3]) / 255)),
    ).toBeLessThan(10);
    expect(worst(ball.pixels.length / 4, (i) => pixels[4 * i + 3] - ball.pixels[4 * i + 3])).toBeLessThan(24);
  });

  it("lays blur over black as the renderer would", async () => {
    const [laid, rendered] = [await throughVideo(ball, "mp4", true), await throughVideo(onBlack, "mp4", false)];
    expect(mean(Array.from(laid, (byte, i) => Math.abs(byte - rendered[i])))).toBeLessThan(1.5);
    // Blending the encoded values is out by 86.
    expect(worst(laid.length, (i) => laid[i] - rendered[i])).toBeLessThan(43);
  });
});
