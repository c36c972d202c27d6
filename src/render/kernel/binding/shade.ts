// This file traces each pixel's paths, and keeps a separate sum of light for each group of light sources. A path starts
// with a new camera ray, or with the hits that a baked shot has stored for one.

import { clearRecords, exists, none, Records } from "../../../base/kernel/arrays";
import { instrumented } from "../../../base/kernel/build";
import { plus, vector, wOf, zero } from "../../../math/kernel/vector";
import { GuideSums } from "../guides/guide-sums";
import { tracePaths } from "../integrator";
import { Tile } from "../tile";
import { WAVEFRONT_PATHS, Wavefront } from "../wavefront";
import { Batch, Run } from "./batch";
import { Replay } from "./replay";
import { instanceOf } from "./stored-ray-stream";

/**
 * Takes the batch's next run of pixels, traces their paths, and adds the light to the run's `sums`, which must start at
 * zero. Returns false if no run was left to take.
 */
export function shadeNextRun(tile: Tile, batch: Batch): bool {
  if (!instrumented()) return false;
  const number = batch.takeRun();
  if (number >= batch.runCount) return false;
  const run = batch.runs.at(number);
  const wavefront = tile.wavefront;
  const samples = samplesOf(batch);
  wavefront.enterFrame(batch.frame);
  for (let i = 0; i < run.count; i++) {
    if (exists(batch.wanted) && !showsWanted(batch, run, wavefront.replays.at(WAVEFRONT_PATHS))) continue;
    // If this pixel's paths do not all fit in the wavefront (the queue of paths), the queued ones are traced first. So
    // the order in which a pixel's light is summed, and thus its rounding, does not depend on which other pixels are
    // traced.
    if (wavefront.count + samples > WAVEFRONT_PATHS) finishPixels(tile, batch, run);
    const guides = tile.samples.guides.at(run.unfinished.count);
    clearRecords<GuideSums>(changetype<Records<GuideSums>>(guides), 1);
    run.unfinished.add(run.sums.from(i * batch.lightGroups.count));
    addPixel(wavefront, batch, run, run.first + i, batch.frame.plan.period > 0 ? guides : none<GuideSums>());
    if (samples > WAVEFRONT_PATHS) finishPixels(tile, batch, run);
  }
  finishPixels(tile, batch, run);
  return true;
}

/**
 * Returns how many samples each pixel takes. When camera rays come from a baked shot, the count is rounded up to a
 * multiple of the rays stored for each pixel, so that each ray is used equally often.
 */
function samplesOf(batch: Batch): i32 {
  if (!exists(batch.shotInstances)) return batch.frame.plan.samples;
  return ((batch.frame.plan.samples + batch.raysPerPixel - 1) / batch.raysPerPixel) * batch.raysPerPixel;
}

/**
 * Reads the next pixel's stored rays, and returns whether any of them first hits an instance flagged in `batch.wanted`.
 * If so, the stream is rewound to that pixel's start. Otherwise it is left at the following pixel.
 */
function showsWanted(batch: Batch, run: Run, scratch: Replay): bool {
  const start = run.stream.at;
  run.stream.startPixel();
  for (let storedRay = 0; storedRay < batch.raysPerPixel; storedRay++) {
    scratch.load(run.stream);
    const instance = instanceOf(scratch.surfaces.get(0));
    if (scratch.count === 0 || instance >= batch.shotInstances.count || !batch.wanted.get(instance)) continue;
    run.stream.at = start;
    return true;
  }
  return false;
}

function addPixel(wavefront: Wavefront, batch: Batch, run: Run, pixel: i32, guides: GuideSums): void {
  const x = pixel % batch.frame.width;
  const y = pixel / batch.frame.width;
  const start = run.stream.at;
  wavefront.startPixel(x, y);
  for (let sample = 0, samples = samplesOf(batch); sample < samples; sample++) {
    if (wavefront.isFull()) finishPaths(wavefront, batch);
    const slot = wavefront.count;
    const path = wavefront.add(x, y, sample, guides);
    path.groupSums = wavefront.groupSums.at(slot);
    path.groupSums.lightGroups = batch.lightGroups;
    path.groupSums.sums = run.unfinished.at(run.unfinished.count - 1);
    if (!exists(batch.shotInstances)) continue;
    const storedRay = sample % batch.raysPerPixel;
    if (storedRay === 0) {
      run.stream.at = start;
      run.stream.startPixel();
    }
    path.replay = wavefront.replays.at(slot);
    path.replay.shotInstances = batch.shotInstances;
    path.replay.point = batch.pointOf(pixel, storedRay);
    path.replay.load(run.stream);
  }
}

/**
 * Traces all queued paths. Each path's colour and alpha are added to the last of its pixel's sums, so that the fourth
 * lane there totals the alpha. `finishPixels` later moves that total to the pixel's first sum.
 */
function finishPaths(wavefront: Wavefront, batch: Batch): void {
  const last = batch.lightGroups.count - 1;
  tracePaths(wavefront);
  for (let i = 0; i < wavefront.count; i++) {
    const path = wavefront.paths.get(i);
    path.groupSums.sums.set(last, plus(path.groupSums.sums.get(last), path.sample()));
    if (exists(path.guides)) path.guides.addGuides(path.albedo, path.viewNormal, path.worldNormal);
  }
  wavefront.count = 0;
}

function finishPixels(tile: Tile, batch: Batch, run: Run): void {
  const last = batch.lightGroups.count - 1;
  const samples = samplesOf(batch);
  finishPaths(tile.wavefront, batch);
  for (let i = 0, count = run.unfinished.drain(); i < count; i++) {
    const sums = run.unfinished.at(i);
    sums.set(0, vector(<f32>samples, wOf(sums.get(last)), 0));
    sums.set(last, batch.frame.plan.period > 0 ? tile.samples.guides.at(i).pack(samples) : zero());
  }
}
