// This file finds the surface at which a ray stops. The ray may first pass through surfaces whose opacity is under 1.

import { Piece, PLANE } from "../../accel/kernel/instance";
import { ClosestHit, Hit } from "../../accel/kernel/ray";
import { exists, none } from "../../base/kernel/arrays";
import { instrumented } from "../../base/kernel/build";
import { markVideo } from "../../film/kernel/video-marks";
import { cross, dot, scaled, zero } from "../../math/kernel/vector";
import { PathState } from "./path-state";
import { Surface } from "./surface/surface";
import { applyTextures, isTextured, takeKeyedParams } from "./surface/texturing";
import { isAtUnlitLayer, passesUnlitLayer } from "./unlit";
import { perpendicularTo, remapSample } from "./warp";
import { Paths, Wavefront } from "./wavefront";

/** Once a ray has hit this many transparent surfaces in a row, it stops at the last as if that were opaque. */
export const MAX_TRANSPARENT_HITS = 256;

/** Finds the next hit of each path's ray. */
export function traceRays(wavefront: Wavefront, paths: Paths): void {
  for (let i = 0; i < paths.count; i++) {
    const path = paths.at(i);
    if (path.isReplayed() && path.depth === 0 && (path.replay.meetNext(path.ray) || path.replay.isWhole)) continue;
    if (instrumented()) countRay(path);
    wavefront.tracer.start<ClosestHit>(path.ray);
  }
  wavefront.tracer.finish<ClosestHit>(wavefront.isFirstRound);
}

/**
 * Whether the path's ray passes through `path.surface`, because the surface is not fully opaque or is a culled back
 * face. If so, the ray is made ready to be traced on from there.
 */
export function passesByOpacity(path: PathState): bool {
  const surface = path.surface;
  if (!path.scene.hasClearSurfaces && !surface.material.singleSided) return false;
  const isBack = isCulled(path);
  if (!isBack && isAtUnlitLayer(path) && path.transparentHits + 1 < MAX_TRANSPARENT_HITS && passesUnlitLayer(path)) {
    path.transparentHits++;
    path.ray.passHit(Infinity);
    return true;
  }
  const opacity: f32 = isBack ? 0 : opacityOf(path, surface);
  const isStopped = path.opacitySample < opacity;
  if (isStopped || ++path.transparentHits === MAX_TRANSPARENT_HITS) {
    if (isStopped && opacity < 1) path.opacitySample = remapSample(path.opacitySample, 0, opacity);
    path.transparentHits = 0;
    return false;
  }
  path.opacitySample = remapSample(path.opacitySample, opacity, 1 - opacity);
  if (path.depth === 0 && !isBack) path.fades.noteTosses(surface.drawable.fade);
  path.ray.passHit(Infinity);
  return true;
}

/**
 * Returns the object that a ray leaving this surface cannot hit again and so may skip, or none. That is a convex shape
 * if the ray leaves its outside, or a plane on either side.
 */
export function pieceLeftBehind(surface: Surface, direction: v128): Piece {
  const instance = surface.instance;
  const leavesOutside = <i32>!instance.isMesh() & <i32>(dot(direction, surface.normal) > 0);
  return select<Piece>(surface.piece, none<Piece>(), leavesOutside | <i32>(instance.kind === PLANE));
}

/**
 * Fills `path.otherSurface` for a hit that the camera does not see, such as a shadow ray's. Textures are unfiltered.
 */
export function describeOther(path: PathState, hit: Hit): Surface {
  const surface = path.otherSurface;
  describeUntextured(path, surface, hit);
  if (isTextured(surface)) applyTextures(surface, path.scene.videoFrames, surface.normal, zero(), zero());
  return surface;
}

function describeUntextured(path: PathState, surface: Surface, hit: Hit): void {
  identify(path, surface, hit);
  surface.describeGeometry();
}

/** Finds what was hit and its material's values, but not its geometry or textures. */
export function identify(path: PathState, surface: Surface, hit: Hit): void {
  surface.identify(hit, path.scene.drawables, path.time);
  takeKeyedParams(surface, path.scene.materialParams.get(surface.material.number), path.time);
}

/** Fills `path.surface` with the material, geometry and textures at the hit of `path.ray`. */
export function describeSeen(path: PathState): void {
  describeUntextured(path, path.surface, path.ray);
  if (isTextured(path.surface)) textureSeen(path);
}

/** Fills each path's `surface` from its ray's hit: first all materials, then all geometry, then all textures. */
export function describeAllSeen(paths: Paths): void {
  for (let i = 0; i < paths.count; i++) {
    const path = paths.at(i);
    const surface = path.surface;
    const ray = path.ray;
    inline.always(identify(path, surface, ray));
  }
  for (let i = 0; i < paths.count; i++) paths.at(i).surface.describeGeometry();
  for (let i = 0; i < paths.count; i++) {
    if (isTextured(paths.at(i).surface)) textureSeen(paths.at(i));
  }
}

function textureSeen(path: PathState): void {
  const ray = path.ray;
  // Past the first bounce, the pixel's beam is taken to be round, and to go on widening as it did from the camera.
  const cameraRay = path.cameraRay;
  const width = cameraRay.width + cameraRay.widening * (path.travelled + ray.distance);
  const right = path.depth === 0 ? cameraRay.right : perpendicularTo(ray.direction);
  const up = path.depth === 0 ? cameraRay.up : cross(right, ray.direction);
  applyTextures(path.surface, path.scene.videoFrames, ray.direction, scaled(right, width), scaled(up, width));
  if (path.surface.material.hasVideo && path.needsGuides) noteVideo(path);
}

/**
 * Marks a pixel that shows a video texture. The denoiser cannot borrow from other frames for such a pixel, so it gets
 * as many samples as one that shows a moving texture.
 */
function noteVideo(path: PathState): void {
  const film = path.frame.film;
  if (!exists(film) || !exists(film.videoMarks)) return;
  markVideo(film, path.x, path.y);
  path.guides.showsMover = true;
}

function isCulled(path: PathState): bool {
  const surface = path.surface;
  if (!(surface.material.singleSided && path.depth === 0 && dot(surface.normal, path.ray.direction) > 0)) return false;
  if (surface.drawable.light < 0) path.culledInstance = surface.instance;
  return true;
}

/**
 * Returns the surface's opacity for this sample. It is 0 for a node that has faded out. It is also 0 for the back faces
 * of a single-sided object that the camera's ray has passed through, so that they cast no shadow on what it then sees.
 */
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
