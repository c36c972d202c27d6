// Tone mapping goes from premultiplied linear light to sRGB from 0 to 1, with straight alpha.

import { Arena, create } from "../../base/kernel/arena";
import { exists } from "../../base/kernel/arrays";
import {
  axesOf,
  maxComponent,
  maxLanes,
  minComponent,
  minLanes,
  minus,
  mix,
  scaled,
  splat,
  square,
  vector,
  withW,
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../math/kernel/vector";
import { toneMapAgx } from "./agx";
import { Plane } from "./plane";
import { StepList } from "./steps";

// A tone curve's number is its index among the values of the script's `tonemap` setting: neutral, agx, none.
const NEUTRAL = 0;
const AGX = 1;

const F0: f32 = 0.04;
const SHOULDER: f32 = 0.76;
const DESATURATION: f32 = 0.15;

@unmanaged
class ToneMapping {
  linear: Plane<v128>;
  display: Plane<v128>;
  /** This is the share of each pixel, in 255ths, that skips the tone curve. The plane may be absent. */
  exactShare: Plane<u8>;
  curve: i32;
}

/** Adds the step that tone-maps `linear` into `display`. The two may be the same plane. */
export function addToneMapping(
  arena: Arena,
  steps: StepList,
  linear: Plane<v128>,
  display: Plane<v128>,
  exactShare: Plane<u8>,
  curve: i32,
): void {
  const job = create<ToneMapping>(arena);
  job.linear = linear;
  job.display = display;
  job.exactShare = exactShare;
  job.curve = curve;
  steps.add<ToneMapping>(arena, toneMapRow, job, 0, linear.height);
}

function toneMapRow(job: ToneMapping, y: i32): void {
  const linear = job.linear.row(y);
  const display = job.display.row(y);
  // `last` is the previous pixel's colour, and `encoded` is that colour in sRGB. `encoded` is reused while the colour
  // stays the same, because `pow` is slow and much of a picture may be one colour.
  let last = zero();
  let encoded = zero();
  for (let x = 0; x < job.linear.width; x++) {
    const light = linear.get(x);
    const alpha = wOf(light);
    const straight = alpha > 0 ? maxLanes(zero(), scaled(light, 1 / alpha)) : zero();
    const exact: f32 = exists(job.exactShare) && alpha > 0 ? <f32>job.exactShare.row(y).get(x) / (255 * alpha) : 0;
    let color = minLanes(straight, splat(1));
    if (exact < 1 && job.curve <= AGX) {
      const mapped = job.curve === NEUTRAL ? toneMapNeutral(straight) : maxLanes(zero(), toneMapAgx(straight));
      color = mix(minLanes(mapped, splat(1)), color, exact);
    }
    if (axesOf(f32x4.ne(color, last)) !== 0) {
      encoded = vector(encodeSrgb(xOf(color)), encodeSrgb(yOf(color)), encodeSrgb(zOf(color)));
    }
    last = color;
    display.set(x, withW(encoded, alpha));
  }
}

/** Applies the Khronos PBR Neutral curve: an evenly lit material shows its own colour, and highlights go to white. */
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
