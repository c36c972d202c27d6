// This is Perlin's gradient noise, with a hash in place of his table. Each function takes four points at once, as one
// vector of their x, one of their y and one of their z.

import { clamp, minus, plus, scaled, splat, times, zero } from "../../../math/kernel/vector";

/** The gradients' components are signed 32-bit hashes. Multiplying by this brings the noise to about -1 to 1. */
const GRADIENT_SCALE: f32 = 1.3 / 2147483648.0;
const X_STEP = 0x1b873593;
const Y_STEP = 0x27d4eb2f;
const Z_STEP = 0x165667b1;
/** Each octave is this much finer than the last. It is not 2, so that their lattices do not line up. */
const LACUNARITY: f32 = 2.13;

/** Returns noise whose mean is 0, and whose features are about 1 apart. */
export function noise(x: v128, y: v128, z: v128, seed: i32): v128 {
  const cellX = f32x4.floor(x);
  const cellY = f32x4.floor(y);
  const cellZ = f32x4.floor(z);
  const dx = minus(x, cellX);
  const dy = minus(y, cellY);
  const dz = minus(z, cellZ);
  const corner = i32x4.add(
    i32x4.add(stepsOf(cellX, X_STEP), stepsOf(cellY, Y_STEP)),
    i32x4.add(stepsOf(cellZ, Z_STEP), i32x4.splat(seed * 0x61c88647)),
  );
  const easedX = eased(dx);
  const easedY = eased(dy);
  const near = inline.always(face(corner, dx, dy, dz, easedX, easedY));
  const far = inline.always(face(i32x4.add(corner, i32x4.splat(Z_STEP)), dx, dy, minus(dz, splat(1)), easedX, easedY));
  return scaled(blend(near, far, eased(dz)), GRADIENT_SCALE);
}

/**
 * Returns the share of a noise's amplitude to keep when a pixel covers `width` cells of the noise's lattice. It falls
 * from 1 at a quarter of a cell to 0 at three quarters, because noise finer than a pixel would shimmer.
 */
export function shareLeft(width: f32): f32 {
  return clamp(1.5 - 2 * width, 0, 1);
}

/**
 * Sums octaves of noise, each `gain` times as strong as the last. `width` is a pixel's width in the same units as the
 * points, and octaves finer than that are faded out.
 */
export function fractalNoise(x: v128, y: v128, z: v128, seed: i32, width: f32, octaves: i32, gain: f32): v128 {
  let sum = zero();
  let strength: f32 = 1;
  for (let octave = 0; octave < octaves && shareLeft(width) > 0; octave++) {
    // Each octave is turned, so that the lattice's axes do not show.
    const turnedX = plus(plus(scaled(y, 0.8), scaled(z, 0.6)), splat(0.37));
    const turnedY = plus(plus(scaled(x, -0.8), scaled(y, 0.36)), scaled(z, -0.48));
    const turnedZ = plus(plus(scaled(x, -0.6), scaled(y, -0.48)), plus(scaled(z, 0.64), splat(0.71)));
    sum = plus(sum, scaled(noise(turnedX, turnedY, turnedZ, seed + 101 * octave), strength * shareLeft(width)));
    x = scaled(turnedX, LACUNARITY);
    y = scaled(turnedY, LACUNARITY);
    z = scaled(turnedZ, LACUNARITY);
    width *= LACUNARITY;
    strength *= gain;
  }
  return sum;
}

function stepsOf(cell: v128, step: i32): v128 {
  return i32x4.mul(i32x4.trunc_sat_f32x4_s(cell), i32x4.splat(step));
}

function face(corner: v128, dx: v128, dy: v128, dz: v128, easedX: v128, easedY: v128): v128 {
  const above = i32x4.add(corner, i32x4.splat(Y_STEP));
  const lower = inline.always(edge(corner, dx, dy, dz, easedX));
  return blend(lower, inline.always(edge(above, dx, minus(dy, splat(1)), dz, easedX)), easedY);
}

function edge(corner: v128, dx: v128, dy: v128, dz: v128, easedX: v128): v128 {
  const right = i32x4.add(corner, i32x4.splat(X_STEP));
  return blend(
    inline.always(ramp(corner, dx, dy, dz)),
    inline.always(ramp(right, minus(dx, splat(1)), dy, dz)),
    easedX,
  );
}

/** Returns the dot product of a lattice corner's random gradient with the offset (dx, dy, dz) from that corner. */
function ramp(corner: v128, dx: v128, dy: v128, dz: v128): v128 {
  let hash = i32x4.mul(v128.xor(corner, i32x4.shr_u(corner, 15)), i32x4.splat(0x2c1b3c6d));
  hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 13)), i32x4.splat(0x297a2d39));
  const alongX = times(f32x4.convert_i32x4_s(hash), dx);
  const alongY = times(f32x4.convert_i32x4_s(i32x4.shl(hash, 8)), dy);
  return plus(plus(alongX, alongY), times(f32x4.convert_i32x4_s(i32x4.shl(hash, 16)), dz));
}

function eased(t: v128): v128 {
  return times(times(times(t, t), t), plus(times(t, minus(scaled(t, 6), splat(15))), splat(10)));
}

function blend(from: v128, to: v128, amount: v128): v128 {
  return plus(from, times(minus(to, from), amount));
}
