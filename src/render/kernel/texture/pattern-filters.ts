// These functions average a pattern's features over a pixel's footprint. A vector holds one quantity at three points:
// the hit in lane 0, and one step along each edge of the footprint in lanes 1 and 2.

import {
  allX,
  along,
  clamp,
  fastMax,
  maxLanes,
  minLanes,
  minus,
  mix,
  plus,
  scaled,
  splat,
  times,
  yOf,
  zero,
  zOf,
} from "../../../math/kernel/vector";

/**
 * The box filter is at least this many periods of a wave wide, since rounding could make a narrower one's ends equal.
 */
const MIN_WIDTH: f32 = 1e-4;

/**
 * Returns how much a quantity changes across the pixel's footprint, which is the width of the box filter to blur it by.
 */
export function widthOf(values: v128): f32 {
  const squares = squaredChanges(values);
  return Mathf.sqrt(yOf(squares) + zOf(squares));
}

/** Returns the length of the footprint's longer edge. */
export function sizeOfFootprint(x: v128, y: v128, z: v128): f32 {
  const squares = plus(plus(squaredChanges(x), squaredChanges(y)), squaredChanges(z));
  return Mathf.sqrt(fastMax(yOf(squares), zOf(squares)));
}

export function toFraction(values: v128): v128 {
  return minLanes(maxLanes(values, zero()), splat(1));
}

/** Averages over `width` a wave that is 1 for the first `share` of each unit, and 0 for the rest. */
export function pulses(phase: v128, share: f32, width: f32): v128 {
  const box = clamp(width, MIN_WIDTH, 1);
  const from = along(fractionOf(phase), splat(box), -0.5);
  const sum = minus(pulsesUpTo(plus(from, splat(box)), share), pulsesUpTo(from, share));
  return towardsMean(scaled(sum, 1 / box), share, width);
}

/** Averages over `width` a wave that rises as a cube from 0 to 1 through each unit, and then drops. */
export function sawteeth(phase: v128, width: f32): v128 {
  const box = clamp(width, MIN_WIDTH, 1);
  const from = along(fractionOf(phase), splat(box), -0.5);
  return towardsMean(scaled(minus(sawteethUpTo(plus(from, splat(box))), sawteethUpTo(from)), 1 / box), 0.25, width);
}

export function fractionOf(values: v128): v128 {
  return minus(values, f32x4.floor(values));
}

/** Fades a wave to its `mean` as the filter's `width` nears one period. A box filter alone would leave moiré. */
export function towardsMean(values: v128, mean: f32, width: f32): v128 {
  return mix(values, splat(mean), clamp(2 * width - 0.5, 0, 1));
}

function pulsesUpTo(phase: v128, share: f32): v128 {
  return along(minLanes(fractionOf(phase), splat(share)), f32x4.floor(phase), share);
}

function sawteethUpTo(phase: v128): v128 {
  const square = times(fractionOf(phase), fractionOf(phase));
  return scaled(plus(f32x4.floor(phase), times(square, square)), 0.25);
}

function squaredChanges(values: v128): v128 {
  const changes = minus(values, allX(values));
  return times(changes, changes);
}
