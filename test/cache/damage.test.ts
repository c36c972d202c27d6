import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { loadScript, renderClip } from "../../dist/index.js";
import { keyray, tripwire } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";
import { dice } from "./random-film.js";
import { bytesIn, entriesIn, ownCache, pausingFilm } from "./support.js";

let unbroken = null;

async function studio(size) {
  const [folder, cache, warnings] = [scratchFolder(pausingFilm()), ownCache(size), []];
  const scene = await loadScript(join(folder, "film.yaml"));
  async function render(options = {}, name = "film.mp4") {
    const onWarning = (message) => warnings.push(message);
    const result = await renderClip(scene, join(folder, name), { threads: 1, cache, onWarning, ...options });
    return { ...result, bytes: readFileSync(join(folder, name)) };
  }
  unbroken ??= (await render({ cache: undefined }, "unbroken.mp4")).bytes;
  async function expectWhole(options, name) {
    const result = await render(options, name);
    expect(result.bytes.equals(unbroken)).toBe(true);
    return result.traced;
  }
  return { folder, cache, warnings, expectWhole };
}

const DAMAGES = [
  (path) => rmSync(path),
  (path, d) => truncateSync(path, Math.floor(d.between(0, readFileSync(path).length))),
  (path, d) => {
    const bytes = readFileSync(path);
    bytes[Math.floor(d.between(0, bytes.length - 1))] ^= 1;
    writeFileSync(path, bytes);
  },
  (path, d, others) => copyFileSync(d.pick(others.filter(existsSync)), path),
];

it("renders that are killed at random, and entries that are damaged at random, cost only time", async () => {
  const [{ folder, cache, expectWhole }, d] = [await studio(), dice(3)];
  function damage() {
    const store = join(folder, ".film.mp4.keyray");
    const kept = existsSync(store) ? readdirSync(store, { recursive: true }).map((name) => join(store, name)) : [];
    const paths = [...entriesIn(cache), ...kept.filter((path) => /(picture|segment|journal)$/.test(path))];
    for (const path of paths) if (d.between(0, 1) < 0.3) d.pick(DAMAGES)(path, d, paths);
  }
  for (let round = 0; round < 4; round++) {
    const trip = tripwire({
      lines: 1 + Math.floor(d.between(0, 8)),
      steps: Math.floor(d.between(0, 30)),
      signal: "SIGKILL",
    });
    const { signal } = await keyray("render film.yaml --threads 1", {
      cwd: folder,
      env: { KEYRAY_CACHE: cache, ...trip },
    });
    if (round === 0) expect(signal).toBe("SIGKILL");
    damage();
  }
  await expectWhole();
  for (let round = 0; round < 2; round++) {
    damage();
    await expectWhole();
  }
  expect(await expectWhole()).toBe(0);
  expect(readdirSync(folder).filter((name) => name.startsWith("."))).toEqual([]);
});

it("a cache that is deleted in mid-render, or shared by renders at once, gives the same video", async () => {
  const { cache, expectWhole, warnings } = await studio();
  await Promise.all([expectWhole({}, "a.mp4"), expectWhole({}, "b.mp4")]);
  const onProgress = ({ done }) => done === 3 && rmSync(cache, { recursive: true });
  expect(await expectWhole({ onProgress })).toBeGreaterThan(0);
  expect(warnings).toEqual([]);
});

it("a cache that cannot be written gets one warning", async () => {
  const { cache, expectWhole, warnings } = await studio();
  mkdirSync(cache);
  writeFileSync(join(cache, "frames-v1"), "");
  await expectWhole();
  expect(warnings).toEqual([expect.stringMatching(/^The cache at .* keeps nothing new, since it cannot be written/)]);
});

it("a cache that is too small for a film's pictures keeps to its size, and keeps the film's segments", async () => {
  const { cache, expectWhole } = await studio("16kB");
  const traced = await expectWhole();
  expect(bytesIn(cache)).toBeLessThanOrEqual(16_000);
  expect(entriesIn(cache, ".picture").length).toBeLessThan(traced / 2);
  expect(await expectWhole()).toBe(0);
});
