// Each film that `init` offers moves as its opening comment says.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { initCommand } from "../src/cli/init.js";
import { loadScript } from "../src/script/index.js";
import { scratchFolder } from "./support/scratch.js";

async function start(template) {
  const folder = scratchFolder();
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  await initCommand(folder, { template });
  const { manager, settings, warnings } = await loadScript(join(folder, "scene.yaml"));
  expect(warnings).toEqual([]);
  const world = (node, time) => manager.worldMatrix(node, time).slice(0, 3);
  const at = (node, time) => world(node, time).map((row) => row[3]);
  return { folder, manager, end: settings.duration, world, at };
}

const minus = (a, b) => a.map((value, i) => value - b[i]);
const apart = (a, b) => Math.hypot(...minus(a, b));

function expectClose(actual, expected, digits = 6) {
  expect(actual.flat()).toEqual(expected.flat().map((value) => expect.closeTo(value, digits)));
}

it("pendulums: all swing under one gravity, start in one row and end in two", async () => {
  const { at, end } = await start("pendulums");
  for (let i = 0; i < 14; i++) {
    const arm = (time) => minus(at(`row/${i}/arm/bob`, time), at(`row/${i}/arm`, time));
    const period = 12 / (14 + i);
    expectClose(arm(0.1 + period), arm(0.1));
    expect(arm(period / 4)[0]).toBeCloseTo(0, 6);
    expect(Math.hypot(...arm(1)) / period ** 2).toBeCloseTo(2.2 / (12 / 14) ** 2, 6);
    expect(arm(0)[0]).toBeGreaterThan(0.3);
    expect(arm(end)[0]).toBeCloseTo((-1) ** i * arm(0)[0], 6);
  }
});

it("chart: each bar rises in proportion to its row of the file", async () => {
  const { at, end, folder } = await start("chart");
  const rows = readFileSync(join(folder, "chart.csv"), "utf8").trim().split("\n").slice(1);
  const values = rows.map((row) => Number(row.split(",")[1]));
  const rises = values.map((_, i) => at(`bars/${i}/column`, end)[1] - at(`bars/${i}/column`, 0)[1]);
  expectClose(
    rises,
    values.map((value) => (2.9 * value) / Math.max(...values)),
  );
});

it("lesson: the three moves make the shear, whose singular values are the golden ratio and its inverse", async () => {
  const { world, at, end } = await start("lesson");
  const golden = (1 + Math.sqrt(5)) / 2;
  for (const side of ["left", "right"]) {
    const linear = world(`${side}/map`, end).map((row) => row.slice(0, 3));
    expectClose(linear, [1, 1, 0, 0, 1, 0, 0, 0, 1]);
  }
  const tip = (name) => minus(at(`right/map/${name}`, 3.6), at("right", 3.6)).slice(0, 2);
  expectClose([tip("long"), tip("short")], [golden, 0, 0, 1 / golden]);
});

it("drink: each cube meets the water with no jolt, stays off the bottom, and floats", async () => {
  const { at, end } = await start("drink");
  for (const [i, drop] of [0.45, 1.05, 1.65].entries()) {
    const height = (time) => at(`cubes/${i}/cube`, time)[1];
    const speed = (time) => (height(time + 1e-5) - height(time)) / 1e-5;
    expect(height(0)).toBeGreaterThan(2);
    expect(speed(drop + 1e-5)).toBeCloseTo(speed(drop - 2e-5), 2);
    for (let time = drop; time < end; time += 0.02) expect(height(time)).toBeGreaterThan(0.4);
    expect(Math.abs(height(end) - 1.05)).toBeLessThan(0.1);
  }
});

it("turntable: the model makes one turn at a steady rate", async () => {
  const { world, end } = await start("turntable");
  for (const share of [0, 0.1, 0.5, 0.85, 1]) {
    const angle = 2 * Math.PI * (share + 50 / 360);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    expectClose(world("table/model", share * end), [cos, 0, sin, 0, 0, 1, 0, 0, -sin, 0, cos, 0]);
  }
});

it("robot: the hand carries a block rigidly, and the blocks end in a stack", async () => {
  const { at, end } = await start("robot");
  const grip = (time) => apart(at("red", time), at("hand", time));
  for (const time of [1.5, 2, 2.4]) expect(grip(time)).toBeCloseTo(grip(1.1), 6);
  expect(apart(at("red", end), at("red", 1))).toBeGreaterThan(3);
  expectClose(minus(at("blue", end), at("red", end)), [0, 0.4, 0], 2);
});

it("chase: the fox goes at the speeds of its gaits, and the camera keeps near", async () => {
  const { at, end } = await start("chase");
  const speed = (time) => apart(at("fox", time + 1e-3), at("fox", time)) / 1e-3;
  expectClose([speed(1), speed(5)], [0.6, 2.7], 1);
  for (let time = 0; time < end; time += 0.5) expect(apart(at("eye", time), at("fox", time))).toBeLessThan(5);
});

it("title: each letter flies in two frames after the last, and they settle in a row", async () => {
  const { at, end } = await start("title");
  const away = (i, time) => minus(at(`title/${i}`, time), at(`title/${i}`, end));
  expect(Math.hypot(...away(0, 0))).toBeGreaterThan(1);
  for (let i = 1; i < 6; i++) {
    expectClose(away(i, 0.2 + (2 * i) / 24), away(0, 0.2));
    const [right, up] = minus(at(`title/${i}`, end), at(`title/${i - 1}`, end));
    expect(right).toBeGreaterThan(0.3);
    expect(up).toBeCloseTo(0, 1);
  }
});
