// A moving point is one vector: its x and y in pixels at the start of a linear motion, and then at the end. A box is
// the vector (left, top, -right, -bottom). With those signs, a lane-wise minimum gives the box around two boxes, and
// one vector comparison tests whether they overlap.
import { maxLanes, minLanes, minus, negated, splat, xOf } from "../../math/kernel/vector";

export function startOf(point: v128): v128 {
  return v128.shuffle<f32>(point, point, 0, 1, 0, 1);
}

export function endOf(point: v128): v128 {
  return v128.shuffle<f32>(point, point, 2, 3, 2, 3);
}

/** Returns the first two lanes of `first`, and then the first two of `second`. */
export function pairOf(first: v128, second: v128): v128 {
  return v128.shuffle<f32>(first, second, 0, 1, 4, 5);
}

export function emptyBox(): v128 {
  return splat(f32.MAX_VALUE);
}

export function boxOf(left: f32, top: f32, right: f32, bottom: f32): v128 {
  return f32x4(left, top, -right, -bottom);
}

/** Returns the box around the whole of a moving point's path. */
export function boxAround(point: v128): v128 {
  return pairOf(minLanes(point, endOf(point)), negated(maxLanes(point, endOf(point))));
}

export function overlaps(a: v128, b: v128): bool {
  return i32x4.all_true(f32x4.lt(a, negated(v128.shuffle<f32>(b, b, 2, 3, 0, 1))));
}

/** Returns Cohen and Sutherland's outcode: a bit for each side of the box that a moving point stays beyond. */
export function outcodeOf(point: v128, box: v128): i32 {
  const before = i32x4.bitmask(f32x4.le(point, startOf(box)));
  const beyond = i32x4.bitmask(f32x4.ge(point, negated(endOf(box))));
  const sides = before | (beyond << 4);
  return sides & (sides >> 2) & 0x33;
}

/** Returns how many pixels a moving point travels, along the axis on which it travels farthest. */
export function travelOf(point: v128): f32 {
  const step = f32x4.abs(minus(endOf(point), point));
  return xOf(maxLanes(step, v128.shuffle<f32>(step, step, 1, 1, 1, 1)));
}
