// A baked shot stores the surfaces that each camera ray hit. Late binding shades those surfaces again, with changed
// lights or materials. It works through a picture one batch of pixels at a time. A batch is divided into runs of
// consecutive pixels, and each thread takes one run at a time.

import { Piece } from "../../../accel/kernel/instance";
import { Arena, create } from "../../../base/kernel/arena";
import { newRecords, newValues, Records, Values } from "../../../base/kernel/arrays";
import { List, newList } from "../../../base/kernel/list";
import { Timeline } from "../../../base/kernel/timeline";
import { Frame } from "../frame";
import { WAVEFRONT_PATHS } from "../wavefront";
import { LightGroups } from "./light-groups";
import { POINT_NUMBERS, ShotInstances } from "./replay";
import { MAX_KNOWN, StoredRayStream, SurfaceKey } from "./stored-ray-stream";

/** A run is some pixels that follow one another in reading order, with the scratch memory for shading them. */
@unmanaged
export class Run {
  first: i32;
  count: i32;
  stream: StoredRayStream;
  /** This holds the address in `sums` of each pixel whose paths are queued but not yet all traced. */
  unfinished: List<Values<v128>>;
  /**
   * Each pixel has one colour sum for each light group (a set of light sources that can be changed together), between
   * two entries that hold other data. Once the pixel is finished, its first entry holds its number of samples in lane x
   * and their summed alpha in lane y. Its last entry holds its albedo, normal and depth, packed for the denoiser.
   */
  sums: Values<v128>;
}

@unmanaged
export class Batch {
  frame: Frame;
  /**
   * A pattern gives each of a pixel's `raysPerPixel` camera rays a position in the pixel, a position on the lens and a
   * time. This holds `patternCount` patterns, and `pointOf` picks one for each pixel.
   */
  patterns: Values<f32>;
  patternCount: u32;
  raysPerPixel: i32;
  /**
   * A baked shot is a stored record of what each camera ray hit. This finds the scene's instances by their numbers in
   * that record. It is absent if camera rays are traced anew, instead of being read from a shot.
   */
  shotInstances: ShotInstances;
  /**
   * This has a flag for each instance, by its number in the baked shot. A pixel is shaded only if one of its rays first
   * hits a flagged instance. If the array is absent, every pixel is shaded.
   */
  wanted: Values<bool>;
  lightGroups: LightGroups;
  runs: Records<Run>;
  runCount: i32;
  nextRun: i32;

  takeRun(): i32 {
    return atomic.add<i32>(changetype<usize>(this), 1, offsetof<Batch>("nextRun"));
  }

  /**
   * Returns where one of a pixel's stored rays lies in the pixel, on the lens and in time. The hash that picks the
   * pixel's pattern is part of the shot format, and must not change.
   */
  pointOf(pixel: u32, storedRay: i32): Values<f32> {
    let bits = (pixel + 1) * 0x9e3779b1;
    bits = (bits ^ (bits >> 15)) * 0x85ebca6b;
    return this.patterns.from((((bits >> 16) % this.patternCount) * this.raysPerPixel + storedRay) * POINT_NUMBERS);
  }
}

export function newBatch(arena: Arena, frame: Frame, maxRuns: i32): Batch {
  const batch = create<Batch>(arena);
  batch.frame = frame;
  batch.runs = newRecords<Run>(arena, maxRuns);
  for (let i = 0; i < maxRuns; i++) {
    const run = batch.runs.at(i);
    run.stream = newRecords<StoredRayStream>(arena, 1).at(0);
    run.stream.known = newValues<SurfaceKey>(arena, MAX_KNOWN);
    run.unfinished = newList<Values<v128>>(arena, WAVEFRONT_PATHS);
  }
  return batch;
}

export function setPatterns(batch: Batch, patterns: Values<f32>, patternCount: i32, raysPerPixel: i32): void {
  batch.patterns = patterns;
  batch.patternCount = patternCount;
  batch.raysPerPixel = raysPerPixel;
}

export function setShotInstances(
  arena: Arena,
  batch: Batch,
  count: i32,
  stillPieces: Values<Piece>,
  timelines: Values<Timeline<Piece>>,
  wanted: Values<bool>,
): void {
  batch.shotInstances = create<ShotInstances>(arena);
  batch.shotInstances.count = count;
  batch.shotInstances.stillPieces = stillPieces;
  batch.shotInstances.timelines = timelines;
  batch.wanted = wanted;
}

export function setLightGroups(
  arena: Arena,
  batch: Batch,
  count: i32,
  ofAnalyticLight: Values<i32>,
  ofEmission: Values<i32>,
  sky: i32,
  ground: i32,
  unlit: i32,
  shownBackground: i32,
  backgroundShare: i32,
  unlitShare: i32,
): void {
  const lightGroups = create<LightGroups>(arena);
  lightGroups.count = count;
  lightGroups.ofAnalyticLight = ofAnalyticLight;
  lightGroups.ofEmission = ofEmission;
  lightGroups.sky = sky;
  lightGroups.ground = ground;
  lightGroups.unlit = unlit;
  lightGroups.shownBackground = shownBackground;
  lightGroups.backgroundShare = backgroundShare;
  lightGroups.unlitShare = unlitShare;
  batch.lightGroups = lightGroups;
}

/**
 * Makes run `number` cover `count` pixels, from pixel `first` in reading order. Call this in rising order of `number`,
 * because each call sets the batch's count of runs to `number` + 1.
 */
export function setRun(
  batch: Batch,
  number: i32,
  first: i32,
  count: i32,
  storedRays: Values<u8>,
  storedBytes: i32,
  sums: Values<v128>,
): void {
  const run = batch.runs.at(number);
  run.first = first;
  run.count = count;
  run.stream.bytes = storedRays;
  run.stream.at = 0;
  run.stream.end = storedBytes;
  run.sums = sums;
  batch.runCount = number + 1;
  batch.nextRun = 0;
}

export function bytesStored(batch: Batch, number: i32): i32 {
  return batch.runs.at(number).stream.at;
}

/** Cancels the batch. Each thread finishes the run of pixels that it has already taken, and takes no more. */
export function abandonBatch(batch: Batch): void {
  atomic.store<i32>(changetype<usize>(batch), 1 << 30, offsetof<Batch>("nextRun"));
}
