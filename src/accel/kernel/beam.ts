// A beam is a volume that contains many rays, so that one test against a box can rule out all of them.

import { Values } from "../../base/kernel/arrays";
import { Transform } from "../../math/kernel/transform";
import {
  absolute,
  along,
  laneOf,
  maxLanes,
  minLanes,
  minus,
  over,
  plus,
  scaled,
  splat,
  zero,
} from "../../math/kernel/vector";
import { lowerFace, movingFace, Node, oppositeFace, stillFace } from "./node";
import { Ray } from "./ray";

/** Each bound is moved outwards by this share of its absolute value, which is far more than rounding can lose. */
const MARGIN: f32 = 1e-4;
const MIN_SLOPE: f32 = 1e-20;

/**
 * At any distance, the beam's rays lie in the box from `lower + distance × lowerSlope` to `upper + distance ×
 * upperSlope`.
 */
@unmanaged
export class Beam {
  lower: v128;
  upper: v128;
  lowerSlope: v128;
  upperSlope: v128;
  startClock: f32;
  endClock: f32;

  enclose(rays: Values<Ray>, count: i32): void {
    let lower = splat(Infinity);
    let upper = splat(-Infinity);
    let lowerSlope = lower;
    let upperSlope = upper;
    for (let i = 0; i < count; i++) {
      const ray = rays.get(i);
      lower = minLanes(lower, ray.origin);
      upper = maxLanes(upper, ray.origin);
      lowerSlope = minLanes(lowerSlope, ray.direction);
      upperSlope = maxLanes(upperSlope, ray.direction);
    }
    this.lower = lower;
    this.upper = upper;
    this.lowerSlope = lowerSlope;
    this.upperSlope = upperSlope;
    this.widen(0, 0);
  }

  /** Leaves the beam with no rays. The caller then calls `include` for each ray, and `widen` last. */
  clear(): void {
    this.lower = this.lowerSlope = splat(Infinity);
    this.upper = this.upperSlope = splat(-Infinity);
  }

  include(origin: v128, direction: v128): void {
    this.lower = minLanes(this.lower, origin);
    this.upper = maxLanes(this.upper, origin);
    this.lowerSlope = minLanes(this.lowerSlope, direction);
    this.upperSlope = maxLanes(this.upperSlope, direction);
  }

  /**
   * Widens the bounds of the rays' origins by `atOrigin` and of their directions by `inSlope`, and adds a margin for
   * rounding.
   */
  widen(atOrigin: f32, inSlope: f32): void {
    this.lower = along(minus(this.lower, splat(atOrigin)), absolute(this.lower), -MARGIN);
    this.upper = along(plus(this.upper, splat(atOrigin)), absolute(this.upper), MARGIN);
    this.lowerSlope = along(minus(this.lowerSlope, splat(inSlope)), absolute(this.lowerSlope), -MARGIN);
    this.upperSlope = along(plus(this.upperSlope, splat(inSlope)), absolute(this.upperSlope), MARGIN);
  }

  /** Bounds another beam's rays as they are once `origin` is subtracted and the linear part of `matrix` is applied. */
  transform(source: Beam, origin: v128, matrix: Transform): void {
    const middle = matrix.direction(minus(scaled(plus(source.lower, source.upper), 0.5), origin));
    const reach = matrix.reach(scaled(minus(source.upper, source.lower), 0.5));
    const slope = matrix.direction(scaled(plus(source.lowerSlope, source.upperSlope), 0.5));
    const spread = matrix.reach(scaled(minus(source.upperSlope, source.lowerSlope), 0.5));
    this.lower = minus(middle, reach);
    this.upper = plus(middle, reach);
    this.lowerSlope = minus(slope, spread);
    this.upperSlope = plus(slope, spread);
    this.widen(0, 0);
  }

  encloseAll(): void {
    this.lower = splat(-Infinity);
    this.upper = splat(Infinity);
    this.lowerSlope = splat(-1);
    this.upperSlope = splat(1);
  }

  /**
   * Returns a bit for each of the node's children that some ray of the beam may enter. If the boxes move, each is taken
   * to cover all its positions from `startClock` to `endClock`.
   */
  meets(node: Node, moves: bool): i32 {
    let entry = zero();
    let exit = splat(Infinity);
    for (let side = 0; side < 6; side++) {
      // The beam's lower bound must be below the box's upper face, and its upper bound above the box's lower face.
      const axis = side >> 1;
      const sign: f32 = (side & 1) === 0 ? 1 : -1;
      const face = sign > 0 ? oppositeFace(lowerFace(axis)) : lowerFace(axis);
      let reach = scaled(stillFace(node, face), sign);
      if (moves) {
        const start = movingFace(node, face, splat(this.startClock));
        reach = maxLanes(scaled(start, sign), scaled(movingFace(node, face, splat(this.endClock)), sign));
      }
      const room = minus(
        along(reach, absolute(reach), MARGIN),
        splat(sign * laneOf(sign > 0 ? this.lower : this.upper, axis)),
      );
      const slope = sign * laneOf(sign > 0 ? this.lowerSlope : this.upperSlope, axis);
      if (slope > MIN_SLOPE) exit = minLanes(exit, over(room, splat(slope)));
      else entry = maxLanes(entry, over(room, splat(min(slope, -MIN_SLOPE))));
    }
    return i32x4.bitmask(f32x4.le(entry, exit));
  }
}
