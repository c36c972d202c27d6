// This file samples each pixel until it and its neighbours have little noise. It is used when sample counts are not
// chosen by the sampling map, a small network.

import { square } from "../../../math/kernel/vector";
import { Frame } from "../frame";
import { TileSamples } from "./tile-samples";

/** Samples are added in batches of this size. A batch whose first index is a multiple of it is well stratified. */
const BATCH = 16;

export function sampleUntilQuiet(tile: TileSamples, frame: Frame): void {
  // A few samples can all miss faint motion blur, so every pixel first takes about a quarter of `samples`.
  const samples = frame.plan.samples;
  const first = frame.plan.noise > 0 ? min(samples, max(BATCH, (samples >> 2) & -BATCH)) : samples;
  const groupSize = first === samples ? first : min(BATCH, first / 2);
  for (let taken = 0; taken < first; taken += groupSize) {
    for (let y = 0; y < tile.height; y++) {
      for (let x = 0; x < tile.width; x++) tile.sample(x, y, min(first - taken, groupSize));
    }
    tile.endGroups();
  }
  let refining = first < samples;
  while (refining) refining = refine(tile, frame, groupSize);
}

/** Gives another batch of samples to each pixel whose 3×3 neighbourhood is still noisy. Returns false if none is. */
function refine(tile: TileSamples, frame: Frame, groupSize: i32): bool {
  for (let y = 0; y < tile.height; y++) {
    for (let x = 0; x < tile.width; x++) tile.pixel(x, y).judge(frame.gain);
  }
  let sampled = false;
  for (let taken = 0; taken < BATCH; taken += groupSize) {
    for (let y = 0; y < tile.height; y++) {
      for (let x = 0; x < tile.width; x++) {
        const left = frame.plan.samples - tile.pixel(x, y).count;
        if (left === 0 || errorSquaredAround(tile, x, y) <= square(frame.plan.noise)) continue;
        tile.sample(x, y, min(left, groupSize));
        sampled = true;
      }
    }
    tile.endGroups();
  }
  return sampled;
}

function errorSquaredAround(tile: TileSamples, x: i32, y: i32): f32 {
  let sum: f32 = 0;
  let count: f32 = 0;
  for (let row = max(y - 1, 0); row <= min(y + 1, tile.height - 1); row++) {
    for (let column = max(x - 1, 0); column <= min(x + 1, tile.width - 1); column++, count++) {
      sum += tile.pixel(column, row).errorSquared;
    }
  }
  return sum / count;
}
