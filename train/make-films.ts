// Renders random scenes for the denoiser and the sampling map to learn from, each twice with different seeds.
// A file has six 32-bit integers (width, height, the plan's samples, first samples and most samples, and the frames in
// the file), and each frame's colour, guides and motion as the film holds them. For the two middle frames there follow
// the map's planes, and a reference.

import { existsSync } from "node:fs";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { OptionalPlane } from "../src/film/film.js";
import { loadScript } from "../src/index.js";
import { Engine } from "../src/render/engine.js";
import type * as kernel from "../src/render/kernel-types.js";
import { planSampling } from "../src/render/sampling-plan.js";
import { frameShutterOf } from "../src/render/stage/frame-description.js";
import { SceneDescription } from "../src/render/stage/scene-description.js";
import { StagedScene } from "../src/render/stage/staged-scene.js";
import { Window } from "../src/render/stage/window.js";
import { traceFilm } from "../src/render/trace-film.js";
import type { Settings } from "../src/scene/settings.js";
import { writeAssets } from "./scenes/assets.js";
import { Dice } from "./scenes/dice.js";
import { randomScript } from "./scenes/script.js";

/** One scene in this many is rendered with many samples, and needs a better reference. */
const MANY_EVERY = 10;
const MANY_SAMPLES = [32, 32, 64, 64, 128];
/** The sampling map gives a reference's hard pixels several times these. */
const REFERENCE_SAMPLES = { few: 32, many: 256 };
/** One sample a pixel is always denoised with the box filter's weights. */
const SAMPLES = {
  box: { alone: [1, 2, 2, 2, 4, 8, 16, 24], inWindow: [1, 1, 1, 2, 2, 2, 2, 3, 3, 4, 4, 4, 5, 6, 8, 16] },
  gaussian: { alone: [2, 2, 2, 2, 4, 8, 16, 24], inWindow: [2, 2, 2, 3, 3, 4, 4, 4, 4, 4, 4, 4, 5, 6, 8, 16] },
};
const MIDDLE_FRAMES = [3, 4];
const MAP_PLANES: OptionalPlane[] = ["mapFeatures", "bounceLight", "bounceWeight"];

/** What one frame gives to each part of a file. */
interface Planes {
  color: Buffer;
  guides: Buffer;
  ofMap: Buffer;
}

const hasMany = (scene: number): boolean => scene % MANY_EVERY === MANY_EVERY - 1;

const joined = (parts: (Int32Array | Float32Array | undefined)[]): Buffer =>
  Buffer.concat(parts.flatMap((part) => (part ? [new Uint8Array(part.buffer)] : [])));

async function planesOf(
  engine: Engine,
  scene: StagedScene,
  frame: number,
  changes: Partial<Settings>,
): Promise<Planes> {
  const settings = { ...scene.description.settings, ...changes };
  const window = Window.create(scene, [frameShutterOf(frame, settings)]);
  const film = traceFilm(engine, window, { frame, index: 0, settings, planes: MAP_PLANES });
  await engine.idle();
  const { guides, motion } = film.planes;
  const [width, height] = settings.size;
  const planes = {
    color: joined([film.color.read()]),
    guides: joined([guides?.read(), motion?.read() ?? new Float32Array(2 * width * height)]),
    ofMap: joined(MAP_PLANES.map((name) => film.planes[name]?.read())),
  };
  film.arena.release();
  window.arena.release();
  return planes;
}

export async function stage(engine: Engine, script: string): Promise<StagedScene> {
  const { manager, settings } = await loadScript(script);
  return StagedScene.create(engine.arena, new SceneDescription(manager, settings));
}

/** The content of one file. With no `references`, it ends after the frames. */
export async function filmFile(
  engine: Engine,
  scene: StagedScene,
  { samples, period, seed }: { samples: number; period: number; seed: number },
  references: Buffer[] = [],
): Promise<Buffer> {
  const { settings } = scene.description;
  const { firstSamples, mostSamples } = planSampling({ ...settings, samples, period });
  const parts = [joined([Int32Array.of(...settings.size, samples, firstSamples, mostSamples, period + 1)])];
  const middle: Buffer[] = [];
  const denoiseRadius = period >> 1;
  for (let frame = MIDDLE_FRAMES[0] - denoiseRadius; frame <= MIDDLE_FRAMES[1] + denoiseRadius; frame++) {
    const { color, guides, ofMap } = await planesOf(engine, scene, frame, { samples, seed, denoiseRadius });
    parts.push(color, guides);
    const reference = references[MIDDLE_FRAMES.indexOf(frame)];
    if (reference) middle.push(ofMap, reference);
  }
  return Buffer.concat([...parts, ...middle]);
}

async function writeWhole(path: string, content: Buffer): Promise<void> {
  await writeFile(`${path}.part`, content);
  await rename(`${path}.part`, path);
}

/** The same samples in both frames, so that their noise cancels in the change from one to the other. All rounds share them. */
async function referencesOf(engine: Engine, scene: StagedScene, seed: number, folder: string): Promise<Buffer[]> {
  const references: Buffer[] = [];
  for (const frame of MIDDLE_FRAMES) {
    const path = join(folder, `${seed}-${frame}.reference`);
    const settings = { samples: REFERENCE_SAMPLES[hasMany(seed) ? "many" : "few"], seed: 1e9 + seed, denoiseRadius: 0 };
    if (!existsSync(path)) await writeWhole(path, (await planesOf(engine, scene, frame, settings)).color);
    references.push(await readFile(path));
  }
  return references;
}

/** Gives the round's own folder. Its films are sampled by the map in the file `map`. */
export async function makeFilms(
  folder: string,
  filter: Settings["filter"],
  round: number,
  count: number,
  map: string,
): Promise<string> {
  const films = join(folder, `round-${round}`);
  await mkdir(films, { recursive: true });
  await writeAssets(folder);
  const engine = new Engine("kernel");
  engine.samplingMaps[filter] = engine.arena.copyBytes<kernel.Layer>(await readFile(map));
  for (let number = 0; number < count; number++) {
    if (existsSync(join(films, `${number}-0.films`))) continue;
    const dice = new Dice(-1 - number - round * count);
    const period = dice.pick(5, 5, 5, 5, 5, 5, 5, 5, 7, 3, 1, 1);
    const samples = dice.pick(
      ...(hasMany(number) ? MANY_SAMPLES : SAMPLES[filter][period === 1 ? "alone" : "inWindow"]),
    );
    await writeFile(join(folder, "scene.json"), JSON.stringify(randomScript(number, filter)));
    const scene = await stage(engine, join(folder, "scene.json"));
    const references = await referencesOf(engine, scene, number, folder);
    for (const take of [1, 0]) {
      const seed = (2 * round + take) * count + number;
      const content = await filmFile(engine, scene, { samples, period, seed }, references);
      await writeWhole(join(films, `${number}-${take}.films`), content);
    }
    scene.arena.release();
  }
  await engine.close();
  return films;
}
