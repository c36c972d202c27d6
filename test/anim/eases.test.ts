import { describe, expect, it } from "vitest";
import { easingOf } from "../../src/anim/tracks/ease.js";
import { KINK, Rates } from "../../src/anim/tracks/rates.js";
import { animate, dice, expectNear, steps } from "./support.js";

const along = (values, ease, timing) => {
  const at = animate({ keys: values.map(([time, x]) => ({ at: time, ease, translate: [x, 0, 0] })), ...timing });
  return (time) => at(time)[0][3];
};
const eased = (ease) =>
  along(
    [
      [0, 0],
      [1, 1],
    ],
    ease,
  );

it.each([
  ["quart-in", (x) => x ** 4],
  ["quint-out", (x) => 1 - (1 - x) ** 5],
  ["circ-in-out", (x) => (x < 0.5 ? 1 - Math.sqrt(1 - 4 * x * x) : 1 + Math.sqrt(1 - (2 - 2 * x) ** 2)) / 2],
])("%s is Penner's", (name, formula) => {
  expectNear(steps(97).map(eased(name)), steps(97).map(formula), 1e-12);
});

it.each([0, 0.3, 0.5, 0.9])("a spring with a bounce of %f overshoots as a damped oscillator does", (bounce) => {
  const values = steps(4000).map(eased({ spring: { bounce } }));
  const damping = 1 - bounce;
  expect(Math.max(...values) - 1).toBeCloseTo(Math.exp((-Math.PI * damping) / Math.sqrt(1 - damping ** 2)), 2);
  expectNear([values[1], values[3999]], [0, 1], 2e-4);
});

it.each([
  "quart-in-out",
  "quint-in",
  "circ-in",
  "circ-out",
  "circ-in-out",
  "spring",
  { spring: { bounce: 0 } },
  { spring: { bounce: 1 } },
])("%j keeps within its bounds", (ease) => {
  const [easing, random] = [easingOf(ease), dice(2)];
  for (let trial = 0; trial < 200; trial++) {
    const [from, to] = [random.pick([0, random.number(0, 1)]), random.pick([1, random.number(0, 1)])].sort(
      (a, b) => a - b,
    );
    const rates = new Rates();
    easing.bound(rates, from, to);
    const [start, middle, end] = steps(2, from, to).map(easing.at);
    expect(Math.abs(end - start)).toBeLessThanOrEqual(rates.speed * (to - from) + 1e-12);
    if (rates.acceleration < KINK)
      expect(Math.abs(start - 2 * middle + end)).toBeLessThanOrEqual(
        (rates.acceleration * (to - from) ** 2) / 4 + 1e-12,
      );
    expect(middle >= easing.low && middle <= easing.high).toBe(true);
  }
});

describe("smooth", () => {
  it("stays between each two keys, and has no jump in velocity", () => {
    const random = dice(4);
    for (let trial = 0; trial < 50; trial++) {
      let time = 0;
      const keys = random.list(6, () => {
        time += 10 ** random.number(-1, 0.5);
        return [time, random.pick([0, 0, 5, random.number(-9, 9)])];
      });
      const x = along(keys, "smooth", { repeat: random.pick(["hold", "loop", "pingpong", "extend"]) });
      for (const [i, [to, end]] of keys.slice(1).entries()) {
        const [from, start] = keys[i];
        const values = steps(20, from, to - 1e-9).map(x);
        expect(Math.max(...values.map((value) => Math.abs(2 * value - start - end)))).toBeLessThan(
          Math.abs(end - start) + 1e-9,
        );
        if (i > 0) expect(Math.abs(x(from + 1e-6) - 2 * x(from) + x(from - 1e-6))).toBeLessThan(1e-8);
      }
    }
  });

  it("is the spline where that does not overshoot", () => {
    const keys = [
      [0, 0],
      [1, 1],
      [2, 3],
      [3, 4],
    ];
    expectNear(steps(30, 0, 3).map(along(keys, "smooth")), steps(30, 0, 3).map(along(keys, "spline")));
  });

  it("holds still between equal quaternions and matrices", () => {
    const random = dice(6);
    for (const make of [
      () => ({ rotate: { quaternion: random.quaternion() } }),
      () => ({ transform: [{ matrix: random.matrix(1) }] }),
    ]) {
      const [first, held, last] = random.list(3, make);
      const at = animate({
        keys: [first, held, held, last].map((fields, time) => ({ at: time, ease: "smooth", ...fields })),
      });
      for (const time of [1.2, 1.8]) expectNear(at(time), at(1));
    }
  });
});
