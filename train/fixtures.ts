// Writes the stored inputs and outputs by which a test holds the kernel to the training code.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Engine } from "../src/render/engine.js";
import type { Settings } from "../src/scene/settings.js";
import { filmFile, stage } from "./make-films.js";
import { python } from "./python.js";
import { randomScript } from "./scenes/script.js";

/** This seed's scene has a moving camera, movers and texture. */
const SEED = 14;
const FIXTURES: Record<string, Pick<Settings, "samples" | "size" | "filter">> = {
  one: { samples: 1, size: [48, 32], filter: "box" },
  few: { samples: 4, size: [48, 32], filter: "gaussian" },
  many: { samples: 64, size: [24, 16], filter: "box" },
  most: { samples: 512, size: [24, 16], filter: "gaussian" },
};

/** `folder` holds the scenes' assets, and `weights` is the denoiser's file. */
export async function writeFixtures(engine: Engine, folder: string, weights: string, to: string): Promise<void> {
  const input = join(folder, "fixture.input");
  for (const [name, { samples, ...changes }] of Object.entries(FIXTURES)) {
    const scene = await stage(engine, folder, randomScript(SEED), changes);
    await writeFile(input, await filmFile(engine, scene, { samples, period: 7, seed: SEED }));
    python("fixture.py", input, weights, join(to, name));
  }
}
