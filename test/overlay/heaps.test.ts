// Many shapes that cross and hide each other, against brute force.
import { describe, expect, it } from "vitest";
import { seededRandom } from "../../bench/support/random.js";
import { shapeMesh } from "../../dist/meshes/tessellate.js";
import { patchesOf } from "../../dist/overlay/mesh-outlines.js";
import {
  box,
  corners,
  coverageOf,
  inkOf,
  pixelsOf,
  polygon,
  sceneOf,
  toPixels,
  turned,
  WIDTH,
  worstError,
} from "./support.js";

const LINES = 610;
/** Brute force is slow, so it does only these rows. Some are the first or the last of a tile. */
const ROWS = [16, 21, 26, 31, 32, 37, 42, 47, 48, 53, 58, 63];

/** The mean grey of convex shapes, on a Fibonacci lattice of heights and times. Each line is painted back to front. */
function bruteForce(shapes) {
  const greys = new Float64Array(WIDTH * ROWS.length);
  for (let line = 0; line < LINES; line++) {
    const time = (((line * 377) % LINES) + 0.5) / LINES;
    const placed = shapes.map(({ points, step }) => turned(points, 0, [step[0] * time, step[1] * time]).map(toPixels));
    for (let row = 0; row < ROWS.length; row++) {
      const y = ROWS[row] + (line + 0.5) / LINES;
      const spans = [];
      for (const [index, points] of placed.entries()) {
        const xs = [];
        for (let i = 0; i < points.length; i++) {
          const [a, b] = [points[i], points[(i + 1) % points.length]];
          if (a[1] > y !== b[1] > y) xs.push(a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1]));
        }
        if (xs.length > 0) spans.push({ left: Math.min(...xs), right: Math.max(...xs), shape: shapes[index] });
      }
      const cuts = Float64Array.from(spans.flatMap(({ left, right }) => [left, right])).sort();
      for (let i = 1; i < cuts.length; i++) {
        const [from, to] = [Math.max(cuts[i - 1], 0), Math.min(cuts[i], WIDTH)];
        let grey = 0;
        for (const { left, right, shape } of spans) {
          if (left <= from && to <= right) grey += shape.opacity * (shape.grey - grey);
        }
        for (let x = Math.floor(from); x < to && from < to; x++) {
          greys[row * WIDTH + x] += (grey * (Math.min(x + 1, to) - Math.max(x, from))) / LINES;
        }
      }
    }
  }
  return greys;
}

describe("a heap", () => {
  it.each([
    ["stands still", 0, 0.003],
    ["moves", 0.5, 0.007],
  ])("that %s is what brute force says", async (_, speed, tolerance) => {
    const random = seededRandom(2);
    const signed = (size) => size * (2 * random() - 1);
    const shapes = Array.from({ length: 70 }, (_, i) => {
      const [width, height] = [0.1 + random(), 0.03 + random()];
      const oval = Array.from({ length: 9 }, (_, k) => [width * Math.cos(0.7 * k), height * Math.sin(0.7 * k)]);
      return {
        points: turned(i % 2 ? oval : corners(-width, -height, width, height), signed(180), [signed(3), signed(2)]),
        step: [signed(speed), signed(speed)],
        grey: Math.round(255 * random()) / 255,
        opacity: i % 3 ? 1 : random(),
      };
    });
    const nodes = shapes.map(({ points, step: [x, y], grey, opacity }, i) => {
      const color = `"#${Math.round(255 * grey)
        .toString(16)
        .padStart(2, "0")
        .repeat(3)}"`;
      return `n${i}: ${polygon(points, `color: ${color}, opacity: ${opacity}, translate: [= ${x} * t, = ${y} * t, 0]`)}`;
    });
    const pixels = await pixelsOf(nodes.join());
    const rows = ROWS.flatMap((y) => [...pixels.subarray(4 * WIDTH * y, 4 * WIDTH * (y + 1))]);
    expect(worstError(rows, bruteForce(shapes))).toBeLessThan(tolerance);
  });

  it("shows what passes a narrow gap, a hole or a window in what is over it", async () => {
    const dot = (x) => `circle: {radius: 0.3}, translate: [${x}, 0.8, 0]`;
    const areaUnder = async (over) => inkOf(await pixelsOf(`a: {${dot(0)}}, over: {color: black, ${over}}`)).area;
    const slit = `translate: [= 3 * t - 1.5, 0, 0], children: {l: ${box(-9, -9, -0.3, 9)}, r: ${box(0.3, -9, 9, 9)}}`;
    expect((await areaUnder(slit)) / (0.09 * Math.PI)).toBeCloseTo(0.2, 2);
    const ring = "circle: {radius: 2.2, stroke: 4}, translate: [0, 0.8, 0]";
    expect(await areaUnder(ring)).toBeCloseTo(0.04 * Math.PI, 2);
    const half = `children: {w: ${box(0, -9, 9, 9, "clip: true")}, card: ${box(-9, -9, 9, 9)}}`;
    expect(await areaUnder(half)).toBeCloseTo(0.045 * Math.PI, 2);
    expect(await areaUnder("rectangle: {size: [9, 9]}, visible: = t < 0.5")).toBeCloseTo(0.045 * Math.PI, 2);
  });

  it("has no seam and loses no light where it is too dense to cut exactly", async () => {
    const rim = Array.from({ length: 400 }, (_, i) =>
      [Math.cos, Math.sin].map((wave) => 3 * wave((i * Math.PI) / 200)),
    );
    const wedges = rim.map((point, i) => `w${i}: ${polygon([[0.33, 0.46], point, rim[(i + 1) % 400]])}`);
    const [pixels, shares] = [await pixelsOf(wedges.join()), coverageOf(rim)];
    expect(worstError(pixels, shares)).toBeLessThan(0.003);
  });
});

it("gives a colour that lies halfway between two levels one of them throughout", async () => {
  const moving = `g: {opacity: 0.5, children: {a: ${box(-9, -9, 9, 9)}, b: {text: Wave, color: red, opacity: 0.7, translate: [= t / 3, 0, 0]}}}`;
  expect(new Set((await pixelsOf(moving)).filter((_, i) => i % 4 === 0))).toEqual(new Set([128]));
});

it.each(["circle: {radius: 2}", "sphere: {radius: 2}"])("outlines {%s} by its rim alone", async (content) => {
  const { overlay } = await sceneOf(`a: {${content}}`);
  const geometry = overlay.geometry("a");
  const [{ outline }] = patchesOf(geometry.mesh ?? shapeMesh(geometry), { toward: [0, 0, 1] });
  expect(outline.contourEnds).toHaveLength(1);
  for (let i = 0; i < outline.points.length; i += 3) {
    expect(Math.hypot(outline.points[i], outline.points[i + 1])).toBeCloseTo(2, 1);
  }
});
