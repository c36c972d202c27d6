import { describe, expect, test } from "vitest";
import { card, channelOf, flatView, going, integrate, misplaced, rectangle, render } from "./support.js";

const SIZE = [32, 32];
const HEIGHT = 4;
const degrees = (radians) => (180 * radians) / Math.PI;
const onCircle = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle), 0];
const spinning = (angle) => going({ rotate: [0, 0, 0] }, { rotate: [0, 0, degrees(angle)] });

async function expectBlur(nodes, lightAt) {
  const picture = await render({ eye: flatView(HEIGHT), ...nodes }, { size: SIZE, samples: 8192 }, 0);
  expect(misplaced(channelOf(picture), integrate(SIZE, HEIGHT, lightAt))).toBeLessThan(0.015);
}

describe("under 1.5% of the light is misplaced for", () => {
  test("two laps of a path, facing the way", () => {
    const through = Array.from({ length: 48 }, (_, i) => onCircle(1.2, (2 * Math.PI * i) / 48));
    const rider = {
      ...card(1.4, 0.9),
      path: { through, closed: true, face: "+x" },
      keys: going({ along: 0 }, { along: 2 }),
    };
    return expectBlur({ rider }, (t) => rectangle(1.4, 0.9, onCircle(1.2, 4 * Math.PI * t), 720 * t + 90));
  });

  test("a forearm that reaches once round and straightens", () => {
    const goal = { keys: going({ translate: [0.8, 0, 0] }, { translate: [2, 0, 0] }) };
    const hand = { translate: [0.9, 0, 0], ik: { target: "goal" } };
    const forearm = { ...card(0.9, 1), translate: [0.45, 0, 0] };
    const elbow = { translate: [0.9, 0, 0], hinge: { axis: "z", min: 0, max: 170 }, children: { hand, forearm } };
    const nodes = {
      orbit: { keys: spinning(7), children: { goal } },
      shoulder: { hinge: { axis: "z" }, children: { elbow } },
    };
    return expectBlur(nodes, (t) => {
      const half = Math.acos(Math.min(1, (0.8 + 1.2 * t) / 1.8));
      const [upper, lower] = [onCircle(0.9, 7 * t - half), onCircle(0.45, 7 * t + half)];
      return rectangle(0.9, 1, [upper[0] + lower[0], upper[1] + lower[1]], degrees(7 * t + half));
    });
  });

  test("a parcel that a wheel picks up and drops, and its follower", () => {
    const keys = [
      { at: 0.2, attach: "wheel" },
      { at: 0.8, attach: "none" },
    ];
    const nodes = {
      wheel: { keys: spinning(15) },
      parcel: { translate: [1, 0, 0], keys },
      follower: { ...card(1.2, 1.2), follow: { node: "parcel", lag: 0.1 } },
    };
    return expectBlur(nodes, (t) => rectangle(1.2, 1.2, onCircle(1, 15 * Math.min(Math.max(t - 0.3, 0), 0.6))));
  });
});
