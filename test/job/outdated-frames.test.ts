import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { loadScript, renderClip } from "../../dist/index.js";
import { DRAFT_SETTINGS } from "../../dist/scene/settings.js";
import { leftFile } from "../../src/job/image-files.js";
import { readCheckpoints, storeFolder } from "../../src/job/journal.js";
import { parseOutput } from "../../src/video/output.js";
import { pausingFilm } from "../cache/support.js";
import { decodeVideo } from "../support/ffmpeg.js";
import { filesIn } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";

// Each release wrote its folder, and was stopped after three of six frames, of a video and of a sequence.
const UNFINISHED = ["d395f6a", "1bb5a91"].flatMap((release) => ["film.mov", "%d.png"].map((name) => [release, name]));

async function renderOver(released, name, { set = ["background=blue"], settings, ...options } = {}) {
  const [folder, warnings] = [scratchFolder(), []];
  cpSync(released, folder, { recursive: true });
  const scene = await loadScript(join(folder, "film.yaml"), { set });
  Object.assign(scene.settings, settings);
  const onWarning = (message) => warnings.push(message);
  const { reused } = await renderClip(scene, join(folder, name), { threads: 1, onWarning, ...options });
  return { folder, warnings, reused, isKept: readdirSync(folder).includes(`.${name}.keyray`) };
}

describe.each(UNFINISHED)("the frames that the release at %s left of %s", (release, name) => {
  const released = new URL(`../fixtures/unfinished-${release}/`, import.meta.url);
  const render = (name, options) => renderOver(released, name, options);

  it("are counted, and offered, when the render starts again", async () => {
    const { warnings, reused } = await render(name, { set: [] });
    expect(warnings).toEqual([expect.stringMatching(/3 finished frames.*script.*keyray has changed.*--resume-anyway/)]);
    expect(reused).toBe(0);
  });

  it("are used with resumeAnyway", async () => {
    const { folder, ...outcome } = await render(name, { resumeAnyway: true });
    expect(outcome).toEqual({ warnings: [], reused: 3, isKept: false });
    const rgba = (path) => sharp(readFileSync(path)).ensureAlpha().raw().toBuffer();
    const old = await rgba(new URL("2.png", released));
    const all =
      name === "film.mov"
        ? decodeVideo(join(folder, name)).pixels
        : Buffer.concat(await Promise.all([0, 1, 2, 3, 4, 5].map((frame) => rgba(join(folder, `${frame}.png`)))));
    const distance = (frame) => Math.abs(all[frame * old.length] - old[0]);
    expect([all.length / old.length, distance(2) < 4, distance(3) > 20]).toEqual([6, true, true]);
  });

  it("are not used at another size", async () => {
    const { warnings, reused } = await render(name, { set: ["size=[8,8]"], resumeAnyway: true });
    expect([reused, warnings]).toEqual([0, [expect.stringMatching(/3 finished frames of another size/)]]);
  });

  it("outlast a draft", async () => {
    const { folder, warnings } = await render(name, { settings: DRAFT_SETTINGS });
    expect(warnings).toEqual([expect.stringMatching(/3 finished frames.*a quicker look, so they stay in /)]);
    expect((await renderOver(folder, name, { resumeAnyway: true })).reused).toBe(3);
  });

  it("outlast a render of other frames", async () => {
    expect((await render(name, { frames: [4, 5] })).isKept).toBe(true);
  });
});

it.each(["film.mp4", "%02d.png"])(
  "a version 1 checkpoint of %s gives its whole frames, and not the one that was cut off",
  async (name) => {
    const output = parseOutput(fileURLToPath(new URL("../fixtures/unfinished-v1/", import.meta.url)) + name);
    const [checkpoint] = await readCheckpoints(storeFolder(output.path));
    const files = await Promise.all([0, 1, 2, 3, 4].map((frame) => leftFile(checkpoint, output, frame)));
    expect(files.map(Boolean)).toEqual([true, false, true, false, false]);
    expect([...(await sharp(files[2].bytes).raw().toBuffer())]).toEqual([2, 10, 20]);
  },
);

it("a version 2 checkpoint gives the frames in its segments and in its pictures", async () => {
  const released = new URL("../fixtures/unfinished-v2/", import.meta.url);
  const { folder, ...outcome } = await renderOver(released, "film.mp4", { resumeAnyway: true });
  expect(outcome).toEqual({ warnings: [], reused: 52, isKept: false });
  const { pixels } = decodeVideo(join(folder, "film.mp4"));
  const isRed = (frame) => pixels[frame * 32 * 18 * 4] > pixels[frame * 32 * 18 * 4 + 2];
  expect([0, 30, 51, 52].map(isRed)).toEqual([true, true, true, false]);
});

describe.each(["film.mp4", "out/%d.png"])("what an unfinished render of %s left", (name) => {
  const LEFT = 52;
  const contentOf = (folder) => (name === "film.mp4" ? readFileSync(join(folder, name)) : filesIn(join(folder, "out")));

  async function stopped() {
    const [folder, warnings, stop] = [scratchFolder(pausingFilm({ background: "red" })), [], new AbortController()];
    async function render(set, options = {}) {
      const scene = await loadScript(join(folder, "film.yaml"), { set });
      return renderClip(scene, join(folder, name), {
        threads: 1,
        onWarning: (text) => warnings.push(text),
        ...options,
      });
    }
    const onProgress = ({ done }) => done === LEFT && stop.abort();
    await expect(render([], { signal: stop.signal, onProgress })).rejects.toThrow();
    return { folder, warnings, render };
  }

  it("is used with resumeAnyway after an edit, whether it lies in segments or in pictures", async () => {
    const { folder, warnings, render } = await stopped();
    expect(await render(["background=blue"], { resumeAnyway: true })).toMatchObject({
      reused: LEFT,
      traced: 56 - LEFT,
    });
    const video = name === "film.mp4" && decodeVideo(join(folder, name)).pixels;
    const corner = async (frame) =>
      video
        ? video.subarray(frame * 32 * 18 * 4)
        : sharp(join(folder, `out/${frame}.png`))
            .raw()
            .toBuffer();
    const corners = await Promise.all([0, 30, LEFT - 1, LEFT].map(corner));
    expect([corners.map(([red, , blue]) => red > blue), warnings]).toEqual([[true, true, true, false], []]);
  });

  it("is not used at another rate, even with resumeAnyway", async () => {
    const { warnings, render } = await stopped();
    const { reused } = await render(["fps=48", "background=blue"], { resumeAnyway: true });
    expect([reused, warnings]).toEqual([0, [expect.stringMatching(/52 finished frames of another size, rate/)]]);
  });

  it("outlasts a quicker look, and then gives an unbroken render's bytes", async () => {
    const { folder, render } = await stopped();
    await render(["render.samples=1"]);
    expect(await render([])).toMatchObject({ reused: LEFT, traced: 56 - LEFT });
    const resumed = contentOf(folder);
    expect((await render([])).reused).toBe(0);
    expect(resumed).toEqual(contentOf(folder));
  });
});
