// Makes random scenes, trains the denoiser on them, and writes its weights. Run it again to carry on after a stop.
//   npm run train -- [SCENES] [STEPS]
// It needs a Python with what environment.yml lists, as `python` or in $PYTHON, and a C++ compiler for torch.compile.
import { execFileSync } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Engine } from "../src/render/engine.js";
import { filmFile, makeFilms } from "./make-films.js";
import { randomScript } from "./scenes/script.js";

/** A scene with a moving camera, movers and texture, for the test that the kernel agrees with the training code. */
const FIXTURE = { seed: 2, size: [48, 32], samples: 2 };

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const [scenes = 400, steps = 22_000] = process.argv.slice(2).map(Number);
const folder = process.env.KEYRAY_FILMS ?? beside("films");
const weights = beside("../src/film/denoiser.bin");

function python(script: string, ...args: string[]): void {
  execFileSync(process.env.PYTHON ?? "python", [beside(script), ...args], { stdio: "inherit" });
}

async function writeFixtureInput(path: string): Promise<void> {
  const [script, engine] = [join(folder, "fixture.json"), new Engine("kernel")];
  await writeFile(script, JSON.stringify({ ...randomScript(FIXTURE.seed), size: FIXTURE.size }));
  await writeFile(path, await filmFile(engine, script, FIXTURE.samples, 7));
  await engine.close();
}

// Before the long part, so that a missing library is found at once.
python("network.py");
await makeFilms(folder, scenes);
python("fit.py", folder, String(steps), weights);
await writeFixtureInput(join(folder, "fixture.input"));
python("export.py", folder, weights, beside("../test/fixtures/denoiser"));
