// The sampling map is a small neural network that chooses how many more samples each pixel takes after its first batch.
// It was trained, in train/fit_map.py, to put them where they most lower the error that is left after denoising.

import { Arena, allocate, create } from "../../../base/kernel/arena";
import { exists, Records } from "../../../base/kernel/arrays";
import { exponential, rounded, softLimit } from "../../../film/kernel/lanes";
import { convolve, loadActivations } from "../../../film/kernel/network/convolution";
import { Transform } from "../../../math/kernel/transform";
import { absolute, fastMin, scaled, sumOf, wOf, xOf, yOf } from "../../../math/kernel/vector";
import { Frame } from "../frame";
import { GuideSums } from "../guides/guide-sums";
import { motionOf } from "../guides/motion";
import { detailSamples, fullDetailSamples, hasMissedDetail, mayMove } from "./moving-detail";
import { FEATURE_BYTES, logarithms, newSurroundings, Surroundings } from "./surroundings";

/**
 * The network's input for the `samples` setting is capped at this, since it was trained on low settings. Its outputs
 * are multiples of `samples`, so they still grow past the cap.
 */
const MAX_TOLD: f32 = 32;
/** A speed of this many pixels a frame is given to the network as 0.5, on a scale from 0 to 1. */
const USUAL_SPEED: f32 = 4;
/** Neighbouring pixels move alike, so speed is found for only one pixel in each square this many pixels wide. */
const SPEED_SIDE = 2;

function mostExtraSamples(frame: Frame): i32 {
  return max(frame.plan.mostSamples - frame.plan.firstSamples, 0);
}

@unmanaged
export class SamplingMap {
  surroundings: Surroundings;
  pixels: Records<GuideSums>;
  stride: i32;
  /**
   * This is the address of scratch memory for the network's inputs, hidden values and outputs for one row of the tile.
   */
  activations: usize;

  /**
   * Plans how many more samples each pixel of a tile takes: `wholePaths` are traced to their end, and `cachedPaths` may
   * end in the irradiance cache. `left` and `top` place the tile in the film.
   */
  plan(frame: Frame, left: i32, top: i32, width: i32, height: i32, scratch: Transform): void {
    const surroundings = this.surroundings;
    const first = frame.plan.firstSamples;
    surroundings.width = width;
    surroundings.height = height;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const pixel = this.pixel(x, y);
        if (((x | y) & (SPEED_SIDE - 1)) === 0 && mayMove(pixel, frame)) {
          pixel.speed = speedOf(frame, pixel, scratch);
        }
        surroundings.add(x, y, pixel, first, this.pixel(x & -SPEED_SIDE, y & -SPEED_SIDE).speed);
      }
    }
    const planned = f32x4(fastMin(<f32>frame.plan.samples, MAX_TOLD), <f32>frame.plan.period, 0, 0);
    const counts = logarithms(scaled(planned, 1.0 / 512));
    const settings = f32x4(xOf(counts), yOf(counts), <f32>frame.plan.usesFilmTiles, <f32>frame.pans());
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        surroundings.describe(x, y, settings, this.activations + x * FEATURE_BYTES);
        const pixel = this.pixel(x, y);
        pixel.nearbyVariance = surroundings.brightnessVariance;
        pixel.cachedPaths = surroundings.isMoving ? detailSamples(surroundings, frame) : 0;
      }
      if (exists(frame.film.mapFeatures)) this.storeFeatures(frame, left, top + y, width);
      this.planRow(frame, y, width);
    }
  }

  /**
   * Plans more samples beside each moving pixel whose mean albedo was changed by the samples added after its first
   * batch. Such a pixel holds a thin or blurred object, which may extend into its neighbours. All planned samples must
   * have been traced. Returns false if it plans none.
   */
  followDetail(frame: Frame, width: i32, height: i32): bool {
    const wanted = min(fullDetailSamples(frame), mostExtraSamples(frame));
    if (wanted === 0) return false;
    const first = frame.plan.firstSamples;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const pixel = this.pixel(x, y);
        const extra = pixel.extraPaths();
        pixel.hasMissedDetail =
          extra > 0 && mayMove(pixel, frame) && hasMissedDetail(pixel, first + extra, this.surroundings.albedoAt(x, y));
      }
    }
    let hasPlanned = false;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        if (this.pixel(x, y).hasMissedDetail && this.planAround(x, y, width, height, wanted)) hasPlanned = true;
      }
    }
    return hasPlanned;
  }

  /**
   * Plans `wanted` added samples for each of the eight pixels around (x, y) that has fewer than half that many. Returns
   * true if there was such a pixel.
   */
  private planAround(x: i32, y: i32, width: i32, height: i32, wanted: i32): bool {
    let hasPlanned = false;
    for (let row = max(y - 1, 0); row <= min(y + 1, height - 1); row++) {
      for (let column = max(x - 1, 0); column <= min(x + 1, width - 1); column++) {
        const pixel = this.pixel(column, row);
        if (2 * pixel.extraPaths() >= wanted || (row === y && column === x)) continue;
        pixel.cachedPaths = wanted - pixel.wholePaths;
        hasPlanned = true;
      }
    }
    return hasPlanned;
  }

  /** Stores one row of the network's inputs in the film, for training. Pixels outside the picture are left out. */
  private storeFeatures(frame: Frame, left: i32, y: i32, width: i32): void {
    if (y < 0 || y >= frame.height) return;
    const row = changetype<usize>(frame.film.mapFeatures.row(y));
    for (let x = max(left, 0); x < min(left + width, frame.width); x++) {
      memory.copy(row + x * FEATURE_BYTES, this.activations + (x - left) * FEATURE_BYTES, FEATURE_BYTES);
    }
  }

  private pixel(x: i32, y: i32): GuideSums {
    return this.pixels.at(y * this.stride + x);
  }

  /**
   * Runs the network on a row, and sets each pixel's `wholePaths` and `cachedPaths`. The network gives the logarithm of
   * each count divided by `samples`. On entry, `cachedPaths` holds the least that the two counts may add up to.
   */
  private planRow(frame: Frame, y: i32, width: i32): void {
    const samples = frame.plan.samples;
    const most = mostExtraSamples(frame);
    const rowBytes = this.stride * FEATURE_BYTES;
    const second = frame.samplingMap.next();
    const last = second.next();
    convolve(frame.samplingMap, this.activations, 0, this.activations + rowBytes, width);
    convolve(second, this.activations + rowBytes, 0, this.activations + 2 * rowBytes, width);
    convolve(last, this.activations + 2 * rowBytes, 0, this.activations + rowBytes, width);
    for (let x = 0; x < width; x++) {
      const powers = loadActivations(this.activations + rowBytes + x * 2 * last.outputs);
      const wanted = rounded(scaled(exponential(powers, 5), <f32>samples));
      const pixel = this.pixel(x, y);
      pixel.wholePaths = min(i32x4.extract_lane(wanted, 0), most);
      const cached = max(i32x4.extract_lane(wanted, 1), pixel.cachedPaths - pixel.wholePaths);
      pixel.cachedPaths = min(cached, most - pixel.wholePaths);
    }
  }
}

/** Makes a sampling map for the `pixels` of a tile, which is a square of this `side`. */
export function newSamplingMap(arena: Arena, pixels: Records<GuideSums>, side: i32): SamplingMap {
  const map = create<SamplingMap>(arena);
  map.surroundings = newSurroundings(arena, side);
  map.pixels = pixels;
  map.stride = side;
  map.activations = allocate(arena, 3 * side * FEATURE_BYTES);
  return map;
}

/** Returns a pixel's speed in the picture, from 0 towards 1. */
function speedOf(frame: Frame, pixel: GuideSums, scratch: Transform): f32 {
  const sizes = absolute(motionOf(pixel, frame.poses, scratch));
  const speed = softLimit(0.25 * <f32>frame.height * (sumOf(sizes) + wOf(sizes)), USUAL_SPEED);
  // With the arguments in this order, NaN becomes 1.
  return fastMin(1, speed);
}
