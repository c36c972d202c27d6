import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { chromiumPath, launchChromium } from "../../bench/support/studio-browser.js";
import { loadScript } from "../../src/script/index.js";
import { mean, renderScene } from "../render/support.js";
import { decodeVideo, ffmpegs } from "../support/ffmpeg.js";
import { scratchFolder } from "../support/scratch.js";
import { available } from "../support/shared.js";
import { encodeVideo } from "./support.js";

const [WIDTH, HEIGHT, MOVING, HELD] = [96, 64, 60, 60];
const SCRIPTS = {
  "a noisy picture": `
    background: { sky: white, ground: grey }
    nodes:
      eye: { camera: { ortho: 2 }, translate: [0, 1, 5], rotate: [-10, 0, 0] }
      floor: { box: { size: [20, 0.1, 20] }, translate: [0, -0.6, 0] }
      ball: { each: { i: 4 }, sphere: { radius: 0.5 }, translate: [= 1.2 * i - 1.8, 0, 0], material: { color: tan } }`,
  "flat text": `
    background: "#14161c"
    nodes:
      eye: { camera: { ortho: 2 }, translate: [0, 0, 5] }
      words: { text: { string: "What is a derivative?\\nThe rate of change", size: 0.45 }, material: { color: white, unlit: true } }`,
};

/** A pan across a wide picture, whose noise changes in each frame, and then a hold. */
async function film(script) {
  const scene = await loadScript(join(scratchFolder({ "a.yaml": script }), "a.yaml"));
  const settings = { ...scene.settings, size: [WIDTH + MOVING, HEIGHT], samples: 4, denoise: false };
  const takes = [];
  for (const seed of [1, 2, 3]) takes.push(await renderScene({ ...scene, settings: { ...settings, seed } }));
  const moving = Array.from({ length: MOVING }, (_, frame) => {
    const { pixels, width } = takes[frame % takes.length];
    const rows = Array.from({ length: HEIGHT }, (_, y) =>
      pixels.subarray(4 * (y * width + frame)).subarray(0, 4 * WIDTH),
    );
    return { width: WIDTH, height: HEIGHT, pixels: Buffer.concat(rows) };
  });
  return [...moving, ...Array(HELD).fill(moving.at(-1))];
}

/** Each frame's root mean square error, in levels. */
function errors(path, pictures) {
  const decoded = decodeVideo(path).pixels;
  return pictures.map(({ pixels }, frame) => {
    let sum = 0;
    for (let at = 0; at < pixels.length; at++) sum += (pixels[at] - decoded[frame * pixels.length + at]) ** 2;
    return Math.sqrt(sum / (0.75 * pixels.length));
  });
}

it.each(Object.keys(SCRIPTS))("adds no jump of error at a join, and no pulse to a hold, in %s", async (name) => {
  const pictures = await film(SCRIPTS[name]);
  for (const [format, ffmpeg] of [
    ["mp4", ffmpegs.at(-1)[1]],
    ["webm", ffmpegs[0][1]],
  ]) {
    const measure = async (lengths) => errors(await encodeVideo(ffmpeg, { format }, pictures, { lengths }), pictures);
    const [uncut, cut] = [await measure([MOVING + HELD]), await measure([30, 30, 35, 25])];
    // The error goes up and down from frame to frame with no join, too.
    const step = (list, frame) => Math.abs(list[frame] - list[frame - 1]);
    const usual = Math.max(...Array.from({ length: MOVING }, (_, frame) => step(uncut, frame + 1)));
    expect(Math.max(step(cut, 30), step(cut, MOVING))).toBeLessThan(1.5 * usual);
    expect(cut[MOVING]).toBeLessThan(cut[MOVING - 1]);
    expect(new Set(cut.slice(MOVING)).size).toBe(1);
    expect(mean(cut)).toBeLessThan(1.05 * mean(uncut));
  }
});

describe.runIf(available("Chromium", chromiumPath !== undefined))("in Chromium", () => {
  it("plays joined videos to the end, and seeks into a hold", async () => {
    const grey = (level) => ({ width: 64, height: 48, pixels: new Uint8Array(4 * 64 * 48).fill(level) });
    const ramp = (from) => Array.from({ length: 10 }, (_, frame) => grey(from + 4 * frame));
    const pictures = [...ramp(20), ...Array(40).fill(grey(128)), ...ramp(180), ...Array(30).fill(grey(240))];
    const browser = await launchChromium();
    try {
      for (const [format, alpha] of [
        ["mp4", false],
        ["webm", false],
        ["webm", true],
      ]) {
        const page = await browser.newPage();
        await page.goto(pathToFileURL(await encodeVideo(ffmpegs[0][1], { format, alpha, fps: 30 }, pictures)).href);
        const seen = await page.evaluate(async () => {
          const video = document.querySelector("video");
          const until = (event) =>
            new Promise((resolve, reject) => Object.assign(video, { [`on${event}`]: resolve, onerror: reject }));
          if (video.readyState < 2) await until("loadeddata");
          video.pause();
          video.currentTime = 1.5;
          await until("seeked");
          Object.assign(video, { currentTime: 0, muted: true, playbackRate: 8 });
          await Promise.all([until("ended"), video.play()]);
          return {
            duration: video.duration,
            frames: video.getVideoPlaybackQuality().totalVideoFrames,
            error: video.error,
          };
        });
        expect(seen.error).toBeNull();
        expect(seen.duration).toBeCloseTo(3, 2);
        expect(seen.frames).toBeGreaterThanOrEqual(pictures.length);
      }
    } finally {
      await browser.close();
    }
  });
});
