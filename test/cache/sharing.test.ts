import { join } from "node:path";
import sharp from "sharp";
import { expect, it } from "vitest";
import { loadScript, renderClip } from "../../dist/index.js";
import { studioOn } from "../studio/support.js";
import { filesIn, PATIENCE, startKeyray } from "../support/keyray.js";
import { hasRedis, startRedis } from "../support/redis.js";
import { scratchFolder } from "../support/scratch.js";
import { entriesIn, ownCache, pausingFilm } from "./support.js";

it("the studio fills the cache for a render, and shows a render's frames at once", async () => {
  const cache = ownCache();
  const { refine, file, folder } = await studioOn({}, { cache });
  const render = async (frame) => {
    const options = { threads: 1, cache, frames: [frame, frame] };
    return (await renderClip(await loadScript(file), join(folder, "%d.png"), options)).traced;
  };
  const pixelsOf = (frame) =>
    sharp(join(folder, `${frame}.png`))
      .ensureAlpha()
      .raw()
      .toBuffer();
  const traced = await refine(3);
  await expect.poll(() => entriesIn(cache, ".picture"), PATIENCE).toHaveLength(1);
  expect([await render(3), await render(7)]).toEqual([0, 1]);
  const kept = await refine(7);
  expect([traced.length > 1, kept.length]).toEqual([true, 1]);
  expect(Buffer.compare(traced.at(-1).pixels, await pixelsOf(3))).toBe(0);
  expect(Buffer.compare(kept[0].pixels, await pixelsOf(7))).toBe(0);
});

it.runIf(hasRedis())("a farm is asked only for the frames that the cache lacks", async () => {
  const [redis, folder, cache] = [await startRedis(), scratchFolder(pausingFilm()), ownCache()];
  const worker = startKeyray(["worker", "--farm", redis.url, "--threads", "1", "--cache", scratchFolder()]);
  async function render(output, set, options) {
    const scene = await loadScript(join(folder, "film.yaml"), { set });
    return (await renderClip(scene, join(folder, output, "%d.png"), { threads: 1, ...options })).traced;
  }
  await render("first", [], { cache });
  expect(await render("farm", ["vars.end=1"], { cache, farm: redis.url })).toBe(11);
  await worker.says(/frame 55\n/);
  const asked = [...worker.output.stderr.matchAll(/frame (\d+)\n/g)].map(([, frame]) => Number(frame));
  expect(asked).toEqual([45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55]);
  await render("local", ["vars.end=1"]);
  expect(filesIn(join(folder, "farm"))).toEqual(filesIn(join(folder, "local")));
});
