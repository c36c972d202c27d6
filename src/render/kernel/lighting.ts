// The two ways in which a path finds light: next-event estimation, which samples a light and traces a shadow ray, and
// running into it. They are weighed by multiple importance sampling.

import { exists } from "../../base/kernel/arrays";
import { valuesAt } from "../../base/kernel/timeline";
import { Transform } from "../../math/kernel/transform";
import { dot, length, maxComponent, minus, scaled, times } from "../../math/kernel/vector";
import { AnalyticLight, evaluateAnalyticLight, sampleAnalyticLight } from "./light/analytic";
import { skyShare } from "./light/background";
import { emitterPdf, sampleEmitterPoint } from "./light/emitter";
import { EMITTER, Light, PANORAMA } from "./light/light";
import { lightPmf } from "./light/light-tree";
import { panoramaPdf } from "./panorama";
import { PathState } from "./path-state";
import { transmittanceFromLight } from "./shadow-ray";
import { describeOther } from "./visibility";
import { powerHeuristic } from "./warp";

/** Samples one light from the path's surface. `front` is the surface's true normal on the viewer's side. */
export function sampleOneLight(path: PathState, front: v128, u: f32, v: f32): void {
  path.lightSampler.choose(path.scene.lightTree, path.surface.point, path.bsdf.normal, u);
  estimateDirect(path, front, v);
}

/**
 * A bake cannot know which lights will be bright, so it samples each of the light tree's top branches. With four lights or
 * fewer, that is each of them.
 */
export function sampleEachBranch(path: PathState, front: v128, u: f32, v: f32): void {
  const root = path.scene.lightTree;
  for (let slot = 0; slot < root.count; slot++) {
    path.lightSampler.chooseInBranch(root, slot, path.surface.point, path.bsdf.normal, u);
    estimateDirect(path, front, v);
  }
}

function estimateDirect(path: PathState, front: v128, v: f32): void {
  const bsdf = path.bsdf;
  const light = path.lightSampler.light;
  const pmf = path.lightSampler.pmf;
  const lightSample = path.lightSample;
  sampleLight(path, light, path.lightSampler.random, v);
  if (!(lightSample.pdf > 0)) return;
  if (path.splitsLightGroups()) path.groupSums.selectLight(light, path.otherSurface.material);

  const direction = lightSample.direction;
  let response = bsdf.evaluate(direction, lightSample.pdf * pmf, light.isFoundByDiffuse(), false);
  if (!(maxComponent(times(response, lightSample.weight)) > 0)) return;
  const reflects = !(bsdf.glass.probability > 0) || dot(direction, bsdf.normal) > 0;
  const isDelta = lightSample.pdf === Infinity;
  if (isDelta && !reflects && path.hasSampledDeltaLights) return;

  const passed = transmittanceFromLight(path, light, front, reflects);
  if (!(maxComponent(passed) > 0)) return;
  // Sharp lobes find what is behind glass by true refraction. But no ray runs into a delta light, so that is taken
  // here, unless the glass is this very solid, whose far face will take it.
  if (path.shadowCrossedGlass && (!isDelta || (!reflects && entersSolid(path)))) {
    response = bsdf.evaluate(direction, lightSample.pdf * pmf, light.isFoundByDiffuse(), true);
  }
  path.addRadiance(scaled(times(times(response, lightSample.weight), passed), 1 / pmf));
}

/** Whether light that the path's surface transmits comes from inside it. */
export function entersSolid(path: PathState): bool {
  return path.boundary.isEntered && !path.boundary.isThin;
}

/** Adds the emission of the surface that the path has just reached. */
export function addEmission(path: PathState): void {
  const surface = path.surface;
  let weight: f32 = 1;
  if (path.depth > 0) {
    const light = path.scene.lights.at(surface.drawable.light);
    const distance = length(minus(surface.point, path.lastPoint));
    weight = misWeight(path, light, emitterPdf(surface, light, path.lastPoint, path.ray.direction, distance));
  }
  if (path.splitsLightGroups()) path.groupSums.selectEmission(surface.material);
  path.addRadiance(scaled(surface.params.emission, weight));
}

/** Adds the analytic lights that a bounce passed through before its ray ended. */
export function addAnalyticLights(path: PathState): void {
  const scene = path.scene;
  const lightSample = path.lightSample;
  const count = path.lastWasDiffuse ? scene.areaLightCount : scene.sizedLightCount;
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

/** It shows in mirrors and through glass too, but lights nothing. */
export function addUnlit(path: PathState): void {
  if (path.diffuseBounces > 0) return;
  if (path.splitsLightGroups()) path.groupSums.selectUnlit();
  // It undoes the exposure. Late binding does that as it mixes.
  const color = scaled(path.surface.params.color, path.splitsLightGroups() ? 1 : 1 / path.frame.gain);
  path.addExact(color);
  if (path.splitsLightGroups() && path.isSeenThrough) path.groupSums.countSample(path.groupSums.lightGroups.unlitShare);
}

export function addBackground(path: PathState): void {
  const background = path.scene.background;
  const direction = path.ray.direction;
  if (path.splitsLightGroups() && path.isSeenThrough && seesBackdrop(path)) {
    path.groupSums.countSample(path.groupSums.lightGroups.backgroundShare);
  }
  if (background.isExact && seesBackdrop(path)) {
    if (path.splitsLightGroups()) path.groupSums.selectShownBackground();
    path.addExact(background.shown);
    return;
  }
  let weight: f32 = 1;
  if (path.depth > 0 && exists(background.panorama)) {
    weight = misWeight(path, path.scene.lights.at(background.light), panoramaPdf(background.panorama, direction));
  }
  if (path.splitsLightGroups()) path.groupSums.selectBackground(exists(background.panorama) ? 1 : skyShare(direction));
  path.addRadiance(scaled(background.radiance(direction), weight));
}

/** A shadow catcher stands for a floor of the background's shown colour, so it is that in mirrors too. */
function seesBackdrop(path: PathState): bool {
  if (!(path.isSeenThrough || path.hasCaughtShadow) || path.isBlurred) return false;
  // Next-event estimation has already taken a share of a panorama.
  return path.depth === 0 || path.lastPdf === Infinity || !exists(path.scene.background.panorama);
}

/** The last bounce's MIS weight against a light that, once chosen, would have sampled the same direction with this pdf. */
function misWeight(path: PathState, light: Light, pdf: f32): f32 {
  if (path.lastPdf === Infinity) return 1;
  const pmf = lightPmf(light, path.lastPoint, path.lastNormal, path.splitsLightGroups());
  return powerHeuristic(path.lastPdf, pdf * pmf);
}

/** Every kind of light samples its own direction and gives its pdf. */
export function sampleLight(path: PathState, light: Light, u: f32, v: f32): void {
  const lightSample = path.lightSample;
  lightSample.pdf = 0;
  if (!path.isPresent(light.fade)) return;
  if (light.kind === EMITTER) {
    sampleEmitter(path, light, u, v);
  } else if (light.kind === PANORAMA) {
    path.scene.background.sample(lightSample, u, v);
  } else {
    const place = valuesAt<Transform>(light.placement, path.time, path.placement);
    if (!exists(place)) return;
    sampleAnalyticLight(
      lightSample,
      light.kind,
      valuesAt<AnalyticLight>(light.values, path.time, path.analyticLight),
      place,
      path.surface.point,
      u,
      v,
    );
  }
}

function sampleEmitter(path: PathState, light: Light, u: f32, v: f32): void {
  const from = path.surface.point;
  const lightSample = path.lightSample;
  if (!sampleEmitterPoint(path.otherSurface, light, from, path.time, u, v)) return;
  const target = describeOther(path, path.otherSurface);
  const offset = minus(target.point, from);
  lightSample.distance = length(offset);
  lightSample.direction = scaled(offset, 1 / lightSample.distance);
  lightSample.pdf = emitterPdf(target, light, from, lightSample.direction, lightSample.distance);
  lightSample.weight = scaled(target.params.emission, target.params.opacity / lightSample.pdf);
}
