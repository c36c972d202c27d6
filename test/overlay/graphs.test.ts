import { describe, expect, it } from "vitest";
import { AnimationManager, placeTicks } from "../../dist/index.js";
import { overlayViewOf } from "../../dist/render/overlay-view.js";
import { expectClose } from "../script/support.js";
import { inkOf, pixelsOf, sceneOf } from "./support.js";

const positionOf = (manager, node, time = 0) => [3, 7, 11].map((at) => manager.worldAffine(node, time)[at]);

/** The names and bounds of the labels that can be seen. */
function labelsOf(scene, time = 0) {
  const view = overlayViewOf(scene);
  return view.manager.children("(ticks)").flatMap((node) => {
    const name = view.manager.path(node).split("/").at(-1);
    return !name.includes("=") && view.opacityAt(node, time) > 0 ? { name, ...view.bounds(node, time) } : [];
  });
}

function expectApart(labels) {
  for (const [i, a] of labels.entries()) {
    for (const b of labels.slice(0, i)) {
      expect(
        [0, 1].some((axis) => a.min[axis] > b.max[axis] || b.min[axis] > a.max[axis]),
        `${a.name}, ${b.name}`,
      ).toBe(true);
    }
  }
}

describe("ticks", () => {
  it.each([
    ["x: [-0.35, 0.31]", "−0.3 −0.2 −0.1 0.1 0.2 0.3"],
    ["x: [2025, 1990], y: [0, 1]", "1990 1995 2000 2005 2010 2015 2020 2025"],
    ["x: [1e-9, 3e-9], y: [0, 1], ticks: 3", "1×10^−9 1.5×10^−9 2×10^−9 2.5×10^−9 3×10^−9"],
    ["x: [-6e23, -2e23], y: [0, 1], ticks: 4", "−6×10^23 −5×10^23 −4×10^23 −3×10^23 −2×10^23"],
    ["x: [1e9, 1000000001]", "1,000,000,000.5 1,000,000,001"],
    ["x: [-5000, 10000], y: [0, 1], ticks: 3", "−5,000 0 5,000 10,000"],
    ["x: [0.01, 1000], log: x", "0.1 1 10 100 1000"],
    ["x: [1e-30, 1e30], log: x", "10^−20 10^−10 10^0 10^10 10^20 10^30"],
    ["ticks: {x: [-9, 1.5, 4]}", "1.5 4"],
  ])("of {%s} are round, and their labels are apart", async (fields, wanted) => {
    const labels = labelsOf(await sceneOf(`g: {axes: {${fields}}}`));
    expect(labels.flatMap(({ name }) => (name[0] === "x" ? name.slice(3) : [])).join(" ")).toBe(wanted);
    expectApart(labels);
  });

  it("keep apart, and at their values, all through a zoom", async () => {
    const keys = "[{at: 0, axes: {x: [-900, 1000], y: [-3, 3]}}, {at: 8, axes: {x: [1, 2], y: [0, 0.1]}}]";
    const scene = await sceneOf(`g: {axes: {labels: [Time, Height]}, keys: ${keys}}`);
    for (let time = 0; time <= 7; time += 0.5) expectApart(labelsOf(scene, time));
    expectClose(positionOf(scene.overlay, "x=0", 2.5)[0], (10 * 618.4375) / 1306.5625 - 5);
  });

  it("face the camera in three dimensions, across a cut", async () => {
    const manager = new AnimationManager();
    const eyes = [
      [9, 4, 20],
      [-15, 9, -3],
    ];
    for (const [i, translate] of eyes.entries())
      manager.addNode(`eye${i}`, { camera: {}, translate, lookAt: [0, 0, 0] });
    manager.setCuts([{ at: 1, camera: "eye1" }]);
    manager.addNode("g", { axes: { z: [0, 1], ticks: { x: false, y: [1], z: false } }, rotate: [0, 30, 0] });
    await placeTicks(manager, "g", { clip: { duration: 2, fps: 2 } });
    for (const [time, eye] of eyes.entries()) {
      const way = positionOf(manager, "(words)", time).map((place, axis) => eye[axis] - place);
      const front = [2, 6, 10].map((at) => manager.worldAffine("(words)", time)[at]);
      expectClose(
        front,
        way.map((part) => part / Math.hypot(...way)),
      );
    }
  });

  it.each([
    ["x: [2, 2]", "starts and ends at one value"],
    ["log: y", "must stay above 0"],
    ["colormap: virdis", "viridis"],
  ])("refuse {%s}", (fields, message) => expect(sceneOf(`g: {axes: {${fields}}}`)).rejects.toThrow(message));
});

describe("a child of axes", () => {
  it("has their units as they change, and its own size", async () => {
    const { overlay } = await sceneOf(`g: {
      axes: {ticks: false, y: [1, 1000], log: y}, keys: [{at: 0, axes: {x: [0, 100]}}, {at: 1, axes: {x: [0, 50]}}],
      children: {
        group: {children: {dots: {each: {i: 2}, rectangle: {}, translate: [= 50 * i, 10, 0]}}},
        rod: {tube: {through: [[0, 100, 0], [50, 100, 0]], radius: 0.1}},
        line: {arrow: {from: [0, 100, 0], to: [50, 100, 0], radius: 0.1, head: false}},
        sheet: {surface: {steps: 1, point: [= 50 * u, = 10 + 90 * v, 0]}}}}`);
    const boxOf = (node, time) => Object.values(overlay.bounds(time, [node])).flatMap((corner) => corner.slice(0, 2));
    for (const [time, right] of [
      [0, 0],
      [1, 5],
    ]) {
      expectClose(boxOf("dots/1", time), [right - 0.5, -1.5, right + 0.5, -0.5]);
      for (const node of ["rod", "line"]) expectClose(boxOf(node, time), [-5, 0.9, right, 1.1], 1e-3);
      expectClose(boxOf("sheet", time), [-5, -1, right, 1]);
    }
  });

  it("moves in pieces that keep to its true path", () => {
    const manager = new AnimationManager();
    const keys = [
      { at: 0, axes: { x: [-9, 9] } },
      { at: 1, axes: { x: [0.5, 1.5] } },
    ];
    manager.addNode("g", { axes: {}, keys, children: { a: { translate: [2, 1, 0] }, b: {} } });
    for (const node of ["a", "b"]) {
      for (const { from, to, start, end } of manager.motion(node, 0, 1, {
        box: { min: [0, 0, 0], max: [0, 0, 0] },
        tolerance: 0.01,
      })) {
        expectClose((start[3] + end[3]) / 2, positionOf(manager, node, (from + to) / 2)[0], 0.01);
      }
    }
  });
});

describe("a plot", () => {
  it("has the area of its line, at any scale, and of its fill", async () => {
    const ring = (size) =>
      `plot: {point: [= ${size} * cos(u), = ${size} * sin(u)], u: [0, = tau], width: ${size / 10}}`;
    expectClose(inkOf(await pixelsOf(`a: {${ring(0.003)}, scale: 1000}`)).area, 2 * Math.PI * 3 * 0.3, 0.01);
    expectClose(inkOf(await pixelsOf("a: {plot: {y: = sin(x), x: [= -pi, = pi], fill: 1, width: 0}}")).area, 4, 0.01);
    expectClose(inkOf(await pixelsOf("a: {plot: {y: 1, width: 0.2, dash: [0.6, 0.4], draw: 0.5}}")).area, 0.6, 0.01);
  });

  it("blurs as the mean of its instants, while a pole passes", async () => {
    const plotAt = (time) =>
      `g: {axes: {ticks: false}, children: {a: {plot: {y: = tan(x + 0.6 * ${time}), width: 0.3}}}}`;
    const blurred = await pixelsOf(plotAt("t"));
    const mean = new Float64Array(blurred.length);
    for (let step = 0.5; step < 16; step++)
      for (const [i, level] of (await pixelsOf(plotAt(step / 16))).entries()) mean[i] += level / 16;
    const misplaced = mean.reduce((sum, level, i) => sum + (i % 4 ? 0 : Math.abs(level - blurred[i])), 0) / 2;
    expect(misplaced / (255 * 100 * inkOf(blurred).area)).toBeLessThan(0.01);
  });

  it("keeps to its function between the ends of each piece, in the scene", () => {
    const manager = new AnimationManager();
    manager.addNode("a", { plot: { y: "sin(x - 4 * t)", width: 1e-4 } });
    for (const { from, to, start, end } of manager.deformation("a", 0, 0.1, 0.002)) {
      const middle = start.positions.map((value, i) => (value + end.positions[i]) / 2);
      const errors = middle.map((y, i) => (i % 3 === 1 ? Math.abs(y - Math.sin(middle[i - 1] - 2 * (from + to))) : 0));
      expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(0.003);
    }
  });

  it.each([
    ["tan(x + t)", (x, t) => Math.tan(x + t), 2],
    ["tan(x + t + 0.4)", (x, t) => Math.tan(x + t + 0.4), 2],
    ["4 * sin(x - 3 * t)", (x, t) => 4 * Math.sin(x - 3 * t), 2],
    ["2 * exp(-(30 * (x - t))^2)", (x, t) => 2 * Math.exp(-((30 * (x - t)) ** 2)), 32],
  ])("of %s takes few pieces, which keep to it, while its fill meets the edges", (y, f, most) => {
    const manager = new AnimationManager();
    manager.addNode("g", { axes: {}, children: { a: { plot: { y, fill: true, width: 0 } } } });
    const pieces = manager.deformation("a", 0, 1 / 48, 0.002);
    expect(pieces.length).toBeLessThanOrEqual(most);
    const { from, to, start, end } = pieces[0];
    const height = (x) => Math.min(Math.max(f(x, (from + to) / 2), -3), 3);
    let worst = 0;
    // The fill's vertices come first, as pairs of a top and a foot. A top must lie within the tolerance of the curve.
    for (let at = 0; at < 6 * 2048; at += 6) {
      const [x, top] = [0, 1].map((axis) => (start.positions[at + axis] + end.positions[at + axis]) / 2);
      const near = [-0.003, 0, 0.003].map((step) => height(x + step));
      worst = Math.max(worst, Math.min(...near) - top, top - Math.max(...near));
    }
    expect(worst).toBeLessThan(0.003);
  });

  it("warns if none of it is drawn", async () => {
    const { warnings } = await sceneOf("a: {plot: {y: = sqrt(x - 9)}}");
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("Nothing of this plot is drawn")]);
  });
});
