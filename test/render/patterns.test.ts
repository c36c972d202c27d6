import { expect, test } from "vitest";
import { patternTexture } from "../../src/anim/index.js";
import { shapeMesh } from "../../src/meshes/tessellate.js";
import {
  BLACK,
  card,
  channelOf,
  expectWithin,
  flatView,
  integrate,
  matte,
  mean,
  misplaced,
  render,
  WHITE,
} from "./support.js";

const shown = (texture) => ({
  color: WHITE,
  unlit: true,
  texture: patternTexture({ colors: [BLACK, WHITE], ...texture }),
});
const slab = (texture, side = 4) => ({ geometry: { type: "box", size: [side, side, 1] }, material: shown(texture) });
const seen = async (node, settings = {}, height = 2) =>
  channelOf(await render({ eye: flatView(height), node }, { samples: 64, ...settings }));
const fraction = (value) => value - Math.floor(value);
const onLine = (value) => fraction(value + 0.02) < 0.04;
function deviation(values) {
  const middle = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - middle) ** 2)));
}

test.each([
  ["stripes", { scale: 0.7 }, (x) => Number(fraction(x / 0.7) > 0.5)],
  ["gradient", { scale: [1, 1.5, 1] }, (_, y) => Math.min(Math.max(y / 1.5 + 0.5, 0), 1)],
  // The slab's face lies in one of the grid's planes, which must not colour all of it.
  ["grid", { scale: [0.8, 0.8, 0.5] }, (x, y) => Number(onLine(x / 0.8) || onLine(y / 0.8))],
])("%s is as its formula says", async (pattern, fields, formula) => {
  const expected = integrate([16, 16], 2, () => formula, 1024);
  const error = misplaced(await seen(slab({ pattern, ...fields })), expected);
  expect(error).toBeLessThan(0.02);
});

test.each(["wood", "marble", "noise", "stripes", "grid"])(
  "%s fades to its mean when too fine to see",
  async (pattern) => {
    const near = await seen(slab({ pattern, scale: 0.23 }), { size: [48, 48], samples: 4 });
    const far = await seen(slab({ pattern, scale: 0.013 }), { samples: 1 });
    expect(deviation(near)).toBeGreaterThan(0.05);
    expect(deviation(far)).toBeLessThan(1e-3);
    expect(Math.abs(mean(far) - mean(near))).toBeLessThan(0.03);
  },
);

test("a pattern is in the node's own space, on a shape, a mesh or a skin, and its seed changes it", async () => {
  const node = slab({ pattern: "marble" });
  const plain = await seen(node);
  const mesh = shapeMesh(node.geometry);
  const moved = { translate: [5, 0, 0], rotate: [0, 0, 40], scale: 0.5 };
  const carried = await render({ rig: { ...moved, children: { node, eye: flatView(1) } } }, { samples: 64 });
  expect(misplaced(channelOf(carried), plain)).toBeLessThan(0.01);
  expect(misplaced(await seen({ ...node, geometry: { type: "mesh", mesh } }), plain)).toBeLessThan(0.01);
  const swollen = { type: "mesh", mesh: { ...mesh, morphTargets: [{ positions: mesh.positions }] } };
  expect(misplaced(await seen({ ...node, geometry: swollen, weights: [2] }, {}, 6), plain)).toBeLessThan(0.01);
  expect(misplaced(await seen(slab({ pattern: "marble", seed: 1 })), plain)).toBeGreaterThan(0.3);
});

test.each([1, 3])("a bump tilts the surface by its slope, at a scale of %i", async (scale) => {
  // The gradient sinks by a tenth of its bump over its height, so the face turns up by atan(0.5).
  const texture = patternTexture({ pattern: "gradient", colors: [WHITE, WHITE], bump: 5, scale });
  const picture = await render(
    {
      eye: flatView(0.5),
      sun: { light: { type: "sun", intensity: Math.PI, angle: 0 }, translate: [0, 1, 1], lookAt: [0, 0, 0] },
      wall: { geometry: { type: "box", size: [4, 4, 1] }, material: { ...matte(), texture } },
    },
    { samples: 4 },
  );
  expectWithin(mean(channelOf(picture)), Math.cos(Math.PI / 4 - Math.atan(0.5)), 0.01);
});

test("as an emission texture, it lights the scene by its mean", async () => {
  const lit = async (material) => {
    const lamp = { ...card(40, 40, { color: BLACK, specular: 0, ...material }), translate: [0, 0, 11] };
    return mean(channelOf(await render({ eye: flatView(1), lamp, wall: card(2, 2, matte()) }, { samples: 64 })));
  };
  const emissionTexture = patternTexture({ pattern: "stripes", colors: [BLACK, WHITE] });
  expectWithin(await lit({ emission: WHITE, emissionTexture }), await lit({ emission: [0.5, 0.5, 0.5] }), 0.03);
});
