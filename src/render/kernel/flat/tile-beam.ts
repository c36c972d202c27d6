// A BVH query can often prove, with no ray traced, that a rectangle of pixels shows no surface of some kind. Whether it
// can depends on the acceleration structure, and on which frames are rendered together. So callers may use the answer
// only to skip work: tracing the rays must give the same picture.

import { Beam } from "../../../accel/kernel/beam";
import { ANY_PRIMITIVE } from "../../../accel/kernel/beam-search";
import { Piece } from "../../../accel/kernel/instance";
import { exists } from "../../../base/kernel/arrays";
import { Transform } from "../../../math/kernel/transform";
import { along, minus, plus, scaled, zero } from "../../../math/kernel/vector";
import { Lens } from "../camera";
import { Frame } from "../frame";
import { Wavefront } from "../wavefront";

/** This filter accepts flat surfaces (unlit and of one colour) if `wantsFlat` is set, or else all the others. */
@unmanaged
export class FlatFilter {
  frame: Frame;
  wantsFlat: bool;

  accepts(piece: Piece, primitive: i32): bool {
    const drawables = this.frame.scene.drawables;
    let drawable = drawables.at(piece.number);
    if (primitive === ANY_PRIMITIVE && (exists(drawable.owners) || exists(drawable.materialSlots))) return true;
    if (exists(drawable.owners)) {
      drawable = drawables.at(drawable.owners.get(primitive).number);
      primitive -= drawable.firstMerged;
    }
    return this.frame.isFlat(drawable, drawable.materialOf(primitive)) === this.wantsFlat;
  }
}

/** Returns false only if no camera ray through this rectangle of pixels can hit a surface that the filter accepts. */
export function mayShow(wavefront: Wavefront, filter: FlatFilter, left: f32, top: f32, right: f32, bottom: f32): bool {
  const frame = wavefront.frame;
  const pixel: f32 = 2 / <f32>frame.height;
  const middle: f32 = 0.5 * <f32>frame.width;
  const sides = f32x4((left - middle) * pixel, (right - middle) * pixel, 1 - top * pixel, 1 - bottom * pixel);
  const beam = wavefront.tracer.beamSearch.beam;
  beam.clear();
  // The camera's placement and lens are interpolated linearly between stored instants, so a beam that contains the rays
  // at those instants contains the rays at all times between.
  const placements = frame.scene.cameraPlacement;
  const lenses = frame.scene.lens;
  for (let i = 0; i < placements.endCount(); i++) {
    for (let j = 0; j < lenses.endCount(); j++) {
      include(beam, changetype<Transform>(placements.endAt(i)), changetype<Lens>(lenses.endAt(j)), sides);
    }
  }
  // A lens moves a ray's origin by up to its radius, and turns the ray to meet the same point in focus.
  let radius: f32 = 0;
  let focus: f32 = Infinity;
  for (let j = 0; j < lenses.endCount(); j++) {
    radius = max(radius, changetype<Lens>(lenses.endAt(j)).radius);
    focus = min(focus, changetype<Lens>(lenses.endAt(j)).focus);
  }
  beam.widen(radius, radius > 0 ? radius / focus : 0);
  filter.frame = frame;
  return wavefront.tracer.beamMayMeet<FlatFilter>(filter);
}

/**
 * Grows `beam`, a bound on a set of rays, to contain the camera's rays through a rectangle's corners. The lanes of
 * `sides` are the rectangle's left, right, top and bottom, measured from the picture's centre in halves of its height.
 */
function include(beam: Beam, placement: Transform, lens: Lens, sides: v128): void {
  const scaledSides = scaled(sides, lens.halfHeight);
  const left = f32x4.extract_lane(scaledSides, 0);
  const right = f32x4.extract_lane(scaledSides, 1);
  const top = f32x4.extract_lane(scaledSides, 2);
  const bottom = f32x4.extract_lane(scaledSides, 3);
  for (let corner = 0; corner < 4; corner++) {
    const offset = along(
      scaled(placement.x, (corner & 1) === 0 ? left : right),
      placement.y,
      corner < 2 ? top : bottom,
    );
    // The directions end on the image plane and are not normalized. So any ray through the rectangle has a direction
    // that lies between those of the four corners.
    const origin = lens.orthographic !== 0 ? plus(placement.origin, offset) : placement.origin;
    beam.include(origin, minus(lens.orthographic !== 0 ? zero() : offset, placement.z));
  }
}
