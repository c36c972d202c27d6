// Each example at the defaults, beside itself with `denoise: false` at that setting's defaults. $EXAMPLES names only some.
import { parse } from "node:path";
import { Renderer, type Settings } from "keyray";
import { exampleFiles, loadExample, POSTER_FRAMES } from "../scripts/gallery/examples.js";
import { DEFAULT_SETTINGS } from "../src/scene/settings.js";
import { printTable } from "./support/report.js";
import { type Pair, score } from "./support/score.js";

const RAW = { denoise: false, samples: 128 };
/** So that the frames have their whole window. */
const EARLIEST_FRAME = 11;
/** Two quick frames would be timed mostly by what happens once: compiling, and touching new memory. */
const QUICK = { seconds: 2, frames: 10 };

export async function run(): Promise<void> {
  const wanted = process.env.EXAMPLES?.split(",");
  const rows: (string | number)[][] = [];
  for (const file of exampleFiles().filter((each) => wanted?.includes(parse(each).name) ?? true)) {
    const frame = Math.max(POSTER_FRAMES[file] - 4, EARLIEST_FRAME);
    const first = await render(file, frame, 2, { ...RAW, seed: 101 });
    const count = first.seconds < QUICK.seconds ? QUICK.frames : 2;
    const raw = [first, await render(file, frame, count, { ...RAW, seed: 102 })];
    const ours = await render(file, frame, count, { samples: DEFAULT_SETTINGS.samples });
    const { error, flicker } = score(ours.pair, [raw[0].pair, raw[1].pair]);
    // The difference between the two holds the noise of both.
    const twice = score(raw[0].pair, [raw[1].pair, raw[1].pair]);
    const rawSeconds = count > 2 ? raw[1].seconds : (raw[0].seconds + raw[1].seconds) / 2;
    const figures = [error, twice.error / Math.SQRT2, flicker, twice.flicker / Math.SQRT2];
    rows.push([parse(file).name, ...figures, ours.seconds, rawSeconds, ours.seconds / rawSeconds]);
  }
  printTable(["Example", "Error", "Raw", "Flicker", "Raw", "Seconds a frame", "Raw", "Time ÷ raw"], rows);
}

/** The first two of some frames, and the time that each takes in the middle of a clip, where the denoiser's window is already full. */
async function render(
  file: string,
  frame: number,
  count: number,
  settings: Partial<Settings>,
): Promise<{ pair: Pair; seconds: number }> {
  const renderer = await Renderer.create(await loadExample(file, settings));
  if (renderer.settings.denoise) await renderer.frame(frame - 1);
  const [pair, start]: [Pair, number] = [[], performance.now()];
  for await (const { pixels } of renderer.frames(Array.from({ length: count }, (_, i) => frame + i))) pair.push(pixels);
  const seconds = (performance.now() - start) / 1000 / count;
  await renderer.close();
  return { pair: pair.slice(0, 2).map((pixels) => pixels.filter((_, i) => i % 4 < 3)), seconds };
}
