import { describe, expect, it } from "vitest";
import { formulaIn, PARAMETER } from "../../src/shapes/plot/formula.js";
import { clipped, dashed } from "../../src/shapes/plot/strand.js";
import { trace } from "../../src/shapes/plot/trace.js";

/** Axes of 10 by 6 units in a 1080p picture. */
const PIXEL = 8 / 1080;
const WINDOW = [
  [-5, 5],
  [-3, 3],
  [-1, 1],
];
const scaleOf = ([low, high], side, isLog = false) => ({ low, high, side, isLog, center: 0 });

function strandsOf(y, x = [-5, 5], up = [-3, 3], isLog = false) {
  const scales = [scaleOf(isLog ? x.map(Math.log10) : x, 10, isLog), scaleOf(up, 6), scaleOf([-1, 1], 2)];
  const curve = {
    formulas: [PARAMETER, formulaIn("x")(y, "y")],
    isGraph: true,
    range: x,
    time: 0,
    scales,
    window: WINDOW,
  };
  return clipped(trace(curve, PIXEL / 32), WINDOW).map((strand) => strand.map(({ point }) => point));
}

/** Gives the distance in pixels from a point to the nearest segment that passes within half a pixel of its x. */
function distanceTo(strands) {
  const columns = new Map();
  for (const strand of strands) {
    for (const [i, b] of strand.slice(1).entries()) {
      for (let at = Math.floor(strand[i][0] / PIXEL - 0.5); at <= b[0] / PIXEL + 0.5; at++) {
        columns.set(at, [...(columns.get(at) ?? []), [strand[i], b]]);
      }
    }
  }
  return (x, y) =>
    (columns.get(Math.floor(x / PIXEL)) ?? []).reduce((least, [[ax, ay], [bx, by]]) => {
      const [dx, dy] = [bx - ax, by - ay];
      const share = Math.min(Math.max(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
      return Math.min(least, Math.hypot(x - ax - share * dx, y - ay - share * dy) / PIXEL);
    }, Infinity);
}

const { sin, tan, floor, sqrt, exp, abs, log } = Math;

describe.each([
  ["sin(3 * x) * x / 2", (x) => (sin(3 * x) * x) / 2, 1],
  ["tan(x)", tan, 3],
  ["floor(x) / 2", (x) => floor(x) / 2, 10],
  ["sqrt(x)", sqrt, 1],
  ["1 / (x - 0.3)", (x) => 1 / (x - 0.3), 2],
  ["sin(x) / x", (x) => sin(x) / x, 1],
  ["abs(x - 1.234) - 3.5", (x) => abs(x - 1.234) - 3.5, 2],
  ["log(x)", log, 1],
  ["x < 1 ? x / 2 : sqrt(x - 1) - 2", (x) => (x < 1 ? x / 2 : sqrt(x - 1) - 2), 2],
  ["2 * exp(-(3000 * (x - 0.7313))^2)", (x) => 2 * exp(-((3000 * (x - 0.7313)) ** 2)), 1],
  ["sin(1 / x)", (x) => sin(1 / x), undefined],
])("a plot of %s", (text, f, count) => {
  it("has its strands, and is within a tenth of a pixel of 50,000 samples", () => {
    const strands = strandsOf(text);
    if (count) expect(strands).toHaveLength(count);
    const distance = distanceTo(strands);
    let worst = 0;
    for (let x = -5 + 1e-4; x < 5; x += 2e-4) if (abs(f(x)) <= 3) worst = Math.max(worst, distance(x, f(x)));
    expect(worst).toBeLessThan(0.1);
  });

  it("draws nothing that the function does not reach within a tenth of a pixel", () => {
    for (const strand of strandsOf(text)) {
      for (const [i, [bx, by]] of strand.slice(1).entries()) {
        const [x, y] = [(strand[i][0] + bx) / 2, (strand[i][1] + by) / 2];
        const near = Array.from({ length: 101 }, (_, k) => f(x + ((k - 50) * PIXEL) / 500)).filter(Number.isFinite);
        expect(y > Math.min(...near) - PIXEL / 10 && y < Math.max(...near) + PIXEL / 10, `${x}, ${y}`).toBe(true);
      }
    }
  });
});

it("finds a spike that is a millionth of a pixel wide", () => {
  const [strand] = strandsOf("2 * exp(-(1e8 * (x - 0.7313))^2)");
  expect(Math.max(...strand.map(([, y]) => y))).toBeCloseTo(2, 3);
});

it("draws a logarithm on a log axis as a straight line", () => {
  const [strand] = strandsOf("log10(x)", [1e-20, 1e20], [-20, 20], true);
  expect([strand[0][0], strand.at(-1)[0]]).toEqual([-5, 5]);
  for (const [x, y] of strand) expect(y).toBeCloseTo(0.6 * x, 9);
});

it("breaks a program's function at its jumps and poles", () => {
  expect([tan, (x) => floor(x) / 2, sqrt, sin].map((f) => strandsOf(f).length)).toEqual([3, 10, 1, 1]);
});

it("measures dashes along the line, round its corners", () => {
  const corner = [
    [0, 0, 0],
    [1.25, 0, 0],
    [1.25, 1, 0],
  ].map((point, at) => ({ at, point }));
  expect(dashed([corner], [0.5, 0.5]).map((dash) => dash.map(({ point }) => `${point.slice(0, 2)}`))).toEqual([
    ["0,0", "0.5,0"],
    ["1,0", "1.25,0", "1.25,0.25"],
    ["1.25,0.75", "1.25,1"],
  ]);
});
