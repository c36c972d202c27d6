// A surface that is unseen but for the shadows that fall on it.

import { Instance } from "../../accel/kernel/instance";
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
import { PANORAMA } from "./light/light";
import { lightPmf } from "./light/light-tree";
import { sampleLight } from "./lighting";
import { panoramaPdf } from "./panorama";
import { PathState } from "./path-state";
import { transmittance, transmittanceFromLight } from "./shadow-ray";
import { ALMOST_ONE, around, powerHeuristic } from "./warp";

/** Of the lights, and as many again of the background. A ratio of estimates needs several to be near the true one. */
const SAMPLES = 3;
/** Beyond the sets of the longest path. */
const CATCHER_SET = 1000;
const GOLDEN_TURN: f32 = 0.618034;

/** The irradiance at the path's surface, over what it would be with nothing in the way. Exactly 1 in the open. */
export function litShare(path: PathState): v128 {
  const scene = path.scene;
  const surface = path.surface;
  const side = copysign<f32>(1, -dot(surface.normal, path.ray.direction));
  const front = scaled(surface.normal, side);
  const random = path.sampler.get4D(CATCHER_SET);
  let open = zero();
  let lost = zero();
  path.scene = scene.withTrueLights;
  for (let i = 0; i < SAMPLES; i++) {
    const turned = plus(random, splat(<f32>i * GOLDEN_TURN));
    const v = minus(turned, f32x4.floor(turned));
    const u = scaled(plus(random, splat(<f32>i)), ALMOST_ONE / <f32>SAMPLES);

    const light = lightIrradiance(path, front, xOf(u), yOf(v));
    if (maxComponent(light) > 0) {
      open = plus(open, light);
      lost = plus(
        lost,
        times(light, minus(splat(1), transmittanceFromLight(path, path.lightSampler.light, front, true))),
      );
    }

    const direction = around(front, Mathf.sqrt(1 - zOf(u)), Mathf.sqrt(zOf(u)), wOf(v));
    const sky = backgroundIrradiance(path, front, direction);
    if (maxComponent(sky) > 0) {
      const origin = along(surface.point, front, surface.rayEpsilon);
      open = plus(open, sky);
      lost = plus(
        lost,
        times(sky, minus(splat(1), transmittance(path, origin, direction, Infinity, none<Instance>(), true))),
      );
    }
  }
  path.scene = scene;
  // A channel with no light of its own follows the others, so that a red lamp's shadow is not cyan.
  const floor: f32 = 1e-3;
  return minus(splat(1), over(plus(lost, splat(floor * sumOf(lost))), plus(open, splat(floor * sumOf(open) + 1e-30))));
}

function lightIrradiance(path: PathState, normal: v128, u: f32, v: f32): v128 {
  if (!exists(path.scene.lightTree)) return zero();
  const sampler = path.lightSampler;
  const sample = path.lightSample;
  sampler.choose(path.scene.lightTree, path.surface.point, normal, u);
  sampleLight(path, sampler.light, sampler.random, v);
  const cosine = dot(sample.direction, normal);
  if (!(sample.pdf > 0 && cosine > 0)) return zero();
  const weight: f32 =
    sampler.light.kind === PANORAMA ? powerHeuristic(sample.pdf * sampler.pmf, cosine * INVERSE_PI) : 1;
  return scaled(sample.weight, (weight * cosine) / sampler.pmf);
}

/** For a direction that was sampled by its cosine. */
function backgroundIrradiance(path: PathState, normal: v128, direction: v128): v128 {
  const background = path.scene.background;
  let weight = PI;
  if (exists(background.panorama)) {
    const pmf = lightPmf(path.scene.lights.at(background.light), path.surface.point, normal, false);
    weight *= powerHeuristic(dot(direction, normal) * INVERSE_PI, pmf * panoramaPdf(background.panorama, direction));
  }
  return scaled(background.radiance(direction), weight);
}
