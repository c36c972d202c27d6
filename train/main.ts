// Makes random scenes, trains the sampling map and the denoiser on them, and writes their weights, for each filter.
// Run it again to carry on after a stop.
//   npm run train -- [SCENES] [STEPS]
// It needs a Python with what environment.yml lists, as `python` or in $PYTHON, and a C++ compiler for torch.compile.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { copyFile, rename, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Engine } from "../src/render/engine.js";
import { builtFile } from "../src/render/load-kernel.js";
import type { Settings } from "../src/scene/settings.js";
import { filmFile, makeFilms, stage } from "./make-films.js";
import { randomScript } from "./scenes/script.js";

/** A scene with a moving camera, movers and texture, for the test that the kernel agrees with the training code. */
const FIXTURE = { seed: 14, size: [48, 32], samples: 2, period: 7 };
/** The map is fitted to each round's films, and samples the next round's. The denoiser learns from the last. */
const ROUNDS = 3;

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const [scenes = 400, steps = 12_000] = process.argv.slice(2).map(Number);

function python(script: string, ...args: string[]): void {
  execFileSync(process.env.PYTHON ?? "python", [beside(script), ...args], { stdio: "inherit" });
}

async function writeFixtureInput(folder: string, filter: Settings["filter"], path: string): Promise<void> {
  const [script, engine] = [join(folder, "fixture.json"), new Engine("kernel")];
  await writeFile(script, JSON.stringify({ ...randomScript(FIXTURE.seed, filter), size: FIXTURE.size }));
  await writeFile(path, await filmFile(engine, await stage(engine, script), FIXTURE));
  await engine.close();
}

async function train(filter: Settings["filter"]): Promise<void> {
  const folder = join(process.env.KEYRAY_FILMS ?? beside("films"), filter);
  const weights = beside(`../src/film/denoiser-${filter}.bin`);
  const mapWeights = beside(`../src/render/sampling-map-${filter}.bin`);
  let films = folder;
  for (let round = 0; round < ROUNDS; round++) {
    films = await makeFilms(folder, filter, round, scenes);
    const fitted = join(films, "sampling-map.bin");
    if (existsSync(fitted)) continue;
    if (round === ROUNDS - 1 || !existsSync(weights)) {
      python("fit.py", films, String(steps), weights);
      python("export.py", films, weights);
    }
    python("fit_map.py", films, filter, weights, mapWeights, `${fitted}.part`);
    for (const copy of [mapWeights, builtFile(basename(mapWeights))]) await copyFile(`${fitted}.part`, copy);
    await rename(`${fitted}.part`, fitted);
  }
  await writeFixtureInput(folder, filter, join(films, "fixture.input"));
  python("export.py", films, weights, beside(`../test/fixtures/denoiser/${filter}`));
}

// Before the long part, so that a missing library is found at once.
python("network.py");
for (const filter of ["gaussian", "box"] as const) await train(filter);
