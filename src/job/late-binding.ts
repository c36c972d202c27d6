import { refuseFilm } from "../anim/film-scenes.js";
import { resolveSettings, type Scene } from "../anim/scene-settings.js";
import { InputError } from "../base/errors.js";
import { bakeContents } from "../render/binding/bake.js";
import { BINDING_BUILD, type BindOptions, Relighter, type Relit } from "../render/binding/relighter.js";
import { contentsOf, newShot, type Shot } from "../render/binding/shot.js";
import { Engine } from "../render/engine.js";
import { recyclingMemory } from "../render/kernel-memory.js";
import { checkRange } from "./frame-range.js";

export interface BakeOptions {
  /** Counted from 0, which is the default. */
  frame?: number;
  /** One for each core by default. */
  threads?: number;
  signal?: AbortSignal;
}

export interface RelightOptions extends BindOptions, Pick<BakeOptions, "threads"> {}

/** Traces one frame so that its lights and materials can be changed afterwards, with `relight`. */
export async function bake(scene: Scene, { frame = 0, threads, signal }: BakeOptions = {}): Promise<Shot> {
  checkThreads(threads);
  refuseFilm(scene, "bake");
  checkRange([frame, frame], resolveSettings(scene));
  return newShot(await withEngine(threads, (engine) => bakeContents(engine, scene, frame, signal)));
}

/**
 * Makes the shot's picture with the scene's present lights, materials and exposure. It depends on nothing else, so edits
 * compose and can be undone. If the scene's geometry, motion or camera is not the shot's, an `InputError` says how.
 */
export async function relight(shot: Shot, scene: Scene, options: RelightOptions = {}): Promise<Relit> {
  checkThreads(options.threads);
  refuseFilm(scene, "relight");
  options.signal?.throwIfAborted();
  const held = contentsOf(shot);
  return withEngine(options.threads, (engine) => new Relighter(engine, held).relight(scene, options));
}

function checkThreads(threads: number | undefined): void {
  if (threads === undefined || (Number.isInteger(threads) && threads >= 1)) return;
  throw new InputError("threads must be a whole number, 1 or more.");
}

function withEngine<Result>(threads: number | undefined, work: (engine: Engine) => Promise<Result>): Promise<Result> {
  return recyclingMemory(async () => {
    const engine = new Engine(BINDING_BUILD, threads);
    try {
      return await work(engine);
    } finally {
      await engine.close();
    }
  });
}
