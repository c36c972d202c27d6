// Writes the stored inputs and outputs by which a test holds the kernel to the training code.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { Engine } from "../src/render/engine.js";
import type { Settings } from "../src/scene/settings.js";
import { filmFile, stage } from "./make-films.js";
import { python } from "./python.js";
import { randomScript } from "./scenes/script.js";

/** This seed's scene has a moving camera, movers and texture. */
const SEED = 14;
const FIXTURES = { few: { samples: 2, size: [48, 32] }, many: { samples: 64, size: [24, 16] } };

/** `folder` holds the scenes' assets, and `weights` is the denoiser's file. */
export async function writeFixtures(
  folder: string,
  filter: Settings["filter"],
  weights: string,
  to: string,
): Promise<void> {
  const [script, input] = [join(folder, "fixture.json"), join(folder, "fixture.input")];
  const engine = new Engine("kernel");
  for (const [name, { samples, size }] of Object.entries(FIXTURES)) {
    await writeFile(script, JSON.stringify({ ...randomScript(SEED, filter), size }));
    await writeFile(input, await filmFile(engine, await stage(engine, script), { samples, period: 7, seed: SEED }));
    python("fixture.py", input, weights, join(to, name));
  }
  await engine.close();
}
