// Traces and develops a list of frames. Each film is traced once, and kept while the denoiser's window holds it.
import { setMaxListeners } from "node:events";
import { denoiseRadiusOf } from "../film/denoise-window.js";
import { type DevelopOptions, develop } from "../film/develop.js";
import type { Film } from "../film/film.js";
import type { Picture } from "../scene/picture.js";
import { frameCount } from "../scene/timing.js";
import { prefetchAll } from "../scene/video.js";
import type { CarriedFilms } from "./carried-films.js";
import type { Engine } from "./engine.js";
import type { PicturePlanner, PlannedFilm } from "./picture-plan.js";
import type { StagedScene } from "./stage/staged-scene.js";
import type { Window } from "./stage/window.js";
import { traceFilm } from "./trace-film.js";
import { MAX_WINDOW_FRAMES, WindowQueue } from "./window-queue.js";

export interface PipelineOptions extends Omit<DevelopOptions, "neighbors"> {
  /** Asked before each frame, so that edits are followed. */
  stage(): { staged: StagedScene; planner: PicturePlanner };
  onWindow?(window: Window): void;
  /** For calls with the same settings. */
  carried?: CarriedFilms;
}

/** Two frames are with the threads at once, so that they never wait, unless that would take too much memory. */
const MAX_PIXELS_OF_TWO = { denoised: 1_000_000, raw: 8_000_000 };
/** A film holds its window until it is traced. Two keep the threads busy, and more would only take memory. */
const MAX_FILMS_UNDER_WAY = 2;

/** Gives the frames' pictures in order, from before the overlay, and renders the next while the caller is busy with one. */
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
  const films = carried?.take(frames[0]) ?? new Map<string, Film>();
  const radius = denoiseRadiusOf(settings);
  const pictures: Promise<Picture>[] = [];
  const tracing: Film["traced"][] = [];

  function keepFilms(wanted: readonly PlannedFilm[]): void {
    for (const [name, film] of films) {
      if (!wanted.some(({ fingerprint }) => fingerprint === name) && films.delete(name)) film.arena.release();
    }
  }

  async function start(position: number): Promise<void> {
    const [frame, { staged, planner }] = [frames[position], stage()];
    const wanted = planner.films(frame, settings);
    keepFilms(wanted);
    const upcoming = frames.slice(position, position + MAX_WINDOW_FRAMES).filter((each, i) => each === frame + i);
    const last = Math.max(
      frame + upcoming.length - 1,
      Math.min(frame + upcoming.length + radius, frameCount(settings)) - 1,
    );
    const neighbors = new Map<number, Film>();
    for (const planned of wanted) {
      if (!films.has(planned.fingerprint) && tracing.length >= MAX_FILMS_UNDER_WAY) {
        await tracing.shift();
        signal.throwIfAborted();
        return start(position); // The scene may have been edited meanwhile.
      }
      const film = films.get(planned.fingerprint) ?? trace(staged, planned, last);
      films.set(planned.fingerprint, film);
      neighbors.set(planned.offset, film);
    }
    const own = neighbors.get(0) as Film;
    neighbors.delete(0);
    const picture = develop(engine, own, { ...options, neighbors, signal }).then((made) => ({ ...made, frame }));
    picture.catch(() => {}); // Nobody waits for an abandoned frame.
    // Without the denoiser, the steps write over the film.
    if (radius === 0) keepFilms([]);
    pictures.push(picture);
  }

  function trace(scene: StagedScene, { frame, pattern }: PlannedFilm, last: number): Film {
    const { window, index } = windows.windowFor(frame, last, scene);
    const film = traceFilm(engine, window, { frame, pattern, index, settings, signal });
    tracing.push(film.traced);
    return film;
  }

  const pixels = settings.size[0] * settings.size[1];
  const atOnce = pixels <= MAX_PIXELS_OF_TWO[settings.denoise ? "denoised" : "raw"] ? 2 : 1;
  let started = 0;
  async function fill(): Promise<void> {
    signal.throwIfAborted();
    while (pictures.length < atOnce && started < frames.length) {
      const { planner } = stage();
      if (planner.scene.withVideo.length > 0) {
        const missing = planner.films(frames[started], settings).filter(({ fingerprint }) => !films.has(fingerprint));
        await prefetchAll(missing.flatMap(({ frame }) => planner.videosOf(frame)));
        signal.throwIfAborted();
      }
      await start(started++);
    }
  }

  try {
    for (await fill(); pictures.length > 0; ) {
      const picture = await pictures[0];
      pictures.shift();
      await fill();
      yield picture;
      signal.throwIfAborted();
    }
    carried?.leave(frames[frames.length - 1] + 1, films);
  } finally {
    leaving.abort();
    keepFilms([]);
    windows.release();
  }
}
