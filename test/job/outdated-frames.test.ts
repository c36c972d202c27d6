import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { loadScript, renderClip } from "../../dist/index.js";
import { decodeVideo } from "../support/ffmpeg.js";
import { scratchFolder } from "../support/scratch.js";

// Each release wrote its folder, and was stopped after three of six frames, of a video and of a sequence.
const UNFINISHED = ["d395f6a", "1bb5a91"].flatMap((release) => ["film.mov", "%d.png"].map((name) => [release, name]));

async function renderOver(released, name, { set = ["background=blue"], ...options } = {}) {
  const [folder, warnings] = [scratchFolder(), []];
  cpSync(released, folder, { recursive: true });
  const scene = await loadScript(join(folder, "film.yaml"), { set });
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

  it("outlast a render of other frames", async () => {
    expect((await render(name, { frames: [4, 5] })).isKept).toBe(true);
  });
});
