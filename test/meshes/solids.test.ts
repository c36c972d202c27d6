import { describe, expect, it } from "vitest";
import { lathe } from "../../src/meshes/revolve.js";
import { backdrop, shapeMesh } from "../../src/meshes/tessellate.js";
import { geometryBox } from "../../src/scene/shape-bounds.js";
import { arrow } from "../../src/shapes/arrow.js";
import { surface } from "../../src/shapes/surface.js";
import { tube } from "../../src/shapes/tube.js";
import { areaOf, badlyShaded, expectNear, expectSolid, isWatertight, volumeOf } from "./support.js";

const { PI, sin, cos } = Math;
const boxOf = (mesh) => geometryBox({ type: "mesh", mesh });
const points = (text) => text.split(", ").map((point) => point.split(" ").map(Number));
const circle = (count, place) => Array.from({ length: count }, (_, i) => place((2 * PI * i) / count));

/** Steiner's formula for a box with its sides shortened by 2r, and then grown by r. */
function roundedBoxVolume(size, r) {
  const [a, b, c] = size.map((side) => side - 2 * r);
  return a * b * c + 2 * r * (a * b + b * c + c * a) + PI * r * r * (a + b + c) + (4 / 3) * PI * r ** 3;
}

/** By Pappus: the corner that rounding takes off has the area (1 - π/4)r², and its centroid is 0.2234r from the wall. */
const roundedCylinderVolume = (radius, height, r) =>
  PI * radius ** 2 * height - 2 * (1 - PI / 4) * r * r * 2 * PI * (radius - (r * (10 - 3 * PI)) / (12 - 3 * PI));

it.each([
  [{ type: "sphere", radius: 2 }, (32 / 3) * PI],
  [{ type: "box", size: [1, 2, 3] }, 6],
  [{ type: "box", size: [1, 2, 3], round: 0.3 }, roundedBoxVolume([1, 2, 3], 0.3)],
  [{ type: "box", size: [1, 2, 3], round: 9 }, roundedBoxVolume([1, 2, 3], 0.5)],
  [{ type: "box", size: [2, 2, 2], round: 1 }, (4 / 3) * PI],
  [{ type: "cylinder", radius: 1, height: 3 }, 3 * PI],
  [{ type: "cylinder", radius: 1, height: 1, round: 0.4 }, roundedCylinderVolume(1, 1, 0.4)],
  [{ type: "cylinder", radius: 1, height: 0.2, round: 5 }, roundedCylinderVolume(1, 0.2, 0.1)],
  [{ type: "cone", radius: 1, height: 3 }, PI],
  [{ type: "capsule", radius: 1, height: 3 }, PI + (4 / 3) * PI],
  [{ type: "torus", radius: 2, tube: 0.5 }, PI * PI],
])("%j is a solid of the right volume", (shape, volume) => expectSolid(shapeMesh(shape), volume, 3e-3));

it("a backdrop is a floor, a quarter circle and a wall, which face the viewer", () => {
  const mesh = backdrop([4, 3, 5], 1);
  expectNear(areaOf(mesh), 4 * (2 + 4 + PI / 2), 1e-4);
  expect(boxOf(mesh)).toEqual({ min: [-2, 0, -2.5], max: [2, 3, 2.5] });
  expect(badlyShaded(mesh)).toBe(0);
  expect([...mesh.normals.subarray(0, 3), ...mesh.normals.subarray(-3)].map(Math.round)).toEqual([0, 0, 1, 0, 1, 0]);
});

describe("a lathe", () => {
  it.each([
    ["a cone", "0 0, 1 0, 0 3", PI],
    ["a wall, closed through the axis", "1 0, 2 3", 7 * PI],
    ["a cup", "0 0, 2 0, 2 3, 1 3, 1 1, 0 1", 10 * PI],
    ["a ring", "1 0, 2 0, 2 1, 1 1, 1 0", 3 * PI],
    ["repeated points", "0 0, 1 0, 1 0, 1 1, 0 1, 0 1", PI],
  ])("makes %s, drawn either way", (_, profile, volume) => {
    expectSolid(lathe(points(profile), false), volume);
    expectSolid(lathe(points(profile).reverse(), false), volume);
  });

  it("makes a sphere, with no dimple at its poles, from a few smoothed points", () => {
    const mesh = lathe(circle(24, (a) => [Math.max(0, +sin(a).toFixed(9)), cos(a)]).slice(0, 13), true);
    expectSolid(mesh, (4 / 3) * PI, 3e-3);
    expect(Math.max(...mesh.normals.map((value, i) => Math.abs(value - mesh.positions[i])))).toBeLessThan(0.02);
  });

  it("keeps a corner at a point that is given twice", () =>
    expectSolid(lathe(points("0 0, 1 0, 1 0, 1 2, 1 2, 0 2"), true), 2 * PI));

  it.each(["0 0, 0 1", "0 0, 1 0", "1 1, 1 1"])("refuses the profile %s", (profile) =>
    expect(() => lathe(points(profile), false)).toThrow("encloses no area"),
  );
});

describe("a tube", () => {
  const line = { radius: 0.1, closed: false, smooth: true };

  it.each([1, 0.4])("is a cylinder along a straight line, drawn to %f", (draw) => {
    const mesh = tube({ ...line, through: points("0 0 0, 1 0 0, 5 0 0") }).still([draw]);
    expectSolid(mesh, PI * 0.01 * 5 * draw, 8e-3);
    expect(boxOf(mesh).max[0]).toBeCloseTo(5 * draw, 5);
  });

  it("is a torus round a circle, with no ends inside it", () => {
    const mesh = tube({ ...line, closed: true, through: circle(24, (a) => [cos(a), 0, sin(a)]) }).still([1]);
    expectSolid(mesh, PI * 0.01 * 2 * PI, 8e-3);
    expectNear(areaOf(mesh), 2 * PI * 0.1 * 2 * PI, 3e-3);
  });

  it.each([true, false])("closes round a knot that twists (smooth: %s)", (smooth) => {
    const through = circle(15, (a) => [sin(a) + 2 * sin(2 * a), cos(a) - 2 * cos(2 * a), -sin(3 * a)]);
    for (const draw of [1, 0.7]) expectSolid(tube({ ...line, closed: true, smooth, through }).still([draw]));
  });

  it("keeps its thickness round a right angle, and survives doubling back", () => {
    const length = 4 - (2 - PI / 2) * 0.102;
    expectSolid(
      tube({ ...line, smooth: false, through: points("0 0 0, 2 0 0, 2 2 0") }).still([1]),
      PI * 0.01 * length,
      8e-3,
    );
    for (const smooth of [true, false]) {
      const mesh = tube({ ...line, smooth, through: points("0 0 0, 2 0 0, 0 0 0") }).still([1]);
      expect([isWatertight(mesh), mesh.positions.every(Number.isFinite)]).toEqual([true, true]);
    }
  });

  it("is nothing before it is drawn", () =>
    expect(tube({ ...line, through: points("0 0 0, 1 0 0") }).still([0]).indices).toHaveLength(0));
});

describe("an arrow", () => {
  it.each(["3 0 0", "0 -2 0", "0 7 0", "-3 -12 -4"])("to %s has the same head and thickness", (tip) => {
    const [to] = points(tip);
    expectSolid(
      arrow(0.1).still([0, 0, 0, ...to]),
      PI * 0.01 * (Math.hypot(...to) - 0.6) + (PI * 0.0625 * 0.6) / 3,
      4e-3,
    );
  });

  it("shrinks to nothing as its ends meet", () => {
    expectNear(volumeOf(arrow(0.1).still([0, 0, 0, 0.3, 0, 0])), (PI * 0.125 ** 2 * 0.3) / 3, 4e-3);
    expect(arrow(0.1).still([1, 1, 1, 1, 1, 1]).indices).toHaveLength(0);
  });
});

describe("a surface", () => {
  const round = { u: [0, 2 * PI], steps: [96, 96] };

  it.each([1, -1])("that closes is a solid, whichever way it is wound (%i)", (way) => {
    const ball = (u, v) => [way * sin(v) * cos(u), cos(v), sin(v) * sin(u)];
    expectSolid(surface({ ...round, v: [0, PI], point: ball }).still([0]), (4 / 3) * PI);
    const ring = (u, v) => [way * (2 + cos(v)) * cos(u), sin(v), (2 + cos(v)) * sin(u)];
    expectSolid(surface({ ...round, v: [0, 2 * PI], point: ring }).still([0]), 4 * PI * PI);
  });

  it("takes a formula's limit where it has no value, and refuses a pole", () => {
    const graph = (height) =>
      surface({ u: [-1, 1], v: [-1, 1], steps: [4, 4], point: (u, v) => [u, height(Math.hypot(u, v)), v] });
    expect(boxOf(graph((r) => sin(r) / r).mesh).max[1]).toBeCloseTo(1, 6);
    expect(() => graph((r) => 1 / r)).toThrow("at u = 0, v = 0, t = 0");
  });
});
