import { describe, expect, it } from "vitest";
import { AnimationManager } from "../../src/anim/index.js";
import {
  animate,
  CURVES,
  diagonal,
  dice,
  distance,
  expectNear,
  matrixKeys,
  position,
  size,
  steps,
  times,
  turn,
} from "./support.js";

const slide = (keys, timing) => {
  const at = animate({ keys: keys.map(([at, x, ease]) => ({ at, ease, translate: [x, 0, 0] })), ...timing });
  return (time) => at(time)[0][3];
};
const eased = (ease) =>
  slide([
    [0, 0, ease],
    [1, 1],
  ]);

describe("eases", () => {
  // Penner's closed forms, as they are usually written.
  const bounce = (x) => {
    if (x < 1 / 2.75) return 7.5625 * x * x;
    const [centre, top] = x < 2 / 2.75 ? [1.5, 0.75] : x < 2.5 / 2.75 ? [2.25, 0.9375] : [2.625, 0.984375];
    return 7.5625 * (x - centre / 2.75) ** 2 + top;
  };
  it.each([
    ["sine-in-out", (x) => (1 - Math.cos(Math.PI * x)) / 2, 1e-12],
    ["quad-out", (x) => 1 - (1 - x) ** 2, 1e-12],
    ["cubic-in", (x) => x ** 3, 1e-12],
    ["back-out", (x) => 1 + 2.70158 * (x - 1) ** 3 + 1.70158 * (x - 1) ** 2, 1e-12],
    ["bounce-out", bounce, 1e-12],
    ["expo-out", (x) => 1 - 2 ** (-10 * x), 1e-3],
    ["elastic-out", (x) => 2 ** (-10 * x) * Math.sin(((10 * x - 0.75) * 2 * Math.PI) / 3) + 1, 1e-3],
  ])("%s is Penner's", (name, formula, tolerance) => {
    expectNear(steps(97).map(eased(name)), steps(97).map(formula), tolerance);
  });

  it.each([
    ["ease", [0.25, 0.1, 0.25, 1]],
    ["ease-in", [0.42, 0, 1, 1]],
    ["ease-out", [0, 0, 0.58, 1]],
    [
      [0, 1.5, 1, -0.5],
      [0, 1.5, 1, -0.5],
    ],
    [
      [1, 0, 0, 1],
      [1, 0, 0, 1],
    ],
  ])("%s follows its Bézier curve", (ease, [x1, y1, x2, y2]) => {
    const bezier = (a, b) => steps(41).map((t) => 3 * a * t * (1 - t) ** 2 + 3 * b * t * t * (1 - t) + t ** 3);
    expectNear(bezier(x1, x2).map(eased(ease)), bezier(y1, y2));
  });

  it.each(CURVES)("%s makes no step at its ends or its middle", (ease) => {
    expectNear([1e-10, 0.5 - 1e-10, 1 - 1e-10].map(eased(ease)), [0, eased(ease)(0.5 + 1e-10), 1], 1e-8);
  });
});

describe("random keys", () => {
  const cases = (seed, ease) => {
    const d = dice(seed);
    return d.list(150, () => d.keys(d.placement(), () => ease(d)));
  };

  it("are each reproduced", () => {
    for (const keys of cases(1, (d) => d.ease())) {
      const at = animate({ keys });
      for (const { at: time, ease, ...fields } of keys) expectNear(at(time), animate(fields)(0), 1e-11);
    }
  });

  it("are passed with no jump, and never give NaN", () => {
    for (const keys of cases(2, (d) => d.pick(["linear", "spline", ...CURVES]))) {
      const at = animate({ keys });
      for (const key of keys) expectNear(at(key.at - 1e-10), at(key.at + 1e-10), 1e-6);
      expect(
        steps(40, -1, 4)
          .flatMap((time) => at(time).flat())
          .every(Number.isFinite),
      ).toBe(true);
    }
  });

  it("are played backwards when their order is reversed", () => {
    for (const keys of cases(3, () => "linear").concat(cases(4, () => "back-in-out"))) {
      const [forwards, backwards] = [keys, keys.map((key) => ({ ...key, at: -key.at }))].map((each) =>
        animate({ keys: each }),
      );
      for (const time of steps(7, 0, 2)) expectNear(forwards(time), backwards(-time), 1e-5);
    }
  });
});

describe("splines", () => {
  const velocity = (at, time, step) => {
    const [a, b, c] = [0, 1, 2].map((i) => at(time + i * step).flat());
    return a.map((value, i) => (4 * b[i] - 3 * value - c[i]) / (2 * step));
  };
  const expectSmooth = (at, time) => {
    const [before, after] = [-1e-6, 1e-6].map((step) => velocity(at, time, step));
    expect(distance(before, after)).toBeLessThan(1e-4 * (1 + size(after)));
    return size(after);
  };

  it.each([
    ["translations", (d) => ({ translate: d.vector(3) })],
    ["any mix of rotations", (d) => ({ rotate: d.rotation() })],
    ["matrices", (d) => ({ transform: [{ matrix: d.matrix() }] })],
    ["singular matrices", (d) => ({ transform: [{ matrix: d.anyMatrix() }] })],
    [
      "lists",
      (d) => ({
        transform: d.transform(
          d.pick([
            ["rotate", "shear"],
            ["rotate", "shear"],
            ["scale", "mirror"],
          ]),
        ),
      }),
    ],
    ["lookAt", (d) => ({ lookAt: d.vector(3) })],
  ])("keep their velocity through keys of %s", (_, make) => {
    const d = dice(5);
    const speeds = d
      .list(60, () =>
        d.keys(
          () => make(d),
          () => "spline",
        ),
      )
      .flatMap((keys) => {
        const at = animate({ keys });
        return keys.slice(1, -1).map((key) => expectSmooth(at, key.at));
      });
    // Stopping at every key would be smooth too.
    expect(speeds.filter((speed) => speed > 0.1).length).toBeGreaterThan(speeds.length / 3);
  });

  it("take up the velocity of a neighbour with another ease", () => {
    const d = dice(6);
    for (const ease of ["linear", "quad-in", "sine-out", "back-in"]) {
      const keys = [ease, "spline", ease, ease].map((ease, at) => ({
        at,
        ease,
        translate: d.vector(),
        rotate: { quaternion: d.quaternion() },
      }));
      for (const time of [1, 2]) expectSmooth(animate({ keys }), time);
    }
  });

  it("are Catmull and Rom's, and steady along evenly timed keys", () => {
    expect(slide([0, 1, 5, 2].map((x, at) => [at, x, "spline"]))(1.5)).toBeCloseTo((-0 + 9 * 1 + 9 * 5 - 2) / 16, 12);
    const at = animate({
      keys: matrixKeys(
        [0, 50, 100, 150].map((angle) => turn([1, 2, 3], angle)),
        "spline",
      ),
    });
    for (const time of steps(10, 0, 3)) expectNear(at(time), turn([1, 2, 3], 50 * time), 1e-7);
  });

  it.each(["loop", "pingpong", "extend"])("pass smoothly from one round of %s to the next", (repeat) => {
    const d = dice(7);
    const values = d.list(4, () => ({ translate: d.vector(), rotate: { quaternion: d.quaternion() } }));
    if (repeat === "loop") values[3] = values[0];
    const at = animate({ repeat, keys: values.map((value, at) => ({ at, ease: "spline", ...value })) });
    for (const time of [3, 6]) expectSmooth(at, time);
  });
});

describe("timing", () => {
  it("holds outside the keys, takes them in any order, and jumps to the later of two", () => {
    const x = slide([
      [2, 7],
      [1, 1],
      [2, 3],
      [3, 5],
    ]);
    expectNear([-5, 1, 1.5, 2 - 1e-9, 2, 2.5, 9].map(x), [1, 1, 4, 7, 3, 4, 5], 1e-7);
  });

  it.each([
    ["hold", [0, 1, 4, 4, 4]],
    ["loop", [0, 1, 0, 1, 3]],
    ["pingpong", [0, 1, 4, 3, 3]],
    ["extend", [0, 1, 4, 5, 11]],
  ])("plays %s from the first key on, after a delay", (repeat, expected) => {
    expectNear(
      [0, 2, 3.5, 4, 7].map(
        slide(
          [
            [1, 0],
            [3, 4],
          ],
          { repeat, delay: 0.5 },
        ),
      ),
      expected,
    );
  });

  it("repeats the whole list's span, for a track that is shorter", () => {
    const keys = [
      { at: 0, translate: [0, 0, 0] },
      { at: 1, translate: [1, 0, 0] },
      { at: 2, scale: 1 },
    ];
    expectNear(
      [1.5, 2.5].map((time) => animate({ keys, repeat: "loop" })(time)[0][3]),
      [1, 0.5],
    );
  });

  it("extends rotations and templates by each round's own change", () => {
    const quaternion = [0, 0, Math.sin(Math.PI / 12), Math.cos(Math.PI / 12)];
    const keys = [
      { at: 0, rotate: [0, 0, 0] },
      { at: 1, rotate: { quaternion } },
    ];
    expectNear(animate({ keys, repeat: "extend" })(7.5), turn([0, 0, 1], 225));
    const [a, step] = [diagonal(2, 1, 1), turn([0, 1, 0], 40)];
    expectNear(
      animate({ keys: matrixKeys([a, times(step, a)]), repeat: "extend" })(3.5),
      times(turn([0, 1, 0], 140), a),
    );
    expectNear(animate({ keys: matrixKeys([diagonal(0, 0, 0), a]), repeat: "extend" })(2.5), diagonal(5, 2.5, 2.5));
  });

  it("delays all that is below a node: keys, poses and its own materials", () => {
    const manager = new AnimationManager();
    const material = {
      keys: [
        { at: 0, metallic: 0 },
        { at: 1, metallic: 1 },
      ],
    };
    const keys = [
      { at: 0, translate: [0, 0, 0] },
      { at: 1, translate: [1, 0, 0] },
    ];
    manager.addNode("top", { delay: 1, children: { keyed: { delay: 0.5, keys, material }, posed: {} } });
    manager.addPose("rest", {});
    manager.addPose("up", { posed: { translate: [0, 1, 0] } });
    manager.playPose("rest", { at: 0 });
    manager.playPose("up", { at: 1 });
    expectNear(
      ["keyed", "posed"].map((node) => position(manager.worldMatrix(node, 1.75))),
      [
        [0.25, 0, 0],
        [0, 0.75, 0],
      ],
    );
    expect(manager.materialAt(manager.materialOf("keyed"), 1.75).metallic).toBeCloseTo(0.25);
    expect([manager.keyTimes("keyed"), manager.keyTimes("posed"), manager.endTime()]).toEqual([
      [1.5, 2.5],
      [1, 2],
      2.5,
    ]);
  });
});

describe("rotations", () => {
  const halfway = (a, b) =>
    animate({
      keys: [
        { at: 0, rotate: a },
        { at: 1, rotate: b },
      ],
    })(0.5);
  it("blend their angles about one axis, whichever way it points", () => {
    expectNear(halfway({ axis: [1, 1, 0], angle: 0 }, { axis: [-2, -2, 0], angle: -500 }), turn([1, 1, 0], 250));
  });
  it("take the shortest arc between different spellings", () => {
    expectNear(halfway([0, 0, 0], { axis: [0, 0, 1], angle: 300 }), turn([0, 0, 1], -30));
  });
});

it("a spline passes an unevenly timed key at the speed of the chord between its neighbours", () => {
  const keys = [
    [0, 0],
    [1, 3],
    [4, 4],
  ].map(([at, x]) => ({ at, translate: [x, 0, 0], ease: "spline" }));
  const manager = new AnimationManager();
  manager.addNode("bead", { keys });
  const x = (time) => manager.worldMatrix("bead", time)[0][3];
  for (const step of [-1e-6, 1e-6]) expect((x(1 + step) - x(1)) / step).toBeCloseTo((4 - 0) / (4 - 0), 4);
});

it("a clip that plays backwards under `extend` keeps going the way that it went", () => {
  const manager = new AnimationManager();
  const node = manager.addNode("cart", { repeat: "extend" });
  const channel = { node, field: "translate", interpolation: "linear", times: [0, 1], values: [0, 0, 0, 2, 0, 0] };
  manager.setClip(node, { channels: [channel], speed: -1 });
  for (const time of [0.25, 1.25, 3.5]) expect(manager.worldMatrix(node, time)[0][3]).toBeCloseTo(2 - 2 * time, 9);
});
