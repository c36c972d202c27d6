// The filter's own error does not fade as noise does, and it drops glints. So each pixel is blended back towards its
// unfiltered colour, as far as the filter has changed that colour by more than noise explains. That is the James-Stein
// estimator (Gu et al., "Neural James-Stein Combiner for Unbiased and Biased Renderings", 2022). Without it, glints
// lose a fifth of their light at many samples, and error can be above the raw picture's.

import { dot, maxLanes, minus, plus, square, xOf, yOf, zero } from "../../../math/kernel/vector";
import { sumOfSizes, tone } from "../lanes";
import { Filtered, Level, Noise, Signal, Workspace } from "./workspace";

/**
 * A pixel's variance is multiplied by this, divided by the root of its count of samples. A variance from few samples is
 * not well known, and many stratified samples err less than their variance says.
 */
const VARIANCE_FACTOR: f32 = 28;
const LEAST_CHANGE: f32 = 1e-12;

// The next constants serve a film that has no standard errors to go by, such as a relit shot's.
/** A pixel's unfiltered share is halved at `RAW_SAMPLES` samples, and again at a standard error of `RAW_ERROR`. */
const RAW_SAMPLES: f32 = 32;
const RAW_ERROR: f32 = 0.006;
/** One sample is taken to have this standard error. */
const USUAL_ERROR: f32 = 0.12;
/**
 * The error that an unfiltered pixel may have grows by this factor times its contrast in albedo. Where albedo varies,
 * samples differ mostly by which surface they hit, and stratified samples leave little of that error.
 */
const ALBEDO_CONTRAST_GAIN: f32 = 80;

/** Returns the square of the filter's change to a pixel in x, and the pixel's variance in y. */
export function measureChange(workspace: Workspace, x: i32, y: i32, filtered: v128): v128 {
  const merged = changetype<Signal>(workspace.levels.at(0).signal.at(x, y)).color;
  const change = minus(tone(maxLanes(zero(), filtered)), tone(merged));
  return f32x4(dot(change, change) / 3, square(changetype<Noise>(workspace.noise.at(x, y)).standardError), 0, 0);
}

/**
 * Returns the share of a pixel to take from its unfiltered colour, in which only frames have been blended. The finest
 * level's `correctionScale` must hold what `measureChange` gave.
 */
export function unfilteredShare(workspace: Workspace, x: i32, y: i32): f32 {
  const level = workspace.levels.at(0);
  // With one sample, a pixel's stored error is only that of the pixels around. Using it raised error by an eighth.
  if (!workspace.hasError || workspace.samples < 2) return guessedShare(level, <f32>workspace.samples, x, y);
  let sums = zero();
  for (let row = y - 1; row <= y + 1; row++) {
    for (let column = x - 1; column <= x + 1; column++) {
      sums = plus(sums, changetype<Filtered>(level.filtered.nearest(column, row)).correctionScale);
    }
  }
  const factor = VARIANCE_FACTOR * changetype<Noise>(workspace.noise.at(x, y)).inverseRootCount;
  return max<f32>(1 - (factor * yOf(sums)) / (xOf(sums) + LEAST_CHANGE), 0);
}

function guessedShare(level: Level, samples: f32, x: i32, y: i32): f32 {
  const around = changetype<Signal>(level.coarser.signal.at(x >> 1, y >> 1)).albedo;
  const contrast = sumOfSizes(minus(changetype<Signal>(level.signal.at(x, y)).albedo, around));
  const allowed = RAW_ERROR * (1 + ALBEDO_CONTRAST_GAIN * contrast);
  return (1 - 1 / (1 + square(samples / RAW_SAMPLES))) / (1 + square(USUAL_ERROR / allowed) / samples);
}
