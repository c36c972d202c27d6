// The denoiser blends in neighbouring frames, and resampling them blurs a texture or a thin object that moves in the
// picture. The network that allots samples to pixels is trained to lower noise, and does not allow for that blur. So
// the functions here set a minimum number of added samples for such pixels.

import { dot, fastMax, fastMin, minus, scaled } from "../../../math/kernel/vector";
import { Frame } from "../frame";
import { GuideSums } from "../guides/guide-sums";
import { Surroundings } from "./surroundings";

/**
 * Where the picture moves, the minimum number of samples added to a pixel's first batch grows with the variance of
 * albedo around it. It reaches `DETAIL_SAMPLES` for variance right beside the pixel, and `NEAR_DETAIL_SAMPLES` for
 * variance within four pixels. Both are multiplied by the plan's `detailFactor`.
 */
const DETAIL_SAMPLES: f32 = 15;
const NEAR_DETAIL_SAMPLES: f32 = 2;
/**
 * `DETAIL_SAMPLES` and `NEAR_DETAIL_SAMPLES` apply in full once the variance of albedo reaches this, and in proportion
 * below it.
 */
const FULL_DETAIL: f32 = 0.004;

export function mayMove(pixel: GuideSums, frame: Frame): bool {
  return frame.plan.period > 1 && (frame.cameraMoves || pixel.showsMover);
}

/**
 * Returns the minimum number of samples to add to a moving pixel's first batch, from the variance of albedo around it.
 * The pixel is the one for which `surroundings.describe` was last called.
 */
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
