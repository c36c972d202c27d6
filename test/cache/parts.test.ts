import { utimesSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fingerprintOf } from "../../src/base/fingerprint.js";
import { Cache } from "../../src/cache/cache.js";
import { cacheLimit, defaultCacheFolder } from "../../src/cache/location.js";
import { packPicture, unpackPicture } from "../../src/cache/packed-picture.js";
import { entriesIn, ownCache } from "./support.js";

it("a fingerprint tells apart all data that differs, whatever the order of its fields", () => {
  const long = "x".repeat(3000);
  const values = [
    0,
    -0,
    1,
    1 + 2 ** -52,
    "1",
    [1],
    [[1]],
    [1, []],
    [[], 1],
    { a: 1 },
    ["a", 1],
    ["ab", "c"],
    ["a", "bc"],
  ];
  values.push(null, undefined, true, false, "", [], {}, Float32Array.of(0), Uint32Array.of(0), `${long}a`, `${long}b`);
  values.push(Array(999).fill(1), [...Array(998).fill(1), 2], new Uint8Array(5000), new Uint8Array(5000).fill(1, 4999));
  expect(new Set(values.map(fingerprintOf)).size).toBe(values.length);
  expect(fingerprintOf({ a: 1, b: [2], c: undefined })).toBe(fingerprintOf({ b: [2], a: 1 }));
  for (const unseen of [new Map([[1, 2]]), () => 1]) expect(() => fingerprintOf([unseen])).toThrow(/plain data/);
});

it("a packed picture loses nothing", async () => {
  const bytes = (length) => fc.uint8Array({ minLength: length, maxLength: length });
  const floats = (length) => bytes(4 * length).map(({ buffer }) => new Float32Array(buffer));
  const picture = fc.record({
    pixels: bytes(24),
    linear: floats(24),
    passes: fc.record({ depth: floats(6), normal: floats(18) }),
  });
  const bits = ({ pixels, linear, passes }) =>
    [pixels, linear, passes.depth, passes.normal].map(({ buffer }) => Buffer.from(buffer));
  const property = fc.asyncProperty(picture, async (planes) => {
    const unpacked = await unpackPicture(await packPicture({ frame: 0, width: 3, height: 2, ...planes }), 7);
    expect([unpacked.frame, unpacked.width, unpacked.height, bits(unpacked)]).toEqual([7, 3, 2, bits(planes)]);
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

it("the cache's size and place come from the environment", () => {
  expect(["20GB", "1.5 GiB", "500m", "12", "0", ""].map(cacheLimit)).toEqual([20e9, 1.5 * 2 ** 30, 500e6, 12, 0, 10e9]);
  for (const text of ["lots", "-1GB", "1,5GB"]) expect(() => cacheLimit(text)).toThrow(/KEYRAY_CACHE_SIZE is ".*20GB/);
  const folderOf = (env, platform = "linux") => defaultCacheFolder({ env, platform });
  expect(folderOf({ KEYRAY_CACHE: "here", XDG_CACHE_HOME: "/x" })).toBe("here");
  expect(folderOf({ XDG_CACHE_HOME: "/x" })).toBe("/x/keyray");
  expect(folderOf({ XDG_CACHE_HOME: "relative" })).toBe(join(homedir(), ".cache/keyray"));
  expect(folderOf({}, "darwin")).toBe(join(homedir(), "Library/Caches/keyray"));
  expect(folderOf({ LOCALAPPDATA: "/local" }, "win32")).toBe("/local/keyray");
});

describe("a cache with room for four entries", () => {
  /** Each render comes a day after the one before. It asks for all its entries first, and then writes those that it lacks. */
  async function afterRenders(...renders) {
    const folder = ownCache();
    for (const [day, names] of renders.entries()) {
      const cache = new Cache(folder, undefined, 4000);
      const missing = names.filter((name) => !cache.has(name));
      for (const name of missing) await cache.write(name, new Uint8Array(1000 - 32));
      for (const path of entriesIn(folder)) {
        const place = names.indexOf(basename(path));
        if (place >= 0) utimesSync(path, 86_400 * day + place, 86_400 * day + place);
      }
    }
    return entriesIn(folder)
      .map((path) => basename(path))
      .join(" ");
  }
  const named = (kind, letters) => [...letters].map((letter) => `${letter}.${kind}`);

  it("drops the oldest pictures before any segment", async () => {
    const held = await afterRenders(named("segment", "a"), named("picture", "bcd"), ["e.segment", "f.picture"]);
    expect(held).toBe("a.segment d.picture e.segment f.picture");
  });

  it("keeps the same part of a film that is larger than it is", async () => {
    const film = named("picture", "abcdef");
    expect(await afterRenders(film, film)).toBe(named("picture", "abcd").join(" "));
  });

  it("does not let old segments keep every picture out", async () => {
    expect(await afterRenders(named("segment", "abcd"), named("picture", "efg"))).toBe(
      "c.segment d.segment e.picture f.picture",
    );
  });
});
