// These functions work on the four lanes of a SIMD vector. The denoiser, adaptive sampling and the Gaussian pixel
// filter share them.

import { absolute, along, maxLanes, minLanes, over, plus, scaled, splat, sumOf, times } from "../../math/kernel/vector";
import { TONE_FLOOR } from "./guides";

/**
 * This is 1.5 × 2²³. Adding it to a float leaves the nearest integer in the sum's low bits, which is much faster than a
 * conversion instruction.
 */
const ROUNDER: f32 = 12582912;

export function rounded(values: v128): v128 {
  return i32x4.sub(plus(values, splat(ROUNDER)), splat(ROUNDER));
}

/** Compresses light smoothly, so that it stays under 4. */
export function compress(light: v128): v128 {
  return over(light, plus(splat(1), scaled(light, 0.25)));
}

export function toneOfCompressed(compressed: v128): v128 {
  return f32x4.sqrt(plus(compressed, splat(TONE_FLOOR)));
}

/** Returns about the square root of light, as a display would show it, but without clipping at white. */
export function tone(light: v128): v128 {
  return toneOfCompressed(compress(light));
}

/** Maps a value that is not negative into the range from 0 to 1. The result is 0.5 when `value` equals `half`. */
export function softLimit(value: f32, half: f32): f32 {
  return value / (value + half);
}

/** Returns the sum of the absolute values of the first three lanes. */
export function sumOfSizes(values: v128): f32 {
  return sumOf(absolute(values));
}

/** Returns a vector whose lanes are the sums of the four lanes of `a`, of `b`, of `c` and of `d`. */
export function sumsOf(a: v128, b: v128, c: v128, d: v128): v128 {
  const first = plus(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const second = plus(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
  return plus(v128.shuffle<f64>(first, second, 0, 2), v128.shuffle<f64>(first, second, 1, 3));
}

/** Returns e raised to each lane of `powers`, to about four digits. Each lane is first clamped to [-30, `most`]. */
export function exponential(powers: v128, most: f32): v128 {
  const octaves = scaled(minLanes(maxLanes(splat(-30), powers), splat(most)), Mathf.LOG2E);
  const whole = plus(octaves, splat(ROUNDER));
  const part = f32x4.sub(octaves, f32x4.sub(whole, splat(ROUNDER)));
  const series = plus(
    splat(1),
    times(part, plus(splat(0.69328), times(part, plus(splat(0.24221), scaled(part, 0.05501))))),
  );
  return i32x4.add(series, i32x4.shl(whole, 23));
}

/** Values under this count as about this in `logarithm`, since a display cannot show them. */
const LEAST_LOGGED: f32 = 0.0002;

/** Returns (log2(value) + 6) / 4 in each lane, to about three digits. No lane may be negative. */
export function logarithm(values: v128): v128 {
  const bits = plus(values, splat(LEAST_LOGGED));
  // A float's bits, read as an integer, give its logarithm with straight lines between the powers of two.
  const rough = along(splat(-30.25), f32x4.convert_i32x4_s(bits), 1 / <f32>(1 << 25));
  const part = scaled(f32x4.convert_i32x4_s(v128.and(bits, i32x4.splat((1 << 23) - 1))), 1 / <f32>(1 << 23));
  const bend = along(splat(0.10522), part, -0.0391);
  return plus(rough, times(times(part, f32x4.sub(splat(1), part)), bend));
}

export function sigmoid(values: v128): v128 {
  const odds = exponential(values, 30);
  return over(odds, plus(odds, splat(1)));
}
