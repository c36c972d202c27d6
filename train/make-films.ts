// Renders random scenes for the denoiser and the sampling map to learn from, once or twice with different seeds.
// A file has seven 32-bit integers (width, height, the plan's samples, first samples and most samples, the frames in
// the file, and whether it uses film tiles), and each frame's colour, guides and motion as the film holds them. For the
// two middle frames there follow the map's planes, and a reference.

import { existsSync } from "node:fs";
import { mkdir, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { OptionalPlane } from "../src/film/film.js";
import { loadScript } from "../src/index.js";
import type { Engine } from "../src/render/engine.js";
import { planSampling } from "../src/render/sampling-plan.js";
import { frameShutterOf } from "../src/render/stage/frame-description.js";
import { SceneDescription } from "../src/render/stage/scene-description.js";
import { StagedScene } from "../src/render/stage/staged-scene.js";
import { Window } from "../src/render/stage/window.js";
import { traceFilm } from "../src/render/trace-film.js";
import type { Settings } from "../src/scene/settings.js";
import { Dice } from "./scenes/dice.js";
import { KINDS } from "./scenes/kinds.js";
import type { Fields } from "./scenes/things.js";

/** Many small scenes teach more than a few large ones, in the same time. */
const SIDE = 64;
/** While one scene is traced, others are staged and written, so that the threads never wait. */
const SCENES_AT_ONCE = 3;
const MIDDLE_FRAMES = [3, 4];
const MAP_PLANES: OptionalPlane[] = ["mapFeatures", "bounceLight", "bounceWeight"];

/** A scene's number seeds it. It is rendered twice if the map will learn from it, which needs the difference. */
export interface WantedScene {
  number: number;
  kind: keyof typeof KINDS;
  takes: number;
}

/** What one frame gives to each part of a file. */
interface Planes {
  color: Buffer;
  guides: Buffer;
  ofMap: Buffer;
}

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

/** `folder` holds the assets. */
export async function stage(
  engine: Engine,
  folder: string,
  script: Fields,
  changes: Pick<Settings, "size" | "filter">,
): Promise<StagedScene> {
  const { manager, settings } = await loadScript(join(folder, "scene.json"), { script });
  return StagedScene.create(engine.arena, new SceneDescription(manager, { ...settings, ...changes }));
}

/** The content of one file. With no `references`, it ends after the frames. */
export async function filmFile(
  engine: Engine,
  scene: StagedScene,
  { samples, period, seed }: { samples: number; period: number; seed: number },
  references: Buffer[] = [],
): Promise<Buffer> {
  const { settings } = scene.description;
  const { firstSamples, mostSamples, usesFilmTiles } = planSampling({ ...settings, samples, period });
  const header = Int32Array.of(...settings.size, samples, firstSamples, mostSamples, period + 1, Number(usesFilmTiles));
  const parts = [joined([header])];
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

/** Both frames take the same samples, so that their noise cancels in the change from one to the other. */
async function referencesOf(engine: Engine, scene: StagedScene, samples: number, number: number): Promise<Buffer[]> {
  const settings = { samples, seed: 1e9 + number, denoiseRadius: 0 };
  const references: Buffer[] = [];
  for (const frame of MIDDLE_FRAMES) references.push((await planesOf(engine, scene, frame, settings)).color);
  return references;
}

async function makeScene(engine: Engine, assets: string, films: string, wanted: WantedScene): Promise<void> {
  const { number, takes } = wanted;
  const kind = KINDS[wanted.kind];
  const dice = new Dice(-1 - number);
  const period = dice.pick(5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 7, 3, 1, 1);
  const samples = dice.pick(...kind.samples(number, period));
  const filter = dice.pick<Settings["filter"]>("box", "gaussian");
  const scene = await stage(engine, assets, kind.script(number), { size: [SIDE, SIDE], filter });
  const { factor, least, most } = kind.reference;
  const references = await referencesOf(engine, scene, Math.min(Math.max(factor * samples, least), most), number);
  // Take 0 is written last, so it shows that the scene is done.
  for (let take = takes - 1; take >= 0; take--) {
    const content = await filmFile(engine, scene, { samples, period, seed: 2 * number + take }, references);
    await writeWhole(join(films, `${number}-${take}.films`), content);
  }
  scene.arena.release();
}

/** Renders the scenes that the folder `films` still lacks. The folder `assets` holds their meshes and textures. */
export async function makeFilms(engine: Engine, assets: string, films: string, scenes: WantedScene[]): Promise<void> {
  await mkdir(films, { recursive: true });
  const waiting = scenes.filter(({ number }) => !existsSync(join(films, `${number}-0.films`))).values();
  async function work(): Promise<void> {
    for (const scene of waiting) await makeScene(engine, assets, films, scene);
  }
  await Promise.all(Array.from({ length: SCENES_AT_ONCE }, work));
}
