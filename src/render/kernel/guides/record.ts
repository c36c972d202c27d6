// Guides are the albedo, normal and depth that steer the denoiser. Each sample's guides are taken at its own time and
// lens point, so they are blurred, and noisy, just as its light is.

import { exists } from "../../../base/kernel/arrays";
import { MATTE_GREY } from "../../../film/kernel/guides";
import {
  along,
  cross,
  dot,
  fastMax,
  minLanes,
  plus,
  scaled,
  splat,
  times,
  vector,
  withW,
} from "../../../math/kernel/vector";
import { PathState } from "../path-state";
import { IrradianceCache } from "../sampling/irradiance-cache";
import { Wavefront } from "../wavefront";
import { instanceMoves } from "./motion";

/**
 * At a mirror or glass with less roughness than this, the denoiser is given the albedo and normal of the surface seen
 * in or through it, instead of its own.
 */
const MIRROR_ROUGHNESS: f32 = 0.15;

/**
 * Records the albedo and normal that guide the denoiser, from the path's surface, or from the background if no surface
 * was `found`. Returns true at a mirror or clear glass, and must then be called again for the path's next hit.
 */
export function recordGuides(path: PathState, found: bool): bool {
  if (!found) {
    recordBackground(path);
    return false;
  }
  const surface = path.surface;
  const guides = path.guides;
  const normal = facingNormal(path);
  const params = surface.params;
  if (path.depth === 0) {
    recordFirstHit(path);
    path.worldNormal = along(path.worldNormal, normal, path.openShare());
    const mirroring = fastMax(params.metallic, params.transmission);
    const roughness: f32 = params.specular + mirroring > 0 ? params.roughness : 1;
    guides.surface = plus(guides.surface, f32x4(roughness, mirroring, 0, 1));
  }
  const isKnown = params.metallic > 0.5 ? guides.showsMovingMetal : guides.showsMover;
  if (!isKnown && instanceMoves(surface.piece, path.frame.poses)) {
    guides.showsMover = true;
    if (params.metallic > 0.5) guides.showsMovingMetal = true;
  }
  if (params.roughness < MIRROR_ROUGHNESS && (params.metallic > 0.5 || params.transmission > 0.5)) {
    if (!surface.material.unlit) return true;
  }
  setAlbedo(path, times(path.throughput, plus(params.color, params.emission)));
  addViewNormal(path, normal, path.openShare());
  return false;
}

/**
 * Records the denoiser's normal and depth at a partly transparent unlit surface that the camera's ray passes through.
 * The surface covers `share` of the sample, from 0 to 1.
 */
export function recordLayer(path: PathState, share: f32): void {
  const normal = facingNormal(path);
  recordIfNearest(path);
  path.worldNormal = along(path.worldNormal, normal, share);
  addViewNormal(path, normal, share);
  if (instanceMoves(path.surface.piece, path.frame.poses)) path.guides.showsMover = true;
}

function facingNormal(path: PathState): v128 {
  const surface = path.surface;
  return scaled(surface.shadingNormal, copysign<f32>(1, -dot(surface.normal, path.ray.direction)));
}

function addViewNormal(path: PathState, normal: v128, share: f32): void {
  const inView = vector(dot(normal, path.cameraRay.right), dot(normal, path.cameraRay.up), 0);
  path.viewNormal = along(path.viewNormal, inView, share);
}

/**
 * Each pixel tests just one blocked shadow ray to learn whether its shadow moves: the first from a surface that the
 * camera sees directly. Returns true if this path holds that ray and the scene has moving objects. The caller must then
 * call `recordOccluder`.
 */
export function claimsOccluder(path: PathState): bool {
  if (!exists(path.guides) || path.depth > 0 || path.scene.world.moverCount === 0) return false;
  const isFirst = !path.guides.hasOccluder;
  path.guides.hasOccluder = true;
  return isFirst;
}

/**
 * Notes whether the object that shadows the pixel moves. The shadow ray must hold its nearest hit, since a search for
 * any hit gives one that depends on the accelerator.
 */
export function recordOccluder(path: PathState): void {
  path.guides.hasMovingShadow = instanceMoves(path.shadowRay.piece, path.frame.poses);
}

function recordBackground(path: PathState): void {
  const background = path.scene.background;
  const isSeen = path.depth === 0;
  if (!isSeen) {
    setAlbedo(path, times(path.throughput, background.radiance(path.ray.direction)));
    return;
  }
  // A shadow on a shadow catcher (a surface that shows only its shadows) is left out of the albedo. The denoiser
  // preserves detail in the albedo, so it would keep the shadow's noise.
  const color = background.isExact ? background.shown : background.radiance(path.ray.direction);
  setAlbedo(path, scaled(background.transparent ? splat(MATTE_GREY) : color, path.openShare()));
  path.albedo = withW(path.albedo, background.transparent ? path.openShare() : 0);
  if (!exists(path.guides.piece)) path.guides.point = path.ray.direction;
}

export function recordFirstHit(path: PathState): void {
  path.guides.geometry = plus(path.guides.geometry, vector(0, 0, 1 / path.ray.distance));
  recordIfNearest(path);
}

function recordIfNearest(path: PathState): void {
  const guides = path.guides;
  const surface = path.surface;
  const nearness: f32 = 1 / path.ray.distance;
  // A pixel takes its nearest surface's motion, since an edge in the picture moves with the surface in front.
  if (nearness <= guides.nearness) return;
  guides.nearness = nearness;
  guides.depth = path.ray.distance * dot(path.ray.direction, cross(path.cameraRay.up, path.cameraRay.right));
  guides.time = path.time;
  guides.point = surface.point;
  guides.localPoint = surface.localPoint;
  guides.piece = surface.piece;
  guides.primitive = surface.primitive;
}

function setAlbedo(path: PathState, color: v128): void {
  path.albedo = withW(minLanes(splat(1), plus(path.unlit, color)), 0);
}

/** Notes a diffuse bounce from the first surface that the path met, in the pixel's sums and the irradiance cache. */
export function recordDiffuseBounce(wavefront: Wavefront, path: PathState): void {
  path.guides.bounceWeight = plus(path.guides.bounceWeight, path.throughput);
  path.lightBeforeBounce = path.radiance;
  path.hasBouncedDiffusely = true;
  if (!wavefront.fillsCache) return;
  path.cacheRecord = wavefront.cache.add(
    path.x,
    path.y,
    path.surface.piece,
    path.worldNormal,
    path.ray.distance,
    path.throughput,
  );
}

/**
 * Tries to end a path that has chosen its diffuse lobe, with light from the irradiance cache. Returns true if it did.
 */
export function endsInCache(path: PathState, cache: IrradianceCache): bool {
  if (path.depth > 0) return false;
  const guides = path.guides;
  if (!cache.find(path.x, path.y, path.surface.piece, path.worldNormal, path.ray.distance)) return false;
  const lobe = path.bsdf.diffuse;
  const throughput = times(path.throughput, scaled(lobe.color, 1 / lobe.probability));
  path.radiance = plus(path.radiance, times(throughput, cache.irradiance));
  guides.cachedLight = plus(guides.cachedLight, times(throughput, cache.irradiance));
  guides.cachedWeight = plus(guides.cachedWeight, throughput);
  return true;
}
