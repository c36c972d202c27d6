import { describe, expect, it } from "vitest";
import { AnimationManager } from "../../src/anim/index.js";
import { dice, distance, expectNear, position, steps, turn } from "./support.js";

const apart = (a, b) => Math.hypot(...a.map((value, i) => value - b[i]));

/** `links` are the joints and then the end, each under the last. */
function limb(links, ik, base = {}) {
  const manager = new AnimationManager();
  const ids = [];
  let parent = manager.addNode("base", base);
  for (const [i, link] of links.entries()) {
    parent = manager.addNode(`j${i}`, i < links.length - 1 ? link : { ...link, ik: { joints: i, ...ik } }, parent);
    ids.push(parent);
  }
  expect(manager.problems()).toEqual([]);
  const points = (time = 0) => ids.map((id) => position(manager.worldMatrix(id, time)));
  const pose = (time) => ids.map((id) => manager.worldMatrix(id, time));
  return { manager, ids, points, pose, reach: (target) => manager.set(parent, { ik: { target } }) };
}

const up = (length, more) => ({ translate: [0, length, 0], ...more });
const hinge = (axis, min, max) => ({ hinge: { axis, min, max } });

describe("two joints", () => {
  it("make the triangle of the law of cosines, bent to the pole", () => {
    const { points } = limb([{}, up(3), up(4)], { target: [5, 0, 0], pole: [0, 0, -9] });
    expectNear(points(), [
      [0, 0, 0],
      [1.8, 0, -2.4],
      [5, 0, 0],
    ]);
  });

  it("point straight at what is too far, and fold for what is too near", () => {
    expectNear(limb([{}, up(3), up(4)], { target: [0, 0, 70] }).points(), [
      [0, 0, 0],
      [0, 0, 3],
      [0, 0, 7],
    ]);
    expectNear(
      limb([{}, up(3), up(4)], { target: [0.5, 0, 0] }).points(),
      [
        [0, 0, 0],
        [-3, 0, 0],
        [1, 0, 0],
      ],
      1e-7,
    );
  });

  it("stay in their keyed pose when it already reaches, and blend from it by weight", () => {
    const links = [{ rotate: [10, 20, 30] }, up(1, { rotate: [40, 15, 0] }), up(2)];
    const free = limb(links, { target: [9, 9, 9], weight: 0 });
    expectNear(limb(links, { target: free.points()[2] }).pose(0), free.pose(0));
    const { manager } = limb([{}, up(1), up(1)], { target: [-5, 0, 0], weight: 0.5 });
    expectNear(manager.worldMatrix("j0", 0), turn([0, 0, 1], 45));
  });

  it.each([1, -1])("on hinges give the planar arm's angles (%i)", (sign) => {
    const limits = sign > 0 ? [0, 170] : [-170, 0];
    const [x, y] = [1.2, 1.1];
    const { manager } = limb(
      [hinge("z"), { translate: [2, 0, 0], ...hinge("z", ...limits) }, { translate: [1, 0, 0] }],
      { target: [x, y, 3] },
    );
    const elbow = sign * Math.acos((x * x + y * y - 5) / 4);
    const shoulder = Math.atan2(y, x) - Math.atan2(Math.sin(elbow), 2 + Math.cos(elbow));
    expectNear(manager.localMatrix("j0", 0), turn([0, 0, 1], (180 * shoulder) / Math.PI));
    expect(manager.localMatrix("j1", 0)[1][0]).toBeCloseTo(Math.sin(elbow), 9);
  });

  // The shoulder is a ball, so the closed form alone must reach: no search follows it.
  it.each([
    [0.6, 0.3, [0, 170]],
    [0.6, -0.9, [0, 170]],
    [-0.4, -0.5, [-170, 0]],
  ])("reach with a hinge %d along its axis, and an end %d further", (elbowOffset, endOffset, limits) => {
    const lower = { translate: [0.4, 1.5, endOffset] };
    const links = [{}, { translate: [-0.3, 2, elbowOffset], ...hinge("z", ...limits) }, lower];
    for (const target of [
      [2, 1, 1],
      [-1, 0.5, -1.5],
      [0, 3, 1],
    ]) {
      expectNear(limb(links, { target }).points()[2], target);
    }
  });

  it.each([1, -1])("on free hinges take the pole's side (%i)", (side) => {
    const { points } = limb([hinge("z"), up(3, hinge("z")), up(4)], { target: [5, 0, 0], pole: [1, side, 0] });
    expectNear(points()[1], [1.8, 2.4 * side, 0]);
  });

  it("do not flip when keys take the knee through straight", () => {
    const keys = [60, -20].map((angle, at) => ({ at, rotate: [angle, 0, 0] }));
    const { pose } = limb([{}, up(1, { keys }), up(1)], { target: [0.2, 1.5, 0.3] });
    for (const time of steps(200)) expect(distance(pose(time), pose(time + 0.005))).toBeLessThan(0.02);
  });
});

const ROBOT = [hinge("y"), up(0.5, hinge("z", -100, 100)), up(2, hinge("z", -150, 0)), up(1.5)];
const WRISTED = [...ROBOT.slice(0, 3), up(1.5, hinge("z", -90, 90)), up(0.5)];

describe("any chain", () => {
  const random = dice(11);
  const bone = (more) => ({
    translate: [random.number(-0.2, 0.2), random.number(0.8, 1.2), 0],
    rotate: random.vector(25),
    ...more,
  });
  const chains = {
    "two bones": () => [{}, bone(), bone()],
    "two uneven, mirrored bones": () => [
      { scale: [0.9, 1.2, -1] },
      bone({ scale: [-1, 1.1, 0.7], pivot: [0, 0.1, 0] }),
      bone(),
    ],
    "a knee on a hinge": () => [{}, up(1, hinge("x", 0, 160)), up(1.1)],
    "a hinge above a ball": () => [hinge("z"), up(1), up(1.1)],
    "five bones": () => [{}, ...random.list(5, () => bone())],
    "a straight tail": () => [{}, ...random.list(8, () => up(0.3))],
    "three hinges in a plane": () => [hinge("z"), up(1, hinge("z")), up(1, hinge("z")), up(1)],
    "a robot": () => ROBOT,
    "a robot with a wrist": () => WRISTED,
    "a robot with an offset shoulder": () => [ROBOT[0], { ...ROBOT[1], translate: [0.3, 0.5, 0.2] }, ...ROBOT.slice(2)],
  };

  /** Where the end is in a random pose that the joints can take. */
  function reachable(links, base) {
    const posed = links.map(({ hinge, ...link }, i) => {
      if (!hinge)
        return { ...link, rotate: i === 0 ? random.vector(180) : [random.number(25, 50), 0, random.number(-30, 30)] };
      const axis = ["x", "y", "z"].map((name) => Number(name === hinge.axis));
      const [min, max] = links.length > 3 && i === 1 ? [-60, -10] : [hinge.min ?? -120, hinge.max ?? 120];
      return { ...link, rotate: { axis, angle: random.number(0.6 * min, 0.6 * max) } };
    });
    return limb(posed, { target: [0, 0, 0], weight: 0 }, base)
      .points()
      .at(-1);
  }

  it.each(Object.keys(chains))("reaches what it can, with its bones and hinges whole: %s", (name) => {
    for (let trial = 0; trial < 25; trial++) {
      const [links, base] = [chains[name](), { transform: [{ matrix: random.matrix() }] }];
      const target = reachable(links, base);
      const { manager, ids, points } = limb(
        links,
        { target, pole: random.pick([undefined, name.includes("robot") ? undefined : random.vector(5)]) },
        base,
      );
      expect(apart(points().at(-1), target), `trial ${trial}`).toBeLessThan(1e-6);
      for (const [i, { translate = [0, 0, 0], pivot, hinge, scale }] of links.entries()) {
        const local = manager.localMatrix(ids[i], 0);
        if (!pivot) expectNear(position(local), translate);
        if (!scale)
          expectNear(
            [0, 1, 2].map((column) => Math.hypot(...local.map((row) => row[column]))),
            [1, 1, 1],
          );
        if (!hinge) continue;
        const k = "xyz".indexOf(hinge.axis);
        const angle = (Math.atan2(local[(k + 2) % 3][(k + 1) % 3], local[(k + 1) % 3][(k + 1) % 3]) * 180) / Math.PI;
        expect(local[k][k]).toBeCloseTo(1, 9);
        expect(angle >= (hinge.min ?? -180) - 1e-9 && angle <= (hinge.max ?? 180) + 1e-9).toBe(true);
      }
    }
  });

  it.each(Object.keys(chains))("never pops as the target goes in and out of reach: %s", (name) => {
    for (let trial = 0; trial < 3; trial++) {
      const { manager, ids, pose } = limb(chains[name](), { target: [0, 0, 0] });
      for (let at = 0; at <= 4; at++) {
        const [radius, bearing, rise] = [
          at % 2 ? random.number(5, 7) : random.number(1.2, 2),
          random.number(-1, 1),
          random.number(-0.5, 1),
        ];
        const target = [Math.cos(bearing) * Math.cos(rise), Math.sin(rise), Math.sin(bearing) * Math.cos(rise)].map(
          (x) => x * radius,
        );
        manager.setKey(ids.at(-1), { at, ik: { target } });
      }
      // A jump would stay as the step that holds it is halved. A limb's coming straight does not, though it is steep.
      const poses = steps(120, 0, 4).map(pose);
      const worst = poses
        .slice(1)
        .map((each, i) => [distance(each, poses[i]), i])
        .sort((a, b) => b[0] - a[0]);
      for (const [, i] of worst.slice(0, 4)) {
        let [from, to] = [i / 30, (i + 1) / 30];
        for (let halving = 0; halving < 16; halving++) {
          const middle = (from + to) / 2;
          if (distance(pose(from), pose(middle)) > distance(pose(middle), pose(to))) to = middle;
          else from = middle;
        }
        expect(distance(pose(from), pose(to)), `trial ${trial} at ${from}`).toBeLessThan(0.01);
      }
    }
  });

  it("comes as near as its limits let it", () => {
    const { points } = limb([hinge("z", -30, 30), up(1, hinge("z", -90, 90)), up(1)], {
      target: [3, Math.sqrt(0.75), 0],
    });
    expectNear(points()[2], [1.5, Math.sqrt(0.75), 0], 1e-6);
  });
});

describe("a chain with limits", () => {
  it("reaches whatever some pose within them reaches", () => {
    const random = dice(5);
    for (let trial = 0; trial < 200; trial++) {
      const links = random.list(2 + (trial % 4), (i) => {
        const min = random.number(-170, 60);
        const joint = hinge(random.pick(["x", "y", "z"]), min, Math.min(175, min + random.number(20, 260)));
        return { translate: i ? [random.pick([0, 0.3]), random.number(0.4, 1.2), 0] : [0, 0, 0], ...joint };
      });
      const posed = links.map(({ translate, hinge: { axis, min, max } }) => ({
        translate,
        rotate: ["x", "y", "z"].map((name) => (name === axis ? random.number(min, max) : 0)),
      }));
      const target = limb([...posed, up(1)], { target: [0, 0, 0], weight: 0 })
        .points()
        .at(-1);
      const { manager, ids, points } = limb([...links, up(1)], { target });
      expect(apart(points().at(-1), target), `trial ${trial}`).toBeLessThan(1e-5);
      for (const [i, { hinge }] of links.entries()) {
        const [local, k] = [manager.localMatrix(ids[i], 0), "xyz".indexOf(hinge.axis)];
        const angle = (Math.atan2(local[(k + 2) % 3][(k + 1) % 3], local[(k + 1) % 3][(k + 1) % 3]) * 180) / Math.PI;
        expect(Math.max(hinge.min - angle, angle - hinge.max)).toBeLessThan(1e-6);
      }
    }
  });

  function circling(limit) {
    const arm = limb([hinge("y", -limit, limit), up(0.5, hinge("z", -80, 80)), up(1, hinge("z", -130, 130)), up(1)], {
      target: [0, 0, 0],
    });
    const goal = (i) => [1.3 * Math.cos((Math.PI * i) / 50), 1.2, 1.3 * Math.sin((Math.PI * i) / 50)];
    for (let i = 0; i <= 100; i++) arm.manager.setKey("j3", { at: i / 50, ik: { target: goal(i) } });
    return { ...arm, goal };
  }

  it.each([90, 130])("folds the other way where its base stops at %i°, and jumps only there", (limit) => {
    const { points, pose, goal } = circling(limit);
    for (let i = 0; i <= 100; i++) expectNear(points(i / 50)[3], goal(i), 1e-5);
    const jumps = steps(199, 0.001, 1.991).filter((time) => distance(pose(time), pose(time + 0.01)) > 0.3);
    for (const time of jumps)
      expect(Math.abs(Math.acos(pose(time)[0][0][0]) * (180 / Math.PI) - limit)).toBeLessThan(2);
    expect(jumps.length).toBeLessThanOrEqual(2);
    expect(circling(limit).pose(1.7)).toEqual(pose(1.7));
  });
});

describe("a faulty ik", () => {
  const messages = (spec) => {
    const manager = new AnimationManager();
    manager.addNode("a", { ...spec.a, children: { b: { ...spec.b, children: { c: spec.c, d: spec.d ?? {} } } } });
    return manager.problems().map(({ message }) => message);
  };
  const ik = { target: [1, 0, 0] };

  it.each([
    [{ c: { ik: { joints: 2 } } }, /has no target/],
    [{ c: { ik: { ...ik, joints: 3 } } }, /turns the 3 nodes above it, but it has 2/],
    [{ c: { ik }, d: { ik } }, /both turn "a"/],
    [{ c: { ik }, b: { lookAt: [0, 0, 1] } }, /which has lookAt/],
    [{ c: { ik: { target: "nobody" } } }, /No node is named "nobody"/],
    [{ c: { ik: { target: "d" } } }, /ik makes a cycle/],
    [{ c: { ik }, b: hinge("x", 10, 0) }, /min above its max/],
    [{ c: { ik }, b: { hinge: { min: 0 } } }, /has no axis/],
    [{ c: { ik, keys: [1, 2].map((joints) => ({ at: joints, ik: { joints } })) } }, /cannot change/],
  ])("is a problem: %j", (spec, message) => {
    expect(messages(spec)).toEqual([expect.stringMatching(message)]);
  });
});
