// Baking a shot stores the surfaces that each camera ray hits, so that they can be shaded again later. Some surfaces
// behind the first opaque one are stored too, in case its material is later made transparent.

import { ClosestHit } from "../../../accel/kernel/ray";
import { exists, none, Values } from "../../../base/kernel/arrays";
import { instrumented } from "../../../base/kernel/build";
import { dot, xOf, yOf, zOf } from "../../../math/kernel/vector";
import { filterOffset, generateCameraRays, lensPoint } from "../camera-ray";
import { Frame } from "../frame";
import { GuideSums } from "../guides/guide-sums";
import { PathState } from "../path-state";
import { shutterTime } from "../sampler";
import { Material } from "../surface/material";
import { Tile } from "../tile";
import { describeOther } from "../visibility";
import { WAVEFRONT_PATHS, Wavefront } from "../wavefront";
import { Batch } from "./batch";
import { MAX_SURFACES, POINT_NUMBERS } from "./replay";
import { surfaceKey } from "./stored-ray-stream";

/**
 * Fills `patterns` with `count` patterns. Each gives `raysPerPixel` camera rays a position in the pixel, a position on
 * the lens and a time. A baked shot stores them, so that its rays stay the same even if the sampler changes.
 */
export function samplePatterns(tile: Tile, frame: Frame, patterns: Values<f32>, count: i32, raysPerPixel: i32): void {
  if (!instrumented()) return;
  const sampler = tile.wavefront.sampler;
  for (let pattern = 0; pattern < count; pattern++) {
    // Row -1 lies above the picture, so no real pixel has the same random numbers as a pattern.
    sampler.startPixel(frame.seed, frame.number, pattern, -1);
    for (let storedRay = 0; storedRay < raysPerPixel; storedRay++) {
      sampler.startSample(storedRay);
      const random = sampler.getCamera4D();
      const offset = filterOffset(frame, random);
      const onLens = lensPoint(sampler.getLens4D());
      const point = patterns.from((pattern * raysPerPixel + storedRay) * POINT_NUMBERS);
      point.set(0, xOf(offset));
      point.set(1, yOf(offset));
      point.set(2, xOf(onLens));
      point.set(3, yOf(onLens));
      point.set(4, shutterTime(zOf(random)));
    }
  }
}

/**
 * Takes the batch's next run of pixels, traces their camera rays, and writes the surfaces that they hit to the run's
 * stream. Returns false if no run was left to take.
 */
export function storeNextRun(tile: Tile, batch: Batch): bool {
  if (!instrumented()) return false;
  const number = batch.takeRun();
  if (number >= batch.runCount) return false;
  const run = batch.runs.at(number);
  const wavefront = tile.wavefront;
  const total = run.count * batch.raysPerPixel;
  wavefront.enterFrame(batch.frame);
  for (let first = 0; first < total; first += WAVEFRONT_PATHS) {
    const count = min(total - first, WAVEFRONT_PATHS);
    for (let i = first; i < first + count; i++) {
      addStoredRay(wavefront, batch, run.first + i / batch.raysPerPixel, i % batch.raysPerPixel);
    }
    findSurfaces(wavefront);
    for (let i = 0; i < count; i++) {
      if ((first + i) % batch.raysPerPixel === 0) run.stream.startPixel();
      wavefront.replays.at(i).save(run.stream);
    }
    wavefront.count = 0;
  }
  return true;
}

function addStoredRay(wavefront: Wavefront, batch: Batch, pixel: i32, storedRay: i32): void {
  const replay = wavefront.replays.at(wavefront.count);
  const path = wavefront.add(pixel % batch.frame.width, pixel / batch.frame.width, 0, none<GuideSums>());
  replay.point = batch.pointOf(pixel, storedRay);
  replay.count = 0;
  replay.firstOpaque = none<Material>();
  path.replay = replay;
  path.cameraRays++;
  wavefront.travelling.add(path);
}

function findSurfaces(wavefront: Wavefront): void {
  const paths = wavefront.travelling;
  generateCameraRays(paths);
  while (paths.count > 0) {
    for (let i = 0; i < paths.count; i++) wavefront.tracer.start<ClosestHit>(paths.at(i).ray);
    wavefront.tracer.finish<ClosestHit>(true);
    for (let i = 0, count = paths.drain(); i < count; i++) paths.addIf(paths.at(i), takesHit(paths.at(i)));
  }
}

/**
 * Stores the ray's hit, and returns true if the ray is to be traced on behind it. The ray passes through the first
 * opaque material that it hits, in case that material is later made transparent. It stops at the first opaque surface
 * of any other material.
 */
function takesHit(path: PathState): bool {
  const ray = path.ray;
  const replay = path.replay;
  replay.isWhole = !ray.hasHit();
  if (replay.isWhole) return false;
  const surface = describeOther(path, ray);
  replay.surfaces.set(replay.count++, surfaceKey(surface.instance.number, surface.primitive));
  const isCulled = surface.material.singleSided && dot(surface.normal, ray.direction) > 0;
  if (surface.params.opacity >= 1 && !isCulled) {
    if (exists(replay.firstOpaque) && surface.material !== replay.firstOpaque) return false;
    replay.firstOpaque = surface.material;
  }
  ray.passHit(Infinity);
  return replay.count < MAX_SURFACES;
}
