import { expect, test } from "vitest";
import { geodesicMesh } from "../../bench/support/glassner-meshes.js";
import { sweptBoxes } from "../../bench/support/traced.js";
import { resolveSettings } from "../../src/anim/scene-settings.js";
import { frameShutterOf } from "../../src/render/stage/frame-description.js";
import { castAll, dice, expectSameHits, hitShare, list, METHODS, nodesHit, sceneOf, towards } from "./support.js";
import { morphingBall, zoo } from "./zoo.js";

const RUNS = [[0], [1, 2], [3, 4, 5, 6, 7, 8, 9, 10]];

function zooRays(seed, count) {
  const { number, pick, vector } = dice(seed);
  return list(count, () => ({
    ...towards(vector(pick([3, 3, 10])), vector(3)),
    slot: Math.floor(number(0, RUNS.flat().length)),
    time: pick([0, 0.5, 1 - 2 ** -24, ...list(17, () => number(0, 0.999999))]),
  }));
}

test.each([180, 360])("50,000 rays at random times hit the same in the hierarchy, with a %i° shutter", (angle) => {
  const scene = zoo(angle, { shutter: { angle, offset: 0 } });
  const hits = expectSameHits(scene, zooRays(angle, 50_000), { runs: RUNS, methods: [{ accel: "spacetime" }] });
  const drawn = scene.manager.nodes().filter((node) => scene.manager.geometry(node));
  expect(nodesHit(hits)).toEqual(new Set(drawn));
});

test.each([0, 180])("so do the octrees and the swept boxes, with a %i° shutter", (angle) => {
  const methods = [...METHODS, { instead: sweptBoxes }];
  const hits = expectSameHits(zoo(7, { shutter: { angle, offset: 0 } }), zooRays(8, 6000), { runs: RUNS, methods });
  expect(hitShare(hits)).toBeGreaterThan(0.5);
});

const ball = (levels = 2) => ({ type: "mesh", mesh: geodesicMesh(levels) });
const keys = (first, last) => [
  { at: 0, ...first },
  { at: 0.2, ...last },
];
const CLOSED = {
  still: [{ geometry: ball() }],
  "turned and far from the origin": [{ geometry: ball(), translate: [300, -200, 100], rotate: [20, 30, 40] }],
  merged: [
    { geometry: ball(), rotate: [10, 50, 0], scale: [1, 2, -0.7] },
    { geometry: ball(0), translate: [9, 0, 0] },
  ],
  sliding: [{ geometry: ball(), keys: keys({ translate: [0, 0, 0] }, { translate: [4, 1, -3] }) }],
  spinning: [{ geometry: ball(), keys: keys({ rotate: [0, 0, 0] }, { rotate: [200, 500, 0] }) }],
  deforming: [{ geometry: morphingBall(2), keys: keys({ weights: [0] }, { weights: [1] }) }],
};

test.each(Object.keys(CLOSED))("no ray escapes a closed mesh through an edge or a vertex: %s", (name) => {
  const scene = sceneOf(CLOSED[name]);
  const { manager } = scene;
  const { number, pick, vector } = dice(5);
  const rays = list(24, (moment) => {
    const [slot, time] = [moment % 3, moment < 3 ? 0 : number(0, 0.999)];
    const { open, close } = frameShutterOf(slot, resolveSettings(scene));
    const { positions } = manager.vertices("n0", open + time * (close - open));
    const center = manager.worldMatrix("n0", open + time * (close - open)).map((row) => row[3]);
    return list(250, () => {
      const first = 9 * Math.floor(number(0, positions.length / 9));
      const [corner, share] = [pick([0, 1, 2]), pick([0, 0.5, number()])];
      const [a, b] = [first + 3 * corner, first + 3 * ((corner + 1) % 3)];
      const origin = vector(pick([0, 0.2])).map((value, i) => value + center[i]);
      const target = list(3, (i) => positions[a + i] + share * (positions[b + i] - positions[a + i]));
      return { ...towards(origin, target), slot, time };
    });
  }).flat();
  const hits = expectSameHits(scene, rays, { runs: [[0, 1, 2]] });
  expect(hits.filter((hit) => hit?.node !== manager.find("n0"))).toHaveLength(0);
});

test("a ray meets a mover where it is at the ray's own time", () => {
  const geometry = { type: "sphere", radius: 0.5 };
  const scene = sceneOf([{ geometry, keys: keys({ translate: [0, 0, 0] }, { translate: [24, 0, 0] }) }]);
  const rays = list(12, (i) => ({ origin: [-10, 0, 0], direction: [1, 0, 0], slot: i % 3, time: i / 12 }));
  for (const method of METHODS) {
    for (const [i, { distance }] of castAll(scene, [[0, 1, 2]], rays, method).entries()) {
      expect(distance).toBeCloseTo(9.5 + (120 * (rays[i].slot + rays[i].time / 2)) / 24, 4);
    }
  }
});
