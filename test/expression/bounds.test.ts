import fc from "fast-check";
import { expect, it } from "vitest";
import { Expression } from "../../src/expression/expression.js";
import { noise } from "../../src/expression/numeric.js";
import { compute, formulas, valuesAt } from "./support.js";

const SAMPLES = 200;
const evenly = (from, to) => Array.from({ length: SAMPLES }, (_, i) => from + ((to - from) * (i + 0.5)) / SAMPLES);

it("bounds the value, speed and acceleration that dense samples show, and leaves no jump unfound", () => {
  const seen = { spans: 0, jumps: 0, smooth: 0 };
  const spans = fc.tuple(fc.integer({ min: -300, max: 300 }), fc.constantFrom(0.02, 0.3, 2));
  fc.assert(
    fc.property(formulas({ noise }), spans, (formula, [start, length]) => {
      const [from, to] = [start / 100 + 0.00123, start / 100 + 0.00123 + length];
      const whole = valuesAt(formula, evenly(from, to));
      const expression = whole && compute(formula.text);
      if (!(expression instanceof Expression)) return;
      const { low, high } = expression.bounds(from, to);
      const slack = 1e-9 * (1 + Math.max(...whole.map(Math.abs)));
      expect(Math.min(...whole) >= low - slack && Math.max(...whole) <= high + slack, formula.text).toBe(true);
      // Near a pole there is no end of jumps.
      if (/tan|log|\/|\^|%.*t/.test(formula.text) && /floor|ceil|round|%/.test(formula.text)) return;

      const ends = [from, ...expression.jumps(from, to, 1e-12), to];
      seen.jumps += ends.length - 2;
      for (let i = 1; i < Math.min(ends.length, 6); i++) {
        const step = (ends[i] - ends[i - 1]) / SAMPLES;
        const values = step > 1e-7 && valuesAt(formula, evenly(ends[i - 1], ends[i]));
        if (!values) continue;
        const { speed, acceleration } = expression.boundsBetweenJumps(ends[i - 1], ends[i]);
        const changes = values.slice(1).map((value, k) => value - values[k]);
        const bends = changes.slice(1).map((change, k) => change - changes[k]);
        const story = `${formula.text} from ${ends[i - 1]} to ${ends[i]}`;
        expect(Math.max(...changes.map(Math.abs)), story).toBeLessThanOrEqual(speed * step + slack);
        expect(Math.max(...bends.map(Math.abs)), story).toBeLessThanOrEqual(acceleration * step * step + slack / 1000);
        seen.spans++;
        seen.smooth += Number(acceleration > 0 && acceleration < Infinity);
      }
    }),
    { seed: 3, numRuns: 2000, endOnFailure: true },
  );
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(80);
});

it("gives a swing its true bounds, though it is at rest at every probe", () => {
  const { low, high, speed, acceleration } = compute("2 * cos(16 * tau * t)").bounds(0, 1);
  expect([low, high]).toEqual([-2, 2]);
  expect(speed).toBeCloseTo(2 * 32 * Math.PI, 6);
  expect(acceleration).toBeCloseTo(2 * (32 * Math.PI) ** 2, 6);
});

it.each([
  ["floor(4 * t)", [0.25, 0.5, 0.75]],
  ["t % 0.3", [0.3, 0.6, 0.9]],
  ["abs(t - 0.5) < 0.001 ? 1 : 0", [0.499, 0.501]],
  ["t < 2 ? t : floor(1 / (t - 0.5))", []],
  ["floor(t - t)", []],
  ["t * t - t + 0.25 < -1e-9", []],
  ["(t < 0.5 ? 'a' : 'b') == 'a'", [0.5]],
  ["atan2(0.5 - t, -1)", [0.5]],
])("finds the jumps of %s", (text, times) => expect(compute(text).jumps(0, 1, 1e-12)).toEqual(times));

it("refuses to follow endless jumps", () => {
  expect(() => compute("floor(1e9 * t)").jumps(0, 1, 1e-12)).toThrow(/jumps too often/);
});

it.each([
  ["1 / (t - 0.3)", /finite.* at t = 0.3\./],
  ["tan(t)", /not finite.* at t = \d/],
  ["1 + sqrt(abs(t - 7.7) - 1e-6)", /^4: sqrt\(-.* at t = 7.7\./],
  ["[1, 2, 3][floor(t)]", /A list of 3 has no item \d+, at t/],
])("finds where %s has no value", (text, message) => expect(() => compute(text).checkFinite(0, 20)).toThrow(message));

it.each(["sqrt(t % 1)", "t < 1 ? 0 : sqrt(t - 1)", "sqrt(t * t - 2 * t + 1.01)", "[1, 2][floor(t / 10)]"])(
  "finds no fault in %s",
  (text) => expect(() => compute(text).checkFinite(0, 20)).not.toThrow(),
);
