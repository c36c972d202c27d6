import { readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { expect, it } from "vitest";
import { AnimationManager, makeCaption, renderClip, renderFrame } from "../../dist/index.js";
import { ownCache } from "../cache/support.js";
import { decodeVideo } from "../support/ffmpeg.js";
import { scratchFolder } from "../support/scratch.js";

const settings = { size: [24, 16], fps: 10 };
const FADE = { type: "fade", duration: 0.2 };

/** Six frames of a ball that rolls by. `loads` hears of each time that it is built. */
function rolling(name, radius, transition, loads = []) {
  function load() {
    const manager = new AnimationManager();
    manager.addNode("eye", { camera: { fov: 40 }, translate: [0, 0, 5] });
    const ball = manager.addNode("ball", { geometry: { type: "sphere", radius } });
    for (const at of [0, 0.6]) manager.addKey(ball, { at, translate: [3 * at - 1, 0, 0] });
    loads.push(name);
    return { manager, settings: { ...settings, samples: 2, duration: 0.6 } };
  }
  return { name, duration: 0.6, transition, load };
}

const filmOf = (scenes, more) => ({ manager: new AnimationManager(), settings: { ...settings, ...more }, scenes });

it("a film's frames are its scenes' own, and a new first scene, another order or new words trace nothing else", async () => {
  const [folder, cache] = [scratchFolder(), ownCache()];
  const render = async (scene, output = "film.mp4") =>
    (await renderClip(scene, join(folder, output), { threads: 1, cache })).traced;
  const [a, b, c] = [rolling("a", 0.3, FADE), rolling("b", 0.6, FADE), rolling("c", 0.9)];
  const captions = [await makeCaption({ text: "I", size: 0.6, at: 0.3 })];
  expect(await render(filmOf([a, b]))).toBe(10);
  expect(decodeVideo(join(folder, "film.mp4")).pixels.length).toBe(10 * 24 * 16 * 4);
  expect([await render(filmOf([c, a, b])), await render(filmOf([b, c, a])), await render(b.load())]).toEqual([6, 0, 0]);

  const film = filmOf([a, b], { captions });
  expect(await render(film, "%d.png")).toBe(0);
  const saved = (frame) =>
    sharp(join(folder, `${frame}.png`))
      .ensureAlpha()
      .raw()
      .toBuffer();
  const drawn = async (scene, frame) => Buffer.from((await renderFrame(scene, { frame, threads: 1 })).pixels);
  expect((await saved(2)).equals(await drawn(a.load(), 2))).toBe(true);
  expect((await saved(5)).equals(await drawn(film, 5))).toBe(true);
  expect((await saved(6)).equals(await drawn(b.load(), 2))).toBe(false);
  expect((await saved(6)).equals(await drawn({ ...b.load(), within: { film, first: 4 } }, 2))).toBe(true);
});

it("a film loads a scene only when its turn comes, and resumes in the middle of a transition", async () => {
  const [folder, loads, stop] = [scratchFolder(), [], new AbortController()];
  const film = filmOf([0.3, 0.6, 0.9].map((radius, i) => rolling("abc"[i], radius, { ...FADE, type: "slide" }, loads)));
  const onProgress = ({ done }) => done === 5 && stop.abort();
  await expect(
    renderClip(film, join(folder, "film.mp4"), { threads: 1, signal: stop.signal, onProgress }),
  ).rejects.toThrow();
  expect(loads).toEqual(["a", "b"]);
  expect(await renderClip(film, join(folder, "film.mp4"), { threads: 1 })).toMatchObject({
    frames: 14,
    reused: 5,
    traced: 9,
  });
  await renderClip(film, join(folder, "unbroken.mp4"), { threads: 1 });
  expect(readFileSync(join(folder, "film.mp4")).equals(readFileSync(join(folder, "unbroken.mp4")))).toBe(true);
});

it("a scene that comes twice is traced once, and does not count as resumed", async () => {
  const film = filmOf([rolling("a", 0.3), rolling("b", 0.6), rolling("a again", 0.3)]);
  const options = { threads: 1, cache: ownCache() };
  expect(await renderClip(film, join(scratchFolder(), "film.mp4"), options)).toMatchObject({ traced: 12, reused: 0 });
});
