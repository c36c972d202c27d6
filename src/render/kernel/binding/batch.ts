// Late binding shades a baked shot again. It works through a picture a batch of pixels at a time, and a thread takes
// one run of pixels from the batch.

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
  /** This lists the sums of the pixels whose paths are in the wavefront. */
  unfinished: List<Values<v128>>;
  /**
   * Each pixel has a sum for each light group (a set of sources that can be changed together). When the pixel is
   * finished, its sum 0 holds how many samples were taken and how many hit something. Its last sum, which no light adds
   * to, holds its packed guides for the denoiser.
   */
  sums: Values<v128>;
}

@unmanaged
export class Batch {
  frame: Frame;
  /** Each pixel's stored rays follow one of several patterns of points. */
  patterns: Values<f32>;
  patternCount: u32;
  raysPerPixel: i32;
  /** These are absent if rays start from the camera instead of from stored rays. */
  shotInstances: ShotInstances;
  /** Only pixels that show an instance flagged here, by its number in the shot, are traced. With no flags, all are. */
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

/** Sets one of the batch's runs. Set them in order, because the last one that is set ends the batch. */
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

/** Cancels the batch: threads finish the runs that they hold, and take no more. */
export function abandonBatch(batch: Batch): void {
  atomic.store<i32>(changetype<usize>(batch), 1 << 30, offsetof<Batch>("nextRun"));
}
