import { describe, expect, it } from "vitest";
import { expectClose, positionOf } from "../script/support.js";
import { crossings, expectNear, FLOOR, G, heightOf, play, timesIn } from "./support.js";

describe("a body", () => {
  it.each([0, 1 / 7])("that is thrown at %f s flies in a parabola, on two keys", async (at) => {
    const manager = await play({ ball: { sphere: {}, body: { at, velocity: [2, 5, -1] } } }, 2);
    for (const t of timesIn(0, 2 - at, 37))
      expectClose(positionOf(manager, "ball", at + t), [2 * t, 5 * t - (G * t * t) / 2, -t], 5e-4);
    expect(manager.keyTimes("ball")).toEqual([at, 2]);
  });

  it("keeps gaining speed, however small it is", async () => {
    const manager = await play({ bead: { sphere: { radius: 0.005 }, body: true } }, 8);
    expectNear(heightOf(manager, "bead", 8), -32 * G, 2e-4);
  });

  it("obeys the gravity that it is given, and drifts and spins for ever in none", async () => {
    const thing = { box: {}, body: { velocity: [0.001, 0, 0], spin: [0, 0.5, 0] } };
    const free = await play({ thing }, 4, { physics: { gravity: [0, 0, 0], rate: 60 } });
    const [cos, sin] = [Math.cos(Math.PI / 90), Math.sin(Math.PI / 90)];
    expectClose(free.worldMatrix("thing", 4).slice(0, 3), [cos, 0, sin, 0.004, 0, 1, 0, 0, -sin, 0, cos, 0], 1e-5);
    const pulled = await play({ thing: { box: {}, body: true } }, 1, { physics: { gravity: [4, 0, 0] } });
    expectClose(positionOf(pulled, "thing", 1), [2, 0, 0], 1e-4);
  });

  it.each([
    [0.5, 1, 0.1],
    [0.8, 1.007, 0.1],
    [0.6, 0.3, 0.02],
    [0.7, 20, 2],
  ])("with a bounce of %f, dropped from %f, rises by the square of it", async (bounce, drop, radius) => {
    const fall = Math.sqrt((2 * drop) / G);
    const ball = { sphere: { radius }, translate: [0, drop + radius, 0], body: { bounce } };
    const manager = await play({ floor: FLOOR, ball }, fall * (1 + 1.5 * bounce));
    const heights = timesIn(0.9 * fall, fall * (1 + 1.4 * bounce), 400).map(
      (t) => heightOf(manager, "ball", t) - radius,
    );
    expectNear(Math.max(...heights.slice(100)), bounce * bounce * drop, 0.02);
    expect(Math.min(...heights)).toBeGreaterThan(-0.05 * radius);
    const keys = manager.keyTimes("ball");
    expect(keys.length).toBeLessThan(8);
    expect(keys.some((time) => Math.abs(time - fall) <= 1 / 240)).toBe(true);
  });

  const RADIANS = Math.PI / 6;
  it.each([
    ["slides with no friction", { box: { size: 0.2 } }, 0, Math.sin(RADIANS)],
    ["slides with friction", { box: { size: 0.2 } }, 0.3, Math.sin(RADIANS) - 0.3 * Math.cos(RADIANS)],
    ["rolls", { sphere: { radius: 0.1 } }, 0.5, (5 / 7) * Math.sin(RADIANS)],
    ["sticks", { box: { size: 0.2 } }, 0.7, 0],
  ])("on a slope %s", async (_, content, friction, share) => {
    const children = {
      ramp: { box: { size: [20, 1, 2] }, translate: [0, -0.5, 0], body: { fixed: true, friction } },
      thing: { ...content, translate: [0, 0.1, 0], body: { friction } },
    };
    const manager = await play({ slope: { rotate: [0, 0, -30], children } }, 1.5);
    const slid = (G * share * 1.5 ** 2) / 2;
    expectClose(
      manager.localMatrix("thing", 1.5).map((row) => row[3]),
      [slid, 0.1, 0, 1],
      0.001 + 0.005 * slid,
    );
  });
});

describe("a joint", () => {
  it.each([
    ["hinge", 1 + 0.4 * 0.01],
    ["ball", 1 + 0.4 * 0.01],
    ["rope", 1],
  ])("of the type %s swings with a pendulum's period, and keeps its swing", async (type, length) => {
    const bob = { sphere: { radius: 0.1 }, translate: [0, -1, 0], body: true, joint: { type, at: [0, 1, 0] } };
    const manager = await play({ hook: { rotate: [0, 0, 20], children: { bob } } }, 7);
    const angle = Math.PI / 9;
    const period = 2 * Math.PI * Math.sqrt(length / G) * (1 + angle ** 2 / 16 + (11 * angle ** 4) / 3072);
    const times = crossings(manager, "bob", 0, 0, 7);
    expectNear((times[3] - times[0]) / 3, period, 0.001);
    expectNear(positionOf(manager, "bob", 3 * period)[0], Math.sin(angle), 0.02);
  });

  it("that is a spring swings with the period of its stiffness and mass", async () => {
    const weight = { box: { size: 0.2 }, body: { mass: 2 }, joint: { type: "spring", to: "hook", stiffness: 80 } };
    const manager = await play({ hook: { translate: [0, 1, 0] }, weight }, 3);
    const times = crossings(manager, "weight", 1, (-2 * G) / 80, 3);
    expectNear((times[2] - times[0]) / 2, 2 * Math.PI * Math.sqrt(2 / 80), 0.005);
  });

  it.each([1, -1])("stops a hinge at its limit, under a scale of %i in X", async (mirror) => {
    const lid = { box: { size: [1, 0.05, 1] }, translate: [0.5, 0, 0], body: true };
    const children = { lid: { ...lid, joint: { at: [-0.5, 0, 0], min: -30, max: 80 } } };
    const manager = await play({ chest: { scale: [mirror, 1, 1], rotate: [0, 90, 0], children } }, 2);
    expectClose(positionOf(manager, "lid", 2), [0, -0.25, (-mirror * Math.sqrt(3)) / 4], 0.003);
  });

  it("welds two bodies into one, which may overlap", async () => {
    const a = { box: {}, rotate: [10, 20, 30], body: { velocity: [0, 2, 0] } };
    const b = { box: {}, translate: [0.7, 0, 0], body: true, joint: { to: "a", type: "weld" } };
    const manager = await play({ a, b }, 1, { physics: { gravity: [0, 0, 0] } });
    const [first, second] = ["a", "b"].map((node) => positionOf(manager, node, 1));
    expectNear(Math.hypot(...first.map((value, i) => value - second[i])), 0.7, 0.005);
    expectNear((first[1] + second[1]) / 2, 1, 0.005);
  });

  it("goes with a node that keys move", async () => {
    const crane = { translate: "= [t, 2, 0]" };
    const load = { box: { size: 0.2 }, body: true, joint: { type: "rope", to: "crane" } };
    const manager = await play({ crane, load }, 3);
    const [x, y] = positionOf(manager, "load", 3);
    expectNear(Math.hypot(x - 3, y - 2), 2, 0.005);
  });
});
