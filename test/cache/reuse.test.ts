import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { AnimationManager, loadScript, renderClip } from "../../dist/index.js";
import { ffmpegs, wav } from "../support/ffmpeg.js";
import { filesIn, keyray } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";
import { entriesIn, ownCache, pausingFilm } from "./support.js";

/** The 16 frames that move, the 2 or 3 beside each move whose windows it reaches, and 1 for the hold. */
const PICTURES = 23;

function studio(files = pausingFilm()) {
  const [folder, cache] = [scratchFolder(files), ownCache()];
  async function render(output, set = [], options = {}) {
    const scene = await loadScript(join(folder, "film.yaml"), { set });
    return (await renderClip(scene, join(folder, output), { threads: 1, cache, ...options })).traced;
  }
  return { folder, cache, render, read: (name) => readFileSync(join(folder, name)) };
}

describe("a frame is traced once", () => {
  it("in a hold, in a later run, in other formats, and under other words and sound", async () => {
    const { render, read } = studio({ ...pausingFilm(), "beep.wav": wav(1, () => 0.5) });
    expect(await render("first.mp4")).toBe(PICTURES);
    const again = [
      await render("again.mp4"),
      await render("a.webm"),
      await render("a.gif"),
      await render("out/%d.png"),
    ];
    const dressed = await render("dressed.mp4", ["captions=[{text: Hi, size: 0.4, at: 1s}]", "audio=beep.wav"]);
    expect([...again, dressed, await render("part.mp4", [], { frames: [5, 50] })]).toEqual([0, 0, 0, 0, 0, 0]);
    expect(await render("plain.mp4", [], { cache: undefined })).toBe(PICTURES);
    expect([read("again.mp4").equals(read("first.mp4")), read("plain.mp4").equals(read("first.mp4"))]).toEqual([
      true,
      true,
    ]);
    expect(read("dressed.mp4").equals(read("first.mp4"))).toBe(false);
  });

  it("so a key traces only the frames that it moves, and their neighbours, and encodes only their segment", async () => {
    const { render, cache } = studio();
    await render("film.mp4");
    const segments = entriesIn(cache, ".segment").length;
    expect(await render("film.mp4", ["vars.end=1"])).toBe(8 + 3);
    expect([segments, entriesIn(cache, ".segment").length]).toEqual([3, 4]);
  });

  it.runIf(ffmpegs.length > 1)("but another ffmpeg encodes its own segments", async () => {
    const { render, cache } = studio(pausingFilm({ duration: "2f" }));
    const seen = [];
    for (const [, ffmpeg] of [...ffmpegs, ...ffmpegs]) {
      seen.push([await render("film.mp4", [], { ffmpeg }), entriesIn(cache, ".segment").length]);
    }
    expect(seen.flat()).toEqual([2, 1, 0, 2, 0, 2, 0, 2]);
  });

  it("though a node that comes later is added", async () => {
    const { render } = studio();
    await render("film.mp4");
    const node = "nodes.late={box: {size: 1}, keys: [{at: 52f, opacity: 0}, {at: 56f, opacity: 1}]}";
    expect(await render("film.mp4", [node, "lighting=none"])).toBeGreaterThan(0);
    expect(await render("film.mp4", [node.replace("size: 1", "size: 2"), "lighting=none"])).toBe(4 + 2);
  });

  it.each([[[]], [["render.denoise=false"]], [["render.denoiseRadius=0"]], [["shutter=0"]]])(
    "for a whole clip in which nothing moves, with %j",
    async (set) => {
      const { render } = studio(pausingFilm({ nodes: { ball: { sphere: { radius: 1 } } } }));
      expect([await render("film.mp4", set), await render("film.mp4", [...set, "duration=3s", "fps=30"])]).toEqual([
        1, 0,
      ]);
    },
  );

  it("and an EXR file's picture serves a PNG file", async () => {
    const { render, read } = studio();
    const traced = [await render("a.exr"), await render("b.exr"), await render("a.png")];
    await render("b.png", [], { cache: undefined });
    expect([traced, read("a.exr").equals(read("b.exr")), read("a.png").equals(read("b.png"))]).toEqual([
      [1, 0, 0],
      true,
      true,
    ]);
  });
});

describe("a scene that a program builds", () => {
  function build(positions) {
    const manager = new AnimationManager();
    const flag = manager.addNode("flag", {
      geometry: { type: "mesh", mesh: { positions, indices: Uint32Array.of(0, 1, 2) } },
    });
    for (const at of [0, 0.25]) manager.addKey(flag, { at, translate: [4 * at, 0, 0] });
    return { manager, settings: { size: [16, 12], samples: 1 } };
  }
  const corners = () => Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0);

  it("is cached by the content of its arrays, and resumes", async () => {
    const [folder, cache, positions, stop] = [scratchFolder(), ownCache(), corners(), new AbortController()];
    const render = (options) => renderClip(build(positions), join(folder, "film.mp4"), { threads: 1, ...options });
    const onProgress = ({ done }) => done === 4 && stop.abort();
    await expect(render({ signal: stop.signal, onProgress })).rejects.toThrow();
    expect(await render({ cache })).toMatchObject({ frames: 6, reused: 4, traced: 2 });
    expect(await render({ cache })).toMatchObject({ reused: 0, traced: 0 });
    positions[7] = 2;
    expect((await render({ cache })).traced).toBe(6);
    expect(readdirSync(folder)).toEqual(["film.mp4"]);
  });

  it("shows an edit that is made in mid-render, and leaves nothing of it under the old fingerprints", async () => {
    const [folder, cache] = [scratchFolder(), ownCache()];
    const settings = { size: [16, 12], samples: 1, duration: 1 };
    const [edited, untouched] = [0, 1].map(() => ({ ...build(corners()), settings }));
    const onProgress = ({ done }) => done === 2 && edited.manager.set("flag", { rotate: [0, 0, 60] });
    await renderClip(edited, join(folder, "edited/%d.png"), { threads: 1, cache, onProgress });
    await renderClip(edited, join(folder, "after/%d.png"), { threads: 1 });
    await renderClip(untouched, join(folder, "cached/%d.png"), { threads: 1, cache });
    await renderClip(untouched, join(folder, "plain/%d.png"), { threads: 1 });
    const files = (name) => filesIn(join(folder, name));
    expect(files("cached")).toEqual(files("plain"));
    expect([files("edited")["0.png"], files("edited")["23.png"]]).toEqual([
      files("plain")["0.png"],
      files("after")["23.png"],
    ]);
  });
});

it("the command line keeps a private cache, reports on it, passes it by and clears it", async () => {
  const [cwd, cache] = [scratchFolder(pausingFilm()), ownCache()];
  const run = async (args) => (await keyray(args, { cwd, env: { KEYRAY_CACHE: cache } })).stdout;
  const render = async (flags) => JSON.parse(await run(`render film.yaml --frames 20-21 --json ${flags}`));
  expect(await render("--threads 1")).toEqual({
    output: "film.mp4",
    frames: 2,
    traced: 1,
    seconds: expect.any(Number),
  });
  expect(await run("render film.yaml --frames 20-21")).toMatch(/^film\.mp4: 2 frames, 32x18, .*, 0 traced\n$/);
  expect([(await render("--no-cache")).traced, (await render("--cache other")).traced]).toEqual([1, 1]);
  expect([join(cache, "frames-v1"), ...entriesIn(cache)].map((path) => statSync(path).mode & 0o077)).toEqual([0, 0, 0]);
  expect(await run("cache")).toBe(`${cache}\n${(await run("cache --cache other")).split("\n")[1]}\n`);
  expect(await run("cache")).toMatch(/\n\d+ kB of at most 1\.0 GB: 1 picture and 1 segment of video\n$/);
  writeFileSync(join(cache, "notes.txt"), "mine");
  expect(await run("cache --clear")).toMatch(/0 pictures and 0 segments/);
  expect(readdirSync(cache)).toEqual(["notes.txt"]);
});
