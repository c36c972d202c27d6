// Finds the surfaces that each camera ray hits, and some that they hide.

import { ClosestHit } from "../../../accel/kernel/ray";
import { Tracer } from "../../../accel/kernel/trace";
import { exists, none, Values } from "../../../base/kernel/arrays";
import { instrumented } from "../../../base/kernel/build";
import { dot, xOf, yOf, zOf } from "../../../math/kernel/vector";
import { filterOffset, generateCameraRays, lensPoint, shutterTime } from "../camera-ray";
import { Frame } from "../frame";
import { PathState } from "../path-state";
import { Material } from "../surface/material";
import { Tile } from "../tile";
import { describeOther } from "../visibility";
import { Batch } from "./batch";
import { MAX_SURFACES, POINT_NUMBERS } from "./replay";
import { NOTHING_BEHIND, StoredRayStream, surfaceKey, UNKNOWN_BEHIND } from "./stored-ray-stream";

/** Writes down where today's sampler would put some pixels' samples, so that a shot never has to ask it again. */
export function samplePatterns(tile: Tile, frame: Frame, patterns: Values<f32>, count: i32, raysPerPixel: i32): void {
  if (!instrumented()) return;
  const sampler = tile.wavefront.sampler;
  for (let pattern = 0; pattern < count; pattern++) {
    // Above the picture, so that no pixel's own numbers are the same.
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

/** Takes one of the batch's runs and writes its stored rays. False once they are all taken. */
export function storeNextRun(tile: Tile, batch: Batch): bool {
  if (!instrumented()) return false;
  const number = batch.takeRun();
  if (number >= batch.runCount) return false;
  const run = batch.runs.at(number);
  const path = tile.wavefront.paths.get(0);
  tile.wavefront.enterFrame(batch.frame);
  path.enterFrame(batch.frame);
  path.replay = tile.wavefront.replays.at(0);
  const alone = tile.wavefront.travelling;
  alone.add(path);
  for (let pixel = run.first; pixel < run.first + run.count; pixel++) {
    run.stream.startPixel();
    path.x = pixel % batch.frame.width;
    path.y = pixel / batch.frame.width;
    for (let storedRay = 0; storedRay < batch.raysPerPixel; storedRay++) {
      path.replay.point = batch.pointOf(pixel, storedRay);
      generateCameraRays(alone);
      run.stream.writeByte(storeHits(tile.wavefront.tracer, path, run.stream));
    }
  }
  alone.drain();
  return true;
}

/** Goes on to the second opaque material, so that either one can be made clear later. Gives the stored ray's ending. */
function storeHits(tracer: Tracer, path: PathState, stream: StoredRayStream): i32 {
  const ray = path.ray;
  let firstOpaque = none<Material>();
  path.cameraRays++;
  for (let layer = 0; layer < MAX_SURFACES; layer++) {
    if (!tracer.trace<ClosestHit>(ray)) return NOTHING_BEHIND;
    const surface = describeOther(path, ray);
    stream.writeSurface(surfaceKey(surface.instance.number, surface.primitive));
    const isCulled = surface.material.singleSided && dot(surface.normal, ray.direction) > 0;
    if (surface.params.opacity >= 1 && !isCulled) {
      if (exists(firstOpaque) && surface.material !== firstOpaque) break;
      firstOpaque = surface.material;
    }
    ray.passHit(Infinity);
  }
  return UNKNOWN_BEHIND;
}
