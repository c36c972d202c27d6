import { readdirSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { bake, exportScene, loadScript, relight, renderClip, renderFrame } from "../../../dist/index.js";
import { ownCache } from "../../cache/support.js";
import { bundledFfmpeg } from "../../support/ffmpeg.js";
import { filesIn, startKeyray } from "../../support/keyray.js";
import { hasRedis, startRedis } from "../../support/redis.js";
import { scratchFolder } from "../../support/scratch.js";
import { folder, H264, numbered, numberOf, record, texelAt } from "./support.js";

const file = record("numbers.mp4", `${H264} -g 20`, 90, numbered);
const PLAYBACK = { video: file, from: 1, speed: 2 };
const wanted = (frame) => Math.floor(30 + (frame * 60) / 24);
const eye = { camera: { ortho: 2 }, translate: [0, 0, 3] };
const screen = (material) => ({ box: { size: [2, 2, 0.1] }, material });
const glowing = (emissionTexture) => screen({ color: "black", specular: 0, emissionTexture });

const load = (script) =>
  loadScript(join(folder, "s.yaml"), {
    script: {
      size: [16, 16],
      duration: "8f",
      background: "black",
      lighting: "none",
      render: { tonemap: "none" },
      ...script,
    },
  });

async function framesOf(scene, options, output = scratchFolder()) {
  const { traced } = await renderClip(scene, join(output, "%02d.png"), { threads: 1, ...options });
  const read = async (name) => ({
    width: 16,
    height: 16,
    data: await sharp(join(output, name)).ensureAlpha().raw().toBuffer(),
  });
  return { traced, output, images: await Promise.all(readdirSync(output).sort().map(read)) };
}

describe.each([
  ["emissionTexture", { nodes: { eye, screen: glowing(PLAYBACK) } }],
  ["image, which is an unlit texture", { nodes: { eye, screen: { image: { ...PLAYBACK, height: 2 } } } }],
  ["image in the overlay", { overlay: { screen: { image: { ...PLAYBACK, fit: "cover" } } } }],
])("a video as %s", (_, script) => {
  it("shows its current frame within two levels, in a range and alone", async () => {
    const { images } = await framesOf(await load(script), { frames: [2, 7] });
    expect(images.map(numberOf)).toEqual([2, 3, 4, 5, 6, 7].map(wanted));
    for (const [index, image] of images.entries()) {
      expect(Math.abs(texelAt(image, 0.75, 0.5)[0] - numbered(wanted(index + 2), 31)[0])).toBeLessThanOrEqual(2);
    }
    const { pixels } = await renderFrame(await load(script), { frame: 5, threads: 1 });
    expect(Buffer.compare(pixels, images[3].data)).toBe(0);
  });
});

it.runIf(hasRedis())("a farm shows the same frames", async () => {
  const [redis, scene] = [await startRedis(), await load({ nodes: { eye, screen: glowing(PLAYBACK) } })];
  startKeyray(["worker", "--farm", redis.url, "--threads", "1", "--cache", scratchFolder()], {
    env: { FFMPEG_BIN: bundledFfmpeg },
  });
  const [farm, local] = [await framesOf(scene, { farm: redis.url }), await framesOf(scene)];
  expect(farm.images.map(numberOf)).toEqual([0, 1, 2, 3, 4, 5, 6, 7].map(wanted));
  expect(filesIn(farm.output)).toEqual(filesIn(local.output));
});

it("the denoiser takes nothing from a video's other frames, directly or through glass", async () => {
  const material = { color: "white", transmission: 1, roughness: 0 };
  const glass = { box: { size: [2, 3, 0.1] }, translate: [1, 0, 1], material };
  // The screen is lit by a sky, so it has noise that other frames would lessen.
  async function middleFrame(others) {
    const texture = record(`${others}.mov`, "-c:v png", 5, (frame) => Array(3).fill(frame === 2 ? 120 : others), {
      rate: 24,
    });
    const nodes = { eye, glass, screen: screen({ color: "white", texture }) };
    const scene = await load({ nodes, background: { sky: "white", ground: "black" } });
    return (await renderFrame(scene, { frame: 2, threads: 1 })).pixels;
  }
  expect(Buffer.compare(await middleFrame(117), await middleFrame(123))).toBe(0);
});

it("a screen lights the table in its frame's colour", async () => {
  const colors = record("colors.mov", "-c:v png", 8, (frame) => (frame < 4 ? [255, 0, 0] : [0, 0, 255]), { rate: 24 });
  const nodes = {
    eye: { camera: { ortho: 0.5 }, translate: [0, 3, 0.8], rotate: [-90, 0, 0] },
    table: { plane: { size: 9 }, translate: [0, -1, 0] },
    screen: glowing(colors),
  };
  const { images } = await framesOf(await load({ nodes }), { frames: [3, 4] });
  const [before, after] = images.map((image) => texelAt(image, 0.5, 0.5));
  expect([before[0] > 80, before[2] < 10, after[0] < 10, after[2] > 80], `${before} ${after}`).toEqual([
    true,
    true,
    true,
    true,
  ]);
});

it("where a video stands still, the cache sees a hold", async () => {
  const pausing = (last) =>
    record("pausing.mp4", "-c:v libx264 -qp 0", 30, (frame, x) => numbered(frame < 29 ? Math.min(frame, 2) : last, x), {
      rate: 24,
    });
  const cache = ownCache();
  const render = async (last) =>
    framesOf(await load({ duration: "30f", nodes: { eye, screen: glowing(pausing(last)) } }), { cache });
  const [first, second] = [await render(3), await render(9)];
  // Two frames on each side of a change draw on it, and the hold is one picture.
  expect([first.traced, second.traced]).toEqual([4 + 1 + 3, 3]);
  expect(second.images.map(numberOf)).toEqual([0, 1, ...Array(27).fill(2), 9]);
});

it("a shot is relit with another frame, and an export says that it has only one", async () => {
  const sceneAt = (from) => load({ nodes: { eye, screen: glowing({ video: file, from }) } });
  const shot = await bake(await sceneAt(0), { threads: 1 });
  expect(numberOf((await relight(shot, await sceneAt(2), { threads: 1 })).picture)).toBe(60);
  const { warnings } = await exportScene(await sceneAt(0), join(scratchFolder(), "a.glb"));
  expect(JSON.stringify(warnings)).toMatch(/glTF has no video/);
});
