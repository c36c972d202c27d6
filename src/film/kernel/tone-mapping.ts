// Tone mapping: from premultiplied linear light to sRGB from 0 to 1, with straight alpha.

import { Arena, create } from "../../base/kernel/arena";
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
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../math/kernel/vector";
import { Plane } from "./plane";
import { StepList } from "./steps";

const F0: f32 = 0.04;
const SHOULDER: f32 = 0.76;
const DESATURATION: f32 = 0.15;

@unmanaged
class ToneMapping {
  linear: Plane<v128>;
  display: Plane<v128>;
  isNeutral: bool;
}

/** The two planes may be one. */
export function addToneMapping(
  arena: Arena,
  steps: StepList,
  linear: Plane<v128>,
  display: Plane<v128>,
  isNeutral: bool,
): void {
  const job = create<ToneMapping>(arena);
  job.linear = linear;
  job.display = display;
  job.isNeutral = isNeutral;
  steps.add<ToneMapping>(arena, toneMapRow, job, 0, linear.height);
}

function toneMapRow(job: ToneMapping, y: i32): void {
  const linear = job.linear.row(y);
  const display = job.display.row(y);
  for (let x = 0; x < job.linear.width; x++) {
    const light = linear.get(x);
    const alpha = wOf(light);
    const straight = alpha > 0 ? maxLanes(zero(), scaled(light, 1 / alpha)) : zero();
    const color = minLanes(job.isNeutral ? toneMapNeutral(straight) : straight, splat(1));
    display.set(x, f32x4(encodeSrgb(xOf(color)), encodeSrgb(yOf(color)), encodeSrgb(zOf(color)), alpha));
  }
}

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
