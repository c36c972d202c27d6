import { describe, expect, test } from "vitest";
import { Renderer } from "../../src/render/renderer.js";
import {
  BLACK,
  card,
  channelOf,
  expectWithin,
  flatView,
  glowing,
  going,
  grey,
  integrate,
  matte,
  mean,
  meanColor,
  misplaced,
  pixelOf,
  rectangle,
  render,
  sceneOf,
  sum,
  WHITE,
} from "./support.js";

const at = (translate, node) => ({ ...node, translate });
const bytesOf = ({ pixels }) => [...pixels.subarray(0, 4)];
const toByte = (light) => Math.round(255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055));

describe("cameras", () => {
  const size = [24, 16];
  const expectSeen = async (nodes, shape) =>
    expect(
      misplaced(
        channelOf(await render(nodes, { size })),
        integrate(size, 2, () => shape, 256),
      ),
    ).toBeLessThan(0.02);

  test("a field of view is vertical, with X to the right and Y up, whatever the camera's scale", () =>
    expectSeen(
      { eye: { camera: { fov: 90 }, scale: [2, 3, 4] }, a: at([1, 0.5, -2], card(2, 1)) },
      rectangle(1, 0.5, [0.5, 0.25]),
    ));

  test.each([9, -900])("an orthographic view shows a thing at z = %d at its own size", (z) =>
    expectSeen({ eye: flatView(2), a: at([0.5, 0.25, z], card(1, 0.5)) }, rectangle(1, 0.5, [0.5, 0.25])),
  );

  test.each([1, 2, 6])("a lens focused at 2 spreads an edge at %d over its circle of confusion", async (distance) => {
    const eye = { camera: { fov: 90, aperture: 1.6, focus: 2 } };
    const got = channelOf(await render({ eye, a: at([50, 0, -distance], card(100, 100)) }, { size, samples: 1024 }));
    const radius = 0.8 * Math.abs(1 / distance - 1 / 2);
    const covered = (x) => {
      const chord = Math.max(-1, Math.min(1, x / radius));
      return 0.5 + (Math.asin(chord) + chord * Math.sqrt(1 - chord ** 2)) / Math.PI;
    };
    const expected = integrate(size, 2, () => covered, 256);
    const column = (values, x) => mean(values.filter((_, i) => i % size[0] === x));
    for (let x = 0; x < size[0]; x++) expect(Math.abs(column(got, x) - column(expected, x))).toBeLessThan(0.015);
  });
});

describe("pixel filters", () => {
  /** The middle three of five columns, where the light starts `edge` pixels right of the middle one's centre. */
  async function acrossEdge(edge, settings) {
    const picture = await render(
      { eye: flatView(8), a: at([edge + 10, 0, 0], card(20, 20)) },
      { size: [5, 8], ...settings },
    );
    return [1, 2, 3].map((x) => mean(channelOf(picture).filter((_, i) => i % 5 === x)));
  }

  test("a box takes the pixel's own square", async () => {
    expectWithin(await acrossEdge(0.2, { samples: 4096 }), [0, 0.3, 1], 0.03);
  });

  test.each([false, true])("a Gaussian has a deviation of about 0.42 pixels, with denoise %s", async (denoise) => {
    const got = await acrossEdge(0.42, { samples: 4096, filter: "gaussian", denoise });
    // The normal distribution at -3.38, -1 and 1.38.
    for (const [i, share] of [0.0004, 0.1587, 0.9162].entries()) expect(Math.abs(got[i] - share)).toBeLessThan(0.012);
  });

  test.each(["box", "gaussian"])("a single sample is at the pixel's centre, with the %s filter", async (filter) => {
    expect(await acrossEdge(-0.001, { samples: 1, filter })).toEqual([0, 1, 1]);
    expect(await acrossEdge(0.001, { samples: 1, filter })).toEqual([0, 0, 1]);
  });
});

describe("tones", () => {
  const patch = (color, settings) =>
    render({}, { size: [1, 1], samples: 1, background: { sky: color, ground: color }, ...settings });

  test("`none` clips and encodes as sRGB", async () => {
    expect(bytesOf(await patch([0.002, 0.18, 7]))).toEqual([toByte(0.002), toByte(0.18), 255, 255]);
  });

  test("exposure is in stops, and linear light is not clipped", async () => {
    const picture = await patch([0.05, 0.2, 1], { exposure: 2 });
    expectWithin(pixelOf(picture, 0, 0), [0.2, 0.8, 4, 1], 1e-6);
    expect(bytesOf(picture)).toEqual([toByte(0.2), toByte(0.8), 255, 255]);
  });

  // Worked from the Khronos PBR Neutral specification.
  test.each([
    { light: [0.54, 0.24, 0.14], shown: [0.5, 0.2, 0.1] },
    { light: grey(0.04), shown: grey(0.01) },
    { light: [4.04, 1.04, 0.54], shown: [0.98345, 0.47555, 0.3909] },
  ])("`neutral` shows $light as $shown", async ({ light, shown }) => {
    expect(bytesOf(await patch(light, { tonemap: "neutral" }))).toEqual([...shown.map(toByte), 255]);
  });
});

describe("a transparent background", () => {
  const background = { color: WHITE, transparent: true };

  test("leaves coverage in alpha, premultiplied in linear light and straight in bytes", async () => {
    const keys = [
      { at: 0, visible: true },
      { at: 0.5, visible: false },
    ];
    const nodes = { eye: flatView(2), a: { ...at([5, 0, 0], card(10, 10, matte(grey(0.4)))), keys } };
    const picture = await render(nodes, { background, size: [2, 2], samples: 16384 });
    expect(pixelOf(picture, 0, 0)).toEqual([0, 0, 0, 0]);
    expectWithin(pixelOf(picture, 1, 0), [0.2, 0.2, 0.2, 0.5], 0.03);
    expectWithin([...picture.pixels.subarray(4, 8)], [...grey(toByte(0.4)), 128], 0.03);
  });

  test("shows through a surface that is partly opaque", async () => {
    const picture = await render({ eye: flatView(1), a: card(2, 2, { ...glowing(), opacity: 0.25 }) }, { background });
    expectWithin([mean(channelOf(picture, 0)), mean(channelOf(picture, 3))], 0.25, 0.03);
  });
});

describe("adaptive stopping", () => {
  const nodes = {
    eye: flatView(8),
    a: { ...card(1, 2), keys: going({ translate: [-2, 0, 0] }, { translate: [2, 0, 0] }) },
  };

  async function run(noise) {
    const renderer = await Renderer.create(sceneOf(nodes, { noise, size: [32, 32] }), { threads: 1, stats: true });
    const picture = await renderer.frame(0, { linear: true });
    const { cameraRays } = renderer.stats();
    await renderer.close();
    return { light: channelOf(picture), cameraRays };
  }

  test("spares the quiet pixels, and loses none of a streak's light", async () => {
    const [full, adaptive] = [await run(0), await run(0.005)];
    expect(full.cameraRays).toBe(32 * 32 * 256);
    expect(adaptive.cameraRays).toBeLessThan(0.6 * full.cameraRays);
    expectWithin(sum(adaptive.light), 2 * 16, 0.03);
    expect(misplaced(adaptive.light, full.light)).toBeLessThan(0.03);
  });

  test("stops once stratified samples agree, with an error under the one asked for", async () => {
    // A wide card covers each pixel for half of the shutter: single samples are all 0 or 1, but any 16 give a half.
    const keys = [0, 0.5].map((at) => ({ at, visible: at === 0 }));
    const scene = sceneOf({ eye: flatView(1), a: { ...card(4, 4), keys } }, { noise: 0.01, size: [8, 8] });
    const renderer = await Renderer.create(scene, { threads: 1, stats: true });
    const light = channelOf(await renderer.frame(0, { linear: true }));
    expect(renderer.stats().cameraRays).toBe(8 * 8 * 64);
    await renderer.close();
    for (const value of light) expect(Math.abs(value - 0.5)).toBeLessThan(0.01);
  });
});

describe("degenerate scenes", () => {
  const positions = Float32Array.of(-1, -1, 1, 1, -1, -1, 0, 1, 0);
  const SOLIDS = [
    [{ type: "sphere", radius: 1 }, Math.PI],
    [{ type: "box", size: [2, 1, 1] }, 2],
    [{ type: "cylinder", radius: 1, height: 1 }, 2],
    [{ type: "cone", radius: 1, height: 2 }, 2],
    [{ type: "capsule", radius: 0.5, height: 2 }, 1 + Math.PI / 4],
    [{ type: "mesh", mesh: { positions, indices: Uint32Array.of(0, 1, 2) } }, 2],
  ].map(([geometry, outline]) => ({ name: geometry.type, geometry, outline }));
  const sun = { light: { type: "sun", intensity: Math.PI, angle: 0 } };

  test.each(SOLIDS)("a $name that is pressed flat is still seen and lit", async ({ geometry, outline }) => {
    const picture = await render({ eye: flatView(2), sun, a: { geometry, scale: [1, 1, 0], material: matte() } });
    expectWithin(4 * meanColor(picture)[0], outline, 0.015);
  });

  test("things that are shrunk to a point or a line leave no mark, even if they glow", async () => {
    const nodes = { eye: flatView(2), sun, wall: at([0, 0, -2], card(4, 4, matte())) };
    for (const { name, geometry } of SOLIDS) {
      nodes[`${name} point`] = { geometry, scale: 0, material: glowing() };
      nodes[`${name} line`] = { geometry, scale: [1, 0, 0], material: glowing() };
      nodes[`${name} mover`] = { geometry, scale: 0, keys: going({ translate: BLACK }, { translate: WHITE }) };
    }
    expectWithin([...channelOf(await render(nodes, { samples: 16 }))], 1, 0.001);
  });

  test("an empty scene is its background", async () => {
    expectWithin(meanColor(await render({}, { background: { color: [0.1, 0.2, 0.3] } })), [0.1, 0.2, 0.3], 1e-4);
  });
});
