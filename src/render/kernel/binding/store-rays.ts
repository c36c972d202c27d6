// Finds the surfaces that each camera ray hits, and some that they hide.

import { ClosestHit } from "../../../accel/kernel/ray";
import { trace } from "../../../accel/kernel/trace";
import { exists, none, Values } from "../../../base/kernel/arrays";
import { instrumented } from "../../../base/kernel/build";
import { dot, xOf, yOf, zOf } from "../../../math/kernel/vector";
import { Frame } from "../frame";
import { filterOffset, generateCameraRay, lensPoint, shutterTime } from "../integrator";
import { PathState } from "../path-state";
import { Material } from "../surface/material";
import { Tile } from "../tile";
import { describeOther } from "../visibility";
import { Batch, MAX_SURFACES } from "./batch";
import { POINT_NUMBERS, Replay } from "./replay";
import { NOTHING_BEHIND, StoredRayStream, surfaceKey, UNKNOWN_BEHIND } from "./stored-ray-stream";

/** Writes down where today's sampler would put some pixels' samples, so that a shot never has to ask it again. */
export function samplePatterns(tile: Tile, frame: Frame, patterns: Values<f32>, count: i32, raysPerPixel: i32): void {
  if (!instrumented()) return;
  const sampler = tile.path.sampler;
  for (let pattern = 0; pattern < count; pattern++) {
    // Above the picture, so that no pixel's own numbers are the same.
    sampler.startPixel(frame.seed, frame.number, pattern, -1);
    for (let storedRay = 0; storedRay < raysPerPixel; storedRay++) {
      sampler.startSample(storedRay);
      const random = sampler.cameraSample;
      const offset = filterOffset(frame, random);
      const onLens = lensPoint(tile.path);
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
  const path = tile.path;
  path.enterFrame(batch.frame);
  path.replay = run.replay;
  for (let pixel = run.first; pixel < run.first + run.count; pixel++) {
    run.stream.startPixel();
    for (let storedRay = 0; storedRay < batch.raysPerPixel; storedRay++) {
      run.replay.point = batch.pointOf(pixel, storedRay);
      generateCameraRay(path, pixel % batch.frame.width, pixel / batch.frame.width);
      run.stream.writeByte(storeHits(path, run.stream));
    }
  }
  path.replay = none<Replay>();
  return true;
}

/** Goes on to the second opaque material, so that either one can be made clear later. Gives the stored ray's ending. */
function storeHits(path: PathState, stream: StoredRayStream): i32 {
  const ray = path.ray;
  let firstOpaque = none<Material>();
  path.cameraRays++;
  for (let layer = 0; layer < MAX_SURFACES; layer++) {
    if (!trace<ClosestHit>(path.scene.world, ray)) return NOTHING_BEHIND;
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
