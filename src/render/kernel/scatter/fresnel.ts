// These functions say how much light a boundary reflects.

import {
  combine,
  fastMax,
  maxLanes,
  minLanes,
  minus,
  mix,
  over,
  plus,
  scaled,
  splat,
  square,
  TWO_PI,
  times,
  vector,
  zero,
} from "../../../math/kernel/vector";
import { schlickWeight } from "./ggx";

/**
 * Returns the cosine of the refracted ray, or 0 under total internal reflection. `eta` is the index of refraction
 * beyond the boundary, divided by the index before it.
 */
export function refractedCosine(cosine: f32, eta: f32): f32 {
  return Mathf.sqrt(fastMax(1 - (1 - square(cosine)) / square(eta), 0));
}

/** Returns the reflectance for unpolarised light, by Fresnel's equations. */
export function fresnelDielectric(cosine: f32, eta: f32): f32 {
  const inner = refractedCosine(cosine, eta);
  const across = (cosine - eta * inner) / (cosine + eta * inner);
  const within = (eta * cosine - inner) / (eta * cosine + inner);
  return 0.5 * (square(across) + square(within));
}

/** Returns the head-on reflectance, in air, of a material with this index of refraction. */
export function f0Of(ior: f32): f32 {
  return square((ior - 1) / (ior + 1));
}

/**
 * Returns the reflectance of a base with this `f0` under a film that is `nanometres` thick. It follows Belcour and
 * Barla, "A Practical Extension to Microfacet Theory for the Modeling of Varying Iridescence" (2017), in
 * KHR_materials_iridescence's form.
 */
export function fresnelIridescent(cosine: f32, f0: v128, filmIor: f32, nanometres: f32): v128 {
  const one = splat(1);
  const innerCosine = refractedCosine(cosine, filmIor);
  const top: f32 = f0Of(filmIor) + (1 - f0Of(filmIor)) * schlickWeight(cosine);
  const root = f32x4.sqrt(minLanes(f0, splat(0.9999)));
  const baseIor = over(plus(one, root), minus(one, root));
  const amplitude = over(minus(baseIor, splat(filmIor)), plus(baseIor, splat(filmIor)));
  const bottom = mix(times(amplitude, amplitude), one, schlickWeight(innerCosine));
  const roundTrip = minLanes(scaled(bottom, top), splat(0.9999));
  const returned = over(scaled(bottom, square(1 - top)), minus(one, roundTrip));

  // `step` scales the wave's amplitude at each round trip in the film. It is negative if the base has a higher index of
  // refraction than the film.
  const step = times(f32x4.sqrt(roundTrip), v128.bitselect(one, splat(-1), f32x4.lt(baseIor, splat(filmIor))));
  const pathDifference: f32 = 2 * filmIor * nanometres * innerCosine;
  let reflectance = plus(splat(top), returned);
  let term = scaled(minus(returned, splat(1 - top)), 2);
  for (let order: f32 = 1; order <= 2; order++) {
    term = times(term, step);
    reflectance = plus(reflectance, times(term, spectralCosine(order * pathDifference)));
  }
  return minLanes(maxLanes(zero(), reflectance), one);
}

/**
 * Returns the colour of the spectrum cos(2π nanometres / λ), from Belcour and Barla's Gaussian fits to the CIE curves.
 */
function spectralCosine(nanometres: f32): v128 {
  const phase: f32 = TWO_PI * nanometres * 1e-9;
  const x = fittedLobe(phase, 5.4856e-13, 1.681e6, 4.3278e9) + fittedLobe(phase, 9.747e-14, 2.2399e6, 4.5282e9);
  const xyz = vector(
    x,
    fittedLobe(phase, 4.4201e-13, 1.7953e6, 9.3046e9),
    fittedLobe(phase, 5.2481e-13, 2.2084e6, 6.6121e9),
  );
  return combine(
    f32x4(3.2404542, -0.969266, 0.0556434, 0),
    f32x4(-1.5371385, 1.8760108, -0.2040259, 0),
    f32x4(-0.4985314, 0.041556, 1.0572252, 0),
    xyz,
  );
}

function fittedLobe(phase: f32, height: f32, middle: f32, variance: f32): f32 {
  return (
    (height / 1.0685e-7) *
    Mathf.sqrt(TWO_PI * variance) *
    Mathf.cos(middle * phase) *
    Mathf.exp(-square(phase) * variance)
  );
}
