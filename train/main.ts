// Trains the denoiser and the sampling map from nothing, on random scenes, and writes their weights.
// Run it again to carry on after a stop.
//   npm run train -- [--trial]
// A trial runs every stage briefly, and changes nothing outside its own folder.
// It needs a Python with what environment.yml lists, as `python` or in $PYTHON, and a C++ compiler for torch.compile.
import { existsSync } from "node:fs";
import { copyFile, mkdir, readFile, rename } from "node:fs/promises";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Engine } from "../src/render/engine.js";
import type * as kernel from "../src/render/kernel-types.js";
import { writeFixtures } from "./fixtures.js";
import { makeFilms, type WantedScene } from "./make-films.js";
import { beside, python } from "./python.js";
import { writeAssets } from "./scenes/assets.js";

/** A round renders new scenes with the last round's map, and then trains the denoiser and the map. */
interface Round {
  scenes: [count: number, kind: WantedScene["kind"], takes: number][];
  /** These are the flags of fit.py, which says what they mean. */
  denoiser: { steps: number; rate?: number; power?: number; repeats?: number; brightness?: number };
  mapSteps?: number;
}

const WHOLE: Round[] = [
  { scenes: [[100, "usual", 2]], denoiser: { steps: 600 }, mapSteps: 1500 },
  { scenes: [[200, "usual", 2]], denoiser: { steps: 1500 }, mapSteps: 2500 },
  {
    scenes: [
      [400, "usual", 2],
      [400, "usual", 1],
      [250, "simple", 2],
    ],
    denoiser: { steps: 16_000, power: 0.75 },
    mapSteps: 6000,
  },
  { scenes: [[100, "patterned", 1]], denoiser: { steps: 3500, rate: 0.0007, power: 0.75, repeats: 4 } },
  {
    scenes: [
      [80, "glinting", 1],
      [30, "patterned", 1],
    ],
    denoiser: { steps: 1200, rate: 0.0004, power: 0.75, repeats: 4, brightness: 0.06 },
  },
];
const TRIAL: Round[] = [
  { scenes: [[4, "usual", 2]], denoiser: { steps: 10 }, mapSteps: 10 },
  {
    scenes: [
      [2, "simple", 2],
      [2, "patterned", 1],
    ],
    denoiser: { steps: 10, repeats: 2 },
  },
];

const { trial } = parseArgs({ options: { trial: { type: "boolean" } } }).values;
const folder = join(process.env.KEYRAY_FILMS ?? beside("films"), trial ? "trial" : "whole");

/** Has a script write a file, whose path is its last argument, unless an earlier run has. */
async function made(path: string, script: string, ...args: (string | number)[]): Promise<string> {
  if (existsSync(path)) return path;
  python(script, ...args, `${path}.part`);
  await rename(`${path}.part`, path);
  return path;
}

async function withEngine(map: string, work: (engine: Engine) => Promise<void>): Promise<void> {
  const engine = new Engine("kernel");
  engine.samplingMap = engine.arena.copyBytes<kernel.Layer>(await readFile(map));
  await work(engine).finally(() => engine.close());
}

await mkdir(folder, { recursive: true });
await writeAssets(folder);
let denoiser = join(folder, "denoiser.bin");
let map = await made(join(folder, "sampling-map.bin"), "start.py", denoiser);
let numbered = 0;
for (const [index, round] of (trial ? TRIAL : WHOLE).entries()) {
  const films = join(folder, `round-${index}`);
  const scenes = round.scenes.flatMap(([length, kind, takes]) =>
    Array.from({ length }, () => ({ number: numbered++, kind, takes })),
  );
  await withEngine(map, (engine) => makeFilms(engine, folder, films, scenes));
  const flags = Object.entries(round.denoiser).map(([name, value]) => `--${name}=${value}`);
  denoiser = await made(join(films, "denoiser.bin"), "fit.py", ...flags, films, denoiser);
  if (round.mapSteps)
    map = await made(join(films, "sampling-map.bin"), "fit_map.py", films, round.mapSteps, denoiser, map);
}
const fixtures = trial ? folder : beside("../test/fixtures/denoiser");
await withEngine(map, (engine) => writeFixtures(engine, folder, denoiser, fixtures));
if (!trial) {
  await copyFile(denoiser, beside("../src/film/denoiser.bin"));
  await copyFile(map, beside("../src/render/sampling-map.bin"));
}
