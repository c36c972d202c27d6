// A glowing object (an emitter) can be so small in the picture that a pixel's ordinary samples mostly miss it. Further
// camera rays are then aimed at it. This file defines the list of such emitters, and the target of one such ray.

import { Piece, PLANE } from "../../../accel/kernel/instance";
import { Ray } from "../../../accel/kernel/ray";
import { Values } from "../../../base/kernel/arrays";
import { Transform } from "../../../math/kernel/transform";
import { dot } from "../../../math/kernel/vector";
import { Light } from "../light/light";
import { Surface } from "../surface/surface";

/**
 * Rounding can make a ray hit the triangle beside the one aimed at. A hit still counts as the point aimed at if its
 * distance differs from that point's by less than this share.
 */
const ROUNDING: f32 = 1e-5;

@unmanaged
export class SmallEmitter {
  light: Light;
  /** The emitter's light falls on about this many pixels. */
  area: f32;
  samples: i32;
  /** Whether the lens blurs the emitter over a disc that is wider than the emitter itself. */
  isDefocused: bool;
  /** This is the next emitter whose light is summed in the same rectangle of pixels (`Light.patch`), or none. */
  next: SmallEmitter;
}

/**
 * This lists a frame's glowing objects that are small in the picture. Those that add to the same pixels form a chain,
 * linked by `next`. A thread claims a whole chain with `take` and traces it, so the order of the sums is fixed.
 */
@unmanaged
export class SmallEmitters {
  /** This holds the first emitter of each chain. */
  chains: Values<SmallEmitter>;
  count: i32;
  taken: i32;

  /** Claims a chain, and returns its index, which is `count` or more once all are taken. */
  take(): i32 {
    return atomic.add<i32>(changetype<usize>(this), 1, offsetof<SmallEmitters>("taken"));
  }

  abandon(): void {
    atomic.store<i32>(changetype<usize>(this), this.count, offsetof<SmallEmitters>("taken"));
  }
}

/**
 * A camera ray may be aimed at a random point on a small glowing object. An `Aim` holds that ray's target and result.
 */
@unmanaged
export class Aim {
  /** This is the emission that reached the camera from the point that was aimed at. */
  found: v128;
  light: Light;
  primitive: i32;
  distance: f32;
  /**
   * `found` is multiplied by this. It is the picture area, in pixels, that the sample stands for, times the share of
   * the emitter's light that aimed samples supply.
   */
  weight: f32;

  /** Whether a ray has hit the point aimed at, and not a part of the same mesh that lies before or behind it. */
  isMet(surface: Surface, ray: Ray): bool {
    if (surface.drawable.light !== this.light.number) return false;
    if (!surface.instance.isMesh() || surface.primitive === this.primitive) return true;
    return abs(ray.distance - this.distance) < ROUNDING * this.distance;
  }
}

/**
 * Returns the middle of an emitter's glowing part, in world space. `piece` holds its matrix for times around `time`.
 */
export function centerOf(light: Light, piece: Piece, time: f32, scratch: Transform): v128 {
  piece.writeTransform(piece.amountAt(time), scratch);
  return scratch.point(light.center);
}

/**
 * Whether camera rays are aimed at the side of a glowing object that is seen along `direction`. They are aimed at both
 * sides of a mesh or a plane, but only at the outside of a solid shape such as a sphere.
 */
export function isAimedSide(surface: Surface, direction: v128): bool {
  return surface.instance.isMesh() || surface.instance.kind === PLANE || dot(surface.normal, direction) < 0;
}
