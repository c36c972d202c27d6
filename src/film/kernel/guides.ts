// Guides are the values besides colour that the denoiser reads at each pixel, such as albedo and normal. This file
// packs them, and motion vectors, as a film stores them. train/films.py reads the same layout, and the files that
// `keyray bake` writes for relighting store it, in version 2 of their format.

import { maxLanes, minLanes, scaled, splat, wOf } from "../../math/kernel/vector";

/**
 * A pixel's guides are eight 16-bit numbers: the albedo's red, green and blue, 1 / √(the pixel's count of samples), the
 * normal's components along the camera's right and up axes, depth, and the standard error. They are in fixed point,
 * where this value stands for 1.
 */
export const GUIDE_ONE: f32 = 16384;
/** Albedo, normal and depth are clamped to ± this, which leaves room in 16 bits for a bicubic filter's overshoot. */
const MAX_GUIDE: f32 = 1.25;
/**
 * A pixel's motion is four 16-bit numbers. Two say how many pixels to the right and down its surface lies in the
 * previous frame, and two say the same for the next frame. Each has this many bits of fraction.
 */
export const MOTION_BITS = 5;
export const MOTION_ONE: f32 = <f32>(1 << MOTION_BITS);
/** The denoiser sees transparent pixels laid over this grey, so that edges and shadows in alpha show up as colour. */
export const MATTE_GREY: f32 = 0.4;
/**
 * The denoiser compares the square roots of light. This is added to the light first, because the square root is so
 * steep near 0 that it would magnify noise in nearly black pixels.
 */
export const TONE_FLOOR: f32 = 0.002;
/** This is added to a standard error that something is divided by. It is about an eighth of a display's level. */
export const LEAST_ERROR: f32 = 0.0005;

export function packGuides(albedo: v128, geometry: v128): v128 {
  return i16x8.narrow_i32x4_s(toFixed(albedo), toFixed(geometry));
}

export function albedoOf(guides: v128): v128 {
  return scaled(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(guides)), 1 / GUIDE_ONE);
}

/**
 * Unpacks the second half of a pixel's guides. The result's four lanes are the normal's components along the camera's
 * right and up axes, the depth, and the standard error.
 */
export function geometryOf(guides: v128): v128 {
  return scaled(f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(guides)), 1 / GUIDE_ONE);
}

/** Returns 1 / √(the pixel's number of samples), which `albedoOf` leaves in the fourth lane. */
export function inverseRootCountOf(albedo: v128): f32 {
  return wOf(albedo);
}

/** Reads a pixel's standard error from what `geometryOf` gives, or from a mean of several such vectors. */
export function standardErrorOf(geometry: v128): f32 {
  return wOf(geometry);
}

export function packMotion(pixels: v128): u64 {
  const steps = i32x4.trunc_sat_f32x4_s(f32x4.nearest(scaled(pixels, MOTION_ONE)));
  return i64x2.extract_lane(i16x8.narrow_i32x4_s(steps, steps), 0);
}

function toFixed(values: v128): v128 {
  const held = minLanes(splat(MAX_GUIDE), maxLanes(splat(-MAX_GUIDE), values));
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(scaled(held, GUIDE_ONE)));
}
