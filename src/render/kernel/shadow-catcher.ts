// A shadow catcher is a surface that is unseen but for the shadows that fall on it.

import { Piece } from "../../accel/kernel/instance";
import { exists, none } from "../../base/kernel/arrays";
import {
  along,
  dot,
  INVERSE_PI,
  maxComponent,
  minus,
  over,
  PI,
  plus,
  scaled,
  splat,
  sumOf,
  times,
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../math/kernel/vector";
import { recordFirstHit } from "./guides/record";
import { PANORAMA } from "./light/light";
import { lightPmf } from "./light/light-tree";
import { sampleChosenLights } from "./lighting";
import { panoramaPdf } from "./panorama";
import { PathState } from "./path-state";
import { aimAtLight, aimShadowRay, traceShadowRays } from "./shadow-ray";
import { ALMOST_ONE, around, powerHeuristic } from "./warp";
import { Paths, Wavefront } from "./wavefront";

/**
 * A shadow catcher (a surface that shows only its shadows) takes this many samples of the lights, and as many of the
 * background. Its shadow is the ratio of shadowed to unshadowed light, which is biased if estimated from too few.
 */
const SAMPLES = 3;
/**
 * The sampler gives random numbers in numbered sets of four. A shadow catcher uses the set with this number, which is
 * higher than any that a path's bounces use.
 */
const CATCHER_SET = 1000;
const GOLDEN_TURN: f32 = 0.618034;

/**
 * Dims each path by the shadow on its surface: the irradiance there, divided by what it would be with nothing in the
 * way. That ratio is exactly 1 where no shadow falls.
 */
export function catchShadows(wavefront: Wavefront, paths: Paths): void {
  for (let i = 0; i < paths.count; i++) startCatching(paths.at(i));
  for (let sample = 0; sample < SAMPLES; sample++) {
    if (exists(wavefront.scene.withTrueLights.lightTree)) {
      for (let i = 0; i < paths.count; i++) chooseLight(paths.at(i), sample);
      sampleChosenLights(wavefront, paths);
      for (let i = 0; i < paths.count; i++) wavefront.lit.addIf(paths.at(i), aimsAtLight(paths.at(i)));
      addIrradiance(wavefront, wavefront.lit);
    }
    for (let i = 0; i < paths.count; i++) wavefront.lit.addIf(paths.at(i), aimsAtBackground(paths.at(i), sample));
    addIrradiance(wavefront, wavefront.lit);
  }
  for (let i = 0; i < paths.count; i++) {
    const path = paths.at(i);
    path.throughput = times(
      path.throughput,
      litShare(path.openIrradiance, minus(path.openIrradiance, path.irradiance)),
    );
    path.scene = wavefront.scene;
  }
}

function startCatching(path: PathState): void {
  if (path.depth === 0 && exists(path.guides)) recordFirstHit(path);
  path.hasCaughtShadow = true;
  path.front = scaled(path.surface.normal, copysign<f32>(1, -dot(path.surface.normal, path.ray.direction)));
  path.random = path.sampler.get4D(CATCHER_SET);
  path.openIrradiance = zero();
  path.irradiance = zero();
  path.scene = path.scene.withTrueLights;
}

/**
 * Each path's `response` is the irradiance that one sample would give if nothing blocked it. This adds it to
 * `openIrradiance`, traces the shadow ray, and adds the part that gets through to `irradiance`. It empties `paths`.
 */
function addIrradiance(wavefront: Wavefront, paths: Paths): void {
  for (let i = 0; i < paths.count; i++)
    paths.at(i).openIrradiance = plus(paths.at(i).openIrradiance, paths.at(i).response);
  traceShadowRays(wavefront, paths);
  for (let i = 0, count = paths.drain(); i < count; i++) {
    const path = paths.at(i);
    path.irradiance = plus(path.irradiance, times(path.response, path.transmittance));
  }
}

/**
 * Returns the random numbers for one of a path's `SAMPLES` samples. Lanes x and y sample a light, and lanes z and w the
 * background. Together the samples form a randomly shifted lattice.
 */
function randomOf(path: PathState, sample: i32): v128 {
  const turned = plus(path.random, splat(<f32>sample * GOLDEN_TURN));
  const stepped = scaled(plus(path.random, splat(<f32>sample)), ALMOST_ONE / <f32>SAMPLES);
  return v128.shuffle<f32>(stepped, minus(turned, f32x4.floor(turned)), 0, 5, 2, 7);
}

function chooseLight(path: PathState, sample: i32): void {
  const random = randomOf(path, sample);
  path.lightSampler.choose(path.scene.lightTree, path.surface.point, path.front, xOf(random));
  path.lightSampler.otherRandom = yOf(random);
}

/** Aims the shadow ray at the light sample. Returns false if the sample is dark. */
function aimsAtLight(path: PathState): bool {
  path.response = lightIrradiance(path, path.front);
  aimAtLight(path, true);
  return maxComponent(path.response) > 0;
}

function aimsAtBackground(path: PathState, sample: i32): bool {
  const front = path.front;
  const random = randomOf(path, sample);
  const direction = around(front, Mathf.sqrt(1 - zOf(random)), Mathf.sqrt(zOf(random)), wOf(random));
  path.response = backgroundIrradiance(path, front, direction);
  aimShadowRay(
    path,
    along(path.surface.point, front, path.surface.rayEpsilon),
    direction,
    Infinity,
    none<Piece>(),
    true,
  );
  return maxComponent(path.response) > 0;
}

/**
 * Returns 1 - lost / open for each colour, where `open` is the irradiance with no shadow and `lost` is the part that
 * shadows block. A colour with no light takes the ratio of all colours together, so a red lamp's shadow is not cyan.
 */
function litShare(open: v128, lost: v128): v128 {
  const floor: f32 = 1e-3;
  return minus(splat(1), over(plus(lost, splat(floor * sumOf(lost))), plus(open, splat(floor * sumOf(open) + 1e-30))));
}

function lightIrradiance(path: PathState, normal: v128): v128 {
  const sampler = path.lightSampler;
  const sample = path.lightSample;
  const cosine = dot(sample.direction, normal);
  if (!(sample.pdf > 0 && cosine > 0)) return zero();
  const weight: f32 =
    sampler.light.kind === PANORAMA ? powerHeuristic(sample.pdf * sampler.pmf, cosine * INVERSE_PI) : 1;
  return scaled(sample.weight, (weight * cosine) / sampler.pmf);
}

/** Estimates the background's irradiance from one direction, which was sampled in proportion to its cosine. */
function backgroundIrradiance(path: PathState, normal: v128, direction: v128): v128 {
  const background = path.scene.background;
  let weight = PI;
  if (exists(background.panorama)) {
    const pmf = lightPmf(path.scene.lights.at(background.light), path.surface.point, normal, false);
    weight *= powerHeuristic(dot(direction, normal) * INVERSE_PI, pmf * panoramaPdf(background.panorama, direction));
  }
  return scaled(background.radiance(direction), weight);
}
