// The denoiser's filter blurs away small highlights, and that error does not fall with more samples as noise does. So
// each pixel is blended back towards its unfiltered colour, to the extent that the filter changed it by more than its
// noise explains. That is the James-Stein estimator (Gu et al., "Neural James-Stein Combiner for Unbiased and Biased
// Renderings", 2022). Without it, small highlights lose a fifth of their light at high sample counts, and the denoised
// picture can have more error than the raw one.

import { dot, maxLanes, minus, plus, xOf, yOf, zero } from "../../../math/kernel/vector";
import { tone } from "../lanes";
import { Filtered, Level, Signal } from "./workspace";

const LEAST_CHANGE: f32 = 1e-12;

/**
 * Returns a vector whose first lane is the square of the change that the filter made to a pixel, and whose second lane
 * is the pixel's variance, which the U-Net has scaled by how far it can be believed.
 */
export function measureChange(level: Level, x: i32, y: i32, filtered: v128): v128 {
  const change = minus(tone(maxLanes(zero(), filtered)), tone(changetype<Signal>(level.signal.at(x, y)).color));
  return f32x4(dot(change, change) / 3, load<f32>(level.variances.at(x, y)), 0, 0);
}

/**
 * Returns the share of a pixel, from 0 to 1, to take from its unfiltered colour, which is only averaged over frames.
 * `finishRow` must first have stored the result of `measureChange` for every pixel, in its `correctionScale` field.
 */
export function unfilteredShare(level: Level, x: i32, y: i32): f32 {
  let sums = zero();
  for (let row = y - 1; row <= y + 1; row++) {
    for (let column = x - 1; column <= x + 1; column++) {
      sums = plus(sums, changetype<Filtered>(level.filtered.nearest(column, row)).correctionScale);
    }
  }
  return max<f32>(1 - yOf(sums) / (xOf(sums) + LEAST_CHANGE), 0);
}
