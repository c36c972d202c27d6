// At each bounce, a path samples the direct light at the surface that it has hit, and picks its next ray's direction.

import { exists } from "../../base/kernel/arrays";
import {
  along,
  dot,
  fastMin,
  maxComponent,
  negated,
  scaled,
  times,
  wOf,
  xOf,
  yOf,
  zOf,
} from "../../math/kernel/vector";
import { prepareGlassLobe } from "./glass";
import { endsInCache, recordDiffuseBounce } from "./guides/record";
import { entersSolid, sampleLights } from "./lighting";
import { bounceSet, choiceSet, PathState } from "./path-state";
import { DIFFUSE, GLASS, NO_LOBE, ROUGH_ALPHA } from "./scatter/bsdf";
import { mirrorInSurface } from "./scatter/lobes";
import { pieceLeftBehind } from "./visibility";
import { Paths, Wavefront } from "./wavefront";

/**
 * A path's total number of bounces may exceed the limit on diffuse ones (`frame.bounces`) by this many, which leaves
 * room for mirrors and glass.
 */
const MAX_SPECULAR_BOUNCES = 24;
/** Russian roulette keeps a path with probability: this factor × its throughput × its surface's albedo, up to 1. */
const SURVIVAL_GAIN: f32 = 4;
/**
 * At the last diffuse bounce that a path is allowed, its chance of surviving Russian roulette is multiplied by this,
 * since the new ray could only find lights that next-event estimation already samples. The factor is not applied if the
 * background gives light, because bounced rays are needed to find that light.
 */
const LAST_BOUNCE_SURVIVAL: f32 = 0.125;
/** After a diffuse bounce, shiny surfaces are at least this rough (GGX alpha), so that caustics make no fireflies. */
const CAUSTIC_ALPHA: f32 = 0.25;

/** Scatters each path at its surface, and empties `paths`. The paths that go on join `wavefront.travelling`. */
export function bounce(wavefront: Wavefront, paths: Paths): void {
  for (let i = 0; i < paths.count; i++) faceSurface(paths.at(i));
  for (let i = 0, count = paths.drain(); i < count; i++) paths.addIf(paths.at(i), weighLobes(paths.at(i)));
  for (let i = 0; i < paths.count; i++) {
    const path = paths.at(i);
    path.random = path.sampler.get4D(bounceSet(path.depth));
  }
  sampleLights(wavefront, paths);

  // Each path picks a lobe of its BSDF. Those that pick the diffuse lobe move to `diffuse`, and the others stay in
  // `paths`. Russian roulette can make the probabilities sum to less than 1, and a path that picks no lobe ends here.
  const diffuse = wavefront.chosen;
  for (let i = 0, count = paths.drain(); i < count; i++) {
    const path = paths.at(i);
    const u = xOf(path.random);
    diffuse.addIf(path, u < path.bsdf.diffuse.probability);
    paths.addIf(path, path.bsdf.choosesOtherLobe(u));
  }
  if (wavefront.usesCache) {
    for (let i = 0, count = diffuse.drain(); i < count; i++)
      diffuse.addIf(diffuse.at(i), !endsInCache(diffuse.at(i), wavefront.cache));
  }
  sampleDirections(wavefront, diffuse);
  sampleDirections(wavefront, paths);
}

function faceSurface(path: PathState): void {
  const surface = path.surface;
  const view = negated(path.ray.direction);
  const side = copysign<f32>(1, dot(surface.normal, view));
  path.front = scaled(surface.normal, side);
  path.bsdf.face(surface.params, scaled(surface.shadingNormal, side), view, path.minAlpha);
}

/** Works out how likely the path is to sample each lobe of its BSDF. Returns false if the surface scatters no light. */
function weighLobes(path: PathState): bool {
  const surface = path.surface;
  const bsdf = path.bsdf;
  const params = surface.params;
  if (bsdf.hasSpecular) bsdf.weighLobes(params);
  if (bsdf.glass.probability > 0) prepareGlassLobe(path);
  if (params.clearcoat > 0 || maxComponent(params.sheen) > 0) {
    const coatNormal = surface.material.hasMaps ? surface.clearcoatNormal : surface.shadingNormal;
    bsdf.addCoatings(params, scaled(coatNormal, copysign<f32>(1, dot(surface.normal, bsdf.view))), path.minAlpha);
  }
  if (!(bsdf.albedo > 0)) return false;
  if (path.depth > 0) russianRoulette(path);
  path.isIndirect = path.diffuseBounces > 0;
  return true;
}

/** Samples each path's next direction, moves the paths that go on to `wavefront.travelling`, and empties `paths`. */
function sampleDirections(wavefront: Wavefront, paths: Paths): void {
  const hasChoices = wavefront.scene.hasClearSurfaces;
  // Lanes z and w of `random` were already used to sample a light. If the scene has surfaces that let light through,
  // those lanes get new numbers: w for the BSDF's sample, and z to decide which partly opaque surfaces the next ray
  // passes.
  for (let i = 0; i < paths.count && hasChoices; i++) {
    const path = paths.at(i);
    path.random = v128.shuffle<f64>(path.random, path.sampler.get4D(choiceSet(path.depth)), 0, 2);
  }
  for (let i = 0; i < paths.count; i++) {
    const path = paths.at(i);
    path.lobe = path.bsdf.sample(xOf(path.random), yOf(path.random), hasChoices ? wOf(path.random) : 0);
    path.opacitySample = hasChoices ? zOf(path.random) : 0;
  }
  for (let i = 0, count = paths.drain(); i < count; i++)
    wavefront.travelling.addIf(paths.at(i), sendOn(wavefront, paths.at(i)));
}

/** Aims the ray in the direction that the BSDF has sampled. Returns false if the path ends here. */
function sendOn(wavefront: Wavefront, path: PathState): bool {
  const surface = path.surface;
  const bsdf = path.bsdf;
  const front = path.front;
  const lobe = path.lobe;
  if (lobe === NO_LOBE || path.depth >= path.frame.bounces + MAX_SPECULAR_BOUNCES) return false;
  // A direction sampled around the shading normal can point to the wrong side of the geometric surface. Such a
  // direction is mirrored in the surface, because ending the path would lose its light.
  const outward: f32 = lobe === GLASS && dot(bsdf.direction, bsdf.normal) < 0 ? -1 : 1;
  const direction = dot(bsdf.direction, front) * outward < 0 ? mirrorInSurface(bsdf.direction, front) : bsdf.direction;

  rememberBounce(path, lobe, outward < 0);
  if (lobe === DIFFUSE && path.depth === 1 && exists(path.guides)) recordDiffuseBounce(wavefront, path);
  const origin = along(surface.point, front, outward * surface.rayEpsilon);
  path.ray.aim(origin, direction, Infinity, pieceLeftBehind(surface, direction));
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
