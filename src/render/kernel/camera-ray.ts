// This file chooses where a path starts: its time, and its place in the pixel and on the lens.

import { Instance, Piece } from "../../accel/kernel/instance";
import { exists, none } from "../../base/kernel/arrays";
import { valuesAt } from "../../base/kernel/timeline";
import { Transform } from "../../math/kernel/transform";
import { along, dot, over, scaled, splat, times, wOf, xOf, yOf, zero, zOf } from "../../math/kernel/vector";
import { Lens } from "./camera";
import { Frame } from "./frame";
import { PathState } from "./path-state";
import { shutterTime } from "./sampler";
import { Aim } from "./sampling/aim";
import { IrradianceRecord } from "./sampling/irradiance-cache";
import { onCircle, sampleUniformDisk } from "./warp";
import { Paths } from "./wavefront";

/** This is the standard deviation of the Gaussian filter, in pixels. */
const GAUSSIAN_WIDTH: f32 = 0.42;

export function generateCameraRays(paths: Paths): void {
  for (let i = 0; i < paths.count; i++) paths.at(i).random = paths.at(i).sampler.getCamera4D();
  let hasLens = false;
  for (let i = 0; i < paths.count; i++) {
    if (aimThroughPixel(paths.at(i))) hasLens = true;
  }
  if (hasLens) {
    for (let i = 0; i < paths.count; i++) paths.at(i).random = paths.at(i).sampler.getLens4D();
    for (let i = 0; i < paths.count; i++) {
      const path = paths.at(i);
      path.random = path.isReplayed() ? path.replay.onLens() : lensPoint(path.random);
    }
  }
  for (let i = 0; i < paths.count; i++) leaveCamera(paths.at(i));
}

/**
 * Chooses the path's time, and aims its camera ray from the lens's centre. Returns true if the lens has a radius (depth
 * of field), so that the caller must still choose a point on it for the ray to start from.
 */
function aimThroughPixel(path: PathState): bool {
  const random = path.random;
  path.opacitySample = wOf(random);
  if (path.isReplayed()) aimCameraRay(path, path.replay.offset(), path.replay.time());
  else aimCameraRay(path, filterOffset(path.frame, random), shutterTime(zOf(random)));
  return path.cameraRay.lens.radius > 0;
}

/** Aims the path's camera ray from the middle of the lens, at this offset from the middle of its pixel. */
export function aimCameraRay(path: PathState, offset: v128, time: f32): void {
  const frame = path.frame;
  path.setTime(time);
  path.filterOffset = offset;
  const pixel: f32 = 2 / <f32>frame.height;
  const right = (<f32>path.x + 0.5 - 0.5 * <f32>frame.width + xOf(offset)) * pixel;
  const up: f32 = 1 - (<f32>path.y + 0.5 + yOf(offset)) * pixel;
  const placement = valuesAt<Transform>(path.scene.cameraPlacement, path.time, path.placement);
  const lens = valuesAt<Lens>(path.scene.lens, path.time, path.lens);
  path.cameraRay.aim(placement, lens, right, up, pixel * frame.plan.footprint);
}

/** Sets `path.ray`, which is intersected with the scene, to the camera ray, starting at the near clipping plane. */
export function startRay(path: PathState): void {
  const cameraRay = path.cameraRay;
  path.fades.start(path.scene.fades, path.time);
  path.ray.aim(cameraRay.origin, cameraRay.direction, Infinity, none<Piece>());
  if (cameraRay.lens.near > 0) path.ray.near = -cameraRay.lens.near / dot(cameraRay.direction, cameraRay.back);
}

/**
 * Starts the path along its camera ray. If the lens has a radius, `path.random` must hold the point on the lens from
 * which the ray starts, as a point of the unit disc.
 */
export function leaveCamera(path: PathState): void {
  const cameraRay = path.cameraRay;
  if (cameraRay.lens.radius > 0) cameraRay.defocus(path.random);
  startRay(path);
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
  path.coverage = 1;
  path.transparentHits = 0;
  path.isExact = false;
  path.isFlat = true;
  path.endsAtUnlit = false;
  path.unlit = zero();
  path.needsGuides = exists(path.guides);
  path.albedo = zero();
  path.viewNormal = zero();
  path.worldNormal = zero();
  path.hasBouncedDiffusely = false;
  path.cacheRecord = none<IrradianceRecord>();
  path.aim = none<Aim>();
}

export function lensPoint(random: v128): v128 {
  return sampleUniformDisk(xOf(random), yOf(random));
}

/**
 * Returns a sample's offset from the middle of its pixel, in pixels. Offsets are distributed in proportion to the pixel
 * filter, so each sample counts only in its own pixel, with weight 1. With `usesFilmTiles` they are uniform over the
 * pixel instead, and each sample is later added to the pixels around it by the filter's weights.
 */
export function filterOffset(frame: Frame, random: v128): v128 {
  if (frame.plan.samples === 1 && frame.plan.period <= 1) return zero();
  if (!frame.plan.gaussian || frame.plan.usesFilmTiles) return f32x4.sub(random, splat(0.5));
  if (frame.plan.period > 0) return scaled(gaussianOfEach(random), GAUSSIAN_WIDTH);
  return scaled(onCircle(yOf(random)), GAUSSIAN_WIDTH * Mathf.sqrt(-2 * Mathf.log(1 - 0.99 * xOf(random))));
}

/**
 * Turns each lane from a uniform number into a normally distributed one, by a fit to the inverse normal CDF. The tails
 * are cut so that the variance equals that of the Box-Muller transform on the last line of `filterOffset`. Unlike
 * Box-Muller, this maps x and y separately, so an edge in the picture crosses fewer of the samples' strata and its
 * pixels converge sooner. Frames that are not denoised (`period` is 0) keep Box-Muller, to match earlier releases.
 */
function gaussianOfEach(random: v128): v128 {
  const x = along(splat(-1), random, 2);
  const squared = times(x, x);
  return over(times(x, along(splat(1.2963), squared, -0.414)), f32x4.sqrt(along(splat(1), squared, -0.8845)));
}
