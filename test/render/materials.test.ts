import { describe, expect, test } from "vitest";
import { boxFaces, irradiance, meshOf } from "./irradiance.js";
import {
  BLACK,
  card,
  channelOf,
  expectWithin,
  flatView,
  glowing,
  grey,
  integrate,
  matte,
  mean,
  meanColor,
  misplaced,
  radians,
  rectangle,
  render,
  sum,
  WHITE,
} from "./support.js";

const BALL = { type: "sphere", radius: 1 };
const FURNACE = { background: { color: WHITE }, bounces: 32 };
const MIRROR = { color: WHITE, metallic: 1, roughness: 0 };
const GLASS = { color: WHITE, transmission: 1, roughness: 0 };
const level = async (nodes, settings) => mean(channelOf(await render(nodes, settings)));

const WHITES = [
  ["matte", matte()],
  ...[0, 0.3, 1].flatMap((roughness) => [
    [`plastic of roughness ${roughness}`, { color: WHITE, roughness }],
    [`metal of roughness ${roughness}`, { color: WHITE, metallic: 1, roughness }],
    [`glass of roughness ${roughness}`, { ...GLASS, roughness }],
  ]),
  ["clearcoat on matte", { ...matte(), clearcoat: 1 }],
  ["rough clearcoat on metal", { ...MIRROR, roughness: 0.3, clearcoat: 1, clearcoatRoughness: 0.4 }],
  ["clearcoat on glass", { ...GLASS, clearcoat: 1, clearcoatRoughness: 0.2 }],
  ...[0.1, 0.5, 1].map((sheenRoughness) => [
    `sheen of roughness ${sheenRoughness}`,
    { ...matte(), sheen: WHITE, sheenRoughness },
  ]),
  ["thin glass", { ...GLASS, thin: true, roughness: 0.3 }],
  ["a soap film", { ...GLASS, thin: true, roughness: 0.2, iridescence: 1 }],
  ["iridescent metal", { ...MIRROR, roughness: 0.2, iridescence: 1 }],
  ["a strong specular colour", { color: WHITE, specularColor: grey(10) }],
  ["a mix of everything", { color: WHITE, metallic: 0.3, transmission: 0.4, opacity: 0.7, roughness: 0.2, ior: 2 }],
];

describe("a white furnace", () => {
  test.each(WHITES)("stays white around a ball of %s", async (_, material) => {
    const got = await level({ eye: flatView(2), ball: { geometry: BALL, material } }, FURNACE);
    expectWithin(got, 1, 0.015);
  });

  test.each(WHITES)("gets no brighter at a grazing angle on %s", async (_, material) => {
    const sheet = { ...card(9, 9, material), rotate: [85, 0, 0] };
    expect(await level({ eye: flatView(0.1), sheet }, FURNACE)).toBeLessThan(1.015);
  });

  test("stays white in the crevices of a heap", async () => {
    const nodes = {
      eye: { camera: { fov: 30 }, translate: [1, 3, 5], lookAt: BLACK },
      floor: { geometry: { type: "plane", size: [9, 9] }, material: matte() },
      ring: { geometry: { type: "torus", radius: 1, tube: 0.3 }, translate: [0, 0.3, 0], material: { color: WHITE } },
      cone: { geometry: { type: "cone", radius: 0.6, height: 2 }, scale: [-1, 1, 0.5], material: MIRROR },
    };
    expectWithin(await level(nodes, FURNACE), 1, 0.01);
  });

  // Here the light is aimed at as well as run into, so the two ways must agree on every density.
  const panorama = { image: { width: 8, height: 4, data: new Float32Array(96).fill(1) } };
  test.each(WHITES)("is as bright on %s when it is a glowing room or a panorama", async (_, material) => {
    const nodes = { eye: flatView(1.4), ball: { geometry: BALL, material } };
    const room = { geometry: { type: "box", size: [30, 30, 30] }, material: glowing() };
    const expected = await level(nodes, FURNACE);
    expectWithin(await level({ ...nodes, room }, { bounces: 32 }), expected, 0.02);
    expectWithin(await level(nodes, { ...FURNACE, background: panorama }), expected, 0.02);
  });
});

describe("in a closed glowing room", () => {
  const rooms = { sphere: BALL, mesh: meshOf(boxFaces(1, 0.7, 1.5)) };
  test.each([
    ["sphere", 0],
    ["sphere", 1],
    ["sphere", 12],
    ["mesh", 0],
    ["mesh", 3],
  ])("a %s with %d bounces gives the geometric series", async (shape, bounces) => {
    const color = [0.8, 0.5, 0.2];
    const room = { geometry: rooms[shape], material: { ...matte(color), emission: WHITE } };
    const expected = color.map((albedo) => sum(Array.from({ length: bounces + 2 }, (_, i) => albedo ** i)));
    expectWithin(meanColor(await render({ eye: { camera: {} }, room }, { bounces })), expected, 0.015);
  });
});

test("light that has bounced is left out with `bounces: 0`", async () => {
  // The lamp lights only the dome's upper half, and all of a sphere's inside sees all of it alike.
  const nodes = {
    dome: { geometry: { type: "sphere", radius: 50 }, material: matte(grey(0.5)) },
    lamp: { light: { type: "spot", intensity: 2500, angle: 60, blend: 0 }, translate: [0, 0.1, 0], rotate: [90, 0, 0] },
  };
  expect(await irradiance(nodes)).toEqual(BLACK);
  expectWithin(await irradiance(nodes, { bounces: 1, samples: 1024 }), 0.5 * Math.sin(radians(30)) ** 2, 0.025);
});

test("bounced light from a small, fierce patch is held back, and less so with more samples", async () => {
  const nodes = {
    dome: { geometry: { type: "sphere", radius: 50 }, material: matte(grey(0.5)) },
    lamp: {
      light: { type: "spot", intensity: 2.5e5, angle: 20, blend: 0 },
      translate: [0, 0.1, 0],
      rotate: [90, 0, 0],
    },
  };
  const whole = 50 * Math.sin(radians(10)) ** 2;
  const [few] = await irradiance(nodes, { bounces: 1, samples: 128 });
  expect(few).toBeLessThan(0.6 * whole);
  expectWithin(await irradiance(nodes, { bounces: 1, samples: 8192, size: [8, 8] }), whole, 0.04);
});

test("the back of a single-sided face neither hides nor shades what is behind it", async () => {
  const sun = { light: { type: "sun", intensity: Math.PI, angle: 0 } };
  const lid = { ...card(4, 4, { ...matte(BLACK), singleSided: true }), translate: [0, 0, 0.1] };
  const nodes = { eye: flatView(1), sun, wall: card(4, 4, matte()) };
  expect(await level({ ...nodes, lid })).toBe(0);
  expectWithin(await level({ ...nodes, lid: { ...lid, rotate: [0, 180, 0] } }), 1, 0.005);
});

describe("opacity", () => {
  test("lays one surface over another", async () => {
    const layer = (emission, opacity, z) => ({
      ...card(2, 2, { ...glowing(emission), opacity }),
      translate: [0, 0, z],
    });
    const nodes = {
      eye: flatView(1),
      a: layer([1, 0, 0], 0.3, 2),
      b: layer([0, 1, 0], 0.5, 1),
      c: layer([0, 0, 1], 1, 0),
    };
    expectWithin(meanColor(await render(nodes)), [0.3, 0.35, 0.35], 0.025);
  });

  test("thins a shadow, from lamps and from the sky", async () => {
    const veil = { geometry: { type: "sphere", radius: 2 }, material: { ...matte(BLACK), opacity: 0.25 } };
    const sun = { light: { type: "sun", intensity: 1, color: [1, 0, 0] }, rotate: [-90, 0, 0] };
    const got = await irradiance({ veil, outer: { ...veil, scale: 2 }, sun }, { background: { color: [0, 1, 0] } });
    expectWithin(got, [0.75 ** 2, 0.75 ** 2 * Math.PI, 0], 0.015);
  });
});

describe("glass", () => {
  const slab = (degrees, material = GLASS) => ({
    geometry: { type: "box", size: [60, 60, 1] },
    rotate: [0, degrees, 0],
    material,
  });
  const bent = (degrees) => Math.asin(Math.sin(radians(degrees)) / 1.5);

  test.each([1, 60])("passes what Fresnel's equations leave at %d°, with no bounces", async (degrees) => {
    const [minus, plus] = [radians(degrees) - bent(degrees), radians(degrees) + bent(degrees)];
    const reflected = ((Math.sin(minus) / Math.sin(plus)) ** 2 + (Math.tan(minus) / Math.tan(plus)) ** 2) / 2;
    const nodes = { eye: flatView(0.1), slab: slab(degrees), back: { ...card(14, 14), translate: [0, 0, -20] } };
    expectWithin(await level(nodes), (1 - reflected) / (1 + reflected), 0.01);
  });

  test.each([1, -1])("shifts what is behind it by Snell's law, when scaled by %d", async (scale) => {
    const shift = Math.sin(radians(45) - bent(45)) / Math.cos(bent(45));
    const back = { ...card(0.25, 9), translate: [0, 0, -20] };
    const nodes = { eye: flatView(1.2), slab: { ...slab(45), scale }, back };
    const row = channelOf(await render(nodes, { size: [32, 32], samples: 32 }));
    const middle = sum(row.map((light, i) => light * ((i % 32) - 15.5))) / sum(row);
    expectWithin((middle * 1.2) / 32, shift, 0.03);
  });

  test("shows its colour once through a solid or a pane", async () => {
    const material = { ...GLASS, ior: 1, color: [0.9, 0.5, 0.2] };
    for (const glass of [slab(0, material), card(9, 9, material)]) {
      expectWithin(meanColor(await render({ eye: flatView(1), glass }, FURNACE)), material.color, 0.01);
    }
  });
});

describe("a mirror", () => {
  test("shows a sharp image in its own colour, with no bounces", async () => {
    const nodes = {
      eye: flatView(2),
      mirror: { ...card(9, 9, { ...MIRROR, color: [0.5, 1, 1] }), rotate: [0, 45, 0] },
      sign: { ...card(0.5, 1), rotate: [0, 90, 0], translate: [5, 0.25, 0.5] },
    };
    const reflectance = 0.5 + 0.5 * (1 - Math.SQRT1_2) ** 5;
    const got = channelOf(await render(nodes)).map((light) => light / reflectance);
    expect(
      misplaced(
        got,
        integrate([16, 16], 2, () => rectangle(0.5, 1, [-0.5, 0.25]), 64),
      ),
    ).toBeLessThan(0.01);
  });

  test("shows an area light's radiance, though the camera does not see it directly", async () => {
    const panel = { light: { type: "area", intensity: 3, size: [4, 4] }, translate: [0, 0, 5] };
    expectWithin(await level({ eye: flatView(1), mirror: card(9, 9, MIRROR), panel }), 3, 0.005);
  });
});

test.each([0.3, 0.6])("black plastic of roughness %d has the GGX highlight of glTF", async (roughness) => {
  const nodes = (degrees) => ({
    eye: flatView(1),
    sheet: card(9, 9, { color: BLACK, roughness }),
    sun: { light: { type: "sun", intensity: 1, angle: 0 }, rotate: [0, degrees, 0] },
  });
  for (const degrees of [0, 30]) {
    const [alpha2, cosine] = [roughness ** 4, Math.cos(radians(degrees))];
    const facets = alpha2 / Math.PI / (1 + (alpha2 - 1) * Math.cos(radians(degrees / 2)) ** 2) ** 2;
    const visible = 0.5 / (cosine + Math.sqrt(alpha2 + (1 - alpha2) * cosine ** 2));
    expectWithin(await level(nodes(degrees), { samples: 16 }), 0.04 * facets * visible * cosine, 0.015);
  }
});

test("a highlight is as bright from a lamp with a size as from a glowing ball", async () => {
  const base = { eye: flatView(0.01), sheet: card(9, 9, { ...MIRROR, roughness: 0.25 }) };
  const place = { translate: [0.7, 0, 4] };
  const lamp = { ...place, light: { type: "point", radius: 0.5, intensity: Math.PI * 0.25 } };
  const ball = { ...place, geometry: { type: "sphere", radius: 0.5 }, material: glowing() };
  expectWithin(await level({ ...base, lamp }), await level({ ...base, ball }), 0.025);
});
