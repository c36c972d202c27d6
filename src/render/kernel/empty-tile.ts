// A tile that shows nothing but one colour of background, to a camera that stands still, is filled from one of its pixels.

import { exists } from "../../base/kernel/arrays";
import { Transform } from "../../math/kernel/transform";
import { axesOf, minus, plus, vector } from "../../math/kernel/vector";
import { Lens } from "./camera";
import { Frame } from "./frame";
import { Wavefront } from "./wavefront";

/** A tile is widened by this many pixels, which is farther than any filter takes a sample beyond its own pixel. */
const REACH: f32 = 1;

/**
 * Returns whether all samples that meet nothing are alike and have no motion. It is false for a film that trains the
 * sampling map, which needs every pixel traced.
 */
export function hasPlainBackground(frame: Frame): bool {
  const background = frame.scene.background;
  const isGraded = exists(background.panorama) || axesOf(f32x4.ne(background.sky, background.ground)) !== 0;
  return (
    (background.transparent || background.isExact || !isGraded) && !frame.cameraMoves && !exists(frame.film.mapFeatures)
  );
}

/**
 * Returns true only if no ray through these pixels can meet anything. The answer depends on the BVH, and so on which
 * frames are rendered together. So it may only save time: tracing the pixels must give the same picture.
 */
export function isSurelyEmpty(wavefront: Wavefront, left: i32, top: i32, width: i32, height: i32): bool {
  const frame = wavefront.frame;
  const placement = changetype<Transform>(frame.scene.cameraPlacement.constant);
  const lens = changetype<Lens>(frame.scene.lens.constant);
  if (!exists(placement) || !exists(lens) || lens.radius > 0) return false;
  const pixel: f32 = (2 * lens.halfHeight) / <f32>frame.height;
  for (let corner = 0; corner < 4; corner++) {
    const x = (corner & 1) === 0 ? <f32>left - REACH : <f32>(left + width) + REACH;
    const y = corner < 2 ? <f32>top - REACH : <f32>(top + height) + REACH;
    const offset = placement.direction(
      vector((x - 0.5 * <f32>frame.width) * pixel, (0.5 * <f32>frame.height - y) * pixel, 0),
    );
    // Directions are not normalized, so that the corner rays' directions bound all the rest.
    const ray = wavefront.paths.get(corner).ray;
    ray.origin = lens.orthographic !== 0 ? plus(placement.origin, offset) : placement.origin;
    ray.direction = minus(lens.orthographic !== 0 ? vector(0, 0, 0) : offset, placement.z);
    wavefront.tracer.stream.add(ray);
  }
  return wavefront.tracer.beamMissesAll();
}
