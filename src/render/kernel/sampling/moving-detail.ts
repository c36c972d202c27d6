// The denoiser resamples other frames, which softens a texture or a wire that moves in the picture. Softness is not
// noise, so the sampling map cannot learn of it. These rules give such pixels a least number of samples instead.

import { dot, fastMax, fastMin, minus, scaled } from "../../../math/kernel/vector";
import { Frame } from "../frame";
import { GuideSums } from "../guides/guide-sums";
import { Surroundings } from "./surroundings";

/**
 * A pixel on moving detail takes up to `DETAIL_SAMPLES` more samples, and one within four pixels of it up to
 * `NEAR_DETAIL_SAMPLES`. Both are multiplied by the plan's `detailFactor`.
 */
const DETAIL_SAMPLES: f32 = 15;
const NEAR_DETAIL_SAMPLES: f32 = 2;
/** A pixel takes those samples in full once the variance of albedo around it reaches this. */
const FULL_DETAIL: f32 = 0.004;

export function mayMove(pixel: GuideSums, frame: Frame): bool {
  return frame.plan.period > 1 && (frame.cameraMoves || pixel.showsMover);
}

/** Returns the fewest samples to add to the first ones of the pixel that `surroundings.describe` last saw. */
export function detailSamples(surroundings: Surroundings, frame: Frame): i32 {
  const near = DETAIL_SAMPLES * fastMin(surroundings.nearAlbedoVariance / FULL_DETAIL, 1);
  const far = NEAR_DETAIL_SAMPLES * fastMin(surroundings.farAlbedoVariance / FULL_DETAIL, 1);
  return <i32>(fastMax(near, far) * frame.plan.detailFactor);
}

export function fullDetailSamples(frame: Frame): i32 {
  return <i32>(DETAIL_SAMPLES * frame.plan.detailFactor);
}

/**
 * Whether a pixel's later samples changed its mean albedo, and so hit detail that its first samples missed. `count` is
 * all its samples, and `firstAlbedo` is the square root of the first samples' mean albedo.
 */
export function hasMissedDetail(pixel: GuideSums, count: i32, firstAlbedo: v128): bool {
  const change = minus(f32x4.sqrt(scaled(pixel.albedo, 1 / <f32>count)), firstAlbedo);
  return dot(change, change) > FULL_DETAIL;
}
