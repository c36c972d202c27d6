import { describe, expect, it } from "vitest";
import { instancesOf } from "../../src/anim/instances.js";
import { deformationOf, inRuns, pointsOf } from "../../src/anim/runs.js";
import { filling } from "../../src/base/arena.js";
import { LIMITS } from "../../src/base/limits.js";
import { Evaluator } from "../../src/expression/evaluate.js";
import { parse } from "../../src/expression/parse.js";
import { Scope } from "../../src/expression/scope.js";
import { Renderer, renderFrame } from "../../src/index.js";
import { boxOfPoints } from "../../src/math/box.js";
import { shapeMesh } from "../../src/meshes/tessellate.js";
import { describeFrame, frameShutterOf } from "../../src/render/stage/frame-description.js";
import { largestNodeOf } from "../../src/render/stage/largest-node.js";
import { SceneDescription } from "../../src/render/stage/scene-description.js";
import { DEFAULT_SETTINGS } from "../../src/scene/settings.js";
import { pastStepLimit } from "../../src/script/compute/forecast.js";
import { volumeOf } from "../meshes/support.js";
import { expectClose, load, problemsOf } from "./support.js";

const coil = (points, rest = "") => `
nodes:
  eye: { camera: { fov: 40 }, translate: [0, 6, 8], lookAt: [0, 0, 0] }
  coil:
    keys: [{ at: 0, tube: { draw: 0 } }, { at: 1, tube: { draw: 1 } }]
    tube: { radius: 0.15, smooth: false, through: [{ each: { i: ${points} }, point: [= 3 * cos(i / 20), = i / 200, = 3 * sin(i / 20)] }] }
    ${rest}`;

const areaOf = ({ positions: p }, { indices }) => {
  let sum = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const [u, v] = [1, 2].map((k) => [0, 1, 2].map((axis) => p[3 * indices[i + k] + axis] - p[3 * indices[i] + axis]));
    sum += Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
  }
  return sum;
};

describe("a long tube that draws itself", () => {
  it("has the surface of the whole in its runs", async () => {
    const { manager } = await load(coil(270));
    const [whole] = instancesOf(manager);
    const runs = inRuns(manager, whole).filter(({ deforms }) => deforms);
    expect(runs.length).toBeGreaterThan(4);
    for (const time of [0.003, 0.52, 1]) {
      const area = runs.reduce((sum, run) => sum + areaOf(pointsOf(manager, run, time), run.geometry.mesh), 0);
      expect(area).toBeCloseTo(areaOf(manager.vertices(whole.node, time), whole.geometry.mesh), 4);
    }
  });

  it("is held less than twice over, however many pieces its tip needs", async () => {
    const { manager } = await load(coil(2000));
    const [whole] = instancesOf(manager);
    const runs = inRuns(manager, whole).filter(({ deforms }) => deforms);
    const counts = runs.map((run) => deformationOf(manager, run, 0.5, 0.55, 0.01).length);
    const held = runs.reduce((sum, { geometry }, i) => sum + counts[i] * geometry.mesh.indices.length, 0);
    expect(counts.at(-1)).toBeGreaterThan(15);
    expect(held / whole.geometry.mesh.indices.length).toBeLessThan(2);
  });

  it.each([
    ["open", "", "[{ at: 0, tube: { draw: 0 } }, { at: 1, tube: { draw: 1 } }]"],
    ["closed", "closed: true, ", "[{ at: 0, tube: { draw: 0 } }, { at: 1, tube: { draw: 1 } }]"],
    ["undrawn", "", "[{ at: 0, tube: { draw: 1 } }, { at: 0.52, tube: { draw: 0.3 } }, { at: 1, tube: { draw: 1 } }]"],
  ])("shows each run once, and deforms only those near its tip: %s", async (_, fields, keys) => {
    const text = coil(600, "translate: [= t, 0, 0]").replace("radius", `${fields}radius`);
    const { manager } = await load(text.replace(/keys: .*/, `keys: ${keys}`));
    const [whole] = instancesOf(manager);
    const scene = new SceneDescription(manager, DEFAULT_SETTINGS);
    for (const open of [0, 0.5, 0.97, 1.5]) {
      const { motions } = describeFrame(scene, { time: open, open, close: open + 0.04 });
      const area = scene.instances.reduce((sum, { geometry: { mesh } }, i) => {
        const { matrices, vertices } = motions[i] ?? {};
        const last = vertices?.at(-1);
        return sum + (matrices ? areaOf(mesh, mesh) : last?.to === 1 ? areaOf(last.end, mesh) : 0);
      }, 0);
      expect(area).toBeCloseTo(areaOf(manager.vertices(whole.node, open + 0.04), whole.geometry.mesh), 3);
      expect(motions.filter((motion) => motion?.vertices).length).toBeLessThanOrEqual(
        open > 1 ? 0 : scene.instances.length / 8,
      );
    }
  });

  it.each([
    ["color: red", "color: blue", true],
    ["transmission: 0", "transmission: 1", false],
  ])("with a material keyed from %s to %s, is in runs: %s", async (from, to, isInRuns) => {
    const { manager } = await load(coil(270, `material: { keys: [{ at: 0, ${from} }, { at: 1, ${to} }] }`));
    expect(new SceneDescription(manager, DEFAULT_SETTINGS).instances.length > 1).toBe(isInRuns);
  });

  it("blurs as it does whole, and stays one node in the id pass", async () => {
    const { manager } = await load(coil(270, "material: { emission: 0.5, color: black }"));
    const settings = { size: [24, 16], fps: 4, duration: 1, samples: 16, denoise: false, bounces: 1 };
    const render = (passes) =>
      renderFrame({ manager, settings: { ...settings, passes } }, { frame: 1, threads: 1, linear: true });
    const [runs, whole] = [await render([]), await render(["id"])];
    expect(new Set(whole.passes.id)).toEqual(new Set([0, 1]));
    const differences = runs.linear.map((value, i) => Math.abs(value - whole.linear[i]));
    expect(Math.max(...differences)).toBeLessThan(0.1);
  });
});

it("memory that runs out is blamed on the largest node", async () => {
  const { manager } = await load(`${coil(100)}\n  ring: { torus: {} }`);
  const scene = new SceneDescription(manager, DEFAULT_SETTINGS);
  const frames = [describeFrame(scene, frameShutterOf(9, { ...DEFAULT_SETTINGS, fps: 12 }))];
  const trap = () => {
    throw new WebAssembly.RuntimeError("unreachable");
  };
  expect(() => filling({ release() {} }, trap, () => largestNodeOf(scene, frames))).toThrow(
    /4 GB of memory\. The largest node is "coil", with [\d,]+ triangles, held \d+ times over/,
  );
});

it("many round solids are combined with fewer facets", async () => {
  const balls = "{ each: { i: 35 }, sphere: { radius: 1 }, translate: [= 3 * i, 0, 0] }";
  const { manager } = await load(
    `nodes: { c: { combine: intersect, children: { a: { box: { size: 2.5 } }, b: ${balls} } } }`,
  );
  const { mesh } = manager.geometry("c");
  expect(mesh.indices.length).toBeLessThan(0.6 * shapeMesh({ type: "sphere", radius: 1 }).indices.length);
  expect(volumeOf(mesh) / ((4 / 3) * Math.PI)).toBeCloseTo(1, 2);
});

describe("a fine surface", () => {
  it("has nearly its bounds in its coarse points", async () => {
    const { manager } = await load(
      "nodes: { s: { scale: 2, surface: { steps: [500, 3], point: [= u, = sin(9 * u + t), = v] } } }",
    );
    const points = pointsOf(manager, instancesOf(manager)[0], 0.3, true).positions;
    expect(points.length).toBe(3 * 129 * 4);
    expectClose(
      Object.values(boxOfPoints(points)),
      Object.values(boxOfPoints(manager.vertices("s", 0.3).positions)).flat(),
      0.01,
    );
  });

  it("is the same in a run of frames, whose BVHs are refitted, as in each frame alone", async () => {
    const { manager } = await load(`nodes:
      s:
        surface: { steps: 8, point: [= u, = sin(5 * u + 9 * t), = v] }
        keys: [{ at: 0, visible: true }, { at: 0.1, visible: false }, { at: 0.3, visible: true }]`);
    const settings = { size: [12, 8], fps: 10, duration: 0.6, samples: 1, denoise: false, bounces: 1 };
    const renderer = await Renderer.create({ manager, settings }, { threads: 1 });
    const frames = [];
    for await (const picture of renderer.frames([0, 1, 2, 3, 4, 5])) frames.push(picture);
    for (const frame of [3, 4]) expect((await renderer.frame(frame)).pixels).toEqual(frames[frame].pixels);
    expect(frames[3].pixels).not.toEqual(frames[4].pixels);
    await renderer.close();
  });

  it.each([
    "sin(4 * sqrt(u^2 + v^2) - tau * t)",
    "floor(u + t) + (t % 1) * v",
    "u < t ? noise(v) : [1, 2, 3][floor(v) % 3]",
  ])("gets the interpreter's very numbers from %s, at jumps too", (text) => {
    const origin = { text: `= ${text}`, start: 1, error: (_, message) => new Error(message) };
    const expression = new Evaluator(origin, Scope.root(), ["u", "v"]).value(parse(origin));
    const quickly = expression.functionOf("u", "v");
    for (let i = 0; i < 200; i++) {
      const [u, v, t] = [(i % 7) / 4, (i % 11) / 3, (i % 13) / 4];
      expect(quickly(u, v, t)).toBe(expression.evaluate({ u, v, t }));
    }
  });
});

describe("the limit on steps", () => {
  function forecast(stepsOf) {
    const budget = { steps: 0 };
    const items = Array.from({ length: 100_000 }, (_, i) => i);
    const costly = pastStepLimit(items, budget, (i) => {
      budget.steps += stepsOf(i) * (LIMITS.expressionSteps / items.length);
    });
    return costly !== undefined;
  }

  it("is foreseen only for copies that would pass it", () => {
    expect(forecast(() => 1.1)).toBe(true);
    expect(forecast(() => 0.999)).toBe(false);
    expect(forecast((i) => (i < 10_000 ? 9.9 : 0))).toBe(false);
    for (const period of [2, 10, 25, 50, 100]) expect(forecast((i) => (i % period ? 0 : 0.99 * period))).toBe(false);
  });

  it("names the node", async () => {
    const sum = Array.from({ length: 100 }, (_, k) => `sin(t+${k}+i)`).join("+");
    const text = `nodes: { b: { each: { i: 20000 }, sphere: {}, translate: [= ${sum}, 0, 0] } }`;
    expect(JSON.stringify(await problemsOf(text))).toMatch(/b.{1,2} passes the limit of 50,000,000 steps/);
  });
});

it.each([
  ["16385x2", /limit of 16,384 pixels/],
  ["2x0", /sides from 1/],
  ["16000x16000", /limit of 67,108,864 pixels/],
  ["big", /720p/],
])("size: %s says what is wrong with it", async (size, message) => {
  expect(JSON.stringify(await problemsOf(`size: ${size}`))).toMatch(message);
});
