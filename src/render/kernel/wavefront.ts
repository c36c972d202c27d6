// A wavefront is one thread's paths, which are followed together.

import { NOTHING } from "../../accel/kernel/instance";
import { STREAM_RAYS } from "../../accel/kernel/queues";
import { newTracer, Tracer } from "../../accel/kernel/trace";
import { Arena, create } from "../../base/kernel/arena";
import { copyRecord, newRecords, newValues, none, Records, Values } from "../../base/kernel/arrays";
import { instrumented } from "../../base/kernel/build";
import { List, newList } from "../../base/kernel/list";
import { LightGroupSums } from "./binding/light-groups";
import { newReplays, Replay } from "./binding/replay";
import { Frame, FrameScene } from "./frame";
import { GuideSums } from "./guides/guide-sums";
import { newPathState, PathState } from "./path-state";
import { Sampler, SobolTable } from "./sampler";
import { IrradianceCache, newIrradianceCache } from "./sampling/irradiance-cache";
import { AlbedoTable } from "./scatter/ggx";
import { TILE_SIDE } from "./tile-order";

export const WAVEFRONT_PATHS = STREAM_RAYS;

export type Paths = List<PathState>;

@unmanaged
export class Wavefront {
  paths: Values<PathState>;
  count: i32;
  frame: Frame;
  scene: FrameScene;
  tracer: Tracer;
  /** Whether the paths are on their first step, whose camera rays and shadow rays are coherent. */
  isFirstRound: bool;
  cache: IrradianceCache;
  /**
   * With `fillsCache`, the light that a path's first diffuse bounce finds is stored in the irradiance cache. With
   * `usesCache`, a path may take light from the cache instead of tracing that bounce.
   */
  fillsCache: bool;
  usesCache: bool;
  /** This sampler is set to the pixel whose paths are being added. Each new path copies it. */
  sampler: Sampler;
  /**
   * These are used only to relight a shot after it is traced. For each path, `groupSums` keeps each group of lights'
   * contribution apart, and `replays` holds its camera ray's stored hits. `replays` has one spare entry as scratch.
   */
  groupSums: Records<LightGroupSums>;
  replays: Records<Replay>;

  // Each list below is empty between the steps that use it.
  /** These paths have a ray that is to be traced next. */
  travelling: Paths;
  /** This has a list of paths for each kind of shape that a traced ray may hit, and a last list for misses. */
  byKind: Values<Paths>;
  /** These paths have stopped at a surface, and wait to be shaded there. */
  arrived: Paths;
  /** These paths are at a shadow catcher, a surface that shows only the shadows on it. */
  catching: Paths;
  /** The `lit` paths have a light sample, and the `blocked` paths have a shadow ray that has hit something. */
  lit: Paths;
  blocked: Paths;
  /** This list is for temporary use. A function that fills it must empty it before calling another that uses it. */
  chosen: Paths;

  enterFrame(frame: Frame): void {
    this.frame = frame;
    this.scene = frame.scene;
    this.tracer.enter(frame.scene.world, frame.scene.frameInWindow);
  }

  startPixel(x: i32, y: i32): void {
    const frame = this.frame;
    if (frame.plan.period === 0) this.sampler.startPixel(frame.seed, frame.number, x, y);
    else this.sampler.startSharedPixel(frame.seed, frame.number % frame.plan.period, frame.plan.samples, x, y);
  }

  isFull(): bool {
    return this.count === WAVEFRONT_PATHS;
  }

  /** Adds a path for one sample of the pixel that `startPixel` chose. `guides` sums that pixel's denoiser inputs. */
  add(x: i32, y: i32, sample: i32, guides: GuideSums): PathState {
    const path = this.paths.get(this.count++);
    path.enterFrame(this.frame);
    path.x = x;
    path.y = y;
    path.guides = guides;
    copyRecord(path.sampler, this.sampler);
    path.sampler.startSample(sample);
    if (instrumented()) {
      path.groupSums = none<LightGroupSums>();
      path.replay = none<Replay>();
    }
    return path;
  }
}

export function newWavefront(arena: Arena, sobol: SobolTable, albedos: AlbedoTable): Wavefront {
  const wavefront = create<Wavefront>(arena);
  wavefront.paths = newValues<PathState>(arena, WAVEFRONT_PATHS);
  for (let i = 0; i < WAVEFRONT_PATHS; i++) wavefront.paths.set(i, newPathState(arena, albedos));
  wavefront.cache = newIrradianceCache(arena, TILE_SIDE);
  wavefront.tracer = newTracer(arena);
  wavefront.sampler = newRecords<Sampler>(arena, 1).at(0);
  wavefront.sampler.table = sobol;
  wavefront.travelling = newList<PathState>(arena, WAVEFRONT_PATHS);
  wavefront.byKind = newValues<Paths>(arena, NOTHING + 1);
  for (let kind = 0; kind <= NOTHING; kind++) wavefront.byKind.set(kind, newList<PathState>(arena, WAVEFRONT_PATHS));
  wavefront.arrived = newList<PathState>(arena, WAVEFRONT_PATHS);
  wavefront.catching = newList<PathState>(arena, WAVEFRONT_PATHS);
  wavefront.lit = newList<PathState>(arena, WAVEFRONT_PATHS);
  wavefront.blocked = newList<PathState>(arena, WAVEFRONT_PATHS);
  wavefront.chosen = newList<PathState>(arena, WAVEFRONT_PATHS);
  if (instrumented()) {
    wavefront.groupSums = newRecords<LightGroupSums>(arena, WAVEFRONT_PATHS);
    wavefront.replays = newReplays(arena, WAVEFRONT_PATHS + 1);
  }
  return wavefront;
}
