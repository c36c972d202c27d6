// Renders random scenes for the denoiser to learn from.
// Each file has five 32-bit integers (width, height, samples, frames in a window, frames in the file), each frame's
// colour, guides and motion as the film holds them, and the colour of the two middle frames from many more samples.
import { existsSync } from "node:fs";
import { mkdir, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { loadScript } from "../src/index.js";
import { Engine } from "../src/render/engine.js";
import { StagedScene } from "../src/render/stage/staged-scene.js";
import { frameShutterOf, Window } from "../src/render/stage/window.js";
import { traceFilm } from "../src/render/trace-film.js";
import type { Settings } from "../src/scene/settings.js";
import { writeAssets } from "./scenes/assets.js";
import { Dice } from "./scenes/dice.js";
import { randomScript } from "./scenes/script.js";

const REFERENCE_SAMPLES = 64;
const MIDDLE_FRAMES = [3, 4];

/** The planes of one frame, colour first. */
async function planesOf(
  engine: Engine,
  scene: StagedScene,
  frame: number,
  settings: Settings,
): Promise<Float32Array[]> {
  const window = Window.create(scene, [frameShutterOf(frame, settings)]);
  const film = traceFilm(engine, window, { frame, index: 0, settings });
  await engine.idle();
  const { guides, motion } = film.planes;
  const [width, height] = settings.size;
  const values = [film.color.read(), guides?.read(), motion?.read() ?? new Float32Array(2 * width * height)].filter(
    (plane) => plane !== undefined,
  );
  film.arena.release();
  window.arena.release();
  return values;
}

/** The content of one file. `reference` is the settings of the two frames that stand for the truth. */
export async function filmFile(
  engine: Engine,
  script: string,
  samples: number,
  period: number,
  reference?: Partial<Settings>,
): Promise<Buffer> {
  const { manager, settings } = await loadScript(script);
  const scene = StagedScene.create(engine.arena, manager, settings, {});
  const parts: (Int32Array | Float32Array)[] = [Int32Array.of(...settings.size, samples, period, period + 1)];
  for (let frame = MIDDLE_FRAMES[0] - (period >> 1); frame <= MIDDLE_FRAMES[1] + (period >> 1); frame++) {
    parts.push(...(await planesOf(engine, scene, frame, { ...settings, samples, denoiseRadius: period >> 1 })));
  }
  // The same samples in both, so that their noise cancels in the change from one to the other.
  for (const frame of reference ? MIDDLE_FRAMES : [])
    parts.push((await planesOf(engine, scene, frame, { ...settings, ...reference, denoiseRadius: 0 }))[0]);
  scene.arena.release();
  return Buffer.concat(parts.map((part) => new Uint8Array(part.buffer)));
}

export async function makeFilms(folder: string, count: number, threads?: number): Promise<void> {
  await mkdir(folder, { recursive: true });
  await writeAssets(folder);
  const engine = new Engine("kernel", threads);
  for (let seed = 0; seed < count; seed++) {
    const [script, file] = [join(folder, "scene.json"), join(folder, `${seed}.films`)];
    if (existsSync(file)) continue;
    const dice = new Dice(-seed - 1);
    const period = dice.pick(7, 7, 7, 7, 7, 7, 7, 5, 3, 1, 1);
    const samples =
      period === 1 ? dice.pick(1, 2, 4, 4, 4, 8, 32, 64) : dice.pick(1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 6, 6, 12);
    await writeFile(script, JSON.stringify(randomScript(seed)));
    const reference = { samples: REFERENCE_SAMPLES, seed: 1e9 + seed };
    await writeFile(`${file}.part`, await filmFile(engine, script, samples, period, reference));
    await rename(`${file}.part`, file);
  }
  await engine.close();
}
