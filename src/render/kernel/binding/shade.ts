// Follows each pixel's paths, from the camera or from stored rays, and sums the light source by source.

import { clearRecords, exists, none } from "../../../base/kernel/arrays";
import { instrumented } from "../../../base/kernel/build";
import { vector, wOf } from "../../../math/kernel/vector";
import { GuideSums } from "../guides/guide-sums";
import { samplePixel } from "../integrator";
import { PathState } from "../path-state";
import { Tile } from "../tile";
import { Batch, MAX_SURFACES, Run } from "./batch";
import { LightGroupSums } from "./light-groups";
import { Replay } from "./replay";
import { instanceOf } from "./stored-ray-stream";

/** Takes one of the batch's runs and adds to its sums, which start at zero. False once they are all taken. */
export function shadeNextRun(tile: Tile, batch: Batch): bool {
  if (!instrumented()) return false;
  const number = batch.takeRun();
  if (number >= batch.runCount) return false;
  const run = batch.runs.at(number);
  const path = tile.path;
  path.enterFrame(batch.frame);
  path.groupSums = run.groupSums;
  path.replay = exists(batch.shotInstances) ? run.replay : none<Replay>();
  if (batch.frame.period > 0) path.guides = run.guideSums.at(0);
  run.groupSums.lightGroups = batch.lightGroups;
  run.replay.shotInstances = batch.shotInstances;
  for (let i = 0; i < run.count; i++) {
    run.groupSums.sums = run.sums.from(i * batch.lightGroups.count);
    if (!exists(batch.wanted) || showsWanted(batch, run)) shadePixel(path, batch, run, run.first + i);
  }
  path.groupSums = none<LightGroupSums>();
  path.replay = none<Replay>();
  return true;
}

/** Reads through a pixel's stored rays. If it is wanted, the stream is put back to its start. */
function showsWanted(batch: Batch, run: Run): bool {
  const start = run.stream.at;
  run.stream.startPixel();
  for (let storedRay = 0; storedRay < batch.raysPerPixel; storedRay++) {
    run.replay.load(run.stream, MAX_SURFACES);
    const instance = instanceOf(run.replay.surfaces.get(0));
    if (run.replay.count === 0 || instance >= batch.shotInstances.count || !batch.wanted.get(instance)) continue;
    run.stream.at = start;
    return true;
  }
  return false;
}

/** Where there are more samples than stored rays, the stored rays are gone through again. */
function shadePixel(path: PathState, batch: Batch, run: Run, pixel: i32): void {
  const frame = batch.frame;
  const x = pixel % frame.width;
  const y = pixel / frame.width;
  const start = run.stream.at;
  const isReplayed = exists(batch.shotInstances);
  const rounds = (frame.samples + batch.raysPerPixel - 1) / max(batch.raysPerPixel, 1);
  const samples = isReplayed ? rounds * batch.raysPerPixel : frame.samples;
  let covered: f32 = 0;
  clearRecords<GuideSums>(run.guideSums, 1);
  path.startPixel(x, y, frame.samples);
  for (let sample = 0; sample < samples; sample++) {
    if (isReplayed) {
      const storedRay = sample % batch.raysPerPixel;
      if (storedRay === 0) {
        run.stream.at = start;
        run.stream.startPixel();
      }
      run.replay.load(run.stream, MAX_SURFACES);
      run.replay.point = batch.pointOf(pixel, storedRay);
    }
    path.sampler.startSample(sample);
    covered += wOf(samplePixel(path, x, y));
  }
  run.groupSums.sums.set(0, vector(<f32>samples, covered, 0));
  if (exists(path.guides)) run.groupSums.sums.set(batch.lightGroups.count - 1, path.guides.pack(samples));
}
