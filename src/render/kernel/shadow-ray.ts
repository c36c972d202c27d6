// Shadow rays find what stands in a light's way, and how much light passes it.

import { Piece } from "../../accel/kernel/instance";
import { AnyHit, ClosestHit } from "../../accel/kernel/ray";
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
import { claimsOccluder, recordOccluder } from "./guides/record";
import { EMITTER } from "./light/light";
import { glassShare, MediumStack } from "./media";
import { PathState } from "./path-state";
import { CASTS_SHADOWS, CATCHES_SHADOWS, drawableOf } from "./surface/drawable";
import { Surface } from "./surface/surface";
import { describeOther, opacityOf, pieceLeftBehind } from "./visibility";
import { Paths, Wavefront } from "./wavefront";

/** A shadow ray goes only this share of the way to its light, so that the light does not shadow itself. */
const SHADOW_RAY_SHARE: f32 = 0.9999;

/** Aims the shadow ray at the latest light sample. `reflects` says that the light is on the viewer's side. */
export function aimAtLight(path: PathState, reflects: bool): void {
  const front = path.front;
  const surface = path.surface;
  let direction = path.lightSample.direction;
  let distance = path.lightSample.distance;
  let offset = scaled(front, reflects ? surface.rayEpsilon : -surface.rayEpsilon);
  if (reflects && dot(surface.terminatorOffset, front) > 0) offset = plus(offset, surface.terminatorOffset);
  const origin = plus(surface.point, offset);
  const skipped = pieceLeftBehind(surface, direction);
  if (path.lightSampler.light.kind === EMITTER) {
    // The ray is aimed at the light's point anew. From the offset origin, the old direction could hit the light itself.
    const target = path.otherSurface;
    direction = minus(
      along(target.point, target.normal, copysign(target.rayEpsilon, -dot(target.normal, direction))),
      origin,
    );
    distance = 1;
  }
  aimShadowRay(path, origin, direction, distance * SHADOW_RAY_SHARE, skipped, reflects);
}

export function aimShadowRay(
  path: PathState,
  origin: v128,
  direction: v128,
  distance: f32,
  skipped: Piece,
  reflects: bool,
): void {
  path.shadowRay.aim(origin, direction, distance, skipped);
  path.shadowDistance = distance;
  path.shadowReflects = reflects;
  path.shadowCrossedGlass = false;
}

/**
 * Traces each path's `shadowRay`, which must already be aimed. Only the paths that some light reaches stay in `paths`,
 * and the `transmittance` of each is set to the share of light that arrives.
 */
export function traceShadowRays(wavefront: Wavefront, paths: Paths): void {
  const tracer = wavefront.tracer;
  const blocked = wavefront.blocked;
  for (let i = 0; i < paths.count; i++) {
    if (instrumented()) paths.at(i).shadowRays++;
    tracer.start<AnyHit>(paths.at(i).shadowRay);
  }
  tracer.finish<AnyHit>(wavefront.isFirstRound);
  for (let i = 0, count = paths.drain(); i < count; i++) {
    const path = paths.at(i);
    const isBlocked = path.shadowRay.hasHit();
    path.transmittance = splat(1);
    paths.addIf(path, !isBlocked);
    blocked.addIf(path, isBlocked);
    if ((path.media.count > 0 || !path.shadowReflects) && !isBlocked) {
      path.transmittance = startMedia(path).transmittance(path.shadowDistance * length(path.shadowRay.direction));
    }
  }
  findOccluders(wavefront, blocked);
  for (let i = 0, count = blocked.drain(); i < count; i++) {
    const path = blocked.at(i);
    if (startsThroughHits(path)) blocked.add(path);
  }
  // The hits' transmittances are multiplied nearest first, so that the product is the same in any accelerator.
  while (blocked.count > 0) {
    findNearestHits(wavefront, blocked);
    for (let i = 0, count = blocked.drain(); i < count; i++) {
      const path = blocked.at(i);
      const hasHit = path.shadowRay.hasHit();
      passHit(path);
      if (!(maxComponent(path.transmittance) > 0)) continue;
      blocked.addIf(path, hasHit);
      paths.addIf(path, !hasHit);
    }
  }
}

function findNearestHits(wavefront: Wavefront, paths: Paths): void {
  for (let i = 0; i < paths.count; i++) wavefront.tracer.start<ClosestHit>(paths.at(i).shadowRay);
  wavefront.tracer.finish<ClosestHit>(false);
}

function findOccluders(wavefront: Wavefront, blocked: Paths): void {
  const claimed = wavefront.chosen;
  for (let i = 0; i < blocked.count; i++) claimed.addIf(blocked.at(i), claimsOccluder(blocked.at(i)));
  findNearestHits(wavefront, claimed);
  for (let i = 0, count = claimed.drain(); i < count; i++) recordOccluder(claimed.at(i));
}

function startMedia(path: PathState): MediumStack {
  path.shadowMedia.copy(path.media);
  if (!path.shadowReflects) path.boundary.cross(path.shadowMedia);
  return path.shadowMedia;
}

/**
 * Returns true if light may pass the surface that the path's shadow ray has hit. The ray is then made ready to meet
 * each of its hits in turn.
 */
function startsThroughHits(path: PathState): bool {
  const ray = path.shadowRay;
  const scene = path.scene;
  if (!exists(path.culledInstance) && (!scene.hasClearSurfaces || drawableOf(scene.drawables, ray).isOpaque))
    return false;
  const first = describeOther(path, ray);
  if (first.drawable.shadow === CASTS_SHADOWS && !(glassShare(first.params) > 0) && opacityOf(path, first) >= 1)
    return false;
  startMedia(path);
  path.shadowReached = 0;
  ray.forgetHit(path.shadowDistance);
  return true;
}

/**
 * Lowers `path.transmittance` by what glass absorbs on the way to the shadow ray's hit, and by what the hit surface
 * blocks. It then moves the ray on past that hit.
 */
function passHit(path: PathState): void {
  const ray = path.shadowRay;
  const media = path.shadowMedia;
  const speed = length(ray.direction);
  const travel = (ray.distance - path.shadowReached) * speed;
  if (!ray.hasHit()) {
    path.transmittance = times(path.transmittance, media.transmittance(travel));
    return;
  }
  const direction = scaled(ray.direction, 1 / speed);
  const surface = describeOther(path, ray);
  const opacity = opacityOf(path, surface);
  if (opacity > 0 && surface.drawable.shadow === CASTS_SHADOWS) {
    const arriving = times(path.transmittance, media.transmittanceTo(surface, direction, travel));
    path.transmittance = times(arriving, mix(splat(1), passedBy(path, surface, direction), opacity));
    path.shadowReached = ray.distance;
  } else if (opacity > 0 && surface.drawable.shadow !== CATCHES_SHADOWS) {
    path.shadowCrossedGlass = true;
  }
  ray.passHit(path.shadowDistance);
}

function passedBy(path: PathState, surface: Surface, direction: v128): v128 {
  if (!(glassShare(surface.params) > 0)) return zero();
  const boundary = path.shadowBoundary;
  boundary.describe(surface, direction, path.shadowMedia);
  boundary.cross(path.shadowMedia);
  if (!boundary.isSeamless) path.shadowCrossedGlass = true;
  return scaled(boundary.tint, boundary.straightShare(surface, direction));
}
