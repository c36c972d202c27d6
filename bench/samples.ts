// Error and flicker at each doubling of `samples`, beside the raw picture's, in the middle of each example.
// $EXAMPLES names only some, $MOST is the last count, and $WIDTH is the picture's.
import { parse } from "node:path";
import { Renderer, type Settings } from "keyray";
import { exampleFiles, loadExample } from "../scripts/gallery/examples.js";
import { frameCount } from "../src/scene/timing.js";
import { printTable } from "./support/report.js";
import { type Pair, score } from "./support/score.js";

const MOST = Number(process.env.MOST ?? 1024);
const WIDTH = Number(process.env.WIDTH ?? 96);
/** The sampling map gives hard pixels about this many times `samples`, and the truth should have as many. */
const TRUTH_FACTOR = 8;

export async function run(): Promise<void> {
  const wanted = process.env.EXAMPLES?.split(",");
  for (const file of exampleFiles().filter((each) => wanted?.includes(parse(each).name) ?? true)) {
    const raw = { denoise: false, samples: TRUTH_FACTOR * MOST, noise: 0 };
    const truths = [await pairOf(file, { ...raw, seed: 101 }), await pairOf(file, { ...raw, seed: 102 })];
    const rows: (string | number)[][] = [];
    let before = { error: Infinity, flicker: Infinity };
    for (let samples = 1; samples <= MOST; samples *= 2) {
      const ours = score(await pairOf(file, { samples, denoise: true }), truths);
      const theirs = score(await pairOf(file, { samples, denoise: false }), truths);
      const gains = (["error", "flicker"] as const).every((name) => ours[name] < Math.min(before[name], theirs[name]));
      rows.push([samples, ours.error, theirs.error, ours.flicker, theirs.flicker, gains ? "yes" : "NO"]);
      before = ours;
    }
    printTable([`Samples in ${parse(file).name}`, "Error", "Raw", "Flicker", "Raw", "Under both"], rows);
  }
}

/** Gives two frames in a row, in sRGB levels that are not rounded, since rounding would hide what many samples gain. */
async function pairOf(file: string, changes: Partial<Settings>): Promise<Pair> {
  const renderer = await Renderer.create(
    await loadExample(file, { ...changes, size: [WIDTH, Math.round((WIDTH * 9) / 16)] }),
  );
  const middle = frameCount(renderer.settings) >> 1;
  const pair: Pair = [];
  for await (const { linear = new Float32Array() } of renderer.frames([middle, middle + 1], { linear: true })) {
    pair.push(linear.filter((_, i) => i % 4 < 3).map(levelOf));
  }
  await renderer.close();
  return pair;
}

function levelOf(light: number): number {
  return 255 * (light < 0.0031308 ? 12.92 * light : 1.055 * Math.min(light, 1) ** (1 / 2.4) - 0.055);
}
