import { describe, expect, test } from "vitest";
import { level } from "./faults.js";
import { irradiance, METER } from "./irradiance.js";
import {
  BLACK,
  card,
  channelOf,
  expectWithin,
  flatView,
  glowing,
  going,
  matte,
  meanColor,
  render,
  WHITE,
} from "./support.js";

const ball = (radius, material, more = {}) => ({ geometry: { type: "sphere", radius }, material, ...more });
const SUN = { light: { type: "sun", intensity: 1, angle: 0 }, rotate: [-90, 0, 0] };
const ROOF = { geometry: { type: "box", size: [2, 0.01, 2] }, translate: [0, 1, 0], material: matte(BLACK) };

describe("a node's opacity", () => {
  const onBlue = async (group) =>
    meanColor(await render({ eye: flatView(1), group }, { background: { color: [0, 0, 1] }, size: [4, 4] }));
  const children = { shell: ball(2, glowing([1, 0, 0])), core: ball(1, glowing([0, 1, 0])) };

  test("shows what is behind, and no insides", async () => {
    expectWithin(await onBlue({ opacity: 0.25, children }), [0.25, 0, 0.75], 0.005);
  });

  test("multiplies down the tree, and blurs with its keys", async () => {
    expectWithin(
      await onBlue({ opacity: 0.5, children: { inner: { opacity: 0.5, children } } }),
      [0.25, 0, 0.75],
      0.08,
    );
    expectWithin(await onBlue({ keys: going({ opacity: 0 }, { opacity: 0.8 }), children }), [0.4, 0, 0.6], 0.05);
  });

  test("fades shadows, lamps and emitters alike", async () => {
    expectWithin(await irradiance({ sun: SUN, roof: { ...ROOF, opacity: 0.25 } }), 0.75, 0.005);
    expectWithin(await irradiance({ group: { opacity: 0.25, children: { sun: SUN } } }), 0.25, 0.005);
    const lamp = ball(0.5, glowing(), { translate: [0, 2, 0], opacity: 0.25 });
    expectWithin(await irradiance({ lamp }), (0.25 * Math.PI) / 16, 0.02);
  });
});

test("`shadow: none` hides nothing from lamps or the sky, is inherited, and is still seen", async () => {
  const group = { shadow: "none", children: { roof: ROOF } };
  expectWithin(await irradiance({ sun: SUN, group }, { background: { color: WHITE } }), 1 + Math.PI, 0.005);
  const above = { ...METER.eye, translate: [0, 5, 0] };
  expect(level(await render({ eye: above, group }, { background: { color: WHITE }, samples: 1 }))).toBe(0);
});

describe("`shadow: catch`", () => {
  const floor = { ...METER.floor, shadow: "catch", material: { color: [1, 0, 0] } };
  const nodes = { eye: METER.eye, floor, sun: SUN };

  test("is unseen in the open", async () => {
    const picture = await render(nodes, { background: { color: [0.1, 0.2, 0.3] }, samples: 4 });
    expectWithin(meanColor(picture), [0.1, 0.2, 0.3], 1e-6);
    expect(Math.max(...channelOf(await render(nodes, { background: { transparent: true }, samples: 4 }), 3))).toBe(0);
  });

  // The roof takes all the sun, and this share of an even sky.
  const hidden = (4 / Math.PI) * Math.SQRT1_2 * Math.atan(Math.SQRT1_2);
  const lost = (1 + hidden * Math.PI * 0.2) / (1 + Math.PI * 0.2);
  const sky = { color: [0.2, 0.2, 0.2] };

  test("darkens the background by the share of light that is lost", async () => {
    expectWithin(
      level(await render({ ...nodes, roof: ROOF }, { background: { ...sky, show: WHITE } })),
      1 - lost,
      0.03,
    );
  });

  test("or puts that into alpha", async () => {
    const picture = await render({ ...nodes, roof: ROOF }, { background: { ...sky, transparent: true } });
    expectWithin([level(picture), level(picture, 3)], [0, lost], 0.01);
  });

  test("casts no shadow itself", async () => {
    const screen = { ...card(9, 9), material: matte(), shadow: "catch", rotate: [-90, 0, 0], translate: [0, 1, 0] };
    expectWithin(await irradiance({ sun: SUN, screen }, { samples: 4 }), 1, 0.001);
  });
});
