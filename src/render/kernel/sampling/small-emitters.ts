// A pixel's samples seldom hit a star, a spark or a lamp that is far out of focus, and a denoiser takes the few that do
// for noise. But the place of such an emitter is known. So samples are aimed at it, and its light goes to a patch of the
// film that is not denoised. This file finds those emitters, and aimed-samples.ts traces them.

import { Arena, create } from "../../../base/kernel/arena";
import { exists, newRecords, none } from "../../../base/kernel/arrays";
import { valuesAt } from "../../../base/kernel/timeline";
import { newPatch, Patch } from "../../../film/kernel/patches";
import { Transform } from "../../../math/kernel/transform";
import {
  dot,
  length,
  maxLanes,
  minLanes,
  minus,
  PI,
  plus,
  splat,
  square,
  vector,
  xOf,
  yOf,
  zero,
} from "../../../math/kernel/vector";
import { Lens } from "../camera";
import { Frame } from "../frame";
import { EMITTER, Light, PANORAMA } from "../light/light";
import { smoothStep } from "../warp";
import { centerOf, SmallEmitter, SmallEmitters } from "./aim";

/**
 * An emitter is small if its radius is under this many pixels plus half the radius of its lens blur. The share of its
 * light that aimed samples find falls to 0 at twice that size, so a growing emitter does not change its look at once.
 */
const SMALL_RADIUS: f32 = 2;
/** A small emitter's sample count is this × the `samples` setting × the number of pixels that it covers. */
const SAMPLES_FACTOR: f32 = 16;
/**
 * All small emitters together take at most about this many times the `samples` setting for each pixel of the picture,
 * so that a swarm is not slow.
 */
const BUDGET_FACTOR: f32 = 2;
const MIN_SAMPLES: f32 = 8;
const MAX_SAMPLES: f32 = <f32>(1 << 24);
/**
 * A patch is a rectangle of pixels, of 16 bytes each, that holds one small emitter's light. A frame's patches have at
 * most this many pixels in all. An emitter that does not fit is sampled and denoised like any other surface.
 */
const MAX_PATCH_PIXELS = 1 << 21;
/** An emitter's place in the picture is followed through the shutter in this many steps. */
const STEPS = 16;

/** A track is where an emitter shows in the picture while the shutter is open. Its lengths are in pixels. */
@unmanaged
class Track {
  lower: v128;
  upper: v128;
  travel: f32;
  /** These are the largest radii of the emitter, and of the disc into which the lens spreads one of its points. */
  radius: f32;
  defocus: f32;
  placement: Transform;
  lens: Lens;
  scratch: Transform;

  /**
   * Follows an emitter through the shutter, and sets the track's bounds. Returns false if the emitter is hidden, or
   * comes too near the camera's plane to be projected. The bounds need not be exact, since the light outside them is
   * left to the pixels' own samples.
   */
  follow(frame: Frame, light: Light): bool {
    this.lower = splat(Infinity);
    this.upper = splat(-Infinity);
    this.travel = 0;
    this.radius = 0;
    this.defocus = 0;
    const steps = exists(light.stillPiece) && !frame.viewChanges() ? 0 : STEPS;
    const reach = light.reach;
    let last = zero();
    for (let step = 0; step <= steps; step++) {
      const time = min<f32>(<f32>step / <f32>STEPS, 0.9999);
      const piece = exists(light.stillPiece) ? light.stillPiece : light.pieces.at(time);
      if (!exists(piece.instance)) continue;
      const camera = valuesAt<Transform>(frame.scene.cameraPlacement, time, this.placement);
      const lens = valuesAt<Lens>(frame.scene.lens, time, this.lens);
      const offset = minus(centerOf(light, piece, time, this.scratch), camera.origin);
      const depth = -dot(offset, camera.z);
      if (!(depth > 2 * reach) || (lens.orthographic !== 0 && lens.radius > 0)) return false;
      const scale: f32 = <f32>frame.height / (2 * lens.halfHeight * (lens.orthographic !== 0 ? 1 : depth));
      const center = vector(
        0.5 * <f32>frame.width + scale * dot(offset, camera.x),
        0.5 * <f32>frame.height - scale * dot(offset, camera.y),
        0,
      );
      const defocus: f32 = lens.radius > 0 ? scale * lens.radius * abs(depth / lens.focus - 1) : 0;
      const margin = splat(scale * reach + defocus + 1);
      if (this.radius > 0) this.travel += length(minus(center, last));
      last = center;
      this.lower = minLanes(this.lower, minus(center, margin));
      this.upper = maxLanes(this.upper, plus(center, margin));
      // `reach` is half the diagonal of the emitter's box, so `reach` ÷ √3 is the radius of the ball inside that box.
      this.radius = max(this.radius, (scale * reach) / Mathf.sqrt(3));
      this.defocus = max(this.defocus, defocus);
    }
    return this.radius > 0;
  }
}

/**
 * Finds the emitters that are small in the frame's picture, and gives each a patch: a rectangle of pixels, made in
 * `filmArena`, to hold its light. Returns the first patch of their list, or none.
 */
export function findSmallEmitters(arena: Arena, filmArena: Arena, frame: Frame): Patch {
  const lights = frame.scene.lights;
  let patches = none<Patch>();
  // A patch has no alpha, so its light would not show where the background is transparent.
  if (frame.scene.background.transparent) return patches;
  let lightCount = 0;
  while (lights.at(lightCount).kind !== PANORAMA) lightCount++;
  const emitters = create<SmallEmitters>(arena);
  emitters.all = newRecords<SmallEmitter>(arena, lightCount);
  const track = create<Track>(arena);
  track.placement = create<Transform>(arena);
  track.scratch = create<Transform>(arena);
  track.lens = create<Lens>(arena);
  const corner = vector(<f32>frame.width, <f32>frame.height, 0);
  let room = MAX_PATCH_PIXELS;
  for (let i = 0; i < lightCount; i++) {
    const light = lights.at(i);
    if (light.kind !== EMITTER || light.treeNode === 0 || !track.follow(frame, light)) continue;
    const small = SMALL_RADIUS + 0.5 * track.defocus;
    const share: f32 = 1 - smoothStep(small, 2 * small, track.radius);
    // The Gaussian filter takes samples in the pixels just outside the picture too.
    const first = f32x4.floor(maxLanes(splat(-1), track.lower));
    const size = plus(minus(f32x4.floor(minLanes(corner, track.upper)), first), splat(3));
    if (!(share > 0 && xOf(size) > 2 && yOf(size) > 2 && xOf(size) * yOf(size) <= <f32>room)) continue;
    patches = newPatch(filmArena, <i32>xOf(first) - 1, <i32>yOf(first) - 1, <i32>xOf(size), <i32>yOf(size), patches);
    room -= patches.width * patches.height;
    light.patch = patches;
    light.aimedShare = share;
    const emitter = emitters.all.at(emitters.count++);
    const radius = track.radius + track.defocus + 1;
    emitter.light = light;
    emitter.area = PI * square(radius) + 2 * radius * track.travel;
    emitter.isDefocused = track.defocus > track.radius;
  }
  if (emitters.count > 0) frame.smallEmitters = emitters;
  countSamples(frame, emitters);
  return patches;
}

function countSamples(frame: Frame, emitters: SmallEmitters): void {
  let area: f32 = 0;
  for (let i = 0; i < emitters.count; i++) area += emitters.all.at(i).area;
  const budget = BUDGET_FACTOR * <f32>frame.width * <f32>frame.height;
  const density = <f32>frame.plan.samples * min(SAMPLES_FACTOR, budget / area);
  for (let i = 0; i < emitters.count; i++) {
    const emitter = emitters.all.at(i);
    // The count is rounded up to a power of two. Such a count is spread most evenly, and seldom changes between frames.
    const wanted = <i32>max(MIN_SAMPLES, min(density * emitter.area, MAX_SAMPLES));
    emitter.samples = 1 << (32 - clz(wanted - 1));
  }
}
