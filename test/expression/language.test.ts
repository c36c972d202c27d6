import { createHash } from "node:crypto";
import { lrgb } from "culori";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Expression } from "../../src/expression/expression.js";
import { noise, power, random } from "../../src/expression/numeric.js";
import { compute, formulas, valuesAt } from "./support.js";

describe("values", () => {
  it.each([
    ["-2^2", -4],
    ["2^3^2", 512],
    ["2^-2 * 8", 2],
    ["-1 % 3", 2],
    ["1 % -3", -2],
    ["8 / 4 / 2 - 1 - 1", -1],
    ["not 1 > 2 and true", true],
    ["false ? 1 : true ? 2 : 3", 2],
    ["true or 1 / 0", true],
    ["[1, 2, 3] * 2 + [1, 1, 1]", [3, 5, 7]],
    ["-[1, [2, 3]]", [-1, [-2, -3]]],
    ["mix([0, 10], [4, 20], 0.25)", [1, 12.5]],
    ["sum([[1, 2], [3, 4]])", [4, 6]],
    ["[max([3, 9, 4]), min(3, 9, -4), sum([]), len([1, 2]), len('né😀')]", [9, -4, 0, 2, 3]],
    ["[[1, 2], [3, 4]][1][0]", 3],
    ["[1, 2] == [1, 2]", true],
    ['"a" + 1 + 2', "a12"],
    ["0.1 + 0.2 + ' m'", "0.3 m"],
    ["fixed(-0.004, 2) + fixed(pi, 3)", "0.003.142"],
    [String.raw`"\frac{\theta}{2}\"\n"`, '\\frac{\\theta}{2}"\n'],
    ["10^22", 1e22],
  ])("%s", (text, value) => expect(compute(text)).toEqual(value));

  it("has the colours of CSS", () => {
    const level = fc.integer({ min: 0, max: 255 });
    const matches = (text, css) => {
      const { r, g, b } = lrgb(css);
      for (const [i, value] of compute(text).entries()) expect(value).toBeCloseTo([r, g, b][i], 9);
    };
    fc.assert(
      fc.property(level, level, level, (a, b, c) => {
        matches(`rgb(${a}, ${b}, ${c})`, `rgb(${a} ${b} ${c})`);
        matches(`hsl(${5 * a - 400}, ${b / 255}, ${c / 255})`, { mode: "hsl", h: 5 * a - 400, s: b / 255, l: c / 255 });
      }),
      { seed: 1 },
    );
  });

  it("agrees with JavaScript on random formulas, both folded and as functions of t", () => {
    let compared = 0;
    fc.assert(
      fc.property(formulas(), fc.integer({ min: -3000, max: 3000 }), (formula, step) => {
        const time = step / 1000 + 0.000271828;
        const near = valuesAt(formula, [time, time - 1e-9, time + 1e-9]);
        if (!near || near.some((value) => Math.abs(value - near[0]) > 1e-5)) return;
        const open = compute(formula.text);
        const folded = compute(formula.text.replaceAll(/\bt\b/g, `(${time})`));
        for (const value of [folded, open instanceof Expression ? open.evaluate({ t: time }) : open]) {
          expect(Math.abs(value - near[0]), formula.text).toBeLessThan(1e-9 * (1 + Math.abs(near[0])));
        }
        compared++;
      }),
      { seed: 2, numRuns: 2000, endOnFailure: true },
    );
    expect(compared).toBeGreaterThan(600);
  });
});

describe("the same bits everywhere", () => {
  const inputs = Array.from({ length: 20_000 }, (_, i) => i);

  it("has a power that is close to the platform's", () => {
    const errors = inputs
      .map((i) => [20 * random(i), 12 * random(-i - 1) - 6])
      .map(([x, y]) => power(x, y) / x ** y - 1);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(4e-15);
  });

  it("gives the numbers that it gave on Node 20 and 26", () => {
    const text =
      "sin(9*t) + cos(7*t) * tan(t) + asin(t/4) * acos(t/5) + atan2(t, 2) + exp(t) * log(t+1) + t^2.3 + sqrt(t)";
    const expression = compute(`${text} + noise(5*t) + random(floor(99*t))`);
    const values = Float64Array.from(inputs, (i) => expression.evaluate({ t: i / 5000 }));
    expect(createHash("sha256").update(values).digest("hex").slice(0, 16)).toBe("161ba851d1eed2fa");
  });

  it("spreads random evenly, with no tie between neighbours", () => {
    const values = inputs.map(random);
    const counts = new Array(20).fill(0);
    for (const value of values) counts[Math.floor(20 * value)]++;
    // The 99.9th percentile of chi-squared with 19 degrees of freedom.
    expect(counts.reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0)).toBeLessThan(43.8);
    const correlation = values
      .slice(1)
      .reduce((sum, value, i) => sum + (12 * (value - 0.5) * (values[i] - 0.5)) / 20_000, 0);
    expect(Math.abs(correlation)).toBeLessThan(0.025);
    expect(random(-0)).toBe(random(0));
  });

  it("has noise that stays within 1, uses that range, and is not zero at whole numbers", () => {
    const values = inputs.map((i) => noise(i / 4 - 2000));
    expect(Math.max(...values.map(Math.abs))).toBeLessThanOrEqual(1);
    expect([Math.min(...values) < -0.9, Math.max(...values) > 0.9, noise(3) !== 0]).toEqual([true, true, true]);
  });
});

describe("errors", () => {
  it.each([
    ["1 + ▸sn(2)", /Did you mean "sin"/],
    ["2 * ▸tua", /Did you mean "tau"/],
    ["pi.▸constructor", /only a row has fields/],
    ["[1].▸length", /only a row has fields/],
    ["▸__proto__", /Nothing is named "__proto__"/],
    ["▸constructor(1)", /No function is named "constructor"/],
    ["'a'[▸'__proto__']", /only a row has fields/],
    ["2 ▸** 3", /Write \^/],
    ["2▸t", /To multiply/],
    ["0▸,5", /decimal point/],
    ["1 < 2 ▸< 3", /cannot be chained/],
    ["max▸(1, 2", /never closed/],
    ["1 +▸", /ends where a value should follow/],
    ["▸clamp(1, 2)", /clamp\(x, low, high\)/],
    ["[1, 2] ▸+ [1, 2, 3]", /of 2 and 3/],
    ["'a' ▸* 2", /needs a number, not the text "a"/],
    ["[1, 2][▸2]", /Items count from 0/],
    ["[1, 2][▸t]", /floor/],
    ["1 + 2 ▸/ 0", /2 \/ 0 has no finite value/],
    ["▸sqrt(-1) > 0", /sqrt\(-1\)/],
    ["▸random(t)", /noise/],
    ["▸hsl(0, 70, 50)", /write 0.7/],
    ["t > 1 ▸? [1, 2] : 3", /different kinds/],
    [`${"(".repeat(101)}▸1${")".repeat(101)}`, /100 levels/],
    [`▸${"1+".repeat(3000)}1`, /4,096 characters/],
  ])("%#: points into the text", (marked, message) => {
    const run = () => compute(marked.replace("▸", ""));
    expect(run).toThrow(message);
    expect(run).toThrow(new RegExp(`^${marked.indexOf("▸")}: `));
  });
});

it("keeps apart the constants of formulas that have one form, and terms that several share", () => {
  const wave = compute("sin(t)");
  const copies = [1, 2, 3].map((i) => compute("i * wave + wave / (i + 1)", { i, wave }));
  for (const t of [0.5, 2]) {
    expect(copies.map((copy) => copy.evaluate({ t }))).toEqual(
      [1, 2, 3].map((i) => i * wave.evaluate({ t }) + wave.evaluate({ t }) / (i + 1)),
    );
  }
});
