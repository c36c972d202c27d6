import { describe, expect, test } from "vitest";
import { ACCELERATORS } from "../../src/accel/accelerators.js";
import { shapeMesh } from "../../src/meshes/tessellate.js";
import { RayCaster } from "../../src/render/ray-caster.js";
import { Renderer } from "../../src/render/renderer.js";
import {
  BLACK,
  channelOf,
  expectWithin,
  flatView,
  glowing,
  going,
  integrate,
  matte,
  mean,
  misplaced,
  renderScene,
  sceneOf,
} from "./support.js";

const HEIGHT = 4;
const box = (...size) => ({ type: "box", size });
const sphere = (radius) => ({ type: "sphere", radius });
const meshOf = (mesh) => ({ type: "mesh", mesh });
const cut = (normal, offset = 0, cap = "cap") => ({ normal, offset, cap });

/** All is black but the caps, which the camera sees from +Z. */
function cutScene(nodes, settings = {}) {
  const scene = sceneOf({ eye: flatView(HEIGHT), all: { material: matte(BLACK), children: nodes } }, settings);
  scene.manager.addMaterial("cap", glowing());
  return scene;
}
const capArea = async (nodes) => HEIGHT ** 2 * mean(channelOf(await renderScene(cutScene(nodes, { samples: 128 }))));

/** Separate triangles, as an STL file has, each changed by `edit`. */
function soup(shape, edit) {
  const { positions, indices } = shapeMesh(shape);
  const corners = Array.from(indices, (i) => [...positions.subarray(3 * i, 3 * i + 3)]);
  const points = Array.from({ length: corners.length / 3 }, (_, i) => edit(corners.slice(3 * i, 3 * i + 3), i)).flat();
  return meshOf({ positions: Float32Array.from(points.flat()), indices: Uint32Array.from(points, (_, i) => i) });
}
const shrunk = (corners) =>
  corners.map((point) => point.map((value, axis) => 0.999 * value + 0.001 * mean(corners.map((each) => each[axis]))));

describe("a cap has the area of the closed form, within 0.5%, on", () => {
  const front = cut([0, 0, 1]);
  test.each([
    ["a sphere", { geometry: sphere(1.5), section: cut([0, 0, 7], 0.9) }, Math.PI * 1.2 ** 2],
    // The hexagon's area is 3√3, and it is seen at a cosine of 1/√3.
    ["a cube, across its diagonal", { geometry: box(2, 2, 2), section: cut([1, 1, 1]) }, 3],
    ["a cone", { geometry: { type: "cone", radius: 1.5, height: 3 }, section: front }, 4.5],
    [
      "a torus, which is a mesh",
      { geometry: { type: "torus", radius: 1.2, tube: 0.5 }, rotate: [90, 0, 0], section: cut([0, 1, 0]) },
      4 * Math.PI * 1.2 * 0.5,
    ],
    [
      "a stretched and mirrored sphere",
      { geometry: sphere(1), scale: [-1.5, 1, 3], section: cut([0, 0, 1], 0.6) },
      Math.PI * 1.5 * 0.64,
    ],
    ["a cracked mesh", { geometry: soup(box(3, 2, 1), shrunk), section: front }, 6],
    ["a mesh that is inside out", { geometry: soup(box(3, 2, 1), (each) => each.reverse()), section: front }, 6],
    [
      "a mesh with holes and turned triangles",
      {
        geometry: soup(sphere(1.5), (each, i) => (i % 499 === 0 ? [] : i % 503 === 0 ? each.reverse() : each)),
        section: front,
      },
      Math.PI * 1.5 ** 2,
    ],
    [
      "a sphere that a second section cuts",
      { section: cut([1, 0, 0]), children: { ball: { geometry: sphere(1.5), section: front } } },
      (Math.PI * 1.5 ** 2) / 2,
    ],
  ])("%s", async (_, node, area) => expectWithin(await capArea({ node }), area, 0.005));
});

test("an open pipe gets no cap, and nor does a face that lies in the plane", async () => {
  const isSide = (corners) => corners.some((point) => point[1] !== corners[0][1]);
  const pipe = soup({ type: "cylinder", radius: 0.7, height: 3 }, (each) => (isSide(each) ? each : []));
  const block = { geometry: box(1, 1, 0.6), translate: [1.4, 0, -0.3] };
  expect(await capArea({ both: { section: cut([0, 0, 1]), children: { pipe: { geometry: pipe }, block } } })).toBe(0);
});

test.each([1, -1])("the inner of two solids shows its own material, in either order (%i)", async (order) => {
  const parts = [
    ["yolk", { geometry: sphere(0.8), material: glowing() }],
    ["white", { geometry: sphere(1.5) }],
  ];
  const children = Object.fromEntries(order > 0 ? parts : parts.reverse());
  expectWithin(await capArea({ egg: { section: {}, children } }), Math.PI * 0.64, 0.005);
});

describe("under 1.5% of the light is misplaced for", () => {
  const SIZE = [24, 24];
  const disc =
    (radius, left = 0) =>
    (x, y) =>
      Number((x - left) ** 2 + y ** 2 < radius ** 2);
  const bar = meshOf({ ...shapeMesh(box(1, 2, 1)), morphTargets: [{ positions: shapeMesh(box(2, 0, 0)).positions }] });
  test.each([
    [
      "an offset that eases",
      { geometry: sphere(1.5), keys: going({ section: { offset: 1.5 } }, { section: { offset: -1 } }, "quad-in") },
      (t) => disc(Math.sqrt(2.25 - (1.5 - 2.5 * t * t) ** 2)),
    ],
    [
      "a normal that turns",
      { geometry: sphere(1.5), keys: going({ section: { normal: [-2, 0, 1] } }, { section: { normal: [2, 0, 1] } }) },
      (t) => (x, y) => disc(1.5)(x * Math.hypot(4 * t - 2, 1), y),
    ],
    [
      "a node that turns and slides",
      {
        geometry: sphere(1),
        keys: going({ rotate: [0, -70, 0], translate: [-0.8, 0, 0] }, { rotate: [0, 70, 0], translate: [0.8, 0, 0] }),
      },
      (t) => (x, y) => disc(1)((x + 0.8 - 1.6 * t) / Math.cos(((140 * t - 70) * Math.PI) / 180), y),
    ],
    [
      "a solid that passes through",
      {
        children: { ball: { geometry: sphere(1), keys: going({ translate: [-1, 0, -1] }, { translate: [1, 0, 1] }) } },
      },
      (t) => disc(Math.sqrt(1 - (2 * t - 1) ** 2), 2 * t - 1),
    ],
    [
      "a mesh that morphs",
      { geometry: bar, keys: going({ weights: [0] }, { weights: [1] }) },
      (t) => (x, y) => Number(Math.abs(x) < 0.5 + t && Math.abs(y) < 1),
    ],
  ])("%s", async (_, node, lightAt) => {
    const scene = cutScene({ node: { section: { cap: "cap" }, ...node } }, { size: SIZE, samples: 1024 });
    const error = misplaced(channelOf(await renderScene(scene)), integrate(SIZE, HEIGHT, lightAt, 2048));
    expect(error).toBeLessThan(0.015);
  });
});

const room = (nodes, settings = {}) =>
  sceneOf(
    {
      eye: { camera: { fov: 40 }, translate: [2.5, 2.5, 4], lookAt: [0, 0.5, 0] },
      sun: { light: { type: "sun", intensity: 2 }, translate: [-1, 2, -1], lookAt: [0, 0, 0] },
      floor: { geometry: { type: "plane", size: [9, 9] }, material: matte([0.5, 0.5, 0.5]) },
      mirror: { geometry: box(6, 3, 0.1), translate: [0, 1, -1.5], material: { metallic: 1, roughness: 0 } },
      ...nodes,
    },
    { size: [12, 12], bounces: 2, background: { color: [0.2, 0.2, 0.2] }, ...settings },
  );

const glass = { color: [1, 1, 1], transmission: 1, roughness: 0, attenuation: { color: [0.3, 0.6, 0.9] } };

test.each([
  ["matt", matte([0.8, 0.8, 0.8])],
  ["glass", glass],
  ["glowing", glowing([2, 2, 2])],
])("a %s box with a bubble, cut in two, looks like the half, in shadows and mirrors too", async (_, material) => {
  const inner = { ...glass, ior: 1 };
  const solids = (depth, z) => ({
    outer: { geometry: box(1.6, 1.2, depth), translate: [0, 0, z], material },
    ...(material === glass && {
      inner: { geometry: box(0.8, 0.6, depth / 2), translate: [0, 0, z / 2], material: inner },
    }),
  });
  const pictureOf = async (node) =>
    channelOf(await renderScene(room({ node: { translate: [0, 0.7, 0], ...node } }, { samples: 512 })));
  const half = await pictureOf({ children: solids(1, -0.5) });
  const error = misplaced(await pictureOf({ section: {}, children: solids(2, 0) }), half);
  expect(error).toBeLessThan(0.02);
});

test("every accelerator gives the same picture", async () => {
  const children = {
    ring: { geometry: { type: "torus", radius: 0.8, tube: 0.4 }, material: glass },
    core: { geometry: soup(box(1, 1.5, 1), shrunk) },
  };
  const keys = going({ section: { offset: 0.4 } }, { section: { offset: -0.2 } });
  const scene = room({ node: { translate: [0, 0.8, 0], keys, children } }, { size: [8, 8], samples: 2 });
  const pictures = [];
  for (const accel of ACCELERATORS) {
    const renderer = await Renderer.create(scene, { threads: 1, accel });
    pictures.push((await renderer.frame(0, { linear: true })).linear);
    await renderer.close();
  }
  for (const picture of pictures) expect(picture).toEqual(pictures[0]);
});

test("a ray finds the cap and its solid, and follows edits", () => {
  const scene = cutScene({ group: { section: cut([0, 0, 1], 0.25), children: { ball: { geometry: sphere(1) } } } });
  const caster = new RayCaster(scene);
  const cast = () => caster.cast({ origin: [0, 0, 5], direction: [0, 0, -1] });
  expect(cast()).toMatchObject({ node: scene.manager.find("ball"), distance: 4.75, normal: [0, 0, 1] });
  scene.manager.set("group", { section: { offset: -2 } });
  expect(cast()).toBeUndefined();
  scene.manager.set("group", { section: undefined });
  expect(cast().distance).toBe(4);
});
