import { describe, expect, it } from "vitest";
import { seededRandom } from "../../bench/support/random.js";
import { AnimationManager } from "../../src/anim/manager.js";
import { toGltf } from "../../src/export/gltf.js";
import { expectClose, expectProblem, load } from "../script/support.js";

const BALL = { type: "sphere", radius: 0.1 };
const WEIGHTLESS = { gravity: [0, 0, 0] };

function managerOf(particles, spec = {}) {
  const manager = new AnimationManager();
  manager.addNode("p", { geometry: BALL, particles, ...spec });
  return manager;
}

function matricesOf(manager, time, node = "p") {
  const all = manager.particlesAt(node, time);
  return Array.from({ length: all.length / 12 }, (_, i) => [...all.subarray(12 * i, 12 * i + 12)]);
}
const placesOf = (...args) => matricesOf(...args).map((m) => [m[3], m[7], m[11]]);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Steps a = g - k v by the midpoint rule, and stops on the way down through `rest`. */
function stepped(velocity, gravity, drag, rest, seconds) {
  const step = seconds / 4000;
  let [place, speed] = [[0, 0, 0], velocity];
  for (let i = 0; i < 4000; i++) {
    const middle = speed.map((v, axis) => v + (step / 2) * (gravity[axis] - drag * v));
    const next = place.map((p, axis) => p + step * middle[axis]);
    if (next[1] <= rest)
      return place.map((p, axis) => p + ((next[axis] - p) * (place[1] - rest)) / (place[1] - next[1]));
    [place, speed] = [next, speed.map((v, axis) => v + step * (gravity[axis] - drag * middle[axis]))];
  }
  return place;
}

describe("a particle", () => {
  it("flies a parabola", () => {
    const manager = managerOf({ count: 1, at: 1, direction: [3, 4, 0], speed: 10 }, { translate: [1, 2, 3] });
    for (const t of [0, 0.3, 2]) expectClose(placesOf(manager, 1 + t), [1 + 6 * t, 2 + 8 * t - 4.905 * t * t, 3]);
  });

  it("flies and lands as small steps say, for any gravity and drag", () => {
    const random = seededRandom(5);
    const vector = (size) => [0, 1, 2].map(() => size * (2 * random() - 1));
    let landed = 0;
    for (let i = 0; i < 40; i++) {
      const [direction, gravity, drag] = [vector(6), vector(10), [0, 1e-5, 0.4, 5][i % 4]];
      if (i % 5 === 0) gravity[1] = 0;
      const fields = { count: 1, direction, speed: Math.hypot(...direction), gravity, drag, floor: -1 };
      const expected = stepped(direction, gravity, drag, -0.9 + 0.001 * 0.1 * Math.sqrt(3), 2);
      expectClose(placesOf(managerOf(fields), 2), expected, 1e-4);
      if (Math.abs(expected[1] + 0.9) < 1e-3) landed++;
    }
    expect(landed).toBeGreaterThan(10);
  });

  it("that is thrown up from the floor comes back to it", () => {
    expectClose(placesOf(managerOf({ count: 1, speed: 3, floor: 0 }), 9), [0, 0.1, 0], 1e-3);
  });

  it("spins at its rate, and lands flat with no jump", () => {
    const geometry = { type: "box", size: [0.2, 0.1, 0.002] };
    const manager = managerOf({ count: 30, spin: 100, floor: -4.905 }, { geometry, rotate: [20, 30, 0] });
    const angleBetween = (a, b) =>
      (Math.acos(Math.min(1, (a.reduce((sum, v, i) => sum + (i % 4 < 3 ? v * b[i] : 0), 0) - 1) / 2)) * 180) / Math.PI;
    const [early, later, nearly, resting] = [0.2, 0.5, 0.99, 3].map((time) => matricesOf(manager, time));
    for (let i = 0; i < 30; i++) {
      expectClose(angleBetween(early[i], later[i]), 30, 0.01);
      expectClose(angleBetween(nearly[i], resting[i]), 1, 0.06);
      expectClose(Math.abs(resting[i][6]), 1, 1e-5);
    }
    expectClose(manager.bounds(3).min[1], -4.905, 2e-4);
    expect(new Set(resting.map((m) => m[7])).size).toBe(30);
  });
});

describe("particles", () => {
  it("are born evenly, where their node then is, and die", () => {
    const keys = [0, 4].map((at) => ({ at, translate: [at, 0, 0], ease: "linear" }));
    const manager = managerOf({ count: 4, until: 4, life: 2, ...WEIGHTLESS }, { keys, delay: 1 });
    const xs = (time) => placesOf(manager, time).map(([x]) => x);
    expect([0.9, 1, 2.5, 3, 5.5, 6].map(xs)).toEqual([[], [0], [0, 1], [1, 2], [3], []]);
    expect(manager.endTime()).toBe(7);
  });

  it("fill their cone, their box and their ranges evenly", () => {
    const cone = managerOf(
      { count: 4000, spread: 60, speed: 1, ...WEIGHTLESS },
      { rotate: [0, 0, -90], scale: [1, 3, 1] },
    );
    const along = placesOf(cone, 1).map(([x]) => x);
    expectClose([Math.min(...along), mean(along), Math.max(...along)], [0.5, 0.75, 1], 0.01);
    const box = matricesOf(managerOf({ count: 4000, from: [2, 0, 6], size: [1, 3], ...WEIGHTLESS }), 1);
    const moments = [
      mean(box.map((m) => m[3] ** 2)),
      mean(box.map((m) => m[11] ** 2)) / 9,
      mean(box.map((m) => m[0])) / 6,
    ];
    expectClose(moments, [1 / 3, 1 / 3, 1 / 3], 0.015);
  });

  it("differ from node to node, unless they share a seed", () => {
    for (const seed of [undefined, 3]) {
      const manager = managerOf({ from: [1, 1, 1], seed });
      manager.addNode("q", { geometry: BALL, particles: { from: [1, 1, 1], seed } });
      expect(`${placesOf(manager, 0)}` === `${placesOf(manager, 0, "q")}`).toBe(seed === 3);
    }
  });
});

describe("in a script", () => {
  it.each([
    ["nodes: {p: {▸particles: {from: 1}}}", /nothing to copy/],
    ["nodes: {▸p: {box: {}, particles: {at: 2, until: 1}}}", /until must be no earlier than its at/],
    ["nodes: {▸p: {box: {}, particles: {life: [1, 2, 3]}}}", /life must be a list of 2/],
    ["nodes: {▸p: {box: {}, particles: {direction: [0, 0, 0]}}}", /longer than zero/],
    ["nodes: {p: {▸particles: 1500000, children: {a: {box: {}}, b: {box: {}}}}}", /3,000,000 shapes.*2,000,000/],
    ["overlay: {p: {circle: {}, ▸particles: 5}}", /overlay cannot hold particles/],
  ])("%s is refused", expectProblem);

  it.each([
    ["nodes: {p: {box: {}, particles: 5}}", /on top of each other/],
    ["nodes: {p: {box: {}, particles: {from: 1, at: 3}}}", /after the clip has ended/],
    ["nodes: {p: {box: {}, particles: {from: 1, floor: 2}}}", /below their "floor"/],
    ["nodes: {p: {circle: {radius: = 1 + t}, particles: {from: 1}}}", /keep the shape/],
    ["nodes: {p: {particles: {from: 1}, children: {a: {box: {}, translate: [= t, 0, 0]}}}}", /"p\/a" changes/],
    ["nodes: {p: {box: {}, scale: = t, particles: {speed: 1, spread: 9}}}", /have no size/],
    ["nodes: {p: {box: {}, section: {}, particles: {from: 1}}}", /does not cut/],
    ["loop: true\nnodes: {p: {box: {}, particles: {from: 1}}}", /do not repeat/],
  ])("%s gets a warning", async (text, warning) => {
    const { warnings } = await load(`duration: 2\n${text}`);
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(warning)]);
  });

  it("a text is copied whole, at a cue, and export says that it is left out", async () => {
    const { manager, settings, warnings } = await load(
      "cues: {go: 1}\nnodes: {p: {text: hi, translate: [= t, 0, 0], particles: {count: 1, at: go, life: 48f}}}",
    );
    expect([warnings, settings.duration]).toEqual([[], 3]);
    const plain = (await load("nodes: {p: {text: hi, translate: [1, -4.905, 0]}}")).manager;
    expectClose(Object.values(manager.bounds(2)), Object.values(plain.bounds(0)), 1e-5);
    const exported = await toGltf(manager, settings);
    expect(exported.warnings).toEqual(['glTF has no particles, so they are left out: "p".']);
    expect(exported.document.getRoot().listMeshes()).toEqual([]);
  });
});
