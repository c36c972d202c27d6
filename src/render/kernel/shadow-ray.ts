// What stands in a light's way.

import { Instance } from "../../accel/kernel/instance";
import { AnyHit, ClosestHit } from "../../accel/kernel/ray";
import { trace } from "../../accel/kernel/trace";
import { exists } from "../../base/kernel/arrays";
import { instrumented } from "../../base/kernel/build";
import {
  along,
  dot,
  length,
  maxComponent,
  minus,
  mix,
  plus,
  scaled,
  splat,
  times,
  zero,
} from "../../math/kernel/vector";
import { recordOccluder } from "./guides/record";
import { EMITTER, Light } from "./light/light";
import { glassShare, MediumStack } from "./media";
import { PathState } from "./path-state";
import { CASTS_SHADOWS, CATCHES_SHADOWS, drawableOf } from "./surface/drawable";
import { Surface } from "./surface/surface";
import { describeOther, instanceLeftBehind, opacityOf } from "./visibility";

/** A shadow ray stops this share short of its light, so that the light does not shadow itself. */
const SHADOW_RAY_SHARE: f32 = 0.9999;

/**
 * The share of the latest light sample that reaches the path's surface. `front` is the surface's true normal on the
 * viewer's side, and `reflects` says that the light is on that side.
 */
export function transmittanceFromLight(path: PathState, light: Light, front: v128, reflects: bool): v128 {
  const surface = path.surface;
  let direction = path.lightSample.direction;
  let distance = path.lightSample.distance;
  let offset = scaled(front, reflects ? surface.rayEpsilon : -surface.rayEpsilon);
  if (reflects && dot(surface.terminatorOffset, front) > 0) offset = plus(offset, surface.terminatorOffset);
  const origin = plus(surface.point, offset);
  const skipped = instanceLeftBehind(surface, direction);
  if (light.kind === EMITTER) {
    // From the offset origin the same direction could meet a slanted light early.
    const target = path.otherSurface;
    direction = minus(
      along(target.point, target.normal, copysign(target.rayEpsilon, -dot(target.normal, direction))),
      origin,
    );
    distance = 1;
  }
  return transmittance(path, origin, direction, distance * SHADOW_RAY_SHARE, skipped, reflects);
}

/** The share of light that gets from a point to a distance along a direction. It sets `path.shadowCrossedGlass`. */
export function transmittance(
  path: PathState,
  origin: v128,
  direction: v128,
  distance: f32,
  skipped: Instance,
  reflects: bool,
): v128 {
  const ray = path.shadowRay;
  const scene = path.scene;
  if (instrumented()) path.shadowRays++;
  path.shadowCrossedGlass = false;
  ray.aim(origin, direction, distance, skipped);
  if (!trace<AnyHit>(scene.world, ray)) {
    return path.media.count === 0 && reflects
      ? splat(1)
      : startMedia(path, reflects).transmittance(distance * length(direction));
  }
  if (exists(path.guides) && path.depth === 0) recordOccluder(path, distance);
  if (!exists(path.culledInstance) && (!scene.hasClearSurfaces || drawableOf(scene.drawables, ray).isOpaque))
    return zero();
  return transmittanceOfHits(path, distance, reflects);
}

function startMedia(path: PathState, reflects: bool): MediumStack {
  path.shadowMedia.copy(path.media);
  if (!reflects) path.boundary.cross(path.shadowMedia);
  return path.shadowMedia;
}

/** The shadow ray has hit something. Hits are multiplied in order, so the product is the same in any accelerator. */
function transmittanceOfHits(path: PathState, distance: f32, reflects: bool): v128 {
  const ray = path.shadowRay;
  const first = describeOther(path, ray);
  if (first.drawable.shadow === CASTS_SHADOWS && !(glassShare(first.params) > 0) && opacityOf(path, first) >= 1)
    return zero();

  const media = startMedia(path, reflects);
  const speed = length(ray.direction);
  const direction = scaled(ray.direction, 1 / speed);
  let passed = splat(1);
  let reached: f32 = 0;
  ray.forgetHit(distance);
  while (maxComponent(passed) > 0 && trace<ClosestHit>(path.scene.world, ray)) {
    const surface = describeOther(path, ray);
    const opacity = opacityOf(path, surface);
    if (opacity > 0 && surface.drawable.shadow === CASTS_SHADOWS) {
      passed = times(passed, media.transmittanceTo(surface, direction, (ray.distance - reached) * speed));
      passed = times(passed, mix(splat(1), passedBy(path, surface, direction), opacity));
      reached = ray.distance;
    } else if (opacity > 0 && surface.drawable.shadow !== CATCHES_SHADOWS) {
      path.shadowCrossedGlass = true;
    }
    ray.passHit(distance);
  }
  return times(passed, media.transmittance((distance - reached) * speed));
}

function passedBy(path: PathState, surface: Surface, direction: v128): v128 {
  if (!(glassShare(surface.params) > 0)) return zero();
  const boundary = path.shadowBoundary;
  boundary.describe(surface, direction, path.shadowMedia);
  boundary.cross(path.shadowMedia);
  if (!boundary.isSeamless) path.shadowCrossedGlass = true;
  return scaled(boundary.tint, boundary.straightShare(surface, direction));
}
