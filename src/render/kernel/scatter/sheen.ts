// Sheen is the light from the fibres of cloth. It uses Conty Estevez and Kulla's distribution ("Production Friendly
// Microfacet Sheen BRDF", 2017), with Neubelt and Pettineo's visibility, as KHR_materials_sheen allows.

import { fastMax, square, xOf } from "../../../math/kernel/vector";
import { onCircle } from "../warp";

/** The sheen's alpha is at least this, because a narrower lobe would fall between the samples of `integrateSheen`. */
const MIN_ALPHA: f32 = 0.04;
const ALBEDO_STEPS = 24;

export function sheenAlpha(roughness: f32): f32 {
  return fastMax(square(roughness), MIN_ALPHA);
}

/** Returns the BRDF times the light's cosine, divided by the pdf of a direction that is uniform in the hemisphere. */
export function sheenWeight(alpha: f32, viewCosine: f32, lightCosine: f32, viewOnLight: f32): f32 {
  const sineSquared = fastMax(1 - square(viewCosine + lightCosine) / fastMax(2 + 2 * viewOnLight, 1e-9), 0);
  const fibres: f32 = (2 + 1 / alpha) * Mathf.pow(sineSquared, 0.5 / alpha);
  return (fibres * lightCosine) / (4 * (lightCosine + viewCosine - lightCosine * viewCosine));
}

export function integrateSheen(alpha: f32, viewCosine: f32): f32 {
  const viewSine = Mathf.sqrt(1 - square(viewCosine));
  let sum: f32 = 0;
  for (let row = 0; row < ALBEDO_STEPS; row++) {
    // The light's cosine is `root` squared, which puts more samples near the horizon, where sheen is strongest.
    const root = (<f32>row + 0.5) / <f32>ALBEDO_STEPS;
    const sines = viewSine * Mathf.sqrt(1 - square(square(root)));
    for (let column = 0; column < ALBEDO_STEPS; column++) {
      const viewOnLight: f32 =
        viewCosine * square(root) + sines * xOf(onCircle((<f32>column + 0.5) / (2 * <f32>ALBEDO_STEPS)));
      sum += 2 * root * sheenWeight(alpha, viewCosine, square(root), viewOnLight);
    }
  }
  return sum / <f32>(ALBEDO_STEPS * ALBEDO_STEPS);
}
