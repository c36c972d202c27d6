import {
  absolute,
  dot,
  maxComponent,
  maxLanes,
  minLanes,
  minus,
  plus,
  splat,
  withW,
  yzx,
} from "../../math/kernel/vector";

@unmanaged
export class Box {
  lower: v128;
  upper: v128;
}

/** A moving box's faces go linearly from `lower` and `upper` to `endLower` and `endUpper`. */
@unmanaged
export class MovingBox extends Box {
  endLower: v128;
  endUpper: v128;
}

/** Whether `B` is a moving box. This is known at compile time, so generic code pays only for the kind of box it has. */
export function moves<B>(): bool {
  return offsetof<B>() > offsetof<Box>();
}

export function asMoving(box: Box): MovingBox {
  return changetype<MovingBox>(box);
}

export function clear<B>(box: Box): void {
  box.lower = splat(Infinity);
  box.upper = splat(-Infinity);
  if (!moves<B>()) return;
  asMoving(box).endLower = box.lower;
  asMoving(box).endUpper = box.upper;
}

export function enclose<B>(box: Box, other: Box): void {
  box.lower = minLanes(box.lower, other.lower);
  box.upper = maxLanes(box.upper, other.upper);
  if (!moves<B>()) return;
  asMoving(box).endLower = minLanes(asMoving(box).endLower, asMoving(other).endLower);
  asMoving(box).endUpper = maxLanes(asMoving(box).endUpper, asMoving(other).endUpper);
}

/** Grows a box by a share of its largest coordinate, so that rounding cannot put a hit outside it. */
export function pad<B>(box: Box, share: f32): void {
  let size = maxLanes(absolute(box.lower), absolute(box.upper));
  if (moves<B>()) size = maxLanes(size, maxLanes(absolute(asMoving(box).endLower), absolute(asMoving(box).endUpper)));
  const margin = splat(maxComponent(size) * share);
  box.lower = minus(box.lower, margin);
  box.upper = plus(box.upper, margin);
  if (!moves<B>()) return;
  asMoving(box).endLower = minus(asMoving(box).endLower, margin);
  asMoving(box).endUpper = plus(asMoving(box).endUpper, margin);
}

/** Returns a number proportional to the box's surface area, halfway through any motion. */
export function areaOf<B>(box: Box): f32 {
  let size = minus(box.upper, box.lower);
  if (moves<B>()) size = plus(size, minus(asMoving(box).endUpper, asMoving(box).endLower));
  return dot(size, yzx(size));
}

/**
 * Returns a multiple of the box's centre, which is enough for comparing centres. For a still box it is twice the
 * centre. For a moving box it is four times the centre halfway through the motion.
 */
export function centerOf<B>(box: Box): v128 {
  const sum = plus(box.lower, box.upper);
  return moves<B>() ? plus(sum, plus(asMoving(box).endLower, asMoving(box).endUpper)) : sum;
}

// The BVH builder sorts boxes, and each carries its triangle's or instance's number in the fourth lane of `lower`. This
// bit is set in the number so that, read as a float, it is not a denormal, which would slow the arithmetic.
const NORMAL_FLOAT_BIT = 1 << 30;

export function setItemNumber(box: Box, number: i32): void {
  box.lower = withW(box.lower, reinterpret<f32>(number | NORMAL_FLOAT_BIT));
}

export function itemNumber(box: Box): i32 {
  return i32x4.extract_lane(box.lower, 3) & ~NORMAL_FLOAT_BIT;
}
