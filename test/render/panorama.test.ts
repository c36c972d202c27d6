import { beforeAll, describe, expect, it } from "vitest";
import { loadProbe, type Probe } from "./texture-probe.js";

type Direction = readonly [number, number, number];

let probe: Probe;
beforeAll(async () => {
  probe = await loadProbe();
});

function directionAt(across: number, down: number): Direction {
  const [longitude, polar] = [2 * Math.PI * (across - 0.5), Math.PI * down];
  return [Math.sin(polar) * Math.sin(longitude), Math.cos(polar), -Math.sin(polar) * Math.cos(longitude)];
}

function panorama(width: number, height: number, colorAt: (x: number, y: number) => readonly number[], rotate = 0) {
  const { exports } = probe;
  const rgb = probe.floats(3 * width * height);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) rgb.set(colorAt(x, y), 3 * (y * width + x));
  const address = exports.newPanorama(probe.arena.address, width, height, rgb.byteOffset, rotate);
  const result = probe.floats(4);
  const radiance = (direction: Direction) => {
    exports.radianceToward(address, ...direction, result.byteOffset);
    return [result[0], result[1], result[2]];
  };
  return {
    mean: exports.meanRadianceOf(address),
    radiance,
    brightness: (direction: Direction) => radiance(direction).reduce((sum, value) => sum + value) / 3,
    pdf: (direction: Direction) => exports.pdfToward(address, ...direction),
    sample(u: number, v: number) {
      exports.drawDirection(address, u, v, result.byteOffset);
      return { direction: [result[0], result[1], result[2]] as const, pdf: result[3] };
    },
  };
}

function meanOverSquare(steps: number, valueAt: (u: number, v: number) => number) {
  let sum = 0;
  for (let row = 0; row < steps; row++) {
    for (let column = 0; column < steps; column++) sum += valueAt((column + 0.5) / steps, (row + 0.5) / steps);
  }
  return sum / steps ** 2;
}

/** On a Fibonacci lattice, whose points each have a u and a v of their own. */
function meanOverLattice(count: number, valueAt: (u: number, v: number) => number) {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += valueAt(((i + 0.5) * 0.6180339887498949) % 1, (i + 0.5) / count);
  return sum / count;
}

function overSphere(valueAt: (direction: Direction) => number) {
  return meanOverSquare(512, (u, v) => valueAt(directionAt(u, v)) * 2 * Math.PI ** 2 * Math.sin(Math.PI * v));
}

/** Each channel is 1 plus one coordinate of the direction. */
const compass = (width: number, height: number, rotate = 0) =>
  panorama(width, height, (x, y) => directionAt((x + 0.5) / width, (y + 0.5) / height).map((part) => 1 + part), rotate);

const sunny = (rotate = 0) =>
  panorama(64, 32, (x, y) => (x === 0 && y === 9 ? [9e3, 8e3, 4e3] : [0.2, 0.3, 1]), rotate);

describe("radiance", () => {
  it("has the image's middle along -Z, its right toward +X and its top toward +Y", () => {
    const sky = panorama(12, 6, (x, y) => [x + 0.5, y + 0.5, 0]);
    expect(sky.radiance([0, 0, -1])).toEqual([6, 3, 0].map((value) => expect.closeTo(value, 4)));
    expect(sky.radiance([1, 0, 0])[0]).toBeCloseTo(9, 4);
    expect(sky.radiance([0, 1, 0])[1]).toBeCloseTo(0.5, 4);
  });

  it.each([0, 90, -400])("matches a closed form all round when turned by %i° about Y", (rotate) => {
    const sky = compass(512, 256, rotate);
    const [cos, sin] = [Math.cos((rotate * Math.PI) / 180), Math.sin((rotate * Math.PI) / 180)];
    let worst = 0;
    meanOverSquare(61, (u, v) => {
      const [x, y, z] = directionAt(u, v);
      const found = sky.radiance([cos * x + sin * z, y, cos * z - sin * x]);
      worst = Math.max(worst, ...[x, y, z].map((part, lane) => Math.abs(found[lane] - 1 - part)));
      return 0;
    });
    expect(worst).toBeLessThan(1e-4);
  });

  it.each([
    [100, 50],
    [1500, 700],
  ])("has the closed-form mean at %i × %i", (width, height) => {
    const sky = panorama(width, height, (_, y) => [9 * directionAt(0, (y + 0.5) / height)[1] ** 2, 0, 0]);
    expect(sky.mean).toBeCloseTo(1, 2);
  });
});

describe("sampling", () => {
  it("is even for one colour", () => {
    const sky = panorama(1, 1, () => [1, 2, 3]);
    expect(sky.mean).toBeCloseTo(2, 5);
    for (const v of [0.05, 0.3, 0.8]) {
      const { direction, pdf } = sky.sample(0.75, v);
      expect(4 * Math.PI * pdf).toBeCloseTo(1, 2);
      expect(direction[1]).toBeCloseTo(1 - 2 * v, 2);
      expect(direction[2]).toBeCloseTo(0, 3);
    }
  });

  it("has a pdf that integrates to 1, and a mean that matches numerical integration", () => {
    const sky = sunny();
    expect(overSphere(sky.pdf)).toBeCloseTo(1, 3);
    expect(overSphere(sky.brightness) / (4 * Math.PI * sky.mean)).toBeCloseTo(1, 2);
  });

  it("returns unit directions with the pdf that is later found for them", () => {
    for (const sky of [sunny(37), compass(1300, 600, -10)]) {
      const mismatches = meanOverSquare(100, (u, v) => {
        const { direction, pdf } = sky.sample(u, v);
        return Number(!(Math.abs(Math.hypot(...direction) - 1) < 1e-6) || sky.pdf(direction) !== pdf);
      });
      expect(mismatches).toBe(0);
    }
  });

  it("estimates the light on a surface, with a sun on the seam", () => {
    const sky = sunny(25);
    const cosine = (direction: Direction) => Math.max(0, 0.6 * direction[1] + 0.8 * direction[2]);
    // The dim sky's rows get so few samples that a grid's rows would step over them.
    const estimate = meanOverLattice(100_000, (u, v) => {
      const { direction, pdf } = sky.sample(u, v);
      return (sky.brightness(direction) * cosine(direction)) / pdf;
    });
    expect(estimate / overSphere((direction) => sky.brightness(direction) * cosine(direction))).toBeCloseTo(1, 2);
  });

  it("keeps the order of u and v", () => {
    // Turned back by the half texel at which its first cell starts.
    const sky = sunny(180 / 64);
    const steps = Array.from({ length: 200 }, (_, index) => (index + 0.5) / 200);
    const depths = steps.map((v) => -sky.sample(0.3, v).direction[1]);
    const longitudes = steps.map((u) => sky.sample(u, 0.3).direction).map(([x, , z]) => Math.atan2(x, -z));
    for (const values of [depths, longitudes]) expect(values).toEqual([...new Set(values)].sort((a, b) => a - b));
  });

  it("can reach the dimmest sky beside the brightest sun", () => {
    const sky = panorama(1024, 512, (x, y) => (x === 3 && y === 3 ? [1e12, 1e12, 1e12] : [1e-6, 0, 0]));
    expect(meanOverSquare(512, (u, v) => Number(sky.pdf(directionAt(u, v)) > 0))).toBe(1);
  });

  it.each([0, -1, NaN, Infinity])("stays finite for an image of %f", (value) => {
    const sky = panorama(8, 4, () => [value, value, value]);
    const samples = [0, 0.5, 1].flatMap((u) => [0, 0.5, 1].map((v) => sky.sample(u, v)));
    const directions: Direction[] = [
      [0, 1, 0],
      [0, -1, 0],
      [0, 0, 1],
      [0, 0, 0],
      [NaN, NaN, NaN],
    ];
    const pdfs = [...samples.map(({ pdf }) => pdf), ...directions.map(sky.pdf)];
    const numbers = [
      sky.mean,
      ...pdfs,
      ...samples.flatMap(({ direction }) => direction),
      ...directions.flatMap(sky.radiance),
    ];
    expect(numbers.filter((number) => !Number.isFinite(number))).toEqual([]);
    expect(Math.min(...pdfs)).toBeGreaterThan(0);
  });
});
