import { createHash } from "node:crypto";
import { rgb } from "culori";
import { interpolateMagma, interpolateViridis } from "d3-scale-chromatic";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { AnimationManager } from "../../src/anim/index.js";
import { NAMED_EASINGS } from "../../src/expression/easings/named.js";
import { Expression } from "../../src/expression/expression.js";
import { random } from "../../src/expression/numeric.js";
import { Brightness } from "../../src/expression/values.js";
import { srgbFromLinear } from "../../src/math/srgb.js";
import { compute } from "./support.js";

const holds = (...args) => fc.assert(fc.property(...args), { seed: 30, numRuns: 100 });
const text = JSON.stringify;
const real = (size) => fc.integer({ min: -1000 * size, max: 1000 * size }).map((n) => n / 1000);
const small = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 1, maxLength: 9 });
const at = (value, t) =>
  Array.isArray(value) ? value.map((item) => at(item, t)) : value instanceof Expression ? value.evaluate({ t }) : value;
const levels = (color) => color.map((level) => 255 * srgbFromLinear(level));
const image = new Brightness(
  7,
  5,
  Float32Array.from({ length: 35 }, (_, i) => random(i)),
);

describe("against independent functions", () => {
  it.each(["atan", "sign", "sinh", "cosh", "tanh", "log10"])("%s", (name) => {
    holds(real(20), fc.constantFrom(1, 1e-9), (size, scale) => {
      const x = scale * (name === "log10" ? Math.abs(size) + 0.001 : size);
      expect(Math.abs(compute(`${name}(${x})`) - Math[name](x))).toBeLessThanOrEqual(1e-15 * Math.abs(Math[name](x)));
    });
  });

  it("length, dot and cross obey Lagrange's identity and the right hand", () => {
    const vector = fc.tuple(real(9), real(9), real(9));
    holds(vector, vector, (a, b) => {
      const [size, along, normal] = compute(`[length(a), dot(a, b), cross(a, b)]`, { a, b });
      expect(size).toBeCloseTo(Math.hypot(...a), 12);
      expect(along ** 2 + Math.hypot(...normal) ** 2).toBeCloseTo((size * Math.hypot(...b)) ** 2, 8);
      for (const each of [a, b]) expect(compute("dot(each, normal)", { each, normal })).toBeCloseTo(0, 10);
    });
    expect(compute("[cross([1,0,0], [0,1,0]), dot([1,2], [3,-4])]")).toEqual([[0, 0, 1], -5]);
  });

  it("rank counts, whether its list or its index uses t or not", () => {
    holds(small, fc.nat(), (list, n) => {
      const i = n % list.length;
      const count = list.filter((item, j) => item > list[i] || (item === list[i] && j < i)).length;
      const moving = "list * floor(t)";
      const calls = [`list, ${i}`, `${moving}, ${i}`, `list, ${i} * floor(t)`, `${moving}, ${i} * floor(t)`];
      for (const args of calls) expect(at(compute(`rank(${args})`, { list }), 1.5)).toBe(count);
    });
  });

  it("sort is stable, and group keeps the order of first sight", () => {
    holds(small, (keys) => {
      const rows = keys.map((key, i) => new Map(Object.entries({ key, i })));
      const places = (key) => [...keys.keys()].filter((i) => keys[i] === key);
      const rising = [-4, -3, -2, -1, 0, 1, 2, 3, 4];
      expect(compute("sort(rows, 'key').i", { rows })).toEqual(rising.flatMap(places));
      expect(compute("sort(rows, -rows.key).i", { rows })).toEqual(rising.toReversed().flatMap(places));
      const groups = compute("group(rows, 'key')", { rows });
      expect(groups.map((each) => each.map(({ i }) => i))).toEqual([...new Set(keys)].map(places));
    });
  });

  it("interpolate is a sum of ramps, for fixed and moving points, in either order", () => {
    holds(fc.array(fc.tuple(fc.nat(3), real(5)), { minLength: 1, maxLength: 50 }), real(40), (steps, shift) => {
      let sum = -20;
      const [xs, ys, x] = [steps.map(([step]) => (sum += step)), steps.map(([, y]) => y), shift + 0.0005];
      const ramp = (i) => Math.min(1, Math.max(0, (x - xs[i - 1]) / (xs[i] - xs[i - 1])));
      const y = ys.reduce((total, _, i) => total + (ys[i] - ys[i - 1]) * ramp(i));
      const names = { xs, ys, x, back: xs.toReversed(), backYs: ys.toReversed(), pairs: ys.map((each) => [0, each]) };
      const calls = ["xs, ys, x)", "xs, ys, t)", "xs, ys + t, t) - t", "xs, pairs, t)[1]", "xs, pairs, x)[1]"];
      if (sum > xs[0]) calls.push("back, backYs, t)");
      for (const call of calls) expect(at(compute(`interpolate(${call}`, names), x), call).toBeCloseTo(y, 9);
    });
  });

  it("sample is a sum of tents round the pixels' centres, with v upwards", () => {
    holds(real(1.2), real(1.2), (u, v) => {
      const [x, y] = [Math.min(6, Math.max(0, 7 * u - 0.5)), Math.min(4, Math.max(0, 4.5 - 5 * v))];
      const tent = (distance) => Math.max(0, 1 - Math.abs(distance));
      const sum = image.levels.reduce(
        (all, level, i) => all + level * tent((i % 7) - x) * tent(Math.floor(i / 7) - y),
        0,
      );
      expect(compute(`sample(image, ${u}, ${v})`, { image })).toBeCloseTo(sum, 12);
    });
  });

  it.each([...NAMED_EASINGS.keys()])("ease %s moves as two keys do", (ease) => {
    const manager = new AnimationManager();
    manager.addNode("a");
    manager.addKey("a", { at: 0, translate: [0, 0, 0], ease });
    manager.addKey("a", { at: 1, translate: [1, 0, 0] });
    for (const t of [-1, 0, 0.13, 0.5, 0.77, 1, 2])
      expect(at(compute(`ease("${ease}", t)`), t)).toBeCloseTo(manager.worldMatrix("a", t)[0][3], 12);
  });

  it.each([
    ["viridis", interpolateViridis],
    ["magma", interpolateMagma],
  ])("colormap %s is within a level and a half of d3's rounded table", (name, peer) => {
    for (let i = 0; i < 256; i++) {
      const { r, g, b } = rgb(peer((i + 0.5) / 256));
      const ours = levels(compute(`colormap("${name}", ${i / 255})`));
      for (const [k, level] of [r, g, b].entries()) expect(Math.abs(ours[k] - 255 * level)).toBeLessThan(1.5);
    }
  });

  it.each([
    ["'turbo', -1", [48, 18, 59]],
    ["'turbo', 1", [122, 4, 3]],
    ["'coolwarm', 0.5", [221, 221, 221]],
    ["'terrain', 0.2", [0, 178.5, 178.5]],
    ["[[0, 0, 0], [1, 0, 0], [1, 1, 1]], 0.25", [127.5, 0, 0]],
    ["[rgb(1, 2, 200)], 0.7", [1, 2, 200]],
  ])("colormap(%s)", (args, color) => {
    expect(levels(compute(`colormap(${args})`))).toEqual(color.map((level) => expect.closeTo(level, 6)));
  });

  it("format groups digits as Intl does", () => {
    const peer = new Intl.NumberFormat("en-US", { minimumFractionDigits: 3 });
    holds(real(1e6), (x) => void expect(compute(`format(${x}, ",.3f")`)).toBe(peer.format(x).replace("-", "−")));
  });
});

it.each([
  [
    "[range(3), range(2, 4), range(1, 0, -0.5), len(range(0, 2.1, 0.7)), range(-1)]",
    [[0, 1, 2], [2, 3], [1, 0.5], 3, []],
  ],
  ["[slice(range(5), 1, 3), slice(range(5), -2), slice('a😀c', 1, 2)]", [[1, 2], [3, 4], "😀"]],
  ["sort(['b', 10, 'a', 9])", [9, 10, "a", "b"]],
  ["[format(0.256, '.0%'), format(1234567, '$.2s'), format([1, 2], '02d')]", ["26%", "$1.2M", ["01", "02"]]],
  ["[log10(1000), tanh(900), sign(0)]", [3, 1, 0]],
])("%s", (formula, value) => expect(compute(formula)).toEqual(value));

it.each([
  ["format(1, '.1z')", /pattern of d3-format/],
  ["colormap('virdis', 0)", /Did you mean "viridis"/],
  ["ease('easeOut', t)", /Did you mean "ease-out"/],
  ["interpolate([0, 2, 1, 3], range(4), t)", /1 follows 2. Use sort/],
  ["range(1e9)", /limit of 1,000,000 items/],
  ["range(t)", /cannot take a value that uses t/],
  ["length('abc')", /use len/],
  ["sample('a.png', 0, 0)", /named under "data"/],
])("%s is refused", (formula, message) => expect(() => compute(formula)).toThrow(message));

const ARGUMENT = "(0.5 + 0.9 * sin(2 * t))";
const wiggle = text(Array.from({ length: 60 }, (_, i) => random(i)));
const FORMULAS = [
  ...["atan", "sinh", "cosh", "tanh", "sign"].map((name) => `${name}(3 * sin(2 * t))`),
  ...[...NAMED_EASINGS.keys()].map((name) => `ease("${name}", ${ARGUMENT})`),
  ...["viridis", "magma", "turbo", "coolwarm", "terrain"].map(
    (name, i) => `colormap("${name}", ${ARGUMENT})[${i % 3}]`,
  ),
  `log10(1 + ${ARGUMENT})`,
  `interpolate(range(60) / 59, ${wiggle}, ${ARGUMENT})`,
  `interpolate([0, 0.5, 0.5, 1], [t, 1, 3, 2], ${ARGUMENT})`,
  `sample(image, ${ARGUMENT}, 0.5 + 0.6 * cos(t))`,
  "length(cross([t, 1, sin(t)], [2, t, 0]))",
  "rank([sin(3 * t), cos(t), 0.2], 0)",
];

it.each(FORMULAS.map((formula) => [formula.slice(0, 40), formula]))("bounds hold the samples of %s", (_, formula) => {
  const expression = compute(formula, { image });
  const count = 40;
  for (let run = 0; run < 45; run++) {
    const from = 6 * random(run) - 3;
    const to = from + [0.01, 0.1, 1.5][run % 3];
    const ends = [from, ...expression.jumps(from, to, 1e-12), to];
    for (let i = 1; i < ends.length; i++) {
      const step = (ends[i] - ends[i - 1]) / count;
      const values = Array.from({ length: count }, (_, k) => at(expression, ends[i - 1] + (k + 0.5) * step));
      const changes = values.slice(1).map((value, k) => value - values[k]);
      const most = (list) => Math.max(...list.map(Math.abs));
      const { low, high } = expression.bounds(from, to);
      const { speed, acceleration } = expression.boundsBetweenJumps(ends[i - 1], ends[i]);
      const excesses = [low - Math.min(...values), Math.max(...values) - high, most(changes) - speed * step];
      excesses.push(most(changes.slice(1).map((change, k) => change - changes[k])) - acceleration * step * step);
      expect(Math.max(...excesses), `${from} to ${to}: ${excesses}`).toBeLessThan(1e-11);
    }
  }
});

it("gives the bits that it gave on Node 20 and 26", () => {
  const hash = createHash("sha256");
  for (const formula of [...FORMULAS, "format(exp(9 * t), ',.4s')"]) {
    const expression = compute(formula, { image });
    for (let i = 0; i < 1000; i++) hash.update(`${at(expression, 6 * random(i) - 3)} `);
  }
  expect(hash.digest("hex").slice(0, 16)).toBe("1999d1fcbf5e1cb0");
});
