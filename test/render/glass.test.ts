import { describe, expect, test } from "vitest";
import { level, renderFault, spread } from "./faults.js";
import { boxFaces, irradiance, meshOf } from "./irradiance.js";
import {
  BLACK,
  card,
  channelOf,
  expectWithin,
  flatView,
  glowing,
  matte,
  mean,
  meanColor,
  render,
  WHITE,
} from "./support.js";

const GLASS = { color: WHITE, transmission: 1, roughness: 0 };
const box = (size, translate, material = GLASS) => ({ geometry: { type: "box", size }, translate, material });
const ball = (radius, translate, material = GLASS) => ({ geometry: { type: "sphere", radius }, translate, material });
const passed = (from, to) => 1 - ((from - to) / (from + to)) ** 2;
const SUN = { light: { type: "sun", intensity: 1 }, rotate: [-90, 0, 0] };

/** A box as a mesh whose faces point outwards. */
function boxMesh(x, y, z) {
  const outward = (face) => {
    const [u, v] = [1, 2].map((corner) => face[corner].map((value, axis) => value - face[0][axis]));
    const height = [0, 1, 2].reduce(
      (sum, i) => sum + face[0][i] * (u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]),
      0,
    );
    return height > 0 ? face : face.toReversed();
  };
  return meshOf(boxFaces(x / 2, y / 2, z / 2).map(outward));
}

describe("light through glass", () => {
  test("a lamp in a bulb keeps what Fresnel's equations leave, smoothly", async () => {
    const [bulb, bare] = await Promise.all(
      [[], ["nodes.bulb.visible=false"]].map((set) => renderFault("lamp-in-glass.yaml", set, { samples: 64 })),
    );
    expect(level(bulb)).toBeGreaterThan(0.46);
    expect(level(bulb)).toBeLessThan(0.49);
    expect(spread(bulb)).toBeLessThan(1.15 * spread(bare));
  });

  test("so does the sun through a slab", async () => {
    const [slab, bare] = await Promise.all(
      [[], ["nodes.slab.visible=false"]].map((set) => renderFault("sun-through-glass.yaml", set)),
    );
    expectWithin(level(slab) / level(bare), 0.93, 0.03);
    expect(spread(slab)).toBeLessThan(0.03);
  });

  test.each([
    ["a point", { light: { type: "point", intensity: 9 } }],
    ["a ball of light", { light: { type: "point", intensity: 9, radius: 0.3 } }],
    ["an area light", { light: { type: "area", intensity: 9, size: [0.8, 0.8] }, rotate: [-90, 0, 0] }],
    ["an emitter", ball(0.4, BLACK, glowing())],
  ])("%s is counted once, whatever the bounces", async (_, source) => {
    const lamp = { ...source, translate: [0, 3, 0] };
    const [bare] = await irradiance({ lamp });
    for (const bounces of [0, 3]) {
      const [got] = await irradiance({ lamp, slab: box([9, 0.2, 9], [0, 2, 0]) }, { bounces, size: [8, 8] });
      expectWithin(got / bare, 0.96 ** 2, 0.012);
    }
  });

  test("a point lamp in a bulb keeps its highlight on polished metal, once", async () => {
    const nodes = {
      eye: flatView(0.01),
      sheet: card(9, 9, { color: WHITE, metallic: 1, roughness: 0.2 }),
      lamp: { light: { type: "point", intensity: 1 }, translate: [0.2, 0, 12] },
    };
    const bare = level(await render(nodes));
    // The far side of the bulb sends back some of what the near side takes.
    expectWithin(level(await render({ ...nodes, bulb: ball(1, [0.2, 0, 12]) })) / bare, 1, 0.06);
  });

  test("a white world stays white under a slab and inside a shell", async () => {
    const nodes = { slab: box([3, 0.5, 3], [0, 1, 0]), shell: ball(4, BLACK, { ...GLASS, thin: true }) };
    expectWithin(await irradiance(nodes, { background: { color: WHITE }, bounces: 16 }), Math.PI, 0.015);
  });

  test("attenuation follows Beer and Lambert's law, for the eye and for shadows", async () => {
    const color = [0.8, 0.5, 0.1];
    const material = { ...GLASS, ior: 1, attenuation: { color, distance: 0.25 } };
    const expected = color.map((share) => share ** 2);
    const seen = await render(
      { eye: flatView(1), slab: box([9, 9, 0.5], BLACK, material) },
      { background: { color: WHITE }, samples: 4 },
    );
    expectWithin(meanColor(seen), expected, 0.002);
    expectWithin(
      await irradiance({ sun: SUN, slab: box([9, 0.5, 9], [0, 1, 0], material) }, { samples: 4 }),
      expected,
      0.002,
    );
    // The meter is inside this one.
    expectWithin(await irradiance({ sun: SUN, sea: box([9, 1, 9], BLACK, material) }, { samples: 4 }), expected, 0.03);
  });
});

describe("glass that touches", () => {
  const eye = { camera: { ortho: 0.5 }, translate: [0.3, 5, 0.2], lookAt: BLACK };
  const floor = { geometry: { type: "plane", size: [9, 9] }, material: glowing() };

  test("shows the floor that it stands on", async () => {
    expectWithin(level(await renderFault("glass-hides-floor.yaml")), 0.945, 0.026);
  });

  test.each([
    ["a box", { type: "box", size: [1, 1, 1] }],
    ["a cylinder", { type: "cylinder", radius: 0.6, height: 1 }],
    ["a mesh", boxMesh(1, 1, 1)],
  ])("%s does so in either order", async (_, geometry) => {
    const glass = { geometry, translate: [0, 0.5, 0], material: GLASS };
    for (const nodes of [
      { eye, glass, floor },
      { eye, floor, glass },
    ])
      expectWithin(level(await render(nodes, { samples: 64 })), 0.96, 0.012);
  });

  test("two blocks that touch are one", async () => {
    const [low, high] = [box([2, 1, 2], [0, 1.5, 0]), box([2, 1, 2], [0, 2.5, 0])];
    for (const blocks of [
      { low, high },
      { high, low },
    ]) {
      expectWithin(level(await render({ eye, floor, ...blocks }, { samples: 64 })), 0.96 / 1.04, 0.012);
    }
  });
});

describe("nested glass", () => {
  test("a core of the same glass cannot be seen, and a bubble can", async () => {
    const sets = [["nodes.core.visible=false"], [], ["nodes.core.material.ior=1"]];
    const [plain, core, bubble] = await Promise.all(
      sets.map((set) => renderFault("nested-glass.yaml", [...set, "nodes.cam.camera.fov=7"], { size: [24, 24] })),
    );
    const difference = (picture) => mean(channelOf(picture).map((value, i) => Math.abs(value - plain.linear[4 * i])));
    expect(difference(core)).toBeLessThan(0.02);
    expect(difference(bubble)).toBeGreaterThan(0.08);
  });

  test("the later node fills an overlap", async () => {
    const dyed = (share) => ({ ...GLASS, ior: 1, attenuation: { color: [share, share, share] } });
    const [a, b] = [
      box([9, 9, 2], BLACK, dyed(0.5)),
      { geometry: boxMesh(9, 9, 2), translate: [0, 0, 1], material: dyed(0.9) },
    ];
    const seen = async (nodes) =>
      level(await render({ eye: flatView(1), ...nodes }, { background: { color: WHITE }, samples: 4 }));
    expectWithin(await seen({ a, b }), 0.5 * 0.9 ** 2, 0.02);
    expectWithin(await seen({ b, a }), 0.5 ** 2 * 0.9, 0.02);
  });

  test("a shadow loses what each boundary reflects, by the indices on its two sides", async () => {
    const water = box([9, 1, 9], [0, 2, 0], { ...GLASS, ior: 1.33 });
    const gem = box([5, 0.4, 5], [0, 2, 0], { ...GLASS, ior: 2.4 });
    const [got] = await irradiance({ sun: SUN, water, gem }, { samples: 4 });
    expectWithin(got, (passed(1, 1.33) * passed(1.33, 2.4)) ** 2, 0.002);
  });

  test("a sheet that encloses nothing does not hide the glass behind it", async () => {
    const sheet = {
      geometry: meshOf([
        [
          [-5, -5, 2],
          [5, -5, 2],
          [5, 5, 2],
          [-5, 5, 2],
        ],
      ]),
      material: { ...GLASS, ior: 1 },
    };
    const slab = box([9, 9, 1], BLACK, { ...GLASS, ior: 1, color: [0.25, 0.25, 0.25] });
    expectWithin(
      level(await render({ eye: flatView(1), slab, sheet }, { background: { color: WHITE }, samples: 4 })),
      0.25,
      0.002,
    );
  });
});

test("thin glass bends nothing", async () => {
  const back = { ...card(0.5, 9), translate: [0, 0, -5] };
  const lens = ball(1, [0.3, 0, 0], { ...GLASS, thin: true, ior: 1.1 });
  const [through, bare] = await Promise.all(
    [{ lens }, {}].map((more) =>
      render(
        { eye: flatView(1), back, wall: { ...card(9, 9, matte(BLACK)), translate: [0, 0, -6] }, ...more },
        { samples: 16 },
      ),
    ),
  );
  expect(mean(channelOf(through).map((value, i) => Math.abs(value - bare.linear[4 * i])))).toBeLessThan(0.01);
});
