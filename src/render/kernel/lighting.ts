// A path finds light in two ways: by next-event estimation, which samples a light and traces a shadow ray, and by
// running into a light. The two are weighed by multiple importance sampling.

import { isCutAway } from "../../accel/kernel/section";
import { exists } from "../../base/kernel/arrays";
import { valuesAt } from "../../base/kernel/timeline";
import { Transform } from "../../math/kernel/transform";
import { dot, length, maxComponent, minus, scaled, times, wOf, zOf } from "../../math/kernel/vector";
import { AnalyticLight, evaluateAnalyticLight, sampleAnalyticLight } from "./light/analytic";
import { skyShare } from "./light/background";
import { emitterPdf, faceEmitter, sampleEmitterPoint } from "./light/emitter";
import { EMITTER, Light, PANORAMA } from "./light/light";
import { lightPmf } from "./light/light-tree";
import { panoramaPdf } from "./panorama";
import { PathState } from "./path-state";
import { isAimedSide } from "./sampling/aim";
import { aimAtLight, traceShadowRays } from "./shadow-ray";
import { describeOther } from "./visibility";
import { powerHeuristic } from "./warp";
import { Paths, Wavefront } from "./wavefront";

/**
 * Samples one light from each path's surface. When a shot is traced to be relit later (a bake), it is not known which
 * lights will be bright, so one light is sampled under each child of the light tree's root. With four lights or fewer,
 * that is every light.
 */
export function sampleLights(wavefront: Wavefront, paths: Paths): void {
  const root = wavefront.scene.lightTree;
  if (!exists(root) || paths.count === 0) return;
  const isBake = paths.at(0).splitsLightGroups();
  const lit = wavefront.lit;
  const rounds = isBake ? root.count : 1;
  for (let slot = 0; slot < rounds; slot++) {
    for (let i = 0; i < paths.count; i++) {
      const path = paths.at(i);
      if (isBake) path.lightSampler.chooseInBranch(root, slot, path.surface.point, path.bsdf.normal, zOf(path.random));
      else path.lightSampler.choose(root, path.surface.point, path.bsdf.normal, zOf(path.random));
      path.lightSampler.otherRandom = wOf(path.random);
      lit.addIf(path, path.bsdf.isNonSpecular());
    }
    estimateDirect(wavefront, lit);
  }
}

/** Adds the direct light from the light that each path has chosen, and empties `paths`. */
function estimateDirect(wavefront: Wavefront, paths: Paths): void {
  sampleChosenLights(wavefront, paths);
  for (let i = 0, count = paths.drain(); i < count; i++) {
    const path = paths.at(i);
    if (!(path.lightSample.pdf > 0)) continue;
    path.response = responseOf(path, false);
    paths.addIf(path, maxComponent(path.response) > 0);
  }
  for (let i = 0, count = paths.drain(); i < count; i++) {
    const path = paths.at(i);
    const reflects = !(path.bsdf.glass.probability > 0) || dot(path.lightSample.direction, path.bsdf.normal) > 0;
    if (!reflects && path.lightSample.pdf === Infinity && path.hasSampledDeltaLights) continue;
    if (path.splitsLightGroups()) path.groupSums.selectLight(path.lightSampler.light, path.otherSurface.material);
    aimAtLight(path, reflects);
    paths.add(path);
  }
  traceShadowRays(wavefront, paths);
  for (let i = 0, count = paths.drain(); i < count; i++) addLightSample(paths.at(i));
}

function responseOf(path: PathState, roughOnly: bool): v128 {
  const sample = path.lightSample;
  const sampler = path.lightSampler;
  return times(
    path.bsdf.evaluate(sample.direction, sample.pdf * sampler.pmf, sampler.light.isFoundByDiffuse(), roughOnly),
    sample.weight,
  );
}

function addLightSample(path: PathState): void {
  // A shadow ray goes straight through glass. Its light counts only for the BSDF's rough lobes, because sharp lobes
  // find that light with refracted rays. But a refracted ray cannot hit a point-sized light, so such a light counts for
  // all lobes. The exception is a path that is entering solid glass, since it will sample that light at the solid's far
  // face.
  if (path.shadowCrossedGlass && (path.lightSample.pdf < Infinity || (!path.shadowReflects && entersSolid(path)))) {
    path.response = responseOf(path, true);
  }
  path.addRadiance(scaled(times(path.response, path.transmittance), 1 / path.lightSampler.pmf));
}

/** Whether a ray that passes through the path's surface goes into a solid. */
export function entersSolid(path: PathState): bool {
  return path.boundary.isEntered && !path.boundary.isThin;
}

/** Adds the emission of the surface that the path has just reached. */
export function addEmission(path: PathState): void {
  const surface = path.surface;
  const light = path.scene.lights.at(surface.drawable.light);
  let weight: f32 = 1;
  // Light sampling never picks a point on a cap (the face exposed where a `section` cuts a solid open). So a bounce
  // that hits a cap adds its emission in full, with no MIS weight.
  if (path.depth > 0 && !surface.isCap()) {
    const distance = length(minus(surface.point, path.lastPoint));
    faceEmitter(surface, surface.instance, path.lastPoint);
    weight = misWeight(path, light, emitterPdf(surface, light, path.lastPoint, path.ray.direction, distance));
  } else if (!surface.isCap() && exists(light.patch) && isAimedSide(surface, path.ray.direction)) {
    const aim = path.aim;
    if (exists(aim) && aim.isMet(surface, path.ray)) aim.found = times(path.throughput, surface.params.emission);
    if (light.patch.surrounds(path.x, path.y)) weight -= light.aimedShare;
  }
  if (path.splitsLightGroups()) path.groupSums.selectEmission(surface.material);
  path.addRadiance(scaled(surface.params.emission, weight));
}

/**
 * Returns how many lights, from the start of `scene.lights`, the path's ray must be tested against. A camera ray has
 * none. A ray from a diffuse bounce has the area lights, and any other also has the suns, points and spots with a size.
 */
export function findableLights(path: PathState): i32 {
  const scene = path.scene;
  return select<i32>(scene.areaLightCount, scene.sizedLightCount, path.lastWasDiffuse) & -(<i32>(path.depth > 0));
}

/** Adds the light of each analytic light that the path's bounced ray passes through on the way to its hit. */
export function addAnalyticLights(path: PathState): void {
  const scene = path.scene;
  const lightSample = path.lightSample;
  const count = findableLights(path);
  for (let number = 0; number < count; number++) {
    const light = scene.lights.at(number);
    const place = valuesAt<Transform>(light.placement, path.time, path.placement);
    if (!exists(place) || !path.isPresent(light.fade)) continue;
    evaluateAnalyticLight(
      lightSample,
      light.kind,
      valuesAt<AnalyticLight>(light.values, path.time, path.analyticLight),
      place,
      path.lastPoint,
      path.ray.direction,
    );
    if (!(lightSample.pdf > 0 && lightSample.distance >= path.reached && lightSample.distance <= path.ray.distance))
      continue;
    if (path.splitsLightGroups()) path.groupSums.selectLight(light, path.otherSurface.material);
    path.addRadiance(scaled(lightSample.weight, lightSample.pdf * misWeight(path, light, lightSample.pdf)));
  }
}

export function addBackground(path: PathState): void {
  const background = path.scene.background;
  const direction = path.ray.direction;
  if (path.splitsLightGroups() && path.isSeenThrough && seesBackdrop(path)) {
    path.groupSums.countSample(path.groupSums.lightGroups.backgroundShare, path.openShare());
  }
  if (background.isExact && seesBackdrop(path)) {
    if (path.splitsLightGroups()) path.groupSums.selectShownBackground();
    path.addRadiance(background.shown);
    path.isExact = path.isSeenThrough;
    return;
  }
  let weight: f32 = 1;
  if (path.depth > 0 && exists(background.panorama)) {
    weight = misWeight(path, path.scene.lights.at(background.light), panoramaPdf(background.panorama, direction));
  }
  if (path.splitsLightGroups()) path.groupSums.selectBackground(exists(background.panorama) ? 1 : skyShare(direction));
  path.addRadiance(scaled(background.radiance(direction), weight));
}

/**
 * Whether the path takes `background.shown`, the colour that the camera sees, rather than the light that the background
 * casts. A shadow catcher (a surface that shows only its shadows) acts as a floor of the shown colour, so a path that
 * has met one takes that colour even after a mirror.
 */
function seesBackdrop(path: PathState): bool {
  if (!(path.isSeenThrough || path.hasCaughtShadow) || path.isBlurred) return false;
  // After a bounce off anything but a perfect mirror or smooth glass, light sampling has already counted a share of a
  // panorama. So the path must take the panorama as a light, to add the rest.
  return path.depth === 0 || path.lastPdf === Infinity || !exists(path.scene.background.panorama);
}

/**
 * Returns the MIS weight for a light that the path's last bounce has run into. `pdf` is the pdf with which sampling
 * that light would give the same direction, not counting the probability of choosing the light.
 */
function misWeight(path: PathState, light: Light, pdf: f32): f32 {
  if (path.lastPdf === Infinity) return 1;
  const pmf = lightPmf(light, path.lastPoint, path.lastNormal, path.splitsLightGroups());
  return powerHeuristic(path.lastPdf, pdf * pmf);
}

/** Gives each path a `lightSample` of the light that it has chosen. */
export function sampleChosenLights(wavefront: Wavefront, paths: Paths): void {
  const emitting = wavefront.chosen;
  for (let i = 0; i < paths.count; i++) {
    const path = paths.at(i);
    if (sampleLight(path, path.lightSampler.light, path.lightSampler.random, path.lightSampler.otherRandom))
      emitting.add(path);
  }
  for (let i = 0; i < emitting.count; i++) describeOther(emitting.at(i), emitting.at(i).otherSurface);
  for (let i = 0, count = emitting.drain(); i < count; i++) weighEmitterPoint(emitting.at(i));
}

/**
 * Fills `path.lightSample` with a direction to the light and its pdf, and returns false. For a glowing object, it only
 * picks a point on the object, in `path.otherSurface`, and returns true if the caller must work out the sample from it.
 */
function sampleLight(path: PathState, light: Light, u: f32, v: f32): bool {
  const lightSample = path.lightSample;
  const from = path.surface.point;
  lightSample.pdf = 0;
  if (!path.isPresent(light.fade)) return false;
  if (light.kind === EMITTER) return sampleEmitterPoint(path.otherSurface, light, from, path.time, u, v);
  if (light.kind === PANORAMA) {
    path.scene.background.sample(lightSample, u, v);
    return false;
  }
  const place = valuesAt<Transform>(light.placement, path.time, path.placement);
  if (!exists(place)) return false;
  const values = valuesAt<AnalyticLight>(light.values, path.time, path.analyticLight);
  sampleAnalyticLight(lightSample, light.kind, values, place, from, u, v);
  return false;
}

function weighEmitterPoint(path: PathState): void {
  const from = path.surface.point;
  const target = path.otherSurface;
  const lightSample = path.lightSample;
  const offset = minus(target.point, from);
  lightSample.distance = length(offset);
  lightSample.direction = scaled(offset, 1 / lightSample.distance);
  lightSample.pdf = emitterPdf(target, path.lightSampler.light, from, lightSample.direction, lightSample.distance);
  lightSample.weight = scaled(target.params.emission, target.params.opacity / lightSample.pdf);
  const section = target.piece.section;
  if (exists(section) && isCutAway(section, target.point, offset, 0, path.time)) lightSample.pdf = 0;
}
