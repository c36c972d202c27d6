// The samples of a film that will be denoised, before it is.

import { readFileSync } from "node:fs";
import { afterAll, describe, expect, it } from "vitest";
import { resolveSettings } from "../../src/anim/scene-settings.js";
import { Engine } from "../../src/render/engine.js";
import { Renderer } from "../../src/render/renderer.js";
import { frameShutterOf } from "../../src/render/stage/frame-description.js";
import { SceneDescription } from "../../src/render/stage/scene-description.js";
import { StagedScene } from "../../src/render/stage/staged-scene.js";
import { Window } from "../../src/render/stage/window.js";
import { traceFilm } from "../../src/render/trace-film.js";
import { average, card, expectWithin, flatView, glowing, grey, matte, mean, sceneOf } from "./support.js";

const engine = new Engine("kernel", 2);
afterAll(() => engine.close());

const SIDE = 48;
const CLIP = { duration: 7, size: [SIDE, SIDE], denoise: true, filter: "box", background: { color: grey(0) } };
const lane = (values, index) => Array.from(values.filter((_, i) => i % 4 === index));

async function filmOf(
  nodes,
  { maxSamples, ...changes },
  frame = 3,
  planes = ["mapFeatures", "bounceLight", "bounceWeight"],
) {
  const scene = sceneOf(nodes, { ...CLIP, ...changes });
  const settings = resolveSettings(scene);
  const staged = StagedScene.create(engine.arena, new SceneDescription(scene.manager, settings));
  const window = Window.create(staged, [frameShutterOf(frame, settings)]);
  const film = traceFilm(engine, window, { frame, index: 0, settings, planes, maxSamples });
  await engine.idle();
  const found = {
    red: lane(film.color.read(), 0),
    alpha: lane(film.color.read(), 3),
    planes: { albedoPass: film.planes.albedoPass?.read(), normalPass: film.planes.normalPass?.read() },
    errors: Array.from(new Int16Array(film.planes.guides?.read().buffer).filter((_, i) => i % 8 === 7)),
    whole: lane(film.planes.bounceLight.read(), 3),
    counts: lane(film.planes.bounceWeight.read(), 3),
    features: new Int16Array(film.planes.mapFeatures?.read().buffer),
  };
  for (const { arena } of [film, window, staged]) arena.release();
  return found;
}

const keys = [0, 7].map((at) => ({ at, translate: [0.2 * (at - 3), 0.5, 0] }));
const BALL = {
  eye: { camera: { fov: 40 }, translate: [0, 3, 5], lookAt: [0, 0.5, 0] },
  floor: { geometry: { type: "plane", size: [30, 30] }, material: matte(grey(0.6)) },
  sun: { light: { type: "sun", intensity: 3 }, translate: [0, 3, 4], lookAt: [0, 0, 0] },
  ball: { geometry: { type: "sphere", radius: 0.5 }, material: matte([0.7, 0.1, 0.1]), keys },
};

it("gives a plain floor few samples, and the edge of a moving ball many", async () => {
  const { counts } = await filmOf(BALL, { samples: 4 });
  expect(mean(counts.slice(-4 * SIDE))).toBeLessThan(3);
  expect(Math.max(...counts)).toBeGreaterThan(12);
  expect(Math.min(...counts)).toBe(2);
});

it("gives no pixel more samples than it is allowed, nor fewer than its first", async () => {
  const most = async (maxSamples) => Math.max(...(await filmOf(BALL, { samples: 4, maxSamples })).counts);
  expect([await most(7), await most(1)]).toEqual([7, 2]);
});

it.each(["box", "gaussian"])(
  "takes the counts that its network gives in floats, with the %s filter",
  async (filter) => {
    const file = readFileSync(new URL("../../src/render/sampling-map.bin", import.meta.url));
    function layerAt(at, inputs) {
      const [count, outputs, , isLinear] = [0, 4, 8, 12].map((offset) => file.readInt32LE(at + offset));
      const values = Array.from({ length: outputs }, (_, output) => {
        const [group, slot] = [at + 16 + (output >> 3) * (32 + 16 * count), 4 * (output & 7)];
        const weight = (i) => file.readInt16LE(group + 32 * (1 + (i >> 1)) + slot + 2 * (i & 1)) / 2 ** 12;
        const sum = inputs.reduce(
          (total, input, i) => total + input * weight(i),
          file.readInt32LE(group + slot) / 2 ** 22,
        );
        return isLinear || sum > 0 ? sum : sum / 8;
      });
      return isLinear ? values : layerAt(at + 16 + outputs * (4 + 2 * count), values);
    }
    const { features, whole, counts } = await filmOf(BALL, { samples: 2, filter });
    const misses = counts.flatMap((count, pixel) => {
      const powers = layerAt(
        0,
        Array.from(features.subarray(32 * pixel, 32 * pixel + 32), (value) => value / 1024),
      );
      const taken = [whole[pixel] - 2, count - whole[pixel]];
      return count === 96 ? [] : taken.map((each, i) => Math.abs(each - 2 * Math.exp(powers[i])) - 0.02 * each);
    });
    expect(Math.max(...misses)).toBeLessThan(0.52);
  },
);

it.each([{ samples: 1 }, { samples: 4 }, { samples: 4, filter: "gaussian" }])(
  "adds no bias to wires that most first samples miss, with %j",
  async (settings) => {
    const [width, pixel] = [0.012, 4 / SIDE];
    const wire = (i) => [
      `wire${i}`,
      { ...card(width, 9, glowing(grey(1))), translate: [0.31 * i - 1.7, 0, 0], rotate: [0, 0, 3] },
    ];
    const nodes = { eye: flatView(4), ...Object.fromEntries(Array.from({ length: 12 }, (_, i) => wire(i))) };
    const films = [];
    for (let seed = 0; seed < 40; seed++)
      films.push(mean((await filmOf(nodes, { ...settings, seed, bounces: 0 })).red));
    expectWithin(mean(films), (12 * width) / Math.cos(Math.PI / 60) / pixel / SIDE, 0.03);
  },
);

it("follows a moving wire past the stretches that its first samples miss", async () => {
  const [width, pixel] = [0.02, 4 / SIDE];
  const keys = [0, 7].map((at) => ({ at, translate: [0.01 * at + 0.3, 0, 0] }));
  const nodes = { eye: flatView(4), wire: { ...card(width, 9, glowing(grey(1))), rotate: [0, 0, 3], keys } };
  const rows = [];
  for (let seed = 0; seed < 40; seed++) {
    const { red } = await filmOf(nodes, { samples: 4, seed, bounces: 0 });
    for (let y = 0; y < SIDE; y++) rows.push(SIDE * mean(red.slice(y * SIDE, (y + 1) * SIDE)));
  }
  // Two samples a pixel miss it in over half of the rows.
  expect(rows.filter((light) => light === 0).length / rows.length).toBeLessThan(0.02);
  expectWithin(mean(rows), width / Math.cos(Math.PI / 60) / pixel, 0.03);
});

it("keeps the irradiance cache to its own surface, at an edge that only bounced light shows", async () => {
  // A roof's rim, seen from above, against the floor in its shade. Only the sky shines, and both are one grey.
  const slab = (size, height) => ({ ...card(size, size, matte(grey(0.7))), translate: [0, 0, height] });
  const roof = { ...slab(2.5, 0.05), keys: [0, 7].map((at) => ({ at, rotate: [0, 0, 25 + 0.01 * at] })) };
  const nodes = { eye: flatView(4), floor: slab(30, 0), roof: { ...roof, translate: [0, 0, 0.8] } };
  const settings = { bounces: 1, background: { color: grey(1) } };
  const { red: truth } = await filmOf(nodes, { ...settings, samples: 512, denoise: false });
  const films = [];
  for (let seed = 0; seed < 8; seed++) films.push(await filmOf(nodes, { ...settings, samples: 16, seed }));
  const isLit = (i) => truth[i] > 0.69;
  const rim = [...truth.keys()].filter((i) => isLit(i) && (truth[i - 1] < 0.6 || truth[i + 1] < 0.6));
  const over = (of) => mean(films.map((film) => mean(rim.map((i) => of(film, i)))));
  expect(over(({ counts, whole }, i) => 1 - whole[i] / counts[i])).toBeGreaterThan(0.1);
  expectWithin(
    over(({ red }, i) => red[i]),
    mean(rim.map((i) => truth[i])),
    0.005,
  );
});

it("tells the denoiser of noise that is in hue alone", async () => {
  // Each pixel sees red for half of the shutter, and green for the other half.
  const keys = [0, 3.25].map((at) => ({ at, ease: "step", translate: [at === 0 ? 0 : 99, 0, 0] }));
  const nodes = { eye: flatView(4), card: { ...card(9, 9, glowing([1, 0, 0])), keys } };
  const settings = { samples: 64, shutter: { angle: 180, offset: 0 }, bounces: 0, background: { color: [0, 1, 0] } };
  const { red, errors } = await filmOf(nodes, settings);
  expectWithin(mean(red), 0.5, 0.02);
  // Two of three channels have a variance of a quarter, and half of that counts.
  expectWithin(mean(errors) / 16384, Math.sqrt((0.5 * (2 / 3) * 0.25) / 63), 0.02);
});

describe.each(["box", "gaussian"])("tiles that see only the background, with the %s filter,", (filter) => {
  const speck = (i) => [
    `speck${i}`,
    {
      geometry: { type: "sphere", radius: 0.03 },
      // A speck that glowed would be aimed at, and its light would not be in the film's colour.
      material: matte(),
      translate: [1.7 * Math.sin(i * i), 1.7 * Math.cos(3 * i), 0],
    },
  ];
  const specks = Object.fromEntries(Array.from({ length: 9 }, (_, i) => speck(i)));
  const SETTINGS = { filter, samples: 4, size: [160, 130], background: { color: grey(0.25) } };

  it.each([
    ["an orthographic", flatView(4)],
    ["a slanting", { camera: { fov: 40 }, translate: [3, 2, 5], lookAt: [0, 0, 0] }],
  ])("are filled as tracing would fill them, for %s camera", async (_, eye) => {
    const nodes = { eye, sun: BALL.sun, ...specks, ball: { ...BALL.ball, geometry: { type: "sphere", radius: 0.1 } } };
    // The map's own plane makes it trace every pixel.
    const [traced, filled] = [
      await filmOf(nodes, SETTINGS),
      await filmOf(nodes, SETTINGS, 3, ["bounceLight", "bounceWeight"]),
    ];
    expect(filled.red.filter((light) => light > 0.3).length).toBeGreaterThan(20);
    expect(Math.max(...filled.red.map((light, i) => Math.abs(light - traced.red[i])))).toBeLessThan(1e-6);
  });

  it("take few rays, and give the same bytes with an accelerator that cannot tell which they are", async () => {
    async function rendered(accel) {
      const renderer = await Renderer.create(
        sceneOf({ eye: flatView(4), ...specks }, { ...CLIP, ...SETTINGS, duration: 1 }),
        { stats: true, accel },
      );
      const { linear } = await renderer.frame(0, { linear: true });
      await renderer.close();
      return { bytes: Buffer.from(linear.buffer), rays: renderer.stats().cameraRays };
    }
    const [quick, slow] = [await rendered("spacetime"), await rendered("none")];
    expect(quick.bytes.equals(slow.bytes)).toBe(true);
    expect(quick.rays).toBeLessThan(0.5 * slow.rays);
  });
});

describe("the Gaussian filter", () => {
  const FILTERED = { filter: "gaussian", bounces: 0 };
  const normal = (x) => 0.5 + (x * average((t) => Math.exp(-((x * t) ** 2) / 2))) / Math.sqrt(2 * Math.PI);

  // Tiles meet between columns 14 and 15, and the first column's filter reaches outside the picture.
  it.each([-0.3, 14.9, 15.2, 30.6, 47.5, 48.2])(
    "gives an edge at %f pixels its closed form, in every row",
    async (edge) => {
      const halves = [
        [edge - SIDE / 2 + 50, 0, 0],
        [0, SIDE / 2 - edge - 50, 0],
      ];
      for (const [axis, translate] of halves.entries()) {
        const { red } = await filmOf(
          { eye: flatView(SIDE), card: { ...card(100, 100), translate } },
          { ...FILTERED, samples: 256 },
        );
        const place = (i) => (axis === 0 ? i % SIDE : Math.floor(i / SIDE)) + 0.5;
        const expected = (i) => normal(Math.max(-6, Math.min((place(i) - edge) / 0.41, 6)));
        expect(Math.max(...red.map((light, i) => Math.abs(light - expected(i))))).toBeLessThan(0.01);
      }
    },
  );

  it("leaves under half the squared error at edges of as many raw samples", async () => {
    const nodes = { eye: flatView(4), card: { ...card(2.5, 2.5), rotate: [0, 0, 25] } };
    const { red: truth } = await filmOf(nodes, { ...FILTERED, samples: 2048, denoise: false });
    async function squaredError(denoise) {
      const { red } = await filmOf(nodes, { ...FILTERED, samples: 64, denoise });
      return mean(red.map((light, i) => (light - truth[i]) ** 2));
    }
    expect(await squaredError(true)).toBeLessThan(0.5 * (await squaredError(false)));
  });

  it("filters the albedo and normal passes as it does colour, and leaves what is covered opaque", async () => {
    const nodes = { eye: flatView(4), card: { ...card(2.5, 2.5), rotate: [0, 0, 25] } };
    const settings = { ...FILTERED, samples: 4, passes: ["albedo", "normal"], background: { transparent: true } };
    const { red, alpha, planes } = await filmOf(nodes, settings);
    for (const values of [alpha, lane(planes.albedoPass, 0), lane(planes.normalPass, 2)]) {
      expect(Math.max(...values.map((value, i) => Math.abs(value - red[i])))).toBeLessThan(1e-5);
    }
    expect(new Set(alpha.filter((_, i) => Math.hypot((i % SIDE) - 24, i / SIDE - 24) < 12))).toEqual(new Set([1]));
  });
});

describe("an edge's samples", () => {
  const nodes = { eye: flatView(4), card: { ...card(2.5, 2.5, glowing(grey(1))), rotate: [0, 0, 25] } };
  const exact = () => filmOf(nodes, { samples: 4096, bounces: 0, denoise: false });
  const windowOf = async (samples, maxSamples) => {
    const films = [];
    for (let frame = 0; frame < 5; frame++) films.push(await filmOf(nodes, { samples, maxSamples, bounces: 0 }, frame));
    return films;
  };
  const squaredError = (truth, films) =>
    mean(truth.map((light, i) => (mean(films.map(({ red }) => red[i])) - light) ** 2));

  it("are stratified, however many the map gives", async () => {
    const [{ red: truth }, films] = [await exact(), await windowOf(4)];
    const ifRandom = mean(films.map(({ counts }) => mean(truth.map((light, i) => (light * (1 - light)) / counts[i]))));
    expect(mean(films.map((film) => squaredError(truth, [film])))).toBeLessThan(0.5 * ifRandom);
  });

  it("fill the gaps that the window's other frames leave", async () => {
    const [{ red: truth }, films] = [await exact(), await windowOf(33, 33)];
    const ifIndependent = mean(films.map((film) => squaredError(truth, [film]))) / 5;
    expect(squaredError(truth, films)).toBeLessThan(0.75 * ifIndependent);
  });
});

it("stratifies the times of a block of pixels together, so that the noise of a fast blur cancels", async () => {
  // A card that fills the view for these shares of the shutter, which no pixel's few samples can tell apart.
  const spells = [0.03, 0.11, 0.26, 0.31, 0.52, 0.59, 0.77, 0.9];
  const keys = [-3, ...spells].map((at, i) => ({ at: 3 + at, ease: "step", translate: [i % 2 ? 0 : 99, 0, 0] }));
  const nodes = { eye: flatView(4), card: { ...card(9, 9, glowing(grey(1))), keys } };
  // Every pixel takes the same count, so that only the sampler is judged, and not the map.
  const { red } = await filmOf(nodes, { samples: 64, maxSamples: 64, bounces: 0 });
  const truth = spells.reduce((sum, at, i) => sum + (i % 2 ? at : -at), 0);
  const blocks = Array.from({ length: (SIDE / 4) ** 2 }, (_, block) => {
    const corner = 4 * SIDE * Math.floor(block / (SIDE / 4)) + 4 * (block % (SIDE / 4));
    return mean(Array.from({ length: 16 }, (_, i) => red[corner + SIDE * (i >> 2) + (i & 3)]));
  });
  const variance = (values) => mean(values.map((light) => (light - truth) ** 2));
  expectWithin(mean(red), truth, 0.03);
  expect(variance(blocks)).toBeLessThan((0.3 * variance(red)) / 16);
});
