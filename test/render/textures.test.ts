import { beforeAll, describe, expect, it } from "vitest";
import { InputError } from "../../src/base/errors.js";
import type { Image, Texture, TextureFilter, TextureWrap } from "../../src/scene/material.js";
import { type Lookup, loadProbe, type Probe } from "./texture-probe.js";
import {
  BOARD_SQUARES,
  boardError,
  boardImage,
  exactMean,
  paint,
  rootMeanSquareError,
  seededRandom,
  slantedLookups,
  squareValue,
} from "./texture-reference.js";

const FILTERS: TextureFilter[] = ["adaptive", "sum-table", "bilinear", "nearest"];
const WRAPS: TextureWrap[] = ["repeat", "clamp", "mirror"];
const WRAP_PAIRS = WRAPS.flatMap((u) => WRAPS.map((v) => [u, v] as const));
const BLACK_AND_WHITE = [
  [0, 0, 0],
  [1, 1, 1],
] as const;

let probe: Probe;
beforeAll(async () => {
  probe = await loadProbe();
});

function noise(width: number, height: number, arrange = (codes: number[]) => codes): Image {
  const random = seededRandom(width * height);
  return paint(width, height, () => arrange([random(), random(), random(), random()].map((value) => 256 * value)));
}

function wrapped(index: number, size: number, wrap: TextureWrap) {
  if (wrap === "clamp") return Math.max(0, Math.min(size - 1, index));
  const repeats = Math.floor(index / size);
  const rest = index - repeats * size;
  return wrap === "mirror" && repeats & 1 ? size - 1 - rest : rest;
}

function exactColor(image: Image, lookup: Lookup, wrap: readonly TextureWrap[] = ["repeat", "repeat"]) {
  const { width, height, data } = image;
  const offset = (x: number, y: number) => 4 * (wrapped(y, height, wrap[1]) * width + wrapped(x, width, wrap[0]));
  return [0, 1, 2, 3].map((lane) => exactMean(lookup, [width, height], (x, y) => data[offset(x, y) + lane] / 255));
}

function upright(u: number, v: number, width: number, height: number): Lookup {
  return { uv: [Math.fround(u), Math.fround(v)], footprint: [width, 0, 0, height] };
}

function expectClose(found: number[][], expected: number[][], tolerance: number) {
  const wanted = expected.flat();
  expect(found.flat()).toHaveLength(wanted.length);
  expect(Math.max(...found.flat().map((value, index) => Math.abs(value - wanted[index])))).toBeLessThan(tolerance);
}

describe("magnification", () => {
  it.each(WRAP_PAIRS)("is bilinear under a texel, wrapping by %s and %s", (...wrap) => {
    const image = noise(5, 3);
    const random = seededRandom(1);
    const lookups = Array.from({ length: 60 }, (_, index) =>
      upright(6 * random() - 3, 6 * random() - 3, (index % 2) * 0.19, (index % 3) * 0.16),
    );
    // Linear blending is the mean over a square of one texel.
    const expected = lookups.map(({ uv }) => exactColor(image, upright(...uv, 1 / 5, 1 / 3), wrap));
    for (const filter of ["adaptive", "sum-table", "bilinear"] as const) {
      expectClose(probe.lookUp(probe.upload({ image, filter, wrap }), lookups), expected, 1e-5);
    }
    const nearest = lookups.map(({ uv }) => exactColor(image, upright(...uv, 1e-6, 1e-6), wrap));
    expectClose(probe.lookUp(probe.upload({ image, filter: "nearest", wrap }), lookups), nearest, 1e-5);
  });

  it("stays smooth across a long footprint that is thinner than a texel", () => {
    const image = noise(64, 64);
    const found = probe.lookUp(probe.upload({ image }), [upright(0.4, 0.3, 0.7, 0)]);
    expectClose(found, [exactColor(image, upright(0.4, 0.3, 0.7, 1 / 64))], 1e-5);
  });

  it("decodes sRGB colour but not alpha, and averages in linear light", () => {
    const image = paint(2, 1, (x) => (x ? [255, 255, 255, 255] : [0, 10, 128, 51]));
    const found = probe.lookUp(probe.upload({ image }, "srgb"), [upright(0.25, 0.5, 0, 0), upright(0, 0, 40, 40)]);
    const dark = [0, 0.0030353, 0.2158605, 0.2];
    expectClose(found, [dark, dark.map((value) => (value + 1) / 2)], 1e-5);
  });
});

describe("the sum table", () => {
  it.each(WRAP_PAIRS)("gives exact means over several repeats, wrapping by %s and %s", (...wrap) => {
    const random = seededRandom(2);
    for (const image of [noise(21, 13), noise(16, 8), noise(1, 9)]) {
      const size = (texels: number) => 1 / texels + 4 * random() ** 3;
      const lookups = Array.from({ length: 16 }, () =>
        upright(6 * random() - 3, 6 * random() - 3, size(image.width), size(image.height)),
      );
      const expected = lookups.map((lookup) => exactColor(image, lookup, wrap));
      for (const filter of ["sum-table", "adaptive"] as const) {
        expectClose(probe.lookUp(probe.upload({ image, filter, wrap }), lookups), expected, 2e-5);
      }
    }
  });

  it.each([
    ["grey", ([red, , , alpha]: number[]) => [red, red, red, alpha]],
    ["opaque", ([red, green, blue]: number[]) => [red, green, blue, 255]],
    ["metal-rough", ([, green, blue]: number[]) => [7, green, blue, 255]],
    ["cut-out", ([alpha]: number[]) => [200, 200, 30, alpha]],
  ])("is exact with the fewer channels of a %s image", (_, arrange) => {
    const image = noise(30, 27, arrange);
    const lookups = [upright(0.5, 0.4, 0.7, 0.33), upright(0.9, 0.1, 0.45, 0.6)];
    const expected = lookups.map((lookup) => exactColor(image, lookup));
    expectClose(probe.lookUp(probe.upload({ image }), lookups), expected, 1e-5);
  });

  it.each([
    [2048, 2048],
    [32768, 128],
    [128, 32768],
    [4096, 2048],
  ])("finds a dark patch in the far corner of a white %i × %i image", (width, height) => {
    const data = new Uint8Array(4 * width * height).fill(255);
    for (let y = height - 32; y < height; y++) data.fill(1, 4 * ((y + 1) * width - 32), 4 * (y + 1) * width);
    const patch = upright(1 - 14.25 / width, 1 - 15.75 / height, 11 / width, 9 / height);
    const found = probe.lookUp(probe.upload({ image: { width, height, data } }), [patch, upright(0.5, 0.5, 1, 1)]);
    const mean = 1 - (32 * 32 * (254 / 255)) / (width * height);
    expectClose(found, [Array(4).fill(1 / 255), Array(4).fill(mean)], 1e-6);
  });
});

describe("the adaptive filter", () => {
  // Over small squares most footprints are summed by rows; over large ones, through the table.
  it.each([16, 128])("has under half the sum table's error on slanted footprints over %i-texel squares", (side) => {
    for (const aspect of [1, 4, 16]) {
      const error = (filter: TextureFilter) => boardError(probe, boardImage(side), filter, slantedLookups(aspect));
      expect(error("adaptive")).toBeLessThan(error("sum-table") / 2);
    }
  });

  it("follows a footprint with one level edge, or with no width", () => {
    const image = boardImage();
    const level: Lookup = { uv: [0.3, 0.41], footprint: [0.02, 0, 0.1, 0.1] };
    const line: Lookup = { uv: [0.3, 0.33], footprint: [0.1, 0.1, 0, 0] };
    const thin: Lookup = { ...line, footprint: [0.1, 0.1, 1e-6, 0] };
    const found = probe.lookUp(probe.upload({ image }), [level, line]);
    expectClose(found, [exactColor(image, level), exactColor(image, thin)], 0.03);
  });

  it.each(WRAP_PAIRS)("keeps that gain beyond the edges, wrapping by %s and %s", (...wrap) => {
    const stripes = (x: number, y: number) => Number((x + y) % 6 < 3);
    const image = paint(480, 400, (x, y) => [255 * stripes(Math.floor(x / 40), Math.floor(y / 40)), 0, 0, 255]);
    const lookups = slantedLookups(4, 200).map(
      ({ uv, footprint: [a, b, c, d] }): Lookup => ({
        uv: [2 * uv[0] - 0.5, 2 * uv[1] - 0.5],
        footprint: [4 * a, 4 * b, 4 * c, 4 * d],
      }),
    );
    const valueAt = (x: number, y: number) => stripes(wrapped(x, 12, wrap[0]), wrapped(y, 10, wrap[1]));
    const exact = lookups.map((lookup) => exactMean(lookup, [12, 10], valueAt));
    const error = (filter: TextureFilter) =>
      rootMeanSquareError(probe.lookUp(probe.upload({ image, filter, wrap }), lookups), exact);
    expect(error("adaptive")).toBeLessThan(error("sum-table") / 2);
  });

  it("reads no table on a flat texture", () => {
    const texture = probe.upload({ image: paint(256, 256, () => [51, 102, 153, 255]) });
    expect(probe.countReads(texture, slantedLookups(4))).toEqual({ sums: 0, variances: 0 });
    expectClose(probe.lookUp(texture, slantedLookups(4, 1)), [[0.2, 0.4, 0.6, 1]], 1e-7);
  });

  it("reads only the rectangle's four sums in the flat part of a texture, and more in the busy part", () => {
    const image = paint(1024, 1024, (x, y) => [x < 512 ? 255 * squareValue(x >> 2, y >> 2) : 90, 0, 0, 255]);
    const reads = (filter: TextureFilter, u: number) =>
      probe.countReads(probe.upload({ image, filter }), [{ uv: [u, 0.5], footprint: [0.1, 0.1, -0.01, 0.01] }]);
    expect(reads("sum-table", 0.75)).toEqual({ sums: 4, variances: 0 });
    expect(reads("adaptive", 0.75)).toEqual({ sums: 4, variances: 1 });
    expect(reads("adaptive", 0.25).sums).toBeGreaterThan(4);
  });
});

describe("a checker", () => {
  const exact = (lookup: Lookup) => exactMean(lookup, [2, 2], squareValue);

  it.each(FILTERS)("has sharp edges with the %s filter, and starts with its first colour", (filter) => {
    const colors = [[0.5, 0.25, 2] as const, [0, 1, 0.125] as const] as const;
    const lookups = [0.4999, 0.5001, -0.0001, 7.25].map((u) => upright(u, 0.25, 0, 0));
    const found = probe.lookUp(probe.upload({ checker: colors, filter }), lookups);
    expect(found).toEqual([0, 1, 1, 0].map((index) => [...colors[index], 1]));
  });

  it.each(["adaptive", "sum-table"] as const)("is exactly box-filtered with the %s filter", (filter) => {
    const random = seededRandom(3);
    const size = () => 0.01 + 6 * random() ** 3;
    const lookups = Array.from({ length: 200 }, () => upright(20 * random() - 10, 20 * random() - 10, size(), size()));
    const found = probe.lookUp(probe.upload({ checker: BLACK_AND_WHITE, filter }), lookups);
    expect(rootMeanSquareError(found, lookups.map(exact))).toBeLessThan(1e-6);
  });

  it("follows slanted footprints with the adaptive filter", () => {
    const lookups = slantedLookups(4);
    const error = (filter: TextureFilter) =>
      rootMeanSquareError(
        probe.lookUp(probe.upload({ checker: BLACK_AND_WHITE, filter }), lookups),
        lookups.map(exact),
      );
    expect(error("adaptive")).toBeLessThan(error("sum-table") / 2);
  });
});

describe("any texture", () => {
  it("transforms both the point and the footprint", () => {
    const image = noise(40, 24);
    const texture = probe.upload({ image, transform: [0, 2, 0.125, -3, 0, 0.25] });
    const found = probe.lookUp(texture, [upright(0.25, 0.125, 0.125, 0.25)]);
    expectClose(found, [exactColor(image, upright(0.375, -0.5, 0.5, 0.375))], 1e-5);
  });

  it("stays within its own colours whatever the point and footprint", () => {
    const values = [0, -0, 1e-30, -1e-7, 0.003, 0.3, -0.7, 1, 55.5, -4e4, 3e9, 3e38, Infinity, -Infinity, NaN];
    const random = seededRandom(4);
    const any = () => values[Math.floor(random() * values.length)];
    const lookups = Array.from(
      { length: 3000 },
      (): Lookup => ({ uv: [any(), any()], footprint: [any(), any(), any(), any()] }),
    );
    const image = noise(301, 77, (codes) => codes.map((code) => 102 + code / 5.1));
    const textures = FILTERS.flatMap((filter): Texture[] => [
      {
        checker: [
          [0.4, 0.4, 0.4],
          [0.6, 0.6, 0.6],
        ],
        filter,
      },
      ...WRAP_PAIRS.map((wrap) => ({ image, filter, wrap })),
    ]);
    for (const texture of textures) {
      const reds = probe.lookUp(probe.upload(texture), lookups).map(([red]) => [red]);
      expectClose(
        reds,
        reds.map(() => [0.5]),
        0.1001,
      );
    }
  });

  it("fades to its mean under a footprint of countless repeats", () => {
    const lookups: Lookup[] = [upright(0.3, 0.3, 1e9, 1e9), { uv: [0.1, 0.2], footprint: [NaN, NaN, NaN, NaN] }];
    for (const texture of [{ image: boardImage() }, { checker: BLACK_AND_WHITE }]) {
      expectClose(probe.lookUp(probe.upload(texture), lookups), Array(2).fill([0.5, 0.5, 0.5, 1]), 1e-4);
    }
  });
});

describe("a large image", () => {
  // Sides that four does not divide, so that the reduced copy's texels straddle the image's.
  const [width, height, square] = [2310, 2030, 35];
  const data = new Uint8Array(4 * width * height).fill(255);
  const valueAt = (x: number, y: number) => squareValue(Math.floor(x / square), Math.floor(y / square));
  for (let i = 0; i < width * height; i++) data[4 * i] = 255 * valueAt(i % width, Math.floor(i / width));
  const image = { width, height, data };

  it("takes little more room than its texels", () => {
    const before = probe.bytesUsed();
    probe.upload({ image });
    expect((probe.bytesUsed() - before) / (width * height)).toBeLessThan(3.4);
  });

  it.each([1, 4, 16])("is filtered as well as a small one, with footprints %i times as long as wide", (aspect) => {
    const squares = [width / square, height / square] as const;
    const lookups = slantedLookups(aspect, 400).map(({ uv, footprint }): Lookup => {
      const [a, b, c, d] = footprint.map((edge, i) => (edge * BOARD_SQUARES) / squares[i % 2]);
      return { uv, footprint: [a, b, c, d] };
    });
    const exact = lookups.map((lookup) => exactMean(lookup, squares, squareValue));
    expect(rootMeanSquareError(probe.lookUp(probe.upload({ image }), lookups), exact)).toBeLessThan(0.03);
  });
});

describe("colour that is weighted by alpha", () => {
  it.each([
    [64, 0],
    [64, 4],
    [64, 30],
    [2112, 200],
  ])("owes nothing to what is transparent, in %i texels with a footprint of %i", (side, texels) => {
    const data = new Uint8Array(4 * side * side);
    const words = new Uint32Array(data.buffer);
    for (let i = 0; i < words.length; i++) words[i] = i % 2 ? 0x0000ff00 : 0xff0000bc;
    const texture = probe.upload({ image: { width: side, height: side, data } }, "srgb-alpha");
    expectClose(probe.lookUp(texture, [upright(0.5, 0.5, texels / side, texels / side)]), [[0.503, 0, 0, 0.5]], 0.004);
  });

  it("keeps the one colour of a cut-out", () => {
    const image = noise(40, 40, ([alpha]) => [188, 188, 0, alpha]);
    const [[red, green, blue]] = probe.lookUp(probe.upload({ image }, "srgb-alpha"), [upright(0.4, 0.5, 0.6, 0.7)]);
    expectClose([[red, green, blue]], [[0.503, 0.503, 0]], 0.001);
  });
});

describe("uploading", () => {
  it("copies an image once, and builds only the tables that are needed", () => {
    const image = noise(512, 512, ([red, green, blue]) => [red, green, blue, 255]);
    const bytesPerTexel = (filter: TextureFilter, encoding: "srgb" | "linear") => {
      const before = probe.bytesUsed();
      probe.upload({ image, filter }, encoding);
      return (probe.bytesUsed() - before) / 512 ** 2;
    };
    expect(bytesPerTexel("bilinear", "srgb")).toBeCloseTo(3, 1);
    expect(bytesPerTexel("adaptive", "srgb")).toBeLessThan(3.8);
    expect(bytesPerTexel("sum-table", "srgb")).toBeLessThan(0.01);
    expect(bytesPerTexel("nearest", "linear")).toBeLessThan(0.01);
  });

  it("refuses an image whose data does not fit its size", () => {
    expect(() => probe.upload({ image: { width: 2, height: 2, data: new Uint8Array(12) } })).toThrow(InputError);
    expect(() => probe.upload({ image: { width: 0, height: 2, data: new Uint8Array(0) } })).toThrow(InputError);
  });
});
