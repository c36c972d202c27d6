// Trains the denoiser and the sampling map of each filter from nothing, on random scenes, and writes their weights.
// Run it again to carry on after a stop.
//   npm run train -- [--scenes N] [--steps N] [--filter NAME] [--trial]
// A trial runs every stage briefly, and changes nothing outside its own folder.
// It needs a Python with what environment.yml lists, as `python` or in $PYTHON, and a C++ compiler for torch.compile.
import { existsSync } from "node:fs";
import { copyFile, mkdir, rename } from "node:fs/promises";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { Settings } from "../src/scene/settings.js";
import { writeFixtures } from "./fixtures.js";
import { makeFilms } from "./make-films.js";
import { beside, python } from "./python.js";

const FILTERS = ["gaussian", "box"] as const;
/** The map is fitted to each round's films, and samples the next round's. The denoiser learns from the first and the last. */
const WHOLE = { rounds: 3, scenes: 400, steps: 12_000, mapSteps: 2500 };
const TRIAL = { rounds: 2, scenes: 3, steps: 10, mapSteps: 10 };

const { values: flags } = parseArgs({
  options: {
    scenes: { type: "string" },
    steps: { type: "string" },
    filter: { type: "string" },
    trial: { type: "boolean" },
  },
});
const { rounds, mapSteps, ...defaults } = flags.trial ? TRIAL : WHOLE;
const [scenes, steps] = [Number(flags.scenes ?? defaults.scenes), Number(flags.steps ?? defaults.steps)];
const filters = FILTERS.filter((filter) => filter === (flags.filter ?? filter));
if (filters.length === 0) throw new Error(`--filter must be ${FILTERS.join(" or ")}.`);
if (![scenes, steps].every((count) => Number.isInteger(count) && count > 0)) {
  throw new Error("--scenes and --steps must be whole numbers above 0.");
}

/** Has a script write a file, whose path is its last argument, unless an earlier run has. */
async function made(path: string, script: string, ...args: (string | number)[]): Promise<string> {
  if (existsSync(path)) return path;
  python(script, ...args, `${path}.part`);
  await rename(`${path}.part`, path);
  return path;
}

async function train(filter: Settings["filter"]): Promise<void> {
  const folder = join(process.env.KEYRAY_FILMS ?? beside("films"), flags.trial ? `${filter}-trial` : filter);
  await mkdir(folder, { recursive: true });
  let denoiser = join(folder, "denoiser.bin");
  let map = await made(join(folder, "sampling-map.bin"), "start.py", denoiser);
  for (let round = 0; round < rounds; round++) {
    const films = await makeFilms(folder, filter, round, scenes, map);
    if (round === 0 || round === rounds - 1) {
      const count = round === 0 ? Math.ceil(steps / 3) : steps;
      denoiser = await made(join(films, "denoiser.bin"), "fit.py", films, count, denoiser);
    }
    map = await made(join(films, "sampling-map.bin"), "fit_map.py", films, filter, mapSteps, denoiser, map);
  }
  await writeFixtures(folder, filter, denoiser, flags.trial ? folder : beside(`../test/fixtures/denoiser/${filter}`));
  if (flags.trial) return;
  await copyFile(denoiser, beside(`../src/film/denoiser-${filter}.bin`));
  await copyFile(map, beside(`../src/render/sampling-map-${filter}.bin`));
}

for (const filter of filters) await train(filter);
