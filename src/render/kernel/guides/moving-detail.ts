// Resampling softens a texture or a wire that moves in the picture. That is no noise, so the sampling map cannot learn of it,
// and these rules give such pixels their least samples.

import { dot, fastMax, fastMin, minus, scaled } from "../../../math/kernel/vector";
import { Frame } from "../frame";
import { GuideSums } from "./guide-sums";
import { Surroundings } from "./surroundings";

/** For each of `samples` past `QUICK_SAMPLES`, such a pixel takes this many more, and those near it the second number. */
const DETAIL_SAMPLES: f32 = 15;
const NEAR_DETAIL_SAMPLES: f32 = 2;
const QUICK_SAMPLES = 2;
/** Of those, where each sample is weighed into the pixels around it too. */
const FILTERED_DETAIL_SHARE: f32 = 0.5;
/** The variance of albedo at which they are all taken. */
const FULL_DETAIL: f32 = 0.004;

export function pans(frame: Frame): bool {
  return frame.period > 1 && frame.cameraMoves;
}

/** Whether all of the picture is resampled, and its textures have the samples to do with less of the denoiser. */
export function keepsTexture(frame: Frame): bool {
  return pans(frame) && frame.samples > QUICK_SAMPLES;
}

export function mayMove(pixel: GuideSums, frame: Frame): bool {
  return frame.period > 1 && (frame.cameraMoves || pixel.showsMover);
}

/** For the pixel that was last described. */
export function detailSamples(surroundings: Surroundings, frame: Frame): i32 {
  const near = DETAIL_SAMPLES * fastMin(surroundings.nearAlbedoVariance / FULL_DETAIL, 1);
  const far = NEAR_DETAIL_SAMPLES * fastMin(surroundings.farAlbedoVariance / FULL_DETAIL, 1);
  return <i32>(fastMax(near, far) * detailFactor(frame));
}

export function fullDetailSamples(frame: Frame): i32 {
  return <i32>(DETAIL_SAMPLES * detailFactor(frame));
}

/** Whether all `count` of a pixel's samples show what its first ones missed. `firstAlbedo` is the root of their mean. */
export function hasMissedDetail(pixel: GuideSums, count: i32, firstAlbedo: v128): bool {
  const change = minus(f32x4.sqrt(scaled(pixel.albedo, 1 / <f32>count)), firstAlbedo);
  return dot(change, change) > FULL_DETAIL;
}

function detailFactor(frame: Frame): f32 {
  return <f32>max(frame.samples - QUICK_SAMPLES, 0) * (frame.usesFilmTiles() ? FILTERED_DETAIL_SHARE : 1);
}
