import { filling } from "../base/arena.js";
import { denoiseRadiusOf } from "../film/denoise-window.js";
import { type DevelopOptions, develop } from "../film/develop.js";
import { Film, type OptionalPlane } from "../film/film.js";
import { planesFor } from "../film/passes.js";
import type { Picture } from "../scene/picture.js";
import type { Settings } from "../scene/settings.js";
import type { Engine } from "./engine.js";
import { planSampling, uploadPlan } from "./sampling-plan.js";
import { videoStateOf } from "./stage/videos.js";
import type { Window } from "./stage/window.js";

export interface TraceOptions {
  frame: number;
  /** The number that chooses its samples, which is the frame's by default. */
  pattern?: number;
  /** Its place in the window. */
  index: number;
  settings: Settings;
  /** Beside those that the settings call for. */
  planes?: readonly OptionalPlane[];
  /** For a picture that must come soon: the sampling map gives no pixel more than this. */
  maxSamples?: number;
  /** The threads then finish the tiles that they hold, and the film is left incomplete. */
  signal?: AbortSignal;
}

/**
 * Has the threads trace one frame. The film may be handed to `develop` at once, since they take their tasks in order.
 * Release its `arena` when it is no longer wanted.
 */
export function traceFilm(engine: Engine, window: Window, options: TraceOptions): Film {
  const { frame, pattern = frame, index, settings, maxSamples, signal } = options;
  const radius = denoiseRadiusOf(settings);
  const period = settings.denoise ? 1 + 2 * radius : 0;
  const planes: OptionalPlane[] = settings.denoise ? ["guides"] : [];
  if (radius > 0) planes.push("motion");
  if (radius > 0 && window.scene.description.materials.some(({ maps }) => maps.unlit)) planes.push("unlitShare");
  planes.push(...planesFor(settings.passes), ...(options.planes ?? []));
  const { size, samples, bounces, seed, exposure } = settings;
  const plan = planSampling({ ...settings, period, maxSamples });
  const film = Film.create(
    engine.arena,
    frame,
    size,
    window.scene.description.hasExactColors && settings.tonemap !== "none" ? [...planes, "exactShare"] : planes,
  );
  film.hasError = samples * period > 1;
  film.leastSamples = plan.firstSamples;
  film.usesFilmTiles = plan.usesFilmTiles;
  const arena = window.arena.child();
  const { exports } = arena;
  const job = filling(film.arena, () =>
    filling(arena, () => {
      const job = exports.newFrame(
        arena.address,
        window.uploadFrame(arena, index),
        pattern,
        ...size,
        2 ** exposure,
        film.address,
      );
      if (settings.denoise) exports.startNoiseMarks(film.arena.address, film.address);
      if (radius > 0 && window.scene.description.withVideo.length > 0) {
        exports.startVideoMarks(film.arena.address, film.address, videoStateOf(window.videosOf(index)));
      }
      exports.setSampling(job, uploadPlan(arena, plan), bounces, seed);
      exports.setTiles(arena.address, job, engine.samplingMap);
      if (settings.denoise) film.patches = exports.findSmallEmitters(arena.address, film.arena.address, job);
      if (film.planes.motion || film.planes.motionPass) exports.setPoses(job, window.uploadPoses(arena, index, frame));
      return job;
    }),
  );
  const hold = film.arena.child();
  const abandon = (): void => exports.abandonFrame(job);
  signal?.addEventListener("abort", abandon);
  film.traced = engine
    .run("renderNextTile", job)
    .catch(() => {}) // An engine that has failed refuses to develop the film too.
    .finally(() => {
      signal?.removeEventListener("abort", abandon);
      arena.release();
      hold.release();
    });
  return film;
}

/** One frame's picture, from its own samples alone. */
export function renderAlone(engine: Engine, window: Window, options: TraceOptions & DevelopOptions): Promise<Picture> {
  const film = traceFilm(engine, window, { ...options, settings: { ...options.settings, denoiseRadius: 0 } });
  return develop(engine, film, options).finally(() => film.arena.release());
}
