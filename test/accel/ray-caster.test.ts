import { describe, expect, test } from "vitest";
import { geodesicMesh } from "../../bench/support/glassner-meshes.js";
import { ACCELERATORS } from "../../src/accel/accelerators.js";
import { AnimationManager } from "../../src/anim/manager.js";
import { InputError } from "../../src/base/errors.js";
import { torusMesh } from "../../src/meshes/torus.js";
import { RayCaster } from "../../src/render/ray-caster.js";
import { sphere } from "./support.js";

const near = (values) => values.map((value) => expect.closeTo(value, 4));
const DOWN = [0, -1, 0];

describe.each(ACCELERATORS)("%s", (accel) => {
  function casterOf(nodes) {
    const manager = new AnimationManager();
    const ids = nodes.map((spec, i) => manager.addNode(`n${i}`, spec));
    return { manager, ids, caster: new RayCaster({ manager }, { accel }) };
  }

  test("gives the node, distance, point and normal at the ray's time", () => {
    const keys = [
      { at: 0, translate: [0, 0, 0] },
      { at: 2, translate: [8, 0, 0] },
    ];
    const floor = { geometry: { type: "plane", size: [50, 50] }, translate: [0, -3, 0] };
    const { ids, caster } = casterOf([floor, { geometry: sphere(1), keys }]);
    const cast = (time) => caster.cast({ origin: [4.6, 5, 0], direction: [0, -7, 0], time });
    const onBall = { node: ids[1], distance: expect.closeTo(4.2, 4), point: near([4.6, 0.8, 0]) };
    expect(cast(1)).toEqual({ ...onBall, normal: near([0.6, 0.8, 0]) });
    expect(cast(1.3)).toEqual({ ...onBall, normal: near([-0.6, 0.8, 0]) });
    for (const time of [undefined, -5, 100]) expect(cast(time)).toMatchObject({ node: ids[0], distance: 8 });
    expect(caster.cast({ origin: [0, 5, 0], direction: [0, 1, 0] })).toBeUndefined();
  });

  test("names each of several still meshes, and its normal points out of a mirrored one and from within", () => {
    const mesh = () => ({ type: "mesh", mesh: geodesicMesh(1) });
    const { ids, caster } = casterOf([
      { geometry: mesh() },
      { geometry: mesh(), translate: [5, 0, 0], scale: [-1, 1, 1] },
    ]);
    for (const [i, node] of ids.entries()) {
      const outside = caster.cast({ origin: [5 * i + 0.05, 4, 0.02], direction: DOWN });
      const inside = caster.cast({ origin: [5 * i + 0.05, 0, 0.02], direction: [0, 1, 0] });
      expect(inside).toMatchObject({ node, point: near(outside.point), normal: near(outside.normal) });
      expect(outside.normal[1]).toBeGreaterThan(0.9);
    }
  });

  test("follows edits", () => {
    const { manager, ids, caster } = casterOf([{ geometry: sphere(1) }]);
    const ray = { origin: [0, 5, 0], direction: DOWN };
    expect(caster.cast(ray).distance).toBe(4);
    manager.set(ids[0], { scale: 2 });
    expect(caster.cast(ray).distance).toBe(3);
    manager.set(ids[0], { visible: false });
    expect(caster.cast(ray)).toBeUndefined();
  });

  test("takes a direction of any length, and an origin too far away to see from", () => {
    const { caster } = casterOf([{ geometry: sphere(1) }]);
    for (const size of [1e-300, 1e300])
      expect(caster.cast({ origin: [0, 5, 0], direction: [0, -size, 0] }).distance).toBe(4);
    expect(caster.cast({ origin: [1e300, 1e300, 0], direction: DOWN })).toBeUndefined();
  });
});

test.each([
  [{ origin: [0, 0], direction: DOWN }, /origin/],
  [{ direction: DOWN }, /origin/],
  [{ origin: [0, NaN, 0], direction: DOWN }, /origin/],
  [{ origin: [0, 0, 0], direction: [0, -0, 0] }, /direction/],
  [{ origin: [0, 0, 0], direction: DOWN, time: Infinity }, /time/],
])("refuses %j", (ray, message) => {
  const cast = () => new RayCaster({ manager: new AnimationManager() }).cast(ray);
  expect(cast).toThrow(InputError);
  expect(cast).toThrow(message);
});

test("refuses an accelerator that does not exist", () => {
  expect(() => new RayCaster({ manager: new AnimationManager() }, { accel: "grid" })).toThrow(
    /one of spacetime, octree/,
  );
});

test("a torus's normals point away from the middle of its tube", () => {
  const { positions, normals } = torusMesh(2, 0.5);
  for (let at = 0; at < positions.length; at += 3 * 101) {
    const [x, y, z] = positions.subarray(at);
    const outwards = 1 - 2 / Math.hypot(x, z);
    expect([...normals.subarray(at, at + 3)]).toEqual(near([x * outwards, y, z * outwards].map((each) => each / 0.5)));
  }
});
