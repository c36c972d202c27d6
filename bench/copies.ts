// Loading many copies that each use `t`, and a frame of them against the same motion written with keys.
import { Renderer } from "../src/render/renderer.js";
import { type LoadedScene, loadScript } from "../src/script/index.js";
import { memoryFiles } from "./support/memory-files.js";
import { median, printTable } from "./support/report.js";

const COUNT = 10_000;
const TURNS = 3;
const FRAMES = 4;

/** Half a cosine is `sine-in-out`, so the two move alike. */
const MOTIONS = {
  expression: 'rotate: [0, 0, "= 40 * cos(tau * t * (1 + i / count))"]',
  keys: `repeat: pingpong
    keys:
      - { at: 0, rotate: [0, 0, 40], ease: sine-in-out }
      - { at: = 0.5 / (1 + i / count), rotate: [0, 0, -40] }`,
};

function load(count: number, motion: string): Promise<LoadedScene> {
  const script = `duration: 4s
size: [320, 180]
render: { samples: 4, denoise: false }
vars: { count: ${count}, side: = ceil(sqrt(count)) }
nodes:
  eye: { camera: {}, translate: [0, 50, 110], lookAt: [0, 0, 0] }
  blade:
    each: { i: = count }
    box: { size: [0.2, 1.5, 0.2] }
    translate: [= i % side - side / 2, 0, = floor(i / side) - side / 2]
    ${motion}`;
  return loadScript("copies.yaml", { files: memoryFiles({ "copies.yaml": script }) });
}

async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export async function run(): Promise<void> {
  const first = await secondsOf(() => load(COUNT, MOTIONS.expression));
  const [few, many]: number[][] = [[], []];
  for (let turn = 0; turn < TURNS; turn++) {
    few.push(await secondsOf(() => load(COUNT, MOTIONS.expression)));
    many.push(await secondsOf(() => load(10 * COUNT, MOTIONS.expression)));
  }
  printTable(
    ["First load of 10,000, s", "Later loads, s", "100,000, s", "Times the first", "Times the later"],
    [[first, median(few), median(many), median(many) / first, median(many) / median(few)]],
  );

  const renderers: Renderer[] = [];
  for (const motion of Object.values(MOTIONS))
    renderers.push(await Renderer.create(await load(COUNT, motion), { threads: 1 }));
  const times: number[][] = [[], []];
  for (let frame = 0; frame < TURNS * FRAMES; frame++) {
    for (const [i, renderer] of renderers.entries()) times[i].push(await secondsOf(() => renderer.frame(7 * frame)));
  }
  await Promise.all(renderers.map((renderer) => renderer.close()));
  const [driven, keyed] = times.map(median);
  printTable(["A frame with expressions, s", "With keys, s", "Ratio"], [[driven, keyed, driven / keyed]]);
}
