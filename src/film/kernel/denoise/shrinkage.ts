// The denoiser's filter blurs away small highlights, and that error does not fall with more samples as noise does. So
// each pixel is blended back towards its unfiltered colour, to the extent that the filter changed it by more than its
// noise explains. That is the James-Stein estimator (Gu et al., "Neural James-Stein Combiner for Unbiased and Biased
// Renderings", 2022). Without it, small highlights lose a fifth of their light at high sample counts, and the denoised
// picture can have more error than the raw one.

import { dot, maxLanes, minus, plus, square, xOf, yOf, zero } from "../../../math/kernel/vector";
import { sumOfSizes, tone } from "../lanes";
import { Filtered, Level, Noise, Signal, Workspace } from "./workspace";

/**
 * Before a pixel's variance is compared with the filter's squared change to it, the variance is multiplied by this ÷
 * √(the pixel's samples). That raises a variance from few samples, which is unreliable. It lowers one from very many,
 * since stratified samples have less error than their variance suggests.
 */
const VARIANCE_FACTOR: f32 = 28;
const LEAST_CHANGE: f32 = 1e-12;

// `guessedShare` uses the next four constants when a film has no usable standard errors, as when a stored frame is
// relit without being rendered again. It guesses how much of a pixel's unfiltered colour to keep.
/**
 * The share of a pixel that is taken from its unfiltered colour is the product of two factors from 0 to 1. One rises
 * with the count of samples, and is 1/2 at `RAW_SAMPLES`. The other rises as the pixel's assumed standard error falls,
 * and is 1/2 at `RAW_ERROR` where the albedo is even.
 */
const RAW_SAMPLES: f32 = 32;
const RAW_ERROR: f32 = 0.006;
/** One sample is assumed to have this standard error, in displayed light from 0 to 1. */
const USUAL_ERROR: f32 = 0.12;
/**
 * `RAW_ERROR` is multiplied by 1 + this × the pixel's difference in albedo from the mean of its 2×2 block, so more of
 * the unfiltered colour is kept at edges and in texture. Samples there differ mostly by which surface they hit, and
 * stratified samples leave little of that error.
 */
const ALBEDO_CONTRAST_GAIN: f32 = 80;

/**
 * Returns a vector whose first lane is the square of the change that the filter made to a pixel, and whose second lane
 * is the pixel's variance.
 */
export function measureChange(workspace: Workspace, x: i32, y: i32, filtered: v128): v128 {
  const merged = changetype<Signal>(workspace.levels.at(0).signal.at(x, y)).color;
  const change = minus(tone(maxLanes(zero(), filtered)), tone(merged));
  return f32x4(dot(change, change) / 3, square(changetype<Noise>(workspace.noise.at(x, y)).standardError), 0, 0);
}

/**
 * Returns the share of a pixel, from 0 to 1, to take from its unfiltered colour, which is only averaged over frames.
 * `finishRow` must first have stored the result of `measureChange` for every pixel, in its `correctionScale` field.
 */
export function unfilteredShare(workspace: Workspace, x: i32, y: i32): f32 {
  const level = workspace.levels.at(0);
  // A pixel with one sample has no standard error of its own, and stores an estimate from the pixels around it. Using
  // that estimate here raised the picture's error by an eighth.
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
