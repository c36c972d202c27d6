// This file samples points on a rectangular light, to light one point (the receiver). If the receiver is near, more
// samples fall on the part closest to it, so that they are about even in solid angle.
//
// Take a line on the light that passes at distance h from the receiver, and let t run along it from its nearest point.
// Solid angle along it goes as (h² + t²)^(-3/2), whose integral is proportional to the sine t / √(h² + t²). Sampling by
// that sine is exact along the rectangle's y axis, as in Ureña, Fajardo and King's spherical rectangles (2013). Using
// it along the x axis too, in place of their trigonometry, is rough but quick. The pdf is still the true one of what is
// sampled, even under shear.

import { clamp, dot, fastMax, length, minus, square, vector } from "../../../math/kernel/vector";

/**
 * The point being lit (the receiver) counts as near if its squared distance from the rectangle's centre is under this
 * many times the squared half-diagonal. For a farther one, the rectangle is sampled evenly by area.
 */
const NEAR: f32 = 4;

/** This samples a rectangle as one receiver sees it. Points on it run from -1 to 1 along each of its two axes. */
@unmanaged
export class RectangleSampler {
  isNear: bool;
  halfWidth: f32;
  halfHeight: f32;
  /**
   * `footX` and `footY` place the point of the rectangle's plane that is nearest the receiver, in world units from the
   * centre. `heightSquared` is the receiver's squared distance from the plane, plus a little to keep it above 0.
   */
  footX: f32;
  footY: f32;
  heightSquared: f32;

  face(center: v128, halfX: v128, halfY: v128, receiver: v128): void {
    const offset = minus(receiver, center);
    const sizeSquared = dot(halfX, halfX) + dot(halfY, halfY);
    this.isNear = dot(offset, offset) < NEAR * sizeSquared;
    if (!this.isNear) return;
    this.halfWidth = length(halfX);
    this.halfHeight = length(halfY);
    this.footX = dot(offset, halfX) / this.halfWidth;
    this.footY = dot(offset, halfY) / this.halfHeight;
    this.heightSquared = fastMax(dot(offset, offset) - square(this.footX) - square(this.footY), 0) + 1e-3 * sizeSquared;
  }

  /** Samples a point on the rectangle, and returns its coordinates in lanes x and y, each from -1 to 1. */
  sample(u: f32, v: f32): v128 {
    if (!this.isNear) return vector(2 * u - 1, 2 * v - 1, 0);
    const x = sampleAlong(this.halfWidth, this.footX, this.passingX(), u);
    return vector(x, sampleAlong(this.halfHeight, this.footY, this.passingY(x), v), 0);
  }

  /** Returns the pdf with which `sample` gives this point, divided by the pdf of sampling the rectangle evenly. */
  relativePdf(x: f32, y: f32): f32 {
    if (!this.isNear) return 1;
    return (
      relativePdfAlong(this.halfWidth, this.footX, this.passingX(), x) *
      relativePdfAlong(this.halfHeight, this.footY, this.passingY(x), y)
    );
  }

  private passingX(): f32 {
    const beside = fastMax(abs(this.footY) - this.halfHeight, 0);
    return 1.5 * (this.heightSquared + square(beside)) + 0.1 * square(this.footX);
  }

  private passingY(x: f32): f32 {
    return this.heightSquared + square(x * this.halfWidth - this.footX) + 0.02 * square(this.footY);
  }
}

function sineAt(t: f32, passingSquared: f32): f32 {
  return t / Mathf.sqrt(passingSquared + square(t));
}

function sampleAlong(half: f32, foot: f32, passingSquared: f32, random: f32): f32 {
  const first = sineAt(-half - foot, passingSquared);
  const sine = first + random * (sineAt(half - foot, passingSquared) - first);
  return clamp((foot + sine * Mathf.sqrt(passingSquared / (1 - square(sine)))) / half, -1, 1);
}

function relativePdfAlong(half: f32, foot: f32, passingSquared: f32, point: f32): f32 {
  const span = sineAt(half - foot, passingSquared) - sineAt(-half - foot, passingSquared);
  const distanceSquared = passingSquared + square(point * half - foot);
  return (2 * half * passingSquared) / (span * distanceSquared * Mathf.sqrt(distanceSquared));
}
