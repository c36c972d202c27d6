import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { afterAll, describe, expect, it, vi } from "vitest";
import { denoiseRadiusOf } from "../../src/film/denoise-window.js";
import { develop } from "../../src/film/develop.js";
import { Film } from "../../src/film/film.js";
import { Engine } from "../../src/render/engine.js";
import { DEFAULT_SETTINGS } from "../../src/scene/settings.js";
import {
  collect,
  expectWithin,
  grey,
  matte,
  mean,
  meanColor,
  render,
  sceneOf,
  withRenderer,
} from "../render/support.js";

const engine = new Engine("kernel", 2);
afterAll(() => engine.close());

const fixture = (name) =>
  new Uint8Array(gunzipSync(readFileSync(new URL(`../fixtures/denoiser/${name}.gz`, import.meta.url)))).buffer;

/** Zeros, but for guides, which say that each pixel took four samples. */
function blank(row, plane) {
  const numbers = new Int16Array(row.fill(0).buffer, row.byteOffset, 2 * row.length);
  for (let i = 3; plane === "guides" && i < numbers.length; i += 8) numbers[i] = 8192;
  return row;
}

/** Develops the middle one of some films, which `fill` is given a row of a plane at a time. */
async function developed(size, count, { usesFilmTiles = false, ...settings }, fill) {
  const films = Array.from({ length: count }, (_, frame) =>
    Film.create(engine.arena, frame, size, ["guides", "motion"]),
  );
  for (const film of films) {
    for (const [name, plane] of Object.entries({ color: film.color, ...film.planes })) {
      for (let y = 0; y < size[1]; y++) fill(blank(plane.row(y), name), name, y, film.frame);
    }
  }
  const film = films[(count - 1) >> 1];
  film.usesFilmTiles = usesFilmTiles;
  const neighbors = new Map(films.filter((each) => each !== film).map((each) => [each.frame - film.frame, each]));
  const picture = await develop(engine, film, {
    settings: { ...DEFAULT_SETTINGS, size, ...settings },
    neighbors,
    linear: true,
  });
  for (const each of films) each.arena.release();
  return picture;
}

describe("the kernel's network", () => {
  it.each(["one", "few", "many", "most"])(
    "agrees with the training code's on the stored input of %s samples",
    async (count) => {
      const stored = fixture(`${count}-input`);
      const [width, height, , samples, , , tiles] = new Int32Array(stored, 0, 7);
      const words = new Uint32Array(stored, 28);
      let at = 0;
      const { linear } = await developed([width, height], 7, { samples, usesFilmTiles: tiles > 0 }, (row) => {
        new Uint32Array(row.buffer, row.byteOffset, row.length).set(words.subarray(at, at + row.length));
        at += row.length;
      });
      const levels = (light) => 255 * Math.sqrt(Math.max(light, 0) + 0.002);
      const misses = new Float32Array(fixture(`${count}-output`)).map((light, i) =>
        Math.abs(levels(light) - levels(linear[4 * Math.floor(i / 3) + (i % 3)])),
      );
      expect(misses.length).toBe(3 * width * height);
      expect(mean(misses)).toBeLessThan(0.05);
      expect(Math.max(...misses)).toBeLessThan(1);
    },
  );

  it.each([Number.NaN, Number.POSITIVE_INFINITY, 3e38, -1])("keeps a sample of %d from spreading", async (bad) => {
    const { linear } = await developed([32, 32], 3, {}, (row, plane, y) => {
      if (plane !== "color") return;
      for (let x = 0; x < 32; x++) row.set(x === 4 && y === 4 ? [bad, bad, bad, 1] : [0.5, 0.5, 0.5, 1], 4 * x);
    });
    expect(linear.every((value) => Number.isFinite(value) && value >= 0)).toBe(true);
    expectWithin([...linear.subarray(4 * (28 * 32 + 28)).subarray(0, 4)], [0.5, 0.5, 0.5, 1], 0.01);
  });

  it.each(["down", "across"])("leaves no seam %s a large picture, between its regions", async (way) => {
    async function middleLine(breadth) {
      const [width, height] = way === "down" ? [breadth, 780] : [780, breadth];
      const { linear } = await developed([width, height], 1, {}, (row, plane, y) => {
        const red = (x) => 0.3 + 0.2 * Math.sin((way === "down" ? y : x) / 9);
        for (let x = 0; plane === "color" && x < width; x++) row.set([red(x), 0.3, 0.1, 1], 4 * x);
      });
      const pixel = (i) => (way === "down" ? i * width + width / 2 : (height / 2) * width + i);
      return Array.from({ length: 780 }, (_, i) => linear[4 * pixel(i)]);
    }
    expectWithin(await middleLine(1296), await middleLine(160), 0.005);
  });
});

describe("where every sample saw one colour", () => {
  const SIZE = [90, 60];
  const GROUND = [0.3, 0.5, 0.2, 1];
  const isPatch = (x, y) => Math.abs(x - 30) < 9 && Math.abs(y - 27) < 6;

  /** A noisy patch on a plain ground. The least `ripple` leaves no part of that plain. */
  async function withPatch(count, ripple, isNoisy = isPatch) {
    const { linear } = await developed(SIZE, count, {}, (row, plane, y, frame) => {
      for (let x = 0; x < SIZE[0]; x++) {
        const noise = isNoisy(x, y, frame) ? 0.2 + 0.15 * Math.sin(x * x + 7 * y * y + 3 * frame) : 0;
        if (plane === "color") row.set([GROUND[0] + noise + ripple * (x & 1), ...GROUND.slice(1)], 4 * x);
        // A pixel whose samples differ has a standard error, as it would in a film.
        if (plane === "guides") new Int16Array(row.buffer, row.byteOffset)[8 * x + 7] = 0.4 * noise * 16384;
      }
    });
    return linear;
  }

  it.each([1, 5])("that colour is kept exactly, and the rest comes out as it would, from %i frames", async (count) => {
    const [passedOver, worked] = [await withPatch(count, 0), await withPatch(count, 1e-4)];
    for (const [x, y] of [
      [0, 0],
      [60, 27],
      [89, 59],
    ]) {
      expect(passedOver.subarray(4 * (y * SIZE[0] + x)).subarray(0, 4)).toEqual(Float32Array.from(GROUND));
    }
    expect(Math.max(...passedOver.map((light, i) => Math.abs(light - worked[i])))).toBeLessThan(0.004);
  });

  it("a faint streak that only the other frames found still shows", async () => {
    const linear = await withPatch(5, 0, (x, y, frame) => frame !== 2 && (x + 3 * y + 7 * frame) % 29 === 0);
    expect(mean(linear.filter((_, i) => i % 4 === 0)) - GROUND[0]).toBeGreaterThan(0.002);
  });
});

describe("the window of frames", () => {
  const nodes = () => ({
    eye: { camera: {}, translate: [0, 2, 5], lookAt: [0, 0, 0] },
    side: { camera: {}, translate: [5, 2, 0], lookAt: [0, 0, 0] },
    floor: { geometry: { type: "plane", size: [9, 9] }, material: matte(grey(0.5)) },
    dome: { geometry: { type: "sphere", radius: 50 }, shadow: "none" },
    sun: { light: { type: "sun", angle: 20 }, rotate: [-60, 0, 0] },
    ball: {
      geometry: { type: "sphere", radius: 1 },
      keys: [
        { at: 0, translate: [-2, 1, 0] },
        { at: 12, translate: [2, 1, 0] },
      ],
    },
  });
  const SETTINGS = { denoise: true, samples: 2, duration: 12, size: [37, 19], bounces: 1 };

  it.each([{ filter: "box" }, { filter: "gaussian" }, { filter: "gaussian", size: [70, 50] }])(
    "gives a frame the same bytes alone, in a range, out of order and on any threads, with %j",
    async (settings) => {
      const scene = sceneOf(nodes(), { ...SETTINGS, ...settings });
      const all = await withRenderer(scene, (renderer) => collect(renderer.frames(Array(12).keys())));
      const some = await withRenderer(scene, (renderer) => collect(renderer.frames([11, 5, 6, 0, 6, 9])), 3);
      for (const { frame, pixels } of some) expect(pixels, `frame ${frame}`).toEqual(all[frame].pixels);
      expect(all[5].pixels).not.toEqual(all[6].pixels);
    },
  );

  /** Counts the films that the threads are asked to trace. */
  async function tracedFor(scene, frames) {
    const run = vi.spyOn(Engine.prototype, "run");
    await withRenderer(scene, (renderer) => collect(renderer.frames(frames)));
    const count = run.mock.calls.filter(([task]) => task === "renderNextTile").length;
    run.mockRestore();
    return count;
  }

  it("traces each frame of a run once, and stops at the clip's ends", async () => {
    const scene = sceneOf(nodes(), SETTINGS);
    expect(await tracedFor(scene, Array(12).keys())).toBe(12);
    expect([await tracedFor(scene, [0]), await tracedFor(scene, [6]), await tracedFor(scene, [10])]).toEqual([3, 5, 4]);
    expect(await tracedFor(sceneOf(nodes(), { ...SETTINGS, denoiseRadius: 0 }), [6])).toBe(1);
    expect(await tracedFor(sceneOf(nodes(), { ...SETTINGS, denoiseRadius: 3 }), [6])).toBe(7);
  });

  it("stops at a cut, and where the camera jumps", async () => {
    const cut = sceneOf(nodes(), SETTINGS);
    cut.manager.setCuts([
      { at: 0, camera: "eye" },
      { at: 6, camera: "side" },
    ]);
    const keys = [0, 6].map((at) => ({ at, translate: [at, 2, 5], ease: "step" }));
    const jump = sceneOf({ ...nodes(), eye: { camera: {}, keys } }, SETTINGS);
    for (const scene of [cut, jump]) expect([await tracedFor(scene, [5]), await tracedFor(scene, [7])]).toEqual([3, 4]);
  });

  it("is shorter for large pictures, but not for many samples", () => {
    const radius = (size, samples = 4) => denoiseRadiusOf({ ...DEFAULT_SETTINGS, denoiseRadius: 3, size, samples });
    expect([radius([1280, 720]), radius([1920, 1080]), radius([3840, 2160]), radius([8192, 8192])]).toEqual([
      3, 2, 1, 0,
    ]);
    expect([16, 64, 128, 256].map((samples) => radius([640, 360], samples))).toEqual([3, 3, 3, 3]);
  });

  const SIZES = [
    [1, 1],
    [37, 19],
    [3, 70],
  ];
  it.each(SIZES.flatMap((size) => ["box", "gaussian"].map((filter) => [size, filter])))(
    "makes a picture of %j from a one-frame clip, and from a longer one, with the %s filter",
    async (size, filter) => {
      const truth = await render(nodes(), { ...SETTINGS, size, filter, denoise: false, samples: 256 });
      for (const duration of [1, 12]) {
        const picture = await render(nodes(), { ...SETTINGS, size, filter, duration, samples: 32 });
        expectWithin(mean(meanColor(picture)), mean(meanColor(truth)), size[0] === 1 ? 0.2 : 0.03);
      }
    },
  );
});
