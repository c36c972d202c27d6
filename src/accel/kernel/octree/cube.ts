// A cube is a cell of an octree in one vector: the first three lanes hold its centre, and the fourth holds half its
// side. Sides are powers of two, so a float holds each wall's position exactly. A child's octant is a number with a bit
// set for each axis on which the child is its parent's upper half.

import {
  absolute,
  allW,
  axesOf,
  maxLanes,
  minus,
  over,
  plus,
  scaled,
  splat,
  withW,
  wOf,
} from "../../../math/kernel/vector";

const MIN_DIRECTION: f32 = 1e-24;

export function halfSideOf(cube: v128): f32 {
  return wOf(cube);
}

export function lowerCorner(cube: v128): v128 {
  return minus(cube, allW(cube));
}

export function upperCorner(cube: v128): v128 {
  return plus(cube, allW(cube));
}

/** Returns the octant that a point lies in. A point on a middle wall belongs to the upper half. */
export function octantOf(cube: v128, point: v128): i32 {
  return axesOf(f32x4.ge(point, cube));
}

/** Returns a mask with all ones in the lanes of the axes whose bits are set. */
export function maskOf(axes: i32): v128 {
  return i32x4.ne(v128.and(i32x4.splat(axes), i32x4(1, 2, 4, 0)), i32x4.splat(0));
}

export function childCube(cube: v128, octant: i32): v128 {
  const quarter = scaled(allW(cube), 0.5);
  return withW(v128.bitselect(plus(cube, quarter), minus(cube, quarter), maskOf(octant)), wOf(quarter));
}

/**
 * Returns 1 ÷ direction, kept finite so that a ray in the plane of a cell's face gives no NaN. A zero keeps its sign.
 */
export function inverseOf(direction: v128): v128 {
  const size = absolute(direction);
  return over(splat(1), v128.or(maxLanes(size, splat(MIN_DIRECTION)), v128.xor(size, direction)));
}
