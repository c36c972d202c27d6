// The samples of a film that will be denoised, before it is.
import { readFileSync } from "node:fs";
import { afterAll, describe, expect, it } from "vitest";
import { resolveSettings } from "../../src/anim/scene-settings.js";
import { Engine } from "../../src/render/engine.js";
import { StagedScene } from "../../src/render/stage/staged-scene.js";
import { frameShutterOf, Window } from "../../src/render/stage/window.js";
import { traceFilm } from "../../src/render/trace-film.js";
import { card, expectWithin, flatView, glowing, grey, matte, mean, sceneOf } from "./support.js";

const engine = new Engine("kernel", 2);
afterAll(() => engine.close());

const SIDE = 48;
const CLIP = { duration: 7, size: [SIDE, SIDE], denoise: true, filter: "box", background: { color: grey(0) } };
const lane = (values, index) => Array.from(values.filter((_, i) => i % 4 === index));

async function filmOf(nodes, changes, frame = 3) {
  const scene = sceneOf(nodes, { ...CLIP, ...changes });
  const settings = resolveSettings(scene);
  const staged = StagedScene.create(engine.arena, scene.manager, settings, {});
  const window = Window.create(staged, [frameShutterOf(frame, settings)]);
  const planes = ["mapFeatures", "bounceLight", "bounceWeight"];
  const film = traceFilm(engine, window, { frame, index: 0, settings, planes });
  await engine.idle();
  const found = {
    red: lane(film.color.read(), 0),
    whole: lane(film.planes.bounceLight.read(), 3),
    counts: lane(film.planes.bounceWeight.read(), 3),
    features: new Int16Array(film.planes.mapFeatures.read().buffer),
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

it("takes the counts that its network gives in floats", async () => {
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
  const { features, whole, counts } = await filmOf(BALL, { samples: 2 });
  const misses = counts.flatMap((count, pixel) => {
    const powers = layerAt(
      0,
      Array.from(features.subarray(32 * pixel, 32 * pixel + 32), (value) => value / 1024),
    );
    const taken = [whole[pixel] - 2, count - whole[pixel]];
    return count === 96 ? [] : taken.map((each, i) => Math.abs(each - 2 * Math.exp(powers[i])) - 0.02 * each);
  });
  expect(Math.max(...misses)).toBeLessThan(0.52);
});

it.each([1, 4])("adds no bias to wires that most first samples miss, at %i samples", async (samples) => {
  const [width, pixel] = [0.012, 4 / SIDE];
  const wire = (i) => [
    `wire${i}`,
    { ...card(width, 9, glowing(grey(1))), translate: [0.31 * i - 1.7, 0, 0], rotate: [0, 0, 3] },
  ];
  const nodes = { eye: flatView(4), ...Object.fromEntries(Array.from({ length: 12 }, (_, i) => wire(i))) };
  const films = [];
  for (let seed = 0; seed < 40; seed++) films.push(mean((await filmOf(nodes, { samples, seed, bounces: 0 })).red));
  expectWithin(mean(films), (12 * width) / Math.cos(Math.PI / 60) / pixel / SIDE, 0.03);
});

describe("an edge's samples", () => {
  const nodes = { eye: flatView(4), card: { ...card(2.5, 2.5, glowing(grey(1))), rotate: [0, 0, 25] } };
  const exact = () => filmOf(nodes, { samples: 4096, bounces: 0, denoise: false });
  const windowOf = async (samples) => {
    const films = [];
    for (let frame = 0; frame < 5; frame++) films.push(await filmOf(nodes, { samples, bounces: 0 }, frame));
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
    const [{ red: truth }, films] = [await exact(), await windowOf(33)];
    const ifIndependent = mean(films.map((film) => squaredError(truth, [film]))) / 5;
    expect(squaredError(truth, films)).toBeLessThan(0.75 * ifIndependent);
  });
});
