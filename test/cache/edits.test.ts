import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { expect, it } from "vitest";
import { loadScript, Renderer, renderClip } from "../../dist/index.js";
import { scratchFolder } from "../support/scratch.js";
import { dice, EDITS, randomFilm } from "./random-film.js";
import { ownCache } from "./support.js";

/** `SEEDS=20` gives a longer search. */
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 1) }, (_, i) => i + 1);
const EDITS_OF_A_SCRIPT = 9;

/** Every frame, from a renderer that has no cache and passes over no hold. */
async function uncached(scene, count) {
  const renderer = await Renderer.create(scene, { threads: 1 });
  const frames = [];
  for await (const { pixels } of renderer.frames(Array(count).keys())) frames.push(Buffer.from(pixels));
  await renderer.close();
  return frames;
}

it.each(SEEDS)(
  "after any edit, a render from the cache is the same bytes as one without it (seed %i)",
  async (seed) => {
    const [d, cache, folder] = [dice(seed), ownCache(), scratchFolder()];
    const order = Object.keys(EDITS)
      .map((name) => [d.between(0, 1), name])
      .sort(([a], [b]) => a - b);
    const totals = { frames: 0, traced: 0 };
    let film = null;

    async function renderAndCompare(story) {
      for (const [name, content] of Object.entries({ ...film.files, "film.yaml": JSON.stringify(film.script) })) {
        writeFileSync(join(folder, name), content);
      }
      const scene = await loadScript(join(folder, "film.yaml"));
      rmSync(join(folder, "out"), { recursive: true, force: true });
      const { frames, traced } = await renderClip(scene, join(folder, "out/%02d.png"), { threads: 1, cache });
      const files = readdirSync(join(folder, "out")).sort();
      const cached = await Promise.all(
        files.map((name) =>
          sharp(join(folder, "out", name))
            .ensureAlpha()
            .raw()
            .toBuffer(),
        ),
      );
      const stale = (await uncached(scene, frames)).flatMap((pixels, frame) =>
        pixels.equals(cached[frame]) ? [] : frame,
      );
      expect(stale, `frames that differ after ${story.join("; ")}`).toEqual([]);
      totals.frames += frames;
      totals.traced += traced;
    }

    let story = [];
    for (const [index, [, name]] of order.entries()) {
      if (index % EDITS_OF_A_SCRIPT === 0) {
        [film, story] = [await randomFilm(d), ["a new script"]];
        await renderAndCompare(story);
      }
      await EDITS[name](film.script, d, film.files);
      story.push(name);
      await renderAndCompare(story);
    }
    // The comparison would be empty if nothing were ever reused.
    expect(totals.traced).toBeLessThan(0.75 * totals.frames);
  },
);
