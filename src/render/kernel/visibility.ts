// What a ray sees, once opacity has had its say.

import { Instance, PLANE } from "../../accel/kernel/instance";
import { ClosestHit, Hit } from "../../accel/kernel/ray";
import { trace } from "../../accel/kernel/trace";
import { none } from "../../base/kernel/arrays";
import { instrumented } from "../../base/kernel/build";
import { cross, dot, scaled, zero } from "../../math/kernel/vector";
import { PathState } from "./path-state";
import { Surface } from "./surface/surface";
import { applyTextures, isTextured, takeKeyedParams } from "./surface/texturing";
import { perpendicularTo, remapSample } from "./warp";

/** A ray stops at the last of this many clear surfaces. */
export const MAX_TRANSPARENT_HITS = 256;

/** Follows the path's ray to the surface that stops it, and describes that. False if it leaves the scene. */
export function findSurface(path: PathState): bool {
  const ray = path.ray;
  const surface = path.surface;
  for (let hits = 0; hits < MAX_TRANSPARENT_HITS; hits++) {
    if (!findNextHit(path)) return false;
    describeSeen(path);
    if (!path.scene.hasClearSurfaces && !surface.material.singleSided) return true;
    const opacity: f32 = isCulled(path) ? 0 : opacityOf(path, surface);
    if (path.opacitySample < opacity) {
      if (opacity < 1) path.opacitySample = remapSample(path.opacitySample, 0, opacity);
      return true;
    }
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

/** Describes the hit of the path's own ray. */
export function describeSeen(path: PathState): void {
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
export function opacityOf(path: PathState, surface: Surface): f32 {
  const isGone =
    surface.instance === path.culledInstance &&
    surface.material.singleSided &&
    dot(surface.normal, path.cameraRay.direction) > 0;
  return isGone || !path.isPresent(surface.drawable.fade) ? 0 : surface.params.opacity;
}

function countRay(path: PathState): void {
  if (path.depth === 0) path.cameraRays++;
  else path.bounceRays++;
}
