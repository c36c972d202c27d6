// Stars, sparks and bokeh keep their light at the default samples. Each is held to a closed form, or to raw samples.
import { describe, expect, it } from "vitest";
import { Renderer } from "../../src/render/renderer.js";
import { DEFAULT_SETTINGS } from "../../src/scene/settings.js";
import {
  card,
  channelOf,
  collect,
  expectWithin,
  flatView,
  glowing,
  grey,
  matte,
  misplaced,
  radians,
  render,
  sceneOf,
  sum,
  withRenderer,
} from "./support.js";

const SIDE = 32;
const CLIP = { size: [SIDE, SIDE], denoise: true, samples: DEFAULT_SETTINGS.samples };
const EMISSION = 20;

const ball = (radius, more) => ({ geometry: { type: "sphere", radius }, material: glowing(grey(EMISSION)), ...more });
const lightOf = (picture) => sum(channelOf(picture));
const moving = (from, to, duration = 1) => [
  { at: 0, translate: from },
  { at: duration, translate: to },
];
/** The width of a pixel at a distance of 1. */
const pixelOf = (fov) => (2 * Math.tan(radians(fov / 2))) / SIDE;

describe.each(["box", "gaussian"])("with the %s filter", (filter) => {
  it("a star has the same light in every frame, which grows away from the camera's axis", async () => {
    const nodes = { eye: { camera: { fov: 60 } }, star: ball(0.3, { keys: moving([0, 10, -100], [48, 10, -100], 6) }) };
    const scene = sceneOf(nodes, { ...CLIP, filter, duration: 6 });
    const pictures = await withRenderer(scene, (renderer) =>
      collect(renderer.frames(Array(6).keys(), { linear: true })),
    );
    for (const picture of pictures) {
      const secant = Math.hypot(8 * (picture.frame + 0.5), 10, 100) / 100;
      expectWithin(lightOf(picture), EMISSION * Math.PI * (0.3 / 100 / pixelOf(60)) ** 2 * secant, 0.005);
    }
  });

  it("a lamp that is out of focus is an even disc", async () => {
    const eye = { camera: { fov: 30, aperture: 0.6, focus: 2 } };
    const picture = await render({ eye, lamp: ball(0.05, { translate: [0, 0, -10] }) }, { ...CLIP, filter });
    const light = EMISSION * Math.PI * (0.05 / 10 / pixelOf(30)) ** 2;
    const radius = (0.3 * (1 / 2 - 1 / 10)) / pixelOf(30);
    const apart = (i) => Math.hypot((i % SIDE) - 15.5, Math.floor(i / SIDE) - 15.5);
    const inside = [...channelOf(picture)].filter((_, i) => apart(i) < radius - 2);
    expectWithin(lightOf(picture), light, 0.005);
    expect(
      misplaced(
        inside,
        inside.map(() => light / (Math.PI * radius ** 2)),
      ),
    ).toBeLessThan(0.08);
    expect(Math.max(...channelOf(picture).filter((_, i) => apart(i) > radius + 3))).toBe(0);
  });
});

// The last two radii share their light between aimed samples and the pixels' own.
it.each([0.05, 1, 2.5, 3.5])("a ball with a radius of %f pixels has the light of its disc", async (radius) => {
  const picture = await render({ eye: flatView(SIDE), lamp: ball(radius, { translate: [0.3, 0.2, -9] }) }, CLIP);
  expectWithin(lightOf(picture), EMISSION * Math.PI * radius ** 2, 0.02);
});

it.each([
  ["a box", { type: "box", size: [1, 1, 1] }, {}],
  ["a half-clear box, whose far faces show", { type: "box", size: [3, 3, 3] }, { opacity: 0.5 }],
  ["a plane", { type: "plane", size: [1, 2] }, {}],
  ["a cylinder", { type: "cylinder", radius: 0.4, height: 1.5 }, {}],
  ["a torus, which hides parts of itself", { type: "torus", radius: 0.8, tube: 0.3 }, {}],
])("%s has the light that raw samples find", async (_, geometry, material) => {
  const lamp = {
    geometry,
    material: { ...glowing(grey(2)), ...material },
    rotate: [25, 30, 10],
    translate: [1, 0, -30],
  };
  const nodes = { eye: { camera: { fov: 20 } }, lamp };
  const size = [10, 10];
  expectWithin(
    lightOf(await render(nodes, { ...CLIP, size, samples: 16 })),
    lightOf(await render(nodes, { size, samples: 1024 })),
    0.04,
  );
});

it.each([
  [1, 0.5],
  [0.5, 0.75],
])("a spark is hidden for the half of its streak that is behind a card of opacity %f", async (opacity, left) => {
  const screen = { ...card(20, 20, { ...matte(grey(0)), opacity }), translate: [10, 0, 2] };
  const spark = ball(0.2, { keys: moving([-12, 0.4, 0], [12, 0.4, 0]) });
  const picture = await render({ eye: flatView(SIDE), screen, spark }, CLIP);
  expectWithin(lightOf(picture), left * EMISSION * Math.PI * 0.2 ** 2, 0.02);
});

it("stars are the same bytes on any threads and with any accelerator", async () => {
  const star = (i) => [`star${i}`, ball(0.2, { keys: moving([i - 6, 0.1 * i, 0], [i - 3, 1, 0]) })];
  const scene = sceneOf(
    { eye: flatView(SIDE), ...Object.fromEntries(Array.from({ length: 12 }, (_, i) => star(i))) },
    CLIP,
  );
  const pictures = [];
  for (const options of [{ threads: 1 }, { threads: 3, accel: "none" }]) {
    const renderer = await Renderer.create(scene, options);
    pictures.push(await renderer.frame(0, { linear: true }));
    await renderer.close();
  }
  expect(lightOf(pictures[0])).toBeGreaterThan(20);
  expect(pictures[1].linear).toEqual(pictures[0].linear);
});
