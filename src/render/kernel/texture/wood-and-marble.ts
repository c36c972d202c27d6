// The numbers in these two patterns were chosen by eye, for things that are about a unit in size.

import {
  absolute,
  along,
  fastMax,
  fastMin,
  maxLanes,
  minus,
  plus,
  scaled,
  splat,
  square,
  times,
  zero,
} from "../../../math/kernel/vector";
import { fractalNoise, noise, shareLeft } from "./noise";
import { fractionOf, sawteeth, sizeOfFootprint, toFraction, towardsMean, widthOf } from "./pattern-filters";

const RINGS_PER_UNIT: f32 = 32;

/**
 * Returns the wood pattern's value, from 0 to 1. The growth rings are cylinders about an axis that is slightly tilted
 * from X and misses the origin, so that a flat face cuts them in arches.
 */
export function wood(x: v128, y: v128, z: v128, seed: i32): v128 {
  const up = along(plus(y, splat(0.63)), x, 0.075);
  const across = along(plus(z, splat(0.13)), x, 0.02);
  let radius = f32x4.sqrt(plus(times(up, up), times(across, across)));
  radius = along(radius, streaks(x, y, z, 0.55, 1.9, seed), 0.085);
  radius = along(radius, streaks(x, y, z, 2.2, 9, seed + 1), 0.011);
  const fibres = streaks(x, y, z, 2.5, 70, seed + 2);
  // This noise makes some growth rings wider than others, and some darker.
  const years = streaks(zero(), radius, splat(0.4), 0, 7, seed + 3);
  const phase = along(along(scaled(radius, RINGS_PER_UNIT), years, 1.1), fibres, 0.13);
  const rings = sawteeth(phase, fastMax(fastMax(widthOf(phase), RINGS_PER_UNIT * widthOf(radius)), 0.1));
  const pores = streaks(x, y, z, 14, 260, seed + 4);
  let value = along(splat(0.24), times(rings, along(splat(0.62), pores, 0.5)), 1);
  value = along(value, streaks(x, y, z, 0.35, 4.5, seed + 5), 0.24);
  return toFraction(along(along(along(value, years, 0.13), fibres, 0.17), pores, 0.13));
}

/** Returns noise with one frequency along X and another across it. */
function streaks(x: v128, y: v128, z: v128, lengthwise: f32, crosswise: f32, seed: i32): v128 {
  const u = scaled(x, lengthwise);
  // The lattice is turned about X, so that no flat face lies along it.
  const v = scaled(along(scaled(y, 0.8), z, 0.6), crosswise);
  const w = scaled(along(scaled(z, 0.8), y, -0.6), crosswise);
  const share = shareLeft(sizeOfFootprint(u, v, w));
  return share > 0 ? scaled(noise(u, v, w, seed), share) : zero();
}

/**
 * Returns the marble pattern's value, from 0 to 1. It adds broad veins and thin veins to a background of soft noise.
 * Each kind of vein is a stack of parallel planes, which noise distorts and varies in strength.
 */
export function marble(x: v128, y: v128, z: v128, seed: i32): v128 {
  // `bed` is the distance along a slanted axis. (u, v, w) is the point scaled up along that axis, so that noise read
  // there is elongated parallel to the broad veins.
  const bed = along(along(scaled(x, 0.6), y, 0.72), z, 0.35);
  const u = along(x, bed, 0.9);
  const v = along(y, bed, 1.08);
  const w = along(z, bed, 0.52);
  const width = sizeOfFootprint(u, v, w);
  const warp = turbulence(u, v, w, 0.9, seed, width, 7, 0.47);
  const clouds = turbulence(u, v, w, 2.2, seed + 1, width, 6, 0.62);
  const drift = turbulence(x, y, z, 1.7, seed + 2, sizeOfFootprint(x, y, z), 3, 0.4);
  const broad = along(along(along(splat(0.1), bed, 2.3), warp, 0.75), drift, 0.3);
  const fine = along(along(along(along(along(scaled(x, 0.4), y, 3.6), z, 2.9), drift, -0.9), warp, 0.9), clouds, 0.14);
  const broadWidth = fastMax(widthOf(broad), width);
  const haze = times(veins(broad, 0.42, broadWidth), toFraction(along(splat(0.42), clouds, 0.62)));
  const core = along(scaled(haze, 0.8), veins(broad, 0.06, broadWidth), 0.5);
  const hairlines = veins(fine, 0.07, fastMax(widthOf(fine), 2 * width));
  let value = times(core, toFraction(along(splat(0.75), drift, 1.2)));
  value = along(value, times(hairlines, toFraction(along(splat(0.42), warp, -1.1))), 0.5);
  return toFraction(along(plus(value, splat(0.07)), clouds, 0.12));
}

function turbulence(x: v128, y: v128, z: v128, frequency: f32, seed: i32, width: f32, octaves: i32, gain: f32): v128 {
  return fractalNoise(
    scaled(x, frequency),
    scaled(y, frequency),
    scaled(z, frequency),
    seed,
    width * frequency,
    octaves,
    gain,
  );
}

/**
 * Returns a peak at each integer value of `phase`, which falls to 0 at a distance of `reach`. The peak is widened and
 * lowered, keeping its area, to blur it over a pixel that spans `width` units of phase.
 */
function veins(phase: v128, reach: f32, width: f32): v128 {
  const blurred = fastMin(Mathf.sqrt(square(reach) + square(width)), 0.5);
  const distance = absolute(minus(fractionOf(plus(phase, splat(0.5))), splat(0.5)));
  const ridge = maxLanes(along(splat(1), distance, -1 / blurred), zero());
  return towardsMean(scaled(times(ridge, ridge), reach / blurred), (2 * reach) / 3, width);
}
