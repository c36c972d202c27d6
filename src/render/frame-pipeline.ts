// Traces and develops a list of frames. Each film is traced once, and kept while the denoiser's window holds it.
import { setMaxListeners } from "node:events";
import type { AnimationManager } from "../anim/manager.js";
import { denoiseRadiusOf } from "../film/denoise-window.js";
import { type DevelopOptions, develop } from "../film/develop.js";
import type { Film } from "../film/film.js";
import type { Picture } from "../scene/picture.js";
import type { Settings } from "../scene/settings.js";
import { frameCount, frameTime } from "../scene/timing.js";
import type { CarriedFilms } from "./carried-films.js";
import type { Engine } from "./engine.js";
import type { StagedScene } from "./stage/staged-scene.js";
import type { Window } from "./stage/window.js";
import { traceFilm } from "./trace-film.js";
import { MAX_WINDOW_FRAMES, WindowQueue } from "./window-queue.js";

export interface PipelineOptions extends Omit<DevelopOptions, "neighbors"> {
  /** Asked before each frame, so that edits are followed. */
  stage(): StagedScene;
  onWindow?(window: Window): void;
  /** For calls with the same settings. */
  carried?: CarriedFilms;
}

/** Two frames are with the threads at once, so that they never wait, unless that would take too much memory. */
const MAX_PIXELS_OF_TWO = { denoised: 1_000_000, raw: 8_000_000 };

/** Gives the frames in order, and renders the next while the caller is busy with one. */
export async function* renderFrames(
  engine: Engine,
  frames: readonly number[],
  { stage, onWindow, carried, ...options }: PipelineOptions,
): AsyncGenerator<Picture, void> {
  const { settings } = options;
  const leaving = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, leaving.signal]) : leaving.signal;
  setMaxListeners(0, signal); // Each film that is under way listens, and Node warns of more than ten.
  const windows = new WindowQueue(onWindow);
  const earlier = carried?.take(frames[0]);
  const films = earlier?.films ?? new Map<number, Film>();
  const radius = denoiseRadiusOf(settings);
  let traced = earlier?.scene;

  function keepFilms(wanted: readonly number[]): void {
    for (const [frame, film] of films) if (!wanted.includes(frame) && films.delete(frame)) film.arena.release();
  }

  function start(position: number): Promise<Picture> {
    const [frame, scene] = [frames[position], stage()];
    const wanted = denoiseWindow(scene.manager, frame, radius, settings);
    keepFilms(scene === traced ? wanted : []);
    traced = scene;
    const upcoming = frames.slice(position, position + MAX_WINDOW_FRAMES).filter((each, i) => each === frame + i);
    const last = Math.max(
      frame + upcoming.length - 1,
      Math.min(frame + upcoming.length + radius, frameCount(settings)) - 1,
    );
    const neighbors = wanted.map((each) => {
      const film = films.get(each) ?? traceAt(scene, each, last);
      films.set(each, film);
      return film;
    });
    const [own] = neighbors.splice(wanted.indexOf(frame), 1);
    const picture = develop(engine, own, { ...options, neighbors, signal });
    picture.catch(() => {}); // Nobody waits for an abandoned frame.
    // Without the denoiser, the steps write over the film.
    if (radius === 0) keepFilms([]);
    return picture;
  }

  function traceAt(scene: StagedScene, frame: number, last: number): Film {
    const { window, index } = windows.windowFor(frame, last, scene);
    return traceFilm(engine, window, { frame, index, settings, signal });
  }

  const pixels = settings.size[0] * settings.size[1];
  const atOnce = pixels <= MAX_PIXELS_OF_TWO[settings.denoise ? "denoised" : "raw"] ? 2 : 1;
  const pictures: Promise<Picture>[] = [];
  let started = 0;
  function fill(): void {
    signal.throwIfAborted();
    while (pictures.length < atOnce && started < frames.length) pictures.push(start(started++));
  }

  try {
    for (fill(); pictures.length > 0; ) {
      const picture = await pictures[0];
      pictures.shift();
      fill();
      yield picture;
      signal.throwIfAborted();
    }
    carried?.leave(frames[frames.length - 1] + 1, { scene: traced, films });
  } finally {
    leaving.abort();
    keepFilms([]);
    windows.release();
  }
}

/** The frames that one is made from, itself among them. They stop at cuts and at the clip's ends. */
function denoiseWindow(manager: AnimationManager, frame: number, radius: number, settings: Settings): number[] {
  function isJoined(earlier: number): boolean {
    if (earlier < 0 || earlier + 1 >= frameCount(settings)) return false;
    const [from, to, beyond] = [earlier, earlier + 1, earlier + 2].map((each) => frameTime(each, settings.fps));
    const camera = manager.activeCamera(from);
    if (camera !== manager.activeCamera(to)) return false;
    return camera === undefined || !manager.jumps(camera, from, beyond).some((time) => time > from && time <= to);
  }
  let [first, last] = [frame, frame];
  while (first > frame - radius && isJoined(first - 1)) first--;
  while (last < frame + radius && isJoined(last)) last++;
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}
