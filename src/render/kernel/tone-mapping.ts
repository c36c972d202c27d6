// Exposure and tone mapping: from linear light to the bytes of a picture.

import { exists } from "../../base/kernel/arrays";
import {
  maxComponent,
  maxLanes,
  minComponent,
  minLanes,
  minus,
  mix,
  scaled,
  splat,
  square,
  withW,
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../math/kernel/vector";
import { Frame } from "./frame";

/** Stores a pixel's mean, which is premultiplied and has its coverage in the fourth lane. */
export function toneMapPixel(frame: Frame, index: i32, mean: v128): void {
  const alpha = wOf(mean);
  const exposed = scaled(mean, frame.gain);
  if (exists(frame.linear)) frame.linear.set(index, withW(exposed, alpha));
  const straight = alpha > 0 ? maxLanes(zero(), scaled(exposed, 1 / alpha)) : zero();
  const color = minLanes(frame.isNeutral ? toneMapNeutral(straight) : straight, splat(1));
  const encoded = f32x4(encodeSrgb(xOf(color)), encodeSrgb(yOf(color)), encodeSrgb(zOf(color)), alpha);
  const levels = i32x4.trunc_sat_f32x4_s(f32x4.nearest(scaled(encoded, 255)));
  const halves = i16x8.narrow_i32x4_u(levels, levels);
  frame.pixels.set(index, i32x4.extract_lane(i8x16.narrow_i16x8_u(halves, halves), 0));
}

const F0: f32 = 0.04;
const SHOULDER: f32 = 0.76;
const DESATURATION: f32 = 0.15;

/** Khronos PBR Neutral: an evenly lit material shows its own colour, and highlights roll off to white. */
function toneMapNeutral(color: v128): v128 {
  const darkest = minComponent(color);
  color = minus(color, splat(darkest < 2 * F0 ? darkest - square(darkest) / (4 * F0) : F0));
  const peak = maxComponent(color);
  if (peak < SHOULDER) return color;
  const newPeak: f32 = 1 - square(1 - SHOULDER) / (peak + 1 - 2 * SHOULDER);
  return mix(splat(newPeak), scaled(color, newPeak / peak), 1 / (DESATURATION * (peak - newPeak) + 1));
}

function encodeSrgb(linear: f32): f32 {
  return linear <= 0.0031308 ? 12.92 * linear : 1.055 * Mathf.pow(linear, 1 / 2.4) - 0.055;
}
