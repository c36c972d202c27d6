import { describe, expect, it } from "vitest";
import { expectClose, load, positionOf } from "../script/support.js";
import { expectNear, FLOOR, G, heightOf, play, timesIn } from "./support.js";

const named = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`n${i}`, make(i)]));
const within = (manager, top) => manager.nodes().filter((id) => manager.path(id).startsWith(top));
const WEIGHTLESS = { physics: { gravity: [0, 0, 0] } };

describe("with no tuning", () => {
  it.each([
    [0.05, 10],
    [1, 20],
  ])("a stack of cubes of %f, %i high, stands still", async (size, count) => {
    const cubes = named(count, (i) => ({ box: { size }, translate: [0, size * (i + 0.5), 0], body: true }));
    const manager = await play({ floor: FLOOR, ...cubes }, 4);
    const top = `n${count - 1}`;
    for (const time of timesIn(0, 4, 40))
      expectClose(positionOf(manager, top, time), [0, size * (count - 0.5), 0], 0.0025 * count * size);
    expect(manager.endTime()).toBeLessThan(2);
  });

  it.each([
    [0.05, 0],
    [0.05, 0.002],
    [20, 0],
  ])("dominoes %f tall, rounded by %f, fall one after another", async (tall, round) => {
    const dominoes = named(6, (i) => ({
      box: { size: [0.15 * tall, tall, 0.5 * tall], round },
      translate: [0.6 * tall * i, tall / 2, 0],
      body: i > 0 || { spin: [0, 0, -100 / Math.sqrt(tall)], velocity: [Math.sqrt(tall), 0, 0] },
    }));
    const end = 1.5 + 2 * Math.sqrt(tall);
    const manager = await play({ floor: FLOOR, ...dominoes }, end, { physics: { rate: tall > 1 ? 60 : 240 } });
    expectNear(heightOf(manager, "n5", end), 0.075 * tall, 0.08);
    expectClose(positionOf(manager, "n5", 0.3 * Math.sqrt(tall)), [3 * tall, tall / 2, 0], 0.001 * tall);
  });

  const THIN = { box: { size: [0.01, 4, 4] }, translate: [5, 0, 0] };
  const WALLS = {
    fixed: { ...THIN, body: "fixed" },
    plane: { plane: { size: 4 }, rotate: [0, 0, 90], translate: [5, 0, 0], body: "fixed" },
    mesh: { circle: { radius: 2 }, rotate: [0, 90, 0], translate: [5, 0.3, 0], body: "fixed" },
    keyed: { ...THIN, translate: "= [5, t, 0]", body: "fixed" },
    loose: { ...THIN, body: { mass: 1000 } },
  };
  it.each(Object.keys(WALLS).flatMap((wall) => [30, 300].map((speed) => [wall, speed])))(
    "a %s wall stops a ball at %i units a second",
    async (wall, speed) => {
      const ball = { sphere: { radius: 0.01 }, body: { velocity: [speed, 0, 0], bounce: 0.5, mass: 0.01 } };
      const manager = await play({ wall: WALLS[wall], ball }, 0.5, WEIGHTLESS);
      const xAt = (time) => positionOf(manager, "ball", time)[0];
      expect(Math.max(...timesIn(0, 0.5, 2000).map(xAt))).toBeLessThan(5);
      expectNear((xAt(0.4) - xAt(0.5)) / 0.1, speed / 2, 0.02);
    },
  );

  it.each([2, 47])("two balls at %i units a second bounce off each other, at any moment of a step", async (speed) => {
    for (const steps of [5.004, 5.2, 5.5, 5.9]) {
      const ball = (side) => ({
        sphere: { radius: 0.02 },
        translate: [side * (0.02 + (steps * speed) / 240), 0, 0],
        body: { velocity: [-side * speed, 0, 0], bounce: 1 },
      });
      const manager = await play({ a: ball(-1), b: ball(1) }, 0.1, WEIGHTLESS);
      expectNear(positionOf(manager, "b", 0.1)[0] - positionOf(manager, "b", 0.05)[0], 0.05 * speed, 0.01);
    }
  });

  it.each([
    ["travels", { box: { size: [0.02, 1, 1] }, translate: "= [40 * t - 2.1, 0, 0]" }],
    ["swings", { box: { size: [0.02, 10, 1] }, translate: [0, 4, 0], rotate: "= [0, 0, 573 * min(t, 0.1) - 30]" }],
  ])("a fast bat that %s hits a small ball", async (_, fields) => {
    const bat = { ...fields, body: "fixed" };
    const manager = await play({ bat, ball: { sphere: { radius: 0.02 }, body: { bounce: 0.5 } } }, 0.5, WEIGHTLESS);
    expectNear(positionOf(manager, "ball", 0.5)[0] - positionOf(manager, "ball", 0.4)[0], 6, 0.02);
  });
});

describe("any content", () => {
  const TETRAHEDRON = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";
  const CONTENTS = [
    { box: { size: [1, 0.5, 0.7] } },
    { cylinder: { radius: 0.5, height: 0.3, round: 0.05 } },
    { cone: {} },
    { capsule: { radius: 0.2, height: 1 } },
    { torus: {} },
    { plane: { size: 1 } },
    { rectangle: {} },
    { text: "Ag" },
    { model: "solid.obj" },
    { children: { a: { sphere: { radius: 0.3 } }, b: { box: { size: 0.4 }, translate: [0.6, 0, 0] } } },
  ];

  it.each([
    ["turned, scaled and mirrored", { rotate: [20, 30, 40], scale: [-0.5, 0.5, 0.5] }],
    ["stretched and sheared", { scale: [1, 0.6, 0.8], transform: [{ shear: { xy: 0.4 } }] }],
  ])("under a %s parent keeps its shape, and lands on the floor", async (_, parent) => {
    const things = named(CONTENTS.length, (i) => ({
      ...parent,
      translate: [10 * i - 50, 1, 0],
      children: { thing: { ...CONTENTS[i], rotate: [-70, 10, 0], body: true } },
    }));
    const files = { "solid.obj": TETRAHEDRON };
    const { manager, warnings } = await load(JSON.stringify({ duration: 2, nodes: { floor: FLOOR, ...things } }), {
      files,
    });
    expect(warnings).toEqual([]);
    for (const name of Object.keys(things)) {
      const lowest = manager.bounds(2, within(manager, `${name}/`)).min[1];
      expect(Math.abs(lowest), name).toBeLessThan(0.025);
      const [before, after] = [0, 2].map((time) => {
        const m = manager.worldMatrix(`${name}/thing`, time);
        return [0, 1, 2].map((i) => [0, 1, 2].map((j) => m[0][i] * m[0][j] + m[1][i] * m[1][j] + m[2][i] * m[2][j]));
      });
      expectClose(after, before, 1e-9);
    }
  });

  it.each([
    ["fixed", -1],
    [{ fixed: true, shape: "hull" }, 0.3],
  ])("a ring whose body is %j lets a ball fall to %f", async (body, height) => {
    const ring = { torus: { radius: 1, tube: 0.2 }, body };
    const ball = { sphere: { radius: 0.1 }, translate: [0, 1, 0], body: true };
    const manager = await play({ floor: { ...FLOOR, translate: [0, -1.1, 0] }, ring, ball }, 1.5);
    expectClose(heightOf(manager, "ball", 1.5), height, 0.005);
  });

  it("a falling ring whose shape is mesh goes over a peg", async () => {
    const ring = { torus: { radius: 1, tube: 0.2 }, translate: [0, 1.5, 0], body: { shape: "mesh" } };
    const manager = await play({ floor: FLOOR, peg: { cylinder: { radius: 0.2, height: 2 }, body: "fixed" }, ring });
    expectClose(heightOf(manager, "ring", 1), 0.2, 0.04);
  });

  it("round letters come to rest on their faces, and do not sink", async () => {
    const word = {
      text: { string: "coe", depth: 0.1 },
      translate: [0, 3, 0],
      letters: { body: { spin: [200, 0, 0] } },
    };
    const manager = await play({ floor: FLOOR, word }, 4);
    expectClose(
      manager.children("word").map((letter) => manager.bounds(4, [letter]).min[1]),
      [0, 0, 0],
      0.001,
    );
    expect(manager.endTime()).toBeLessThan(3.5);
  });

  it("letters are let go one by one, by their stagger", async () => {
    const manager = await play({ word: { text: "lol", stagger: 0.25, letters: { body: { at: "6f" } } } }, 1);
    const fallen = (i) => heightOf(manager, `word/${i}`, 0) - heightOf(manager, `word/${i}`, 1);
    expectClose(
      [0, 1, 2].map(fallen),
      [0.75, 0.5, 0.25].map((t) => (G * t * t) / 2),
      0.001,
    );
  });
});

describe("a body is let go with no jump in place or speed, from", () => {
  const thing = { box: { size: 0.3 }, body: { at: 0.51 } };
  const keys = (field, from, to, end = 1) => [
    { at: 0, [field]: from, ease: "linear" },
    { at: end, [field]: to },
  ];
  const offCenter = { body: thing.body, children: { a: { box: {}, translate: [1, 0, 0] } } };
  const arm = (hand) => ({ arm: { children: { elbow: { translate: [1, 0, 0], children: { thing: hand } } } } });
  it.each(
    Object.entries({
      "keys that end there": { thing: { ...thing, keys: keys("translate", [0, 0, 0], [1, 2, 0], 0.51) } },
      "a turn about a point that is not its centre": { thing: { ...offCenter, rotate: "= [0, 0, 200 * t]" } },
      "a path": {
        thing: {
          ...thing,
          path: {
            through: [
              [0, 0, 0],
              [1, 1, 0],
              [2, 0, 1],
            ],
            face: "+z",
          },
          keys: keys("along", 0, 1),
        },
      },
      "a mirrored parent": {
        top: { scale: [-2, 2, 2], rotate: "= [0, 90 * t, 0]", children: { thing: { ...thing, translate: [1, 0, 0] } } },
      },
      ik: {
        goal: { translate: "= [1, t, 0.3]" },
        ...arm({ ...thing, translate: [1, 0.1, 0], ik: { target: "goal", joints: 2 } }),
      },
      attach: {
        hand: { translate: "= [t, 2 * t, 0]", rotate: "= [100 * t, 0, 0]" },
        thing: { ...thing, translate: [0, 1, 0], keys: [{ at: 0.1, attach: "hand" }] },
      },
    }),
  )("%s", async (_, nodes) => {
    const manager = await play(nodes);
    const at = (time) => [...manager.worldAffine("thing", 0.51 + time)];
    const speed = (from, to) => at(to).map((value, i) => (value - at(from)[i]) / (to - from));
    expect(manager.jumps("thing", 0, 1)).toEqual([]);
    const before = speed(-1e-6, 0);
    expect(Math.max(...before.map(Math.abs))).toBeGreaterThan(1);
    expectClose(speed(0, 1e-6), before, 0.02 * Math.max(...before.map(Math.abs)));
    const [y, rise] = [at(0)[7], before[7]];
    if (nodes.thing?.children === undefined) expectClose(at(0.4)[7], y + 0.4 * rise - (G * 0.16) / 2, 0.002);
  });
});

describe("what goes by its keys", () => {
  const crate = { box: {}, translate: [0, 0.5, 0], body: true };

  it("pushes, also as a moving child of a fixed body", async () => {
    const ram = { box: {}, translate: "= [min(t, 1.5) - 1.5, 0.5, 0]" };
    const manager = await play({ room: { ...FLOOR, children: { ram } }, crate }, 2);
    expectClose(positionOf(manager, "crate", 1.4), [0.9, 0.5, 0], 0.01);
  });

  it.each([{}, { lost: { sphere: { radius: 0.02 }, translate: [200, 0, 0], body: { velocity: [0, -50, 0] } } }])(
    "wakes and pushes a small body from the first touch, beside %j",
    async (others) => {
      const finger = { sphere: { radius: 0.01 }, translate: "= [0.1 * t - 0.1, 0.01, 0]", body: "fixed" };
      const die = { box: { size: 0.02 }, translate: [0, 0.01, 0], body: true };
      const manager = await play({ floor: FLOOR, finger, die, ...others }, 1);
      for (const t of timesIn(0.8, 1, 20)) expectClose(positionOf(manager, "die", t)[0], 0.1 * t - 0.08, 0.001);
    },
  );

  it("flings nothing when it jumps", async () => {
    const keys = [0, 5].map((x) => ({ at: x / 10, translate: [x, 0, 0], ease: "step" }));
    const manager = await play({ floor: { ...FLOOR, keys }, crate });
    expectClose(positionOf(manager, "crate", 1), [0, 0.5, 0], 0.001);
  });

  it("carries others while it waits, and drops them when it is let go", async () => {
    const shelf = { box: { size: [2, 0.1, 2] }, translate: [0, -0.05, 0], body: { at: 1.5 } };
    const manager = await play({ shelf, crate }, 2);
    expectClose(
      [1.5, 2].map((time) => heightOf(manager, "crate", time)),
      [0.5, 0.5 - G / 8],
      0.025,
    );
  });

  it("is not solid while it waits unseen", async () => {
    const balls = named(3, (i) => ({
      ...{ sphere: { radius: 0.1 }, delay: i / 4, body: { at: 0.25 } },
      keys: [false, true].map((visible) => ({ at: 0.25 * visible, visible })),
    }));
    const manager = await play(balls);
    expectClose(positionOf(manager, "n1", 1), [0, -G / 8, 0], 0.001);
  });
});

it("a camera follows a body, and its blur is within the tolerance", async () => {
  const die = {
    box: {},
    translate: [0, 2, 0],
    rotate: [30, 0, 40],
    body: { at: 0.2, bounce: 0.5, spin: [200, 0, 90] },
  };
  const manager = await play({ floor: FLOOR, die, eye: { camera: {}, follow: "die", translate: [0, 0, 5] } }, 2);
  const [x, y, z] = positionOf(manager, "die", 1.3);
  expectClose(positionOf(manager, "eye", 1.3), [x, y, z + 5]);
  const pieces = manager.motion("die", 0, 2, { box: { min: [-1, -1, -1], max: [1, 1, 1] }, tolerance: 0.002 });
  for (const { from, to, start, end } of pieces) {
    const middle = [...start].map((value, i) => (value + end[i]) / 2);
    expectClose([...manager.worldAffine("die", (from + to) / 2)], middle, 0.002);
  }
});
