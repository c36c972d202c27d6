// The texture filters: their error against exact integration, their table reads, their speed and their memory.
import { type Address, addressOf } from "../src/base/address.js";
import type * as kernel from "../src/render/kernel-types.js";
import type { Image, Texture, TextureFilter } from "../src/scene/material.js";
import { type Lookup, loadProbe, type Probe } from "../test/render/texture-probe.js";
import { boardError, boardImage, paint, seededRandom, slantedLookups } from "../test/render/texture-reference.js";
import { median, printTable } from "./support/report.js";

const MAP_SIDE = 2048;
const TIMED_LOOKUPS = 20_000;

export async function run(): Promise<void> {
  const probe = await loadProbe();
  printErrors(probe);
  printSpeeds(probe);
  printMemory(probe);
}

function printErrors(probe: Probe): void {
  const rows = [16, 128].flatMap((side) =>
    [1, 4, 16].map((aspect) => {
      const [image, lookups] = [boardImage(side), slantedLookups(aspect)];
      const errors = (["bilinear", "sum-table", "adaptive"] as const).map((filter) =>
        boardError(probe, image, filter, lookups),
      );
      const reads = (filter: TextureFilter): number => probe.countReads(probe.upload({ image, filter }), lookups).sums;
      return [side, aspect, ...errors, errors[2] / errors[1], reads("sum-table"), reads("adaptive")];
    }),
  );
  const errorTitles = ["RMS error: bilinear", "sum-table", "adaptive", "adaptive ÷ sum-table"];
  printTable(["Square, texels", "Length ÷ width", ...errorTitles, "Sums read: sum-table", "adaptive"], rows);
}

function printSpeeds(probe: Probe): void {
  const image = noiseMap(([red, green, blue]) => [red, green, blue, 255]);
  const checker: Texture = {
    checker: [
      [0, 0, 0],
      [1, 1, 1],
    ],
    transform: [MAP_SIDE / 32, 0, 0, 0, MAP_SIDE / 32, 0],
  };
  const textures: Texture[] = [{ image, filter: "bilinear" }, { image, filter: "sum-table" }, { image }, checker];
  const rows = [0.5, 2, 4, 8, 16, 32, 64, 256].map((texels) => {
    const lookups = probe.pack(lookupsOfLength(texels));
    const [bilinear, ...others] = textures.map((texture) => nanoseconds(probe, probe.upload(texture, "srgb"), lookups));
    return [texels, bilinear, ...others.map((time) => time / bilinear)];
  });
  printTable(
    ["Footprint, texels long", "bilinear, ns", "sum-table ÷ bilinear", "adaptive ÷ bilinear", "checker ÷ bilinear"],
    rows,
  );
}

/** Slanted footprints, four times as long as wide, within one part of the map, as a tile's would be. */
function lookupsOfLength(texels: number): Lookup[] {
  return slantedLookups(4, TIMED_LOOKUPS).map(({ uv, footprint: [a, b, c, d] }) => {
    const scale = texels / MAP_SIDE / Math.hypot(a, b);
    const part = 1 / 8;
    return { uv: [0.5 + part * uv[0], 0.5 + part * uv[1]], footprint: [scale * a, scale * b, scale * c, scale * d] };
  });
}

function nanoseconds(probe: Probe, texture: Address<kernel.Texture>, lookups: Float32Array): number {
  const results = probe.floats(4 * TIMED_LOOKUPS);
  const lookUp = (): void => probe.exports.lookUp(texture, addressOf(lookups), addressOf(results), TIMED_LOOKUPS);
  return (1e6 * median(Array.from({ length: 9 }, () => milliseconds(lookUp)))) / TIMED_LOOKUPS;
}

function printMemory(probe: Probe): void {
  const kinds: [string, (codes: number[]) => number[]][] = [
    ["RGBA", (codes) => codes],
    ["opaque colour", ([red, green, blue]) => [red, green, blue, 255]],
    ["metal-rough", ([, green, blue]) => [0, green, blue, 255]],
    ["grey", ([red]) => [red, red, red, 255]],
    ["one colour", () => [1, 2, 3, 255]],
  ];
  const rows = kinds.map(([name, arrange]) => {
    const image = noiseMap(arrange);
    const before = probe.bytesUsed();
    const copying = milliseconds(() => probe.upload({ image, filter: "bilinear" }));
    const building = milliseconds(() => probe.upload({ image }));
    return [name, (probe.bytesUsed() - before) / MAP_SIDE ** 2, building, building / copying];
  });
  printTable([`${MAP_SIDE}² image`, "Bytes a texel", "Building tables, ms", "÷ copying the image"], rows);
}

function noiseMap(arrange: (codes: number[]) => number[]): Image {
  const random = seededRandom(1);
  return paint(MAP_SIDE, MAP_SIDE, () => arrange([256 * random(), 256 * random(), 256 * random(), 256 * random()]));
}

function milliseconds(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}
