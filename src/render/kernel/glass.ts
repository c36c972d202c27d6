// This file says how a path meets glass.
//
// A shadow ray goes straight through glass, losing only what is reflected and absorbed. A ray from a rough bounce goes
// straight through too, so that multiple importance sampling counts the light once. Other rays are truly refracted.

import { ClosestHit, Ray } from "../../accel/kernel/ray";
import { dot, fastMax, scaled, times } from "../../math/kernel/vector";
import { glassShare, isSolidGlass } from "./media";
import { PathState } from "./path-state";
import { CATCHES_SHADOWS } from "./surface/drawable";
import { describeOther, describeSeen, opacityOf } from "./visibility";
import { remapSample } from "./warp";
import { Paths, Wavefront } from "./wavefront";

/** Two faces touch if their gap is under this share of the ray's length, beyond the gap that rounding can explain. */
const CONTACT_SHARE: f32 = 2e-6;
const MIN_CONTACT_COSINE: f32 = 0.05;

/**
 * Each of `paths` has hit glass. This fills its `boundary`, which says how that face bends and tints light. If another
 * surface touches the glass there, the path may hit that surface instead, even an opaque one.
 */
export function meetGlass(wavefront: Wavefront, paths: Paths): void {
  for (let i = 0; i < paths.count; i++) {
    const path = paths.at(i);
    if (aimAtContact(path)) wavefront.tracer.start<ClosestHit>(path.shadowRay);
  }
  wavefront.tracer.finish<ClosestHit>(false);
  for (let i = 0; i < paths.count; i++) {
    const path = paths.at(i);
    path.boundary.touches = false;
    if (path.shadowRay.hasHit()) meetContact(path);
    path.boundary.describe(path.surface, path.ray.direction, path.media);
  }
}

/**
 * Aims `path.shadowRay`, borrowed as a probe, just past the path's hit, to find a face that touches the glass there.
 * Returns false if the path is entering solid glass from air, where no such search is needed.
 */
function aimAtContact(path: PathState): bool {
  const surface = path.surface;
  const ray = path.ray;
  const probe = path.shadowRay;
  const cosine = dot(surface.normal, ray.direction);
  const reach: f32 = (2 * surface.rayEpsilon + CONTACT_SHARE * ray.distance) / fastMax(abs(cosine), MIN_CONTACT_COSINE);
  probe.aim(ray.origin, ray.direction, ray.distance, ray.skipped);
  probe.rank = ray.rank;
  probe.passHit(ray.distance + reach);
  return path.media.count > 0 || !isSolidGlass(surface) || cosine > 0;
}

/**
 * Handles a second face that lies so close behind the path's glass that the path's next ray would start beyond it. If
 * that face is opaque, the path hits it instead of the glass. If it belongs to another solid of glass, the two faces
 * become one boundary with no air between them.
 */
function meetContact(path: PathState): void {
  const surface = path.surface;
  const ray = path.ray;
  const probe = path.shadowRay;
  const cosine = dot(surface.normal, ray.direction);
  const other = describeOther(path, probe);
  if (other.instance === surface.instance || other.drawable.shadow === CATCHES_SHADOWS || opacityOf(path, other) < 1)
    return;

  const otherCosine = dot(other.normal, ray.direction);
  if (!(glassShare(other.params) > 0)) {
    if (!(other.material.singleSided && otherCosine > 0)) takeHit(path, probe);
  } else if (
    isSolidGlass(surface) &&
    isSolidGlass(other) &&
    cosine * otherCosine < 0 &&
    surface.drawable.isClosed &&
    other.drawable.isClosed
  ) {
    const isOtherLater = other.instance.number > surface.instance.number;
    const rayEpsilon = surface.rayEpsilon + other.rayEpsilon + (probe.distance - ray.distance) * abs(cosine);
    path.boundary.touches = true;
    path.boundary.touched.describe(isOtherLater ? surface : other);
    if (isOtherLater) takeHit(path, probe);
    // The next ray must skip both touching faces. The larger `rayEpsilon` makes a refracted ray start beyond them, and
    // the farther hit's distance does the same for a ray that goes straight on.
    surface.rayEpsilon = rayEpsilon;
    ray.distance = probe.distance;
    ray.rank = probe.rank;
  }
}

function takeHit(path: PathState, from: Ray): void {
  const ray = path.ray;
  ray.localPoint = from.localPoint;
  ray.piece = from.piece;
  ray.primitive = from.primitive;
  ray.distance = from.distance;
  ray.rank = from.rank;
  describeSeen(path);
}

/**
 * Decides at random whether the ray goes straight on through the glass, without refraction. If the ray does not, its
 * throughput is divided by the probability of that outcome, to stay unbiased.
 */
export function crossesStraight(path: PathState): bool {
  const boundary = path.boundary;
  if (!path.isBlurred && !boundary.isSeamless) return false;
  const share = boundary.straightShare(path.surface, path.ray.direction);
  if (!(path.opacitySample < share)) {
    path.throughput = scaled(path.throughput, 1 / (1 - share));
    return false;
  }
  path.opacitySample = remapSample(path.opacitySample, 0, share);
  path.throughput = times(path.throughput, boundary.tint);
  boundary.cross(path.media);
  return true;
}

/** Sets up the BSDF's glass lobe for the face of glass that the path has hit. Call it after `Bsdf.weighLobes`. */
export function prepareGlassLobe(path: PathState): void {
  const boundary = path.boundary;
  const surface = path.surface;
  if (path.isBlurred)
    path.bsdf.prepareGlassReflection(boundary.straightReflectance(abs(dot(surface.shadingNormal, path.ray.direction))));
  else path.bsdf.prepareGlass(surface.params, boundary.eta, boundary.tint, boundary.isThin);
}
