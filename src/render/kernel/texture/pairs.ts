// A pair is two 2D vectors in one v128: (x1, y1, x2, y2). A footprint, the parallelogram that a pixel covers on a
// texture, is stored as its two edge vectors. A rectangle is stored as (min x, min y, max x, max y).

import {
  absolute,
  maxLanes,
  minLanes,
  minus,
  plus,
  splat,
  vector,
  withW,
  wOf,
  xOf,
  yOf,
  zOf,
} from "../../../math/kernel/vector";

/** Returns a pair that holds the same point twice. */
export function pair(x: f32, y: f32): v128 {
  return withW(vector(x, y, x), y);
}

export function firstOf(points: v128): v128 {
  return v128.shuffle<f32>(points, points, 0, 1, 0, 1);
}

export function secondOf(points: v128): v128 {
  return v128.shuffle<f32>(points, points, 2, 3, 2, 3);
}

export function swapped(points: v128): v128 {
  return v128.shuffle<f32>(points, points, 2, 3, 0, 1);
}

export function bothX(points: v128): v128 {
  return v128.shuffle<f32>(points, points, 0, 0, 2, 2);
}

export function bothY(points: v128): v128 {
  return v128.shuffle<f32>(points, points, 1, 1, 3, 3);
}

/** Returns the width and height of a footprint's bounding rectangle. */
export function extentOf(footprint: v128): v128 {
  const lengths = absolute(footprint);
  return plus(lengths, swapped(lengths));
}

/** Returns the footprint's area, which is positive if its second edge turns from the first toward +y. */
export function turnOf(footprint: v128): f32 {
  return xOf(footprint) * wOf(footprint) - yOf(footprint) * zOf(footprint);
}

export function rectangleAround(center: v128, reach: v128): v128 {
  return v128.shuffle<f32>(minus(center, reach), plus(center, reach), 0, 1, 6, 7);
}

/** Clamps each lane between -limit and limit. NaN becomes -limit. */
export function within(values: v128, limit: v128): v128 {
  return minLanes(limit, maxLanes(f32x4.neg(limit), values));
}

/** Returns each lane's signed distance from the nearest even number. */
export function fromNearestEven(values: v128): v128 {
  const halves = f32x4.nearest(f32x4.mul(values, splat(0.5)));
  return minus(values, plus(halves, halves));
}
