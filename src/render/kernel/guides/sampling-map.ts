// Where a film that will be denoised takes more samples: not where it is noisy, but where they most lower the error that
// the denoiser leaves. A small network has learnt that, in train/fit_map.py.

import { Arena, allocate, create } from "../../../base/kernel/arena";
import { exists, Records } from "../../../base/kernel/arrays";
import { convolve, loadActivations } from "../../../film/kernel/denoise/convolution";
import { exponential, rounded, saturate } from "../../../film/kernel/denoise/lanes";
import { Transform } from "../../../math/kernel/transform";
import { absolute, fastMin, scaled, sumOf, withW, wOf } from "../../../math/kernel/vector";
import { Frame } from "../frame";
import { GuideSums } from "./guide-sums";
import { motionOf } from "./motion";
import { detailSamples, fullDetailSamples, hasMissedDetail, mayMove, pans } from "./moving-detail";
import { FEATURE_BYTES, logarithms, newSurroundings, Surroundings } from "./surroundings";

/** A pixel takes at most this many times `samples`, and no more than `MAX_SAMPLES` in all. train/fit_map.py agrees. */
const MAX_FACTOR = 48;
const MAX_SAMPLES = 128;
/** With more `samples` than this, a film needs no help. */
const MAX_MAPPED = 32;
/** In pixels a frame. */
const USUAL_SPEED: f32 = 4;
/** Motion is alike in neighbours, so it is found for one pixel in each square of this side. */
const SPEED_SIDE = 2;

/** One sample in a frame alone is for speed, and stays one. */
export function usesSamplingMap(frame: Frame): bool {
  return frame.period * frame.samples > 1 && frame.samples <= MAX_MAPPED;
}

/** The samples that every pixel takes, from which the map is made: about half of a few, and all of 16 or more. */
export function firstSamplesOf(frame: Frame): i32 {
  const samples = frame.samples;
  return frame.period > 0 ? min(samples, max(max(2, (samples + 1) / 2), 2 * samples - 16)) : samples;
}

/** Returns the most samples that the map gives a pixel, in all. */
export function mostSamplesOf(frame: Frame): i32 {
  return min(MAX_FACTOR * frame.samples, min(MAX_SAMPLES, frame.maxSamples));
}

function mostExtraSamples(frame: Frame): i32 {
  return max(mostSamplesOf(frame) - firstSamplesOf(frame), 0);
}

@unmanaged
export class SamplingMap {
  surroundings: Surroundings;
  pixels: Records<GuideSums>;
  stride: i32;
  /** For one row of the tile: what each layer reads, and what the last gives. */
  activations: usize;

  /** Gives each pixel of a tile its `wholePaths` and `cachedPaths`. `left` and `top` place it in the film. */
  plan(frame: Frame, left: i32, top: i32, width: i32, height: i32, scratch: Transform): void {
    const surroundings = this.surroundings;
    const first = firstSamplesOf(frame);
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
    const counts = scaled(f32x4(<f32>frame.samples, <f32>first, <f32>frame.period, 0), 1.0 / 512);
    const settings = withW(logarithms(counts), <f32>pans(frame));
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
   * Call it once all that was planned is traced. First samples can miss a stretch of a wire, or the fringe of a blur, so this
   * plans more for the pixels beside any whose extra samples have found such a thing. False if it has planned none.
   */
  followDetail(frame: Frame, width: i32, height: i32): bool {
    const wanted = min(fullDetailSamples(frame), mostExtraSamples(frame));
    if (wanted === 0) return false;
    const first = firstSamplesOf(frame);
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

  /** Those that have under half of the `wanted` extra samples get them all. */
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

  /** Of one row, but for the tile's pixels in the picture's margin. */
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

  /** The network gives the logarithms of the two kinds of extra samples, for each of `samples`. `cachedPaths` holds the least. */
  private planRow(frame: Frame, y: i32, width: i32): void {
    const samples = frame.samples;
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

/** `pixels` are those of a tile, which is a square of this `side`. */
export function newSamplingMap(arena: Arena, pixels: Records<GuideSums>, side: i32): SamplingMap {
  const map = create<SamplingMap>(arena);
  map.surroundings = newSurroundings(arena, side);
  map.pixels = pixels;
  map.stride = side;
  map.activations = allocate(arena, 3 * side * FEATURE_BYTES);
  return map;
}

/** From 0 towards 1. */
function speedOf(frame: Frame, pixel: GuideSums, scratch: Transform): f32 {
  const sizes = absolute(motionOf(pixel, frame.poses, scratch));
  const speed = saturate(0.25 * <f32>frame.height * (sumOf(sizes) + wOf(sizes)), USUAL_SPEED);
  // In this order, what is not a number becomes 1.
  return fastMin(1, speed);
}
