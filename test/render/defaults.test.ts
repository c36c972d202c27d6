import { existsSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { frameCount } from "../../src/scene/timing.js";
import { loadScript } from "../../src/script/index.js";
import { load } from "../script/support.js";
import { hasShared, sharedPath } from "../support/shared.js";
import { boxFaces, meshOf } from "./irradiance.js";
import {
  channelOf,
  collect,
  glowing,
  going,
  grey,
  matte,
  mean,
  meanColor,
  misplaced,
  pixelOf,
  render,
  renderScene,
  sceneOf,
  sum,
  withRenderer,
} from "./support.js";

const CLEAR = { background: { transparent: true }, size: [64, 40], samples: 16 };
const ball = (fields) => ({ geometry: { type: "sphere", radius: 1 }, ...fields });

/** The empty share of the picture to the left, to the right, above and below all that it shows. */
function marginsOf(picture) {
  const { width, height } = picture;
  const covered = [...channelOf(picture, 3).entries()].filter(([, alpha]) => alpha > 0).map(([i]) => i);
  const sides = (places, size) => [Math.min(...places) / size, (size - 1 - Math.max(...places)) / size];
  return [
    ...sides(
      covered.map((i) => i % width),
      width,
    ),
    ...sides(
      covered.map((i) => Math.floor(i / width)),
      height,
    ),
  ];
}

function expectFramed(picture) {
  const [left, right, top, bottom] = marginsOf(picture);
  expect(Math.min(left, right, top, bottom)).toBeGreaterThan(0.02);
  expect(Math.min(left + right, top + bottom)).toBeLessThan(0.2);
  expect(Math.max(Math.abs(left - right), Math.abs(top - bottom))).toBeLessThan(0.08);
}

describe("the default camera", () => {
  test.each([1e-4, 1, 1e5])("frames a ball of radius %d far from the origin", async (scale) => {
    expectFramed(await render({ a: ball({ scale, translate: [9 * scale, -5 * scale, 0] }) }, CLEAR));
  });

  test.each([[[128, 48]], [[48, 128]]])("holds the whole motion in a picture of %j", async (size) => {
    const arm = {
      keys: going({ rotate: [0, 0, 0] }, { rotate: [0, 0, 360] }),
      children: { a: ball({ translate: [2, 0, 0] }) },
    };
    const settings = { ...CLEAR, size, samples: 1, fps: 30 };
    const frames = Array.from({ length: 30 }, (_, frame) => frame);
    const pictures = await withRenderer(sceneOf({ arm }, settings), (each) =>
      collect(each.frames(frames, { linear: true })),
    );
    const whole = {
      ...pictures[0],
      linear: pictures[0].linear.map((_, i) => sum(pictures.map(({ linear }) => linear[i]))),
    };
    expectFramed(whole);
  });

  test("does not stand back for a floor", async () => {
    const floor = { geometry: { type: "plane", size: [99, 99] }, translate: [0, -1, 0], material: { opacity: 0 } };
    expectFramed(await render({ a: ball(), floor }, CLEAR));
  });

  test("keeps the far edge of a wide floor out of the picture", async () => {
    const floor = { geometry: { type: "plane", size: [100, 100] } };
    const a = ball({ scale: 0.5, keys: going({ translate: [-3, 3, 0] }, { translate: [3, 0.5, 0] }) });
    expect(Math.min(...channelOf(await render({ a, floor }, { ...CLEAR, size: [64, 36] }), 3))).toBe(1);
  });

  test("looks into a room through its missing wall", async () => {
    const inward = (face) => {
      const [a, b, c] = face;
      const across = (i, j) => (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
      return a[0] * across(1, 2) + a[1] * across(2, 0) + a[2] * across(0, 1) < 0 ? face : face.toReversed();
    };
    const walls = boxFaces(1, 1, 1).filter((face) => face.some(([x]) => x > 0));
    const nodes = {
      room: { geometry: meshOf(walls.map(inward)), material: matte([0, 0, 0]) },
      a: ball({ scale: 0.3, material: glowing() }),
    };
    expect(pixelOf(await render(nodes, CLEAR), 32, 20)).toEqual([1, 1, 1, 1]);
  });
});

describe("the default rig", () => {
  const levelWith = async (nodes, background) =>
    meanColor(
      await render(
        { a: ball({ material: matte() }), ...nodes },
        { ...CLEAR, background: { transparent: true, ...background } },
      ),
    )[0];

  test("shines only where there is no light, no strong glow and no background", async () => {
    const sky = await levelWith({ dark: { light: { type: "point", intensity: 0 } } });
    expect(await levelWith({})).toBeGreaterThan(1.5 * sky);
    const withCore = (level) => levelWith({ core: ball({ scale: 0.5, material: glowing(grey(level)) }) });
    expect(await withCore(10)).toBeCloseTo(sky, 2);
    expect(await withCore(0.1)).toBeGreaterThan(1.5 * sky);
    expect(await levelWith({}, { color: [0, 0, 0] })).toBe(0);
  });

  test("leaves no speckles on plain shapes: no pixel depends much on the seed", async () => {
    const scene = await load(`nodes:
      floor: {plane: {size: 100}}
      ball: {sphere: {}, translate: [-1.3, 0.5, 0], material: {color: steelblue}}
      cube: {box: {}, translate: [0, 0.5, 0]}
      hat: {cone: {}, translate: [1.3, 0.5, 0], material: {color: tomato}}`);
    const settings = { ...scene.settings, size: [96, 54], denoise: false, samples: 128 };
    const seeded = (seed) => renderScene({ ...scene, settings: { ...settings, seed } });
    const [one, other] = [(await seeded(0)).pixels, (await seeded(1)).pixels];
    expect(Math.max(...one.map((value, i) => Math.abs(value - other[i])))).toBeLessThan(32);
  });
});

describe.runIf(hasShared())("with no script", () => {
  const folder = sharedPath("models");
  const models = existsSync(folder)
    ? readdirSync(folder, { recursive: true }).filter((name) => /\.(obj|gltf|glb)$/.test(name))
    : [];

  async function midClip(name, settings, options) {
    const scene = await loadScript(`${folder}/${name}`, options);
    return renderScene(
      { ...scene, settings: { ...scene.settings, ...CLEAR, ...settings } },
      Math.floor(0.4 * frameCount(scene.settings)),
    );
  }

  test.each(models)("%s is in view and lit", async (name) => {
    // The denoiser spreads a trace of alpha over two pixels or so, which is the whole margin of so small a picture.
    const picture = await midClip(name, { samples: 4, denoise: false });
    const coverage = mean(channelOf(picture, 3));
    const brightness = Math.max(...meanColor(picture)) / coverage;
    expect(Math.min(...marginsOf(picture))).toBeGreaterThan(0);
    expect(coverage).toBeGreaterThan(0.03);
    expect(brightness).toBeGreaterThan(0.1);
    expect(brightness).toBeLessThan(1.1);
  });

  test("the running fox is blurred", async () => {
    const outline = async (settings) =>
      channelOf(await midClip("Fox.glb", { samples: 64, ...settings }, { clip: "Run" }), 3);
    const sharp = { shutter: { angle: 0, offset: 0 } };
    const [blurred, still, again] = [await outline(), await outline(sharp), await outline({ ...sharp, seed: 1 })];
    expect(misplaced(blurred, still)).toBeGreaterThan(2 * misplaced(again, still));
  });
});
