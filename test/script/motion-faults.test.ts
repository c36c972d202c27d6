// Each fixture in fixtures/faults says what went wrong with it, and what is right.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { loadScript } from "../../src/script/index.js";
import { BOX } from "../anim/straying.js";
import { expectClose, load, positionOf } from "./support.js";

const managerOf = async (name, ...set) =>
  (await loadScript(fileURLToPath(new URL(`../fixtures/faults/${name}.yaml`, import.meta.url)), { set })).manager;

it("a loop's first frame has the blur of any other at that phase", async () => {
  const manager = await managerOf("loop-blur-at-wrap", "loop=true");
  const [first, later] = [0, 0.5].map((time) =>
    manager.motion("dot", time - 1 / 96, time + 1 / 96, { box: BOX, tolerance: 1e-3 }).map(({ start }) => [...start]),
  );
  expectClose(first, later);
});

it("a delay in a loop is a phase", async () => {
  const manager = await managerOf("loop-delay-seam", "loop=true");
  expectClose(
    [0, 1].map((time) => positionOf(manager, "ball", time)[1]),
    [0.5, 0.5],
  );
});

it("a clip that was keyed from frame 1 loops with no stall", async () => {
  const manager = await managerOf("gltf-loop-hitch", "nodes.m.model.from=1f");
  const frames = [23, 24, 25, 48, 49];
  const sines = frames.map((frame) => manager.worldMatrix(manager.children("m")[0], frame / 24)[1][0]);
  expectClose(
    sines,
    frames.map((frame) => Math.sin((frame * Math.PI) / 12)),
    1e-4,
  );
});

it("smooth holds between equal keys", async () => {
  const manager = await managerOf(
    "spline-hold-overshoot",
    ...[0, 1, 2].map((key) => `nodes.ball.keys.${key}.ease=smooth`),
  );
  expectClose(
    [0.6, 2, 3.4].map((time) => positionOf(manager, "ball", time)[1]),
    [0.5, 0.5, 0.5],
  );
});

it("a crane shot keeps its heading above its target", async () => {
  const manager = await managerOf("lookat-top-down-snap");
  for (const time of [1.99, 2, 3])
    expectClose(
      manager.worldMatrix("cam", time).map((row) => row[0]),
      [0, 0, -1, 0],
    );
});

it("a pose gives a skin's joints an ik, over their clip, and the skin goes with them", async () => {
  const files = { "fox.glb": readFileSync(new URL("../../examples/models/fox.glb", import.meta.url)) };
  const { manager } = await load(
    `nodes: {fox: {model: fox.glb, repeat: loop}}
poses: {free: {}, paw: {left-wrist: {ik: {target: [0.2, 0.3, 0.42]}}, left-elbow: {hinge: {axis: x, min: -120, max: 30}}}}
keys: [{at: 0, pose: free}, {at: 1, pose: paw}]`,
    { files },
  );
  const plain = (await load("nodes: {fox: {model: fox.glb}}", { files })).manager;
  expectClose(positionOf(manager, "left-wrist", 0), positionOf(plain, "left-wrist", 0));
  expectClose(positionOf(manager, "left-wrist", 1.3), [0.2, 0.3, 0.42]);
  expect(manager.bounds(1.3).max[0]).toBeGreaterThan(0.2);
  expect(plain.bounds(0.55).max[0]).toBeLessThan(0.2);
});
