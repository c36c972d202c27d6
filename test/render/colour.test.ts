import { describe, expect, test } from "vitest";
import { bytesAt, level, renderFault } from "./faults.js";
import { irradiance } from "./irradiance.js";
import {
  BLACK,
  card,
  channelOf,
  expectWithin,
  flatView,
  glowing,
  grey,
  matte,
  mean,
  pixelOf,
  render,
  sum,
  WHITE,
} from "./support.js";

const linearOf = (byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
const levelOf = (linear) => 255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055);
const colorsIn = ({ pixels }) =>
  new Set(Array.from(new Uint32Array(pixels.buffer), (_, i) => `${pixels.subarray(4 * i, 4 * i + 3)}`));

describe.each(["neutral", "agx"])("under %s", (tonemap) => {
  const COLORS = [
    [30, 30, 30],
    [255, 255, 255],
    [13, 17, 23],
    [51, 102, 204],
    [0, 255, 0],
  ];

  test("a plain background is as written, in every pixel", async () => {
    for (const bytes of COLORS) {
      const picture = await renderFault("background-colour.yaml", [`background=rgb(${bytes.join(" ")})`], {
        tonemap,
        samples: 3,
      });
      expect([...colorsIn(picture)]).toEqual([`${bytes}`]);
    }
  });

  test("so are `show` and `unlit`, whatever the exposure and the light", async () => {
    const [shown, unlit] = [COLORS[2], COLORS[3]];
    const sign = { ...card(1, 2, { color: unlit.map(linearOf), unlit: true }), translate: [0.5, 0, 0] };
    const settings = {
      tonemap,
      exposure: 1.5,
      lighting: "daylight",
      background: { show: shown.map(linearOf) },
      samples: 3,
    };
    expect([...colorsIn(await render({ eye: flatView(2), sign }, settings))]).toEqual([`${shown}`, `${unlit}`]);
  });
});

test("a background that is not shown still lights, and an unlit surface does not", async () => {
  expectWithin(await irradiance({}, { background: { color: WHITE, show: BLACK }, samples: 4 }), Math.PI, 0.001);
  const dome = { geometry: { type: "sphere", radius: 5 }, material: { color: WHITE, unlit: true } };
  expect(await irradiance({ dome }, { bounces: 2, samples: 4 })).toEqual(BLACK);
});

test("the denoiser leaves a plain background exact, right up to what stands before it", async () => {
  const nodes = {
    eye: flatView(4),
    wall: { ...card(2, 9, { color: [1, 0.1, 0], roughness: 0.3 }), translate: [1, 0, 0] },
  };
  const background = { show: [240, 232, 216].map(linearOf) };
  const picture = await render(nodes, {
    size: [32, 32],
    samples: 4,
    denoise: true,
    tonemap: "neutral",
    lighting: "studio",
    background,
  });
  for (let y = 0; y < 32; y++)
    for (let x = 0; x < 15; x++) expect(bytesAt(picture, x, y)).toEqual([240, 232, 216, 255]);
});

test("a dark background is no darker through a clear window", async () => {
  const pane = card(9, 9, { color: WHITE, transmission: 1, roughness: 0, ior: 1 });
  const picture = await render(
    { eye: flatView(1), pane },
    { tonemap: "neutral", background: { color: WHITE, show: grey(linearOf(30)) }, samples: 4 },
  );
  expect(bytesAt(picture, 8, 8)).toEqual([30, 30, 30, 255]);
});

test("agx puts middle grey near the middle, rises for four stops past white, and takes bright colours towards it", async () => {
  const shown = async (color) =>
    bytesAt(
      await render({}, { size: [1, 1], samples: 1, tonemap: "agx", background: { sky: color, ground: color } }),
      0,
      0,
    );
  const greys = await Promise.all([0, 0.18, 1, 4, 16].map(async (light) => (await shown(grey(light)))[1]));
  expect([greys[0], greys[4]]).toEqual([0, expect.closeTo(254.5, -0.3)]);
  expectWithin(greys[1], 128, 0.02);
  expect(greys[3] - greys[2]).toBeGreaterThan(25);
  expect((await shown([50, 0, 0]))[1]).toBeGreaterThan(200);
});

test("dither keeps each row of a slow gradient at its true level, and stands still", async () => {
  const picture = await renderFault("gradient-banding.yaml", [], { size: [128, 32], samples: 1 });
  for (let y = 0; y < 32; y++) {
    const errors = Array.from(
      { length: 128 },
      (_, x) => bytesAt(picture, x, y)[1] - levelOf(pixelOf(picture, x, y)[1]),
    );
    expect(Math.abs(mean(errors))).toBeLessThan(0.1);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1);
  }
  const frames = await Promise.all(
    [0, 1].map((frame) => render({ eye: { camera: {} } }, { background: {}, samples: 1, duration: 2 }, frame)),
  );
  expect(frames[1].pixels).toEqual(frames[0].pixels);
});

describe("bloom", () => {
  const spot = (light, settings) =>
    render({ eye: flatView(16), spot: card(1, 1, glowing(grey(light))) }, { size: [64, 64], samples: 1, ...settings });

  test("moves its share of the light above white, and loses none", async () => {
    const picture = await spot(41, { bloom: { strength: 0.5, radius: 0.25 } });
    const lights = channelOf(picture);
    expectWithin(sum(lights), 16 * 41, 0.005);
    // Of each Gaussian, the share that falls back on the spot's four pixels, across and down.
    const kept = [16 / 12, 16 / 5, 16 / 2].map((width) => {
      const weights = [-3, -2, -1, 0, 1, 2, 3].map(
        (step) => (1 - Math.abs(step) / 4) * Math.exp(-0.5 * (step / width) ** 2),
      );
      return (sum(weights) / (width * Math.sqrt(2 * Math.PI))) ** 2;
    });
    expectWithin(sum(lights.filter((light) => light > 20)) / 16, 21 + 20 * mean(kept), 0.01);
    const ray = [35, 38, 44, 52].map((x) => pixelOf(picture, x, 32)[0]);
    expect(ray).toEqual(ray.toSorted((a, b) => b - a));
    expect(ray[3]).toBeGreaterThan(0);
    expectWithin(pixelOf(picture, 32, 38)[0], ray[1], 0.001);
  });

  test("is the same halo at any size", async () => {
    const [small, large] = await Promise.all(
      [64, 192].map((side) => spot(41, { bloom: { strength: 0.5, radius: 0.4 }, size: [side, side] })),
    );
    expectWithin(pixelOf(large, 3 * 42 + 1, 3 * 32 + 1)[0], pixelOf(small, 42, 32)[0], 0.06);
  });

  test("leaves alone what is not above white, and shows over a clear background", async () => {
    expect((await spot(1, { bloom: 1 })).linear).toEqual((await spot(1, {})).linear);
    const clear = await spot(41, { bloom: 0.5, background: { color: BLACK, transparent: true } });
    expect(level(clear, 3)).toBeGreaterThan((2 * 16) / 64 ** 2);
    expect(
      level(await render({ eye: flatView(1), wall: card(9, 9, matte()) }, { bloom: 1, size: [1, 1], samples: 1 })),
    ).toBe(0);
  });
});
