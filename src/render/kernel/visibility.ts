// What a ray sees, and what stands in a light's way, once opacity has had its say.

import { Instance, PLANE } from "../../accel/kernel/instance";
import { AnyHit, ClosestHit, Hit } from "../../accel/kernel/ray";
import { trace } from "../../accel/kernel/trace";
import { exists, none } from "../../base/kernel/arrays";
import { instrumented } from "../../base/kernel/build";
import { cross, dot, scaled, zero } from "../../math/kernel/vector";
import { PathState } from "./path-state";
import { Surface } from "./surface/surface";
import { applyTextures, isTextured, takeKeyedParams } from "./surface/texturing";
import { perpendicularTo, remapSample } from "./warp";

/** A ray stops at the last of this many clear surfaces. */
const MAX_TRANSPARENT_HITS = 256;

/** Follows the path's ray to the surface that stops it, and describes that. False if it leaves the scene. */
export function findSurface(path: PathState): bool {
  const ray = path.ray;
  const surface = path.surface;
  for (let layer = 0; layer < MAX_TRANSPARENT_HITS; layer++) {
    if (!findNextHit(path)) return false;
    describeSeen(path);
    const opacity: f32 = isCulled(path) ? 0 : opacityOf(path, surface);
    if (path.opacitySample < opacity) return true;
    path.opacitySample = remapSample(path.opacitySample, opacity, 1 - opacity);
    ray.passHit(Infinity);
  }
  return true;
}

function findNextHit(path: PathState): bool {
  if (path.isReplayed() && path.depth === 0) {
    if (path.replay.meetNext(path.ray)) return true;
    if (path.replay.isWhole) return false;
  }
  if (instrumented()) countRay(path);
  return trace<ClosestHit>(path.scene.world, path.ray);
}

/** The share of light that gets from a point to a distance along a direction. */
export function transmittance(path: PathState, origin: v128, direction: v128, distance: f32, skipped: Instance): f32 {
  const ray = path.shadowRay;
  if (instrumented()) path.shadowRays++;
  ray.aim(origin, direction, distance, skipped);
  if (!trace<AnyHit>(path.scene.world, ray)) return 1;
  return path.scene.hasClearSurfaces || exists(path.culledInstance) ? transmittanceOfHits(path, distance) : 0;
}

/** A convex shape cannot be met again by a ray that leaves its outside, nor a plane by one that leaves either side. */
export function instanceLeftBehind(surface: Surface, direction: v128): Instance {
  const instance = surface.instance;
  const isClear = instance.kind === PLANE || (!instance.isMesh() && dot(direction, surface.normal) > 0);
  return isClear ? instance : none<Instance>();
}

/** Describes a point that is not seen through a pixel, so its textures need no filtering. */
export function describeOther(path: PathState, hit: Hit): Surface {
  const surface = path.otherSurface;
  describeUntextured(path, surface, hit);
  if (isTextured(surface)) applyTextures(surface, surface.normal, zero(), zero());
  return surface;
}

function describeUntextured(path: PathState, surface: Surface, hit: Hit): void {
  surface.describe(hit, path.scene.drawables, path.time);
  takeKeyedParams(surface, path.scene.materialParams.get(surface.material.number), path.time);
}

function describeSeen(path: PathState): void {
  const ray = path.ray;
  describeUntextured(path, path.surface, ray);
  if (!isTextured(path.surface)) return;
  // Past the first bounce the beam is taken to be round, and to go on widening as it did.
  const cameraRay = path.cameraRay;
  const width = cameraRay.width + cameraRay.widening * (path.travelled + ray.distance);
  const right = path.depth === 0 ? cameraRay.right : perpendicularTo(ray.direction);
  const up = path.depth === 0 ? cameraRay.up : cross(right, ray.direction);
  applyTextures(path.surface, ray.direction, scaled(right, width), scaled(up, width));
}

function isCulled(path: PathState): bool {
  const surface = path.surface;
  if (!(surface.material.singleSided && path.depth === 0 && dot(surface.normal, path.ray.direction) > 0)) return false;
  if (surface.drawable.light < 0) path.culledInstance = surface.instance;
  return true;
}

/** Back faces that the camera has looked through must not shade what it sees behind them. */
function opacityOf(path: PathState, surface: Surface): f32 {
  const isGone =
    surface.instance === path.culledInstance &&
    surface.material.singleSided &&
    dot(surface.normal, path.cameraRay.direction) > 0;
  return isGone ? 0 : surface.params.opacity;
}

/** The shadow ray has hit something. Layers are multiplied in order, so the product is the same in any accelerator. */
function transmittanceOfHits(path: PathState, distance: f32): f32 {
  const ray = path.shadowRay;
  if (opacityOf(path, describeOther(path, ray)) >= 1) return 0;
  let passed: f32 = 1;
  ray.forgetHit(distance);
  while (passed > 0 && trace<ClosestHit>(path.scene.world, ray)) {
    passed *= 1 - opacityOf(path, describeOther(path, ray));
    ray.passHit(distance);
  }
  return passed;
}

function countRay(path: PathState): void {
  if (path.depth === 0) path.cameraRays++;
  else path.bounceRays++;
}
