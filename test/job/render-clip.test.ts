import { appendFileSync, existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { AnimationManager, InputError, loadScript, renderClip, renderFrame } from "../../dist/index.js";
import { decodeSound, wav } from "../support/ffmpeg.js";
import { filesIn, tinyFilm } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";

const threads = 1;
const load = (folder, options) => loadScript(join(folder, "film.yaml"), options);

async function stopAfter(count, scene, output) {
  const controller = new AbortController();
  const onProgress = ({ done }) => done === count && controller.abort(new Error("enough"));
  await expect(renderClip(scene, output, { threads, signal: controller.signal, onProgress })).rejects.toThrow("enough");
}

describe("renderClip", () => {
  it("numbers a sequence by frame, with the pixels that renderFrame gives", async () => {
    const folder = scratchFolder(tinyFilm());
    const [scene, seen] = [await load(folder), []];
    const onProgress = ({ done, total }) => seen.push(`${done}/${total}`);
    const result = await renderClip(scene, join(folder, "out/%04d.png"), { threads, frames: [2, 3], onProgress });
    expect(result).toMatchObject({ frames: 2, reused: 0, size: [16, 10] });
    expect(seen).toEqual(["0/2", "1/2", "2/2"]);
    expect(readdirSync(join(folder, "out"))).toEqual(["0002.png", "0003.png"]);
    const { pixels } = await renderFrame(scene, { threads, frame: 3 });
    const saved = await sharp(join(folder, "out/0003.png")).raw().toBuffer();
    expect(saved.equals(pixels.filter((_, index) => index % 4 < 3))).toBe(true);
  });

  it("makes a video with the sound that lies under its frames", async () => {
    const folder = scratchFolder({ ...tinyFilm(), "beep.wav": wav(1, (time) => (time < 0.25 ? 0 : 0.5)) });
    const scene = await load(folder, { set: ["audio=beep.wav", "fps=10"] });
    await renderClip(scene, join(folder, "film.mov"), { threads, frames: [2, 3] });
    const samples = decodeSound(join(folder, "film.mov"));
    expect(samples.length / 48_000).toBeCloseTo(0.2, 2);
    expect(samples.findIndex((sample) => sample > 0.25) / 48_000).toBeCloseTo(0.05, 2);
  });

  it.each([
    ["out.mp4", [2, 4], /no frame 4: the clip has frames 0 to 3/],
    ["out.mp4", [3, 1], /run backwards/],
    ["out.png", [0, 1], /holds one frame/],
    ["flag.obj/out.mp4", undefined, /cannot write here/],
    ["song.mp4", undefined, /the scene reads this file/],
  ])("refuses %s of frames %j before rendering", async (output, frames, message) => {
    const folder = scratchFolder({ ...tinyFilm(), "song.mp4": wav(1, () => 0) });
    const scene = await load(folder, { set: ["audio=song.mp4"] });
    const onProgress = () => expect.unreachable();
    const error = await renderClip(scene, join(folder, output), { frames, onProgress }).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(readdirSync(folder).sort()).toEqual(["film.yaml", "flag.obj", "song.mp4"]);
  });
});

describe("frames that an aborted render left", () => {
  it("are reused, but for one that is cut off", async () => {
    const folder = scratchFolder(tinyFilm());
    const output = join(folder, "out/%d.png");
    await renderClip(await load(folder), join(folder, "unbroken/%d.png"), { threads });
    await stopAfter(3, await load(folder), output);
    truncateSync(join(folder, "out/1.png"), 50);
    expect((await renderClip(await load(folder), output, { threads })).reused).toBe(2);
    expect(filesIn(join(folder, "out"))).toEqual(filesIn(join(folder, "unbroken")));
  });

  it("leave an earlier video untouched", async () => {
    const folder = scratchFolder({ ...tinyFilm(), "film.mp4": "earlier" });
    await stopAfter(3, await load(folder), join(folder, "film.mp4"));
    expect(readFileSync(join(folder, "film.mp4"), "utf8")).toBe("earlier");
  });

  const changes = {
    "the script": (folder) => {
      writeFileSync(join(folder, "film.yaml"), tinyFilm()["film.yaml"].replace("tomato", "salmon"));
      return load(folder);
    },
    "a model": (folder) => {
      appendFileSync(join(folder, "flag.obj"), "v 0 2 1\nf 1 2 4\n");
      return load(folder);
    },
    "a field that is set": (folder) => load(folder, { set: ["nodes.flag.scale=2"] }),
    "a setting": async (folder) => {
      const scene = await load(folder);
      scene.settings.seed++;
      return scene;
    },
    "the manager": async (folder) => {
      const scene = await load(folder);
      scene.manager.set("flag", { scale: 2 });
      return scene;
    },
    "what the manager held before": (folder) => {
      const manager = new AnimationManager();
      manager.addNode("ball", { geometry: { type: "sphere", radius: 1 } });
      return load(folder, { manager });
    },
  };

  it.each(Object.keys(changes))("are not reused after a change to %s", async (what) => {
    const folder = scratchFolder(tinyFilm());
    const output = join(folder, "out/%d.png");
    await stopAfter(2, await load(folder), output);
    expect((await renderClip(await changes[what](folder), output, { threads })).reused).toBe(0);
    expect(existsSync(join(folder, "out/.%d.png.keyray"))).toBe(false);
  });
});
