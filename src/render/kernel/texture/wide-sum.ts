// This file sums four channels in double precision. A texture's mean is a small difference of sums that reach 2^40, far
// past an f32.

function lowWholes(wholes: v128): v128 {
  return f64x2.convert_low_i32x4_s(wholes);
}

function highHalf(lanes: v128): v128 {
  return v128.shuffle<f64>(lanes, lanes, 1, 1);
}

@unmanaged
export class WideColor {
  redGreen: v128 = f64x2.splat(0);
  blueAlpha: v128 = f64x2.splat(0);
}

// A WebAssembly function here returns at most one vector, so the running sum is kept in these per-thread globals.
let redGreen = f64x2(0, 0);
let blueAlpha = f64x2(0, 0);

export function clearSum(): void {
  redGreen = f64x2.splat(0);
  blueAlpha = f64x2.splat(0);
}

function addHalves(low: v128, high: v128, weight: f64): void {
  redGreen = f64x2.add(redGreen, f64x2.mul(low, f64x2.splat(weight)));
  blueAlpha = f64x2.add(blueAlpha, f64x2.mul(high, f64x2.splat(weight)));
}

export function addWide(color: WideColor, weight: f64): void {
  addHalves(color.redGreen, color.blueAlpha, weight);
}

export function addWholes(wholes: v128, weight: f64): void {
  addHalves(lowWholes(wholes), lowWholes(highHalf(wholes)), weight);
}

export function addFloats(floats: v128, weight: f64): void {
  addHalves(f64x2.promote_low_f32x4(floats), f64x2.promote_low_f32x4(highHalf(floats)), weight);
}

export function saveSum(into: WideColor): void {
  into.redGreen = redGreen;
  into.blueAlpha = blueAlpha;
}

export function narrowSum(): v128 {
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(redGreen), f32x4.demote_f64x2_zero(blueAlpha), 0, 2);
}
