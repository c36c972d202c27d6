// These functions turn uniform random numbers into points and directions.

import {
  absolute,
  along,
  cross,
  fastMax,
  fastMin,
  minus,
  plus,
  scaled,
  splat,
  times,
  vector,
  xOf,
  yOf,
  zOf,
} from "../../math/kernel/vector";

export const ALMOST_ONE: f32 = 0.99999994;

/** Rescales a random number that fell in [start, start + probability) to [0, 1), so that it can be used again. */
export function remapSample(random: f32, start: f32, probability: f32): f32 {
  return fastMin((random - start) / probability, ALMOST_ONE);
}

/** Returns the cosine (in lane x) and sine (in lane y) of the angle 2π × `turn`, with an error of about 4e-6. */
export function onCircle(turn: f32): v128 {
  const shifted = minus(splat(turn), f32x4(0, 0.25, 0, 0.25));
  // cos 2πt = sin 2π(¼ - |t|) for t within half a turn of zero.
  const t = minus(splat(0.25), absolute(minus(shifted, f32x4.nearest(shifted))));
  const t2 = times(t, t);
  const series = plus(times(plus(times(t2, splat(-70.9934)), splat(81.34075)), t2), splat(-41.337142));
  return times(plus(times(series, t2), splat(6.283164)), t);
}

/** Returns a uniformly distributed point of the unit disc, in lanes x and y. */
export function sampleUniformDisk(u: f32, v: f32): v128 {
  return scaled(onCircle(v), Mathf.sqrt(u));
}

/**
 * Returns a unit vector at right angles to a unit `axis` (Duff et al., "Building an Orthonormal Basis, Revisited",
 * 2017).
 */
export function perpendicularTo(axis: v128): v128 {
  const sign = copysign<f32>(1, zOf(axis));
  const tilted = plus(axis, vector(0, 0, sign));
  return along(f32x4(1, 0, 0, 0), tilted, -xOf(axis) / (1 + abs(zOf(axis))));
}

/** Returns the unit vector whose angle to `axis` has this cosine and sine, and whose azimuth is 2π × `turn`. */
export function around(axis: v128, cosine: f32, sine: f32, turn: f32): v128 {
  const circle = scaled(onCircle(turn), sine);
  const tangent = perpendicularTo(axis);
  return along(along(scaled(axis, cosine), tangent, xOf(circle)), cross(axis, tangent), yOf(circle));
}

/**
 * Samples a direction evenly over a cone. `height` is 1 - cos of its half-angle, which stays precise when it is narrow.
 */
export function sampleUniformCone(axis: v128, height: f32, u: f32, v: f32): v128 {
  const drop = u * height;
  return around(axis, 1 - drop, Mathf.sqrt(drop * (2 - drop)), v);
}

export function coneHeight(sineSquared: f32): f32 {
  return sineSquared / (1 + Mathf.sqrt(fastMax(1 - sineSquared, 0)));
}

export function smoothStep(from: f32, to: f32, value: f32): f32 {
  const t = fastMin(fastMax(0, (value - from) / (to - from)), 1);
  return t * t * (3 - 2 * t);
}

/**
 * Returns the power heuristic's weight for the technique with pdf `own` (Veach and Guibas, 1995). `own` may be
 * infinite.
 */
export function powerHeuristic(own: f32, other: f32): f32 {
  const ratio = other / own;
  return 1 / (1 + ratio * ratio);
}
