import { join } from "node:path";
import { expect, it } from "vitest";
import { Renderer, renderClip } from "../../dist/index.js";
import { openEncoder } from "../../dist/video/encoder.js";
import { readSegment } from "../../dist/video/segment.js";
import { decodeVideo, ffmpegs } from "../support/ffmpeg.js";
import { scratchFolder } from "../support/scratch.js";
import { blank, box, sceneOf } from "./support.js";

it.each(["mp4", "mov"])("a .%s shows each frame's own overlay, through motion and holds", async (format) => {
  const steps = "= 0.5 * (min(t, 4) + clamp(t - 32, 0, 1) + clamp(t - 36, 0, 3))";
  const scene = await sceneOf(`a: ${box(-4, -2, -2, 2, `translate: ["${steps}", 0, 0]`)}`, "background: '#202020'");
  scene.settings.duration = 40;
  const path = join(scratchFolder(), `film.${format}`);
  await renderClip(scene, path, { threads: 1 });
  const decoded = decodeVideo(path).pixels;
  const renderer = await Renderer.create(scene, { threads: 1 });
  for await (const { frame, pixels } of renderer.frames(Array(40).keys())) {
    const error = pixels.reduce(
      (most, level, i) => Math.max(most, Math.abs(level - decoded[frame * pixels.length + i])),
      0,
    );
    expect(error, `frame ${frame}`).toBeLessThan(30);
  }
  await renderer.close();
});

it.each(ffmpegs)("flat segments have the parameter sets of the others, with %s", async (_, ffmpeg) => {
  const spec = { format: "mp4", size: [32, 32], fps: 30, alpha: false };
  const encoder = openEncoder(ffmpeg, spec);
  async function parameterSets(isFlat) {
    const writer = encoder.startSegment(2, scratchFolder(), undefined, isFlat);
    for (const level of [0, 99]) await writer.write(blank([level, 0, 0, 255], spec.size).pixels);
    const { header } = readSegment(spec, await writer.finish());
    const at = header.indexOf("avcC") - 4;
    return header.toString("hex", at, at + header.readUInt32BE(at));
  }
  expect(await parameterSets(true)).toBe(await parameterSets(false));
});
