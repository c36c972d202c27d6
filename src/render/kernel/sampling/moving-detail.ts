// Resampling softens a texture or a wire that moves in the picture. That is no noise, so the sampling map cannot learn of it,
// and these rules give such pixels their least samples.

import { dot, fastMax, fastMin, minus, scaled } from "../../../math/kernel/vector";
import { Frame } from "../frame";
import { GuideSums } from "../guides/guide-sums";
import { Surroundings } from "./surroundings";

/** Such a pixel takes this many samples times the plan's `detailFactor`, and those near it the second number. */
const DETAIL_SAMPLES: f32 = 15;
const NEAR_DETAIL_SAMPLES: f32 = 2;
/** They are all taken at this variance of albedo. */
const FULL_DETAIL: f32 = 0.004;

export function mayMove(pixel: GuideSums, frame: Frame): bool {
  return frame.plan.period > 1 && (frame.cameraMoves || pixel.showsMover);
}

/** Returns the least extra samples of the pixel that was last described. */
export function detailSamples(surroundings: Surroundings, frame: Frame): i32 {
  const near = DETAIL_SAMPLES * fastMin(surroundings.nearAlbedoVariance / FULL_DETAIL, 1);
  const far = NEAR_DETAIL_SAMPLES * fastMin(surroundings.farAlbedoVariance / FULL_DETAIL, 1);
  return <i32>(fastMax(near, far) * frame.plan.detailFactor);
}

export function fullDetailSamples(frame: Frame): i32 {
  return <i32>(DETAIL_SAMPLES * frame.plan.detailFactor);
}

/** Whether all `count` of a pixel's samples show what its first ones missed. `firstAlbedo` is the root of their mean. */
export function hasMissedDetail(pixel: GuideSums, count: i32, firstAlbedo: v128): bool {
  const change = minus(f32x4.sqrt(scaled(pixel.albedo, 1 / <f32>count)), firstAlbedo);
  return dot(change, change) > FULL_DETAIL;
}
