// The path tracer: one sample of one pixel.

import { Instance } from "../../accel/kernel/instance";
import { exists, none } from "../../base/kernel/arrays";
import { valuesAt } from "../../base/kernel/timeline";
import { Transform } from "../../math/kernel/transform";
import {
  along,
  dot,
  fastMin,
  maxComponent,
  negated,
  scaled,
  splat,
  sumOf,
  times,
  withW,
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../math/kernel/vector";
import { Lens } from "./camera";
import { Frame } from "./frame";
import { crossesStraight, meetGlass, prepareGlassLobe } from "./glass";
import { endsInCache } from "./guides/irradiance-cache";
import { recordFirstHit, recordGuides } from "./guides/record";
import {
  addAnalyticLights,
  addBackground,
  addEmission,
  addUnlit,
  entersSolid,
  sampleEachBranch,
  sampleOneLight,
} from "./lighting";
import { glassShare } from "./media";
import { bounceSet, choiceSet, PathState } from "./path-state";
import { DIFFUSE, GLASS, NO_LOBE, ROUGH_ALPHA } from "./scatter/bsdf";
import { mirrorInSurface } from "./scatter/lobes";
import { litShare } from "./shadow-catcher";
import { CASTS_SHADOWS, CATCHES_SHADOWS } from "./surface/drawable";
import { findSurface, instanceLeftBehind, MAX_TRANSPARENT_HITS } from "./visibility";
import { onCircle, sampleUniformDisk } from "./warp";

/** Bounces off mirrors and through glass, beyond the diffuse ones. */
const MAX_SPECULAR_BOUNCES = 24;
/** A path is sure to go on while it carries at least 1 over this of the light. */
const SURVIVAL_GAIN: f32 = 4;
/** The last diffuse bounce is seldom worth its ray when next-event estimation already finds them all. */
const LAST_BOUNCE_SURVIVAL: f32 = 0.125;
/** How rough shiny surfaces become after a diffuse bounce. */
const CAUSTIC_ALPHA: f32 = 0.25;
/** The standard deviation of the Gaussian filter, in pixels. */
const GAUSSIAN_WIDTH: f32 = 0.42;
/** Times are kept coarse enough to be added to a frame of the window without rounding. */
const TIME_STEPS: f32 = 262144;

/** Linear RGB, premultiplied, with coverage in the fourth lane. The sampler must be at the pixel and sample. */
export function samplePixel(path: PathState, x: i32, y: i32): v128 {
  generateCameraRay(path, x, y);
  const scene = path.scene;
  let needsGuides = exists(path.guides);
  while (true) {
    const found = findSurface(path);
    if (path.depth > 0) addAnalyticLights(path);
    const surface = path.surface;
    if (found && scene.hasClearSurfaces) arriveThroughMedia(path);
    if (found && surface.drawable.light >= 0) addEmission(path);
    if (found && scene.hasClearSurfaces && passesStraight(path)) continue;
    if (needsGuides) needsGuides = recordGuides(path, found);
    if (!found) {
      // Only a shadow catcher has taken anything from a camera ray.
      if (path.depth === 0 && scene.background.transparent) return withW(zero(), 1 - sumOf(path.throughput) / 3);
      addBackground(path);
      break;
    }
    if (surface.material.unlit) addUnlit(path);
    if (surface.material.unlit || path.diffuseBounces > path.frame.bounces || !bounce(path)) break;
  }
  // Degenerate geometry can give NaN, and one such sample would spoil its pixel.
  return withW(sumOf(path.radiance) < Infinity ? path.radiance : zero(), 1);
}

export function generateCameraRay(path: PathState, x: i32, y: i32): void {
  const frame = path.frame;
  const random = path.sampler.cameraSample;
  path.setTime(path.isReplayed() ? path.replay.time() : shutterTime(zOf(random)));
  const offset = path.isReplayed() ? path.replay.offset() : filterOffset(frame, random);
  const pixel: f32 = 2 / <f32>frame.height;
  const right = (<f32>x + 0.5 - 0.5 * <f32>frame.width + xOf(offset)) * pixel;
  const up: f32 = 1 - (<f32>y + 0.5 + yOf(offset)) * pixel;

  const placement = valuesAt<Transform>(path.scene.cameraPlacement, path.time, path.placement);
  const lens = valuesAt<Lens>(path.scene.lens, path.time, path.lens);
  const cameraRay = path.cameraRay;
  cameraRay.aim(placement, lens, right, up, pixel * frame.footprint);
  if (lens.radius > 0) cameraRay.defocus(placement, lens, path.isReplayed() ? path.replay.onLens() : lensPoint(path));
  path.ray.aim(cameraRay.origin, cameraRay.direction, Infinity, none<Instance>());
  if (lens.near > 0) path.ray.near = -lens.near / dot(cameraRay.direction, placement.z);
  path.opacitySample = wOf(random);
  path.culledInstance = none<Instance>();
  path.radiance = zero();
  path.throughput = splat(1);
  path.isIndirect = false;
  path.depth = 0;
  path.diffuseBounces = 0;
  path.minAlpha = 0;
  path.travelled = 0;
  path.reached = 0;
  path.straightPasses = 0;
  path.isBlurred = false;
  path.hasSampledDeltaLights = false;
  path.hasCaughtShadow = false;
  path.isSeenThrough = true;
  path.media.count = 0;
}

export function shutterTime(random: f32): f32 {
  return (Mathf.floor(random * TIME_STEPS) + 0.5) / TIME_STEPS;
}

export function lensPoint(path: PathState): v128 {
  const random = path.sampler.getLens4D();
  return sampleUniformDisk(xOf(random), yOf(random));
}

/** Samples are spread as the filter is, so each counts in its own pixel alone, with weight 1. */
export function filterOffset(frame: Frame, random: v128): v128 {
  if (frame.samples === 1 && frame.period <= 1) return zero();
  if (!frame.gaussian) return f32x4.sub(random, splat(0.5));
  return scaled(onCircle(yOf(random)), GAUSSIAN_WIDTH * Mathf.sqrt(-2 * Mathf.log(1 - 0.99 * xOf(random))));
}

/** Takes off what was absorbed on the way to the path's surface, and describes its boundary if it is glass. */
function arriveThroughMedia(path: PathState): void {
  const surface = path.surface;
  const ray = path.ray;
  const isGlass = glassShare(surface.params) > 0;
  if (!isGlass && path.media.count === 0) return;
  path.throughput = times(
    path.throughput,
    path.media.transmittanceTo(surface, ray.direction, ray.distance - path.reached),
  );
  if (isGlass) meetGlass(path);
}

/** Whether the ray goes on past its surface, unbent, as a shadow ray would. It is then ready to be traced again. */
function passesStraight(path: PathState): bool {
  const shadow = path.surface.drawable.shadow;
  if (shadow === CASTS_SHADOWS && !(glassShare(path.surface.params) > 0)) return false;
  if (path.straightPasses++ >= MAX_TRANSPARENT_HITS) return false;
  if (shadow === CATCHES_SHADOWS) {
    if (!path.isBlurred && !path.hasCaughtShadow) catchShadow(path);
  } else if (shadow === CASTS_SHADOWS || !path.isBlurred) {
    if (!(glassShare(path.surface.params) > 0 && crossesStraight(path))) return false;
  }
  path.reached = path.ray.distance;
  path.ray.passHit(Infinity);
  return true;
}

function catchShadow(path: PathState): void {
  if (path.depth === 0 && exists(path.guides)) recordFirstHit(path);
  path.throughput = times(path.throughput, litShare(path));
  path.hasCaughtShadow = true;
}

/** Lights the path's surface and sends the ray on. False if the path ends here. */
function bounce(path: PathState): bool {
  const surface = path.surface;
  const bsdf = path.bsdf;
  const view = negated(path.ray.direction);
  const side = copysign<f32>(1, dot(surface.normal, view));
  const front = scaled(surface.normal, side);
  const params = surface.params;
  bsdf.prepare(params, scaled(surface.shadingNormal, side), view, path.minAlpha);
  if (bsdf.glass.probability > 0) prepareGlassLobe(path);
  if (params.clearcoat > 0 || maxComponent(params.sheen) > 0) {
    const coatNormal = surface.material.hasMaps ? surface.clearcoatNormal : surface.shadingNormal;
    bsdf.addCoatings(params, scaled(coatNormal, side), path.minAlpha);
  }
  if (!(bsdf.albedo > 0)) return false;
  if (path.depth > 0) russianRoulette(path);
  path.isIndirect = path.diffuseBounces > 0;

  const random = path.sampler.get4D(bounceSet(path.depth));
  if (exists(path.scene.lightTree) && bsdf.isNonSpecular()) {
    if (path.splitsLightGroups()) sampleEachBranch(path, front, zOf(random), wOf(random));
    else sampleOneLight(path, front, zOf(random), wOf(random));
  }

  const choices = path.scene.hasClearSurfaces ? path.sampler.get4D(choiceSet(path.depth)) : zero();
  const lobe = bsdf.sample(xOf(random), yOf(random), yOf(choices));
  if (lobe === NO_LOBE || path.depth >= path.frame.bounces + MAX_SPECULAR_BOUNCES) return false;
  // A smoothed normal can send a ray to the wrong side of the true surface. Turning it back loses no light.
  const outward: f32 = lobe === GLASS && dot(bsdf.direction, bsdf.normal) < 0 ? -1 : 1;
  const direction = dot(bsdf.direction, front) * outward < 0 ? mirrorInSurface(bsdf.direction, front) : bsdf.direction;

  rememberBounce(path, lobe, outward < 0);
  if (lobe === DIFFUSE && path.depth === 1 && exists(path.guides) && endsInCache(path)) return false;
  path.opacitySample = xOf(choices);
  const origin = along(surface.point, front, outward * surface.rayEpsilon);
  path.ray.aim(origin, direction, Infinity, instanceLeftBehind(surface, direction));
  return true;
}

function russianRoulette(path: PathState): void {
  const survival = fastMin(SURVIVAL_GAIN * maxComponent(path.throughput) * path.bsdf.albedo, 1);
  const findsLittle = path.diffuseBounces === path.frame.bounces && !path.scene.background.needsBounces();
  path.bsdf.scaleProbabilities(findsLittle ? survival * LAST_BOUNCE_SURVIVAL : survival, survival);
}

function rememberBounce(path: PathState, lobe: i32, transmits: bool): void {
  const bsdf = path.bsdf;
  const isDiffuse = lobe === DIFFUSE;
  path.throughput = times(path.throughput, bsdf.weight);
  path.lastPoint = path.surface.point;
  path.lastNormal = bsdf.normal;
  path.lastPdf = bsdf.pdf;
  path.lastWasDiffuse = isDiffuse;
  path.minAlpha = isDiffuse ? CAUSTIC_ALPHA : fastMin(bsdf.alpha, CAUSTIC_ALPHA);
  path.isSeenThrough = path.isSeenThrough && lobe === GLASS && (transmits || path.media.count > 0);
  if (path.scene.hasClearSurfaces) {
    path.isBlurred = path.isBlurred || isDiffuse || (lobe !== GLASS && bsdf.alpha >= ROUGH_ALPHA);
    if (bsdf.pdf < Infinity && !(transmits && entersSolid(path))) path.hasSampledDeltaLights = true;
    if (transmits) path.boundary.cross(path.media);
    path.reached = 0;
  }
  path.diffuseBounces += <i32>isDiffuse;
  path.depth++;
  path.travelled += path.ray.distance;
}
