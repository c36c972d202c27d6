import { describe, expect, it } from "vitest";
import { AnimationManager } from "../../src/anim/index.js";
import { BOX, expectToCover, placed, worstError } from "./straying.js";
import { dice, expectNear, matrixKeys, position, steps, times, toMatrix, toRows } from "./support.js";

const inverse = (rows) => toRows(toMatrix(rows).invert());
const slide = (from, to, end = 1) => [
  { at: 0, translate: from },
  { at: end, translate: to },
];

function scene(nodes) {
  const manager = new AnimationManager();
  for (const [name, spec] of Object.entries(nodes)) manager.addNode(name, spec);
  return manager;
}

describe("attach", () => {
  it("keeps the world placement at each hand-off, under any parents", () => {
    const random = dice(1);
    for (let trial = 0; trial < 20; trial++) {
      const mover = () => {
        const sign = random.pick([1, -1]);
        return { keys: matrixKeys(random.list(5, () => random.matrix(sign))) };
      };
      const keys = [
        { at: 1, attach: "a" },
        { at: 2, attach: "b" },
        { at: 3, attach: "none" },
      ];
      const own = { ...mover(), keys: [...mover().keys, ...keys] };
      const manager = scene({
        home: { ...mover(), children: { n: own } },
        a: mover(),
        b: mover(),
        free: { keys: own.keys.slice(0, 5) },
      });
      const at = (name, time) => manager.worldMatrix(name, time);
      const inA = times(inverse(at("a", 1)), at("home", 1));
      const inB = times(inverse(at("b", 2)), at("a", 2), inA);
      const spaces = [
        (time) => at("home", time),
        (time) => times(at("a", time), inA),
        (time) => times(at("b", time), inB),
        () => times(at("b", 3), inB),
      ];
      for (const time of [3.5, 0.5, 2, 1, 2.7, 3, 1.2]) {
        expectNear(at("n", time), times(spaces[Math.floor(time)](time), at("free", time)), 1e-7);
        expectNear(times(at("home", time), manager.localMatrix("n", time)), at("n", time), 1e-7);
      }
    }
  });

  const carried = (repeat, loops = false) => {
    const keys = [
      { at: 0, attach: "none" },
      { at: 0.25, attach: "belt" },
      { at: 0.75, attach: "none" },
      { at: 1, visible: true },
    ];
    const manager = scene({ belt: { keys: slide([0, 0, 0], [1, 0, 0]), repeat: "extend" }, n: { keys, repeat } });
    manager.setLoop(loops);
    return (...all) => all.map((time) => manager.worldMatrix("n", time)[0][3]);
  };

  it("starts afresh in a loop, and builds up with extend", () => {
    expectNear(carried("hold")(0.1, 0.5, 9), [0, 0.25, 0.5]);
    expectNear(carried("loop")(7.5, 0.9, 1, -0.5), [0.25, 0.5, 0, 0]);
    expectNear(carried("loop", true)(-0.5), [0.25]);
    expectNear(carried("extend")(1.1, 7.5, 2), [0.5, 3.75, 1]);
    expectNear(carried("pingpong")(1.5, 1.9, 2.5), [0.75, 1, 0.25]);
  });

  it("goes with the position of a holder that has no size", () => {
    const manager = scene({
      dot: { scale: 0, keys: slide([0, 0, 0], [2, 0, 0]) },
      n: { translate: [0, 1, 0], keys: [{ at: 0.5, attach: "dot" }] },
    });
    expectNear(manager.worldMatrix("n", 1), [
      [1, 0, 0, 1],
      [0, 1, 0, 1],
      [0, 0, 1, 0],
      [0, 0, 0, 1],
    ]);
    expect(manager.jumps("n", 0, 2)).toEqual([]);
  });

  // Whole turns look like rest to a few samples, so only a sound bound finds them.
  const spin = [0, 1].map((at) => ({ at, rotate: { axis: [0, 0, 1], angle: 2880 * at } }));
  const orbiting = (more) => ({ keys: spin, children: { holder: { translate: [40, 0, 0], ...more } } });
  it.each([
    ["far from a holder that spins", { translate: [40, 0, 0] }, { children: { holder: { keys: spin } } }],
    ["much larger than a holder that spins", { scale: 30 }, { children: { holder: { keys: spin } } }],
    ["in a holder that orbits", { translate: [40, 0, 0] }, orbiting()],
    ["in a holder of no size that orbits", {}, orbiting({ scale: 0 })],
  ])("is cut into pieces that stay within the tolerance, %s", (_, home, arm) => {
    const manager = scene({ arm, home: { ...home, children: { n: { keys: [{ at: 0, attach: "holder" }] } } } });
    const pieces = manager.motion("n", 0, 1, { box: BOX, tolerance: 0.05 });
    expectToCover(pieces, 0, 1);
    expect(worstError(pieces, (time) => placed(manager.worldAffine("n", time)), placed)).toBeLessThan(0.05);
  });
});

describe("follow", () => {
  it("adds where the leader was, in the world, and a camera still looks at it", () => {
    const manager = scene({
      rig: { scale: 2, children: { eye: { translate: [0, 0, 1], follow: { node: "fox", lag: 0.5 }, lookAt: "fox" } } },
      fox: { rotate: [0, 90, 0], keys: slide([0, 0, 0], [8, 0, 0], 2) },
      tail: { follow: "eye" },
    });
    expectNear(position(manager.worldMatrix("tail", 1.5)), [4, 0, 2]);
    expectNear(
      manager.worldMatrix("eye", 1.5).map((row) => row[2]),
      [-Math.SQRT2, 0, Math.SQRT2, 0],
    );
    expectNear(manager.worldAffines(1.5).subarray(12, 24), manager.worldAffine("eye", 1.5));
  });

  it("jumps when the leader did, that much later", () => {
    const manager = scene({
      a: {
        keys: [
          { at: 0, translate: [0, 0, 0], ease: "step" },
          { at: 1, translate: [1, 0, 0] },
        ],
      },
      b: { follow: { node: "a", lag: 0.25 } },
    });
    expect(manager.jumps("b", 0, 3)).toEqual([1.25]);
  });
});

describe("lookAt", () => {
  const right = (manager, time) =>
    manager
      .worldMatrix("n", time)
      .slice(0, 3)
      .map((row) => row[0]);

  it("leans Y to up", () => {
    const manager = scene({ n: { translate: [0, 5, 0], lookAt: [0, 0, 0], up: [1, 1, 0] } });
    expectNear(
      manager.worldMatrix("n", 0).map((row) => row[1]),
      [1, 0, 0, 0],
    );
  });

  it.each(["linear", "quint-out", "smooth"])("keeps its heading above or below the target, arriving by %s", (ease) => {
    for (const [x, y, z] of [
      [4, 5, 0],
      [0, 5, -3],
      [-3, -2, 4],
    ]) {
      const keys = [
        { at: 0, translate: [x, y / 2, z], ease },
        { at: 2, translate: [0, y, 0] },
        { at: 3, translate: [0, 2 * y, 0] },
      ];
      const manager = scene({ n: { lookAt: [0, 0, 0], keys } });
      const expected = [z, 0, -x].map((value) => value / Math.hypot(x, z));
      for (const time of [50, 2, 2.5, 1.9]) expectNear(right(manager, time), expected, 1e-6);
    }
  });

  it("has the heading that it will leave with, but none across a cut", () => {
    const [above, aside] = [
      [0, 5, 0],
      [4, 3, 0],
    ];
    const leaving = scene({ n: { lookAt: [0, 0, 0], delay: 1, keys: slide(above, aside) } });
    expectNear(right(leaving, 0), [0, 0, -1], 1e-6);
    const keys = [aside, above, aside].map((translate, at) => ({ at, translate, ease: "step" }));
    const cut = scene({ n: { lookAt: [0, 0, 0], keys } });
    for (const time of [1, 1.5]) expectNear(right(cut, time), [1, 0, 0]);
  });
});

describe("constraints together", () => {
  it("name a cycle through any of them at its field", () => {
    const manager = scene({
      arm: { children: { elbow: { children: { hand: { ik: { target: "box" } } } } } },
      box: { keys: [{ at: 1, attach: "hand" }] },
      a: { follow: "b" },
      b: { lookAt: "a" },
    });
    expect(manager.problems()).toMatchObject([
      {
        node: manager.find("hand"),
        field: "ik.target",
        message: expect.stringMatching(/^ik makes a cycle: .*"box", which is attached to/),
      },
      {
        node: manager.find("a"),
        field: "follow",
        message: expect.stringMatching(/"a" follows "b", which looks at "a"/),
      },
    ]);
    expect(() => manager.worldMatrix("box", 0)).toThrow(/cycle/);
  });

  it("tell clients what an edit moves", () => {
    const manager = scene({
      goal: {},
      arm: { children: { elbow: { children: { hand: { ik: { target: "goal" } } } } } },
      box: { keys: [{ at: 1, attach: "hand" }] },
      other: {},
    });
    const moved = (edit) => {
      const { revision } = manager;
      edit();
      return manager.changesSince(revision).nodes;
    };
    expect(moved(() => manager.set("goal", { translate: [1, 0, 0] }))).toEqual([0, 1, 2, 3, 4]);
    expect(moved(() => manager.set("hand", { ik: { target: undefined } }))).toEqual([1, 2, 3, 4]);
  });

  it("are cut into pieces that stay within the tolerance", () => {
    const random = dice(7);
    const tolerance = 0.01;
    for (let trial = 0; trial < 25; trial++) {
      const moving = () => random.keys(() => ({ translate: random.vector(2), rotate: random.vector(200) }));
      const path = {
        through: random.list(4, () => random.vector(3)),
        closed: random.chance(0.5),
        smooth: random.chance(0.7),
      };
      const ease = () => random.pick(["linear", "smooth", "spring", "circ-in-out", "circ-out", "quint-in", "back-out"]);
      const manager = scene({
        rider: {
          path: { ...path, face: random.pick([undefined, "+x"]), bank: 20 },
          keys: random.keys(() => ({ along: random.number(-0.5, 1.5) }), ease),
          ...random.timing(),
        },
        eye: {
          translate: [1, 2, 3],
          follow: { node: "rider", lag: 0.3 },
          lookAt: "rider",
          keys: random.keys(() => ({ up: random.vector() }), ease),
        },
        arm: {
          keys: moving(),
          children: {
            elbow: { translate: [0, 2, 0], children: { hand: { translate: [0, 2, 0], ik: { target: "rider" } } } },
          },
        },
        box: {
          keys: [...moving(), ...random.keys(() => ({ attach: random.pick(["hand", "eye", "none"]) }))],
          ...random.timing(),
        },
      });
      const from = random.number(0, 2);
      for (const node of ["rider", "eye", "hand", "box"]) {
        const pieces = manager.motion(node, from, from + 0.1, { box: BOX, tolerance });
        expectToCover(pieces, from, from + 0.1);
        const lasting = pieces.filter((piece) => piece.to - piece.from > 1e-8);
        expect(
          worstError(lasting, (time) => placed(manager.worldAffine(node, time)), placed),
          `${trial} ${node}`,
        ).toBeLessThan(tolerance);
      }
      const first = manager.worldAffines(from);
      for (const time of steps(3, 5, -1)) manager.worldAffines(time);
      expect(manager.worldAffines(from)).toEqual(first);
    }
  });
});
