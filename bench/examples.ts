// Each example at the defaults, beside itself with `denoise: false` at that setting's defaults, at moments spread evenly
// through its clip. $EXAMPLES names only some, and $MOMENTS says how many.
import { parse } from "node:path";
import { Renderer, type Settings } from "keyray";
import { exampleFiles, loadExample } from "../scripts/gallery/examples.js";
import { denoiseRadiusOf } from "../src/film/denoise-window.js";
import { DEFAULT_SETTINGS } from "../src/scene/settings.js";
import { frameCount } from "../src/scene/timing.js";
import { printTable } from "./support/report.js";
import { type Pair, score } from "./support/score.js";

const RAW = { denoise: false, samples: 128 };
/** Two quick frames would be timed mostly by what happens once in a run: its start, and the wait for its last frame. */
const QUICK = { seconds: 2, frames: 6 };

export async function run(): Promise<void> {
  const wanted = process.env.EXAMPLES?.split(",");
  const rows: (string | number)[][] = [];
  for (const file of exampleFiles().filter((each) => wanted?.includes(parse(each).name) ?? true)) {
    rows.push([parse(file).name, ...(await compare(file, Number(process.env.MOMENTS ?? 3)))]);
  }
  printTable(["Example", "Error", "Raw", "Flicker", "Raw", "Seconds a frame", "Raw", "Time ÷ raw"], rows);
}

async function compare(file: string, moments: number): Promise<number[]> {
  const open = async (settings: Partial<Settings>): Promise<Renderer> =>
    Renderer.create(await loadExample(file, settings));
  const denoised = await open({ samples: DEFAULT_SETTINGS.samples });
  const raws = [await open({ ...RAW, seed: 101 }), await open({ ...RAW, seed: 102 })];
  // Any later, and the denoiser's window would have no new frame to trace.
  const latest = frameCount(denoised.settings) - QUICK.frames - denoiseRadiusOf(denoised.settings);
  const found: number[][] = [];
  for (let moment = 0; moment < moments; moment++) {
    const frame = Math.ceil((latest * (moment + 0.5)) / moments);
    // Ours is timed between the two, so that a change in the host's load falls on both sides.
    const one = await render(raws[0], frame, 2);
    const count = one.seconds < QUICK.seconds ? QUICK.frames : 2;
    await denoised.frame(frame - 1);
    const ours = await render(denoised, frame, count);
    const other = await render(raws[1], frame, count);
    const { error, flicker } = score(ours.pair, [one.pair, other.pair]);
    // The difference between the two holds the noise of both.
    const twice = score(one.pair, [other.pair, other.pair]);
    const squares = [error ** 2, twice.error ** 2 / 2, flicker ** 2, twice.flicker ** 2 / 2];
    found.push([...squares, ours.seconds, (2 * one.seconds + count * other.seconds) / (2 + count)]);
  }
  for (const renderer of [denoised, ...raws]) await renderer.close();
  const means = found[0].map((_, column) => found.reduce((sum, row) => sum + row[column], 0) / moments);
  const [seconds, rawSeconds] = means.slice(-2);
  return [...means.slice(0, -2).map(Math.sqrt), seconds, rawSeconds, seconds / rawSeconds];
}

/** The first two of some frames, and the time that each takes. Straight after the frame before, the denoiser's window is full. */
async function render(renderer: Renderer, frame: number, count: number): Promise<{ pair: Pair; seconds: number }> {
  const [pictures, start]: [Pair, number] = [[], performance.now()];
  const frames = Array.from({ length: count }, (_, i) => frame + i);
  for await (const { pixels } of renderer.frames(frames)) pictures.push(pixels);
  const seconds = (performance.now() - start) / 1000 / count;
  return { pair: pictures.slice(0, 2).map((pixels) => pixels.filter((_, i) => i % 4 < 3)), seconds };
}
