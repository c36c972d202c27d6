// The BSDF is glTF's metallic-roughness material as a sum of lobes, weighted so that a white surface returns just the
// light that it gets.

import { Arena, create } from "../../../base/kernel/arena";
import { after } from "../../../base/kernel/arrays";
import {
  along,
  clamp,
  dot,
  fastMax,
  fastMin,
  maxComponent,
  minLanes,
  minus,
  mix,
  normalized,
  plus,
  scaled,
  splat,
  square,
  sumOf,
  times,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../../math/kernel/vector";
import { MaterialParams } from "../surface/material";
import { powerHeuristic, remapSample } from "../warp";
import { f0Of, fresnelDielectric, fresnelIridescent } from "./fresnel";
import { AlbedoTable, albedoOf } from "./ggx";
import { DiffuseLobe, GlassLobe, Scattering, SheenLobe, SMOOTH_ALPHA, SpecularLobe } from "./lobes";
import { sheenAlpha } from "./sheen";

/** `Bsdf.sample` returns one of these kinds of lobe. Sheen counts as diffuse, and clearcoat as specular. */
export const NO_LOBE = 0;
export const DIFFUSE = 1;
const SPECULAR = 2;
export const GLASS = 3;

/**
 * A lobe with at least this GGX alpha (roughness squared) counts as rough. What it reflects is so blurred that light
 * may be taken to reach it straight through glass, without refraction.
 */
export const ROUGH_ALPHA: f32 = 0.09;
export const CLEARCOAT_F0: f32 = 0.04;

const MIN_VIEW_COSINE: f32 = 0.01;
/**
 * When a lobe is chosen at random, a specular, sheen or clearcoat lobe gets a weight of at least this share of the
 * other lobes' weight. Even a faint reflection needs samples, since it may reflect something very bright.
 */
const MIN_SPECULAR_PROBABILITY: f32 = 0.12;

/**
 * Each lobe has a probability of being sampled. The probabilities may add up to less than 1. The rest is the chance
 * that Russian roulette ends the path, which the pdfs for multiple importance sampling then include.
 */
@unmanaged
export class Bsdf extends Scattering {
  /**
   * This is the specular lobe's albedo at this roughness and view angle. Lane x is the albedo per unit of F0 (head-on
   * reflectance), and lane y per unit of F90 (grazing reflectance).
   */
  private reflected: v128;
  sheen: SheenLobe;
  clearcoat: SpecularLobe;
  /** The clearcoat has a normal and a roughness of its own. */
  coat: Scattering;
  albedos: AlbedoTable;
  /** This is the share of light that the surface scatters, in the colour that it scatters most. */
  albedo: f32;
  /** Whether there is a specular or a glass lobe. */
  hasSpecular: bool;
  /** Whether there is sheen or clearcoat. */
  hasCoatings: bool;
  /** Whether the glass lobe only reflects, as `prepareGlassReflection` makes it. */
  isGlassOpaque: bool;

  // The diffuse, specular and glass lobes follow the `Bsdf` in memory, in this order.

  get diffuse(): DiffuseLobe {
    return changetype<DiffuseLobe>(after<Bsdf>(this));
  }

  get specular(): SpecularLobe {
    return changetype<SpecularLobe>(after<DiffuseLobe>(this.diffuse));
  }

  get glass(): GlassLobe {
    return changetype<GlassLobe>(after<SpecularLobe>(this.specular));
  }

  end(): usize {
    return after<GlassLobe>(this.glass);
  }

  reserve(arena: Arena, albedos: AlbedoTable): void {
    this.sheen = create<SheenLobe>(arena);
    this.clearcoat = create<SpecularLobe>(arena);
    this.coat = create<Scattering>(arena);
    this.albedos = albedos;
  }

  /**
   * Sets the BSDF up for one surface and viewer. `normal` is on the viewer's side. The surface is made at least as
   * rough as `minAlpha`. If `hasSpecular` is then true, `weighLobes` must be called next.
   */
  face(params: MaterialParams, normal: v128, view: v128, minAlpha: f32): void {
    this.normal = facing(normal, view);
    this.view = view;
    this.hasCoatings = false;
    this.hasSpecular = params.specular > 0 || params.metallic > 0 || params.transmission > 0;
    if (this.hasSpecular) {
      this.viewCosine = fastMax(dot(this.normal, view), 1e-4);
      this.alpha = fastMax(square(params.roughness), minAlpha);
      this.reflected = albedoOf(this.albedos, Mathf.sqrt(this.alpha), this.viewCosine);
    } else {
      this.diffuse.color = params.color;
      this.diffuse.probability = 1;
      this.specular.probability = 0;
      this.glass.probability = 0;
      this.albedo = maxComponent(params.color);
    }
  }

  /**
   * Sets up the glass lobe, after `weighLobes`, if the material transmits. `tint` is the colour that passes this face.
   */
  prepareGlass(params: MaterialParams, eta: f32, tint: v128, isThin: bool): void {
    const glass = this.glass;
    this.isGlassOpaque = false;
    glass.eta = eta;
    glass.isThin = isThin;
    glass.tint = tint;
    glass.reflectedTint = splat(1);
    // Iridescence is left out for a ray on the denser side, where total internal reflection must stay total.
    glass.fixedShare = eta > 1 ? iridescenceOf(params) : 0;
    if (glass.fixedShare === 0) return;
    const film = fresnelIridescent(
      this.viewCosine,
      splat(f0Of(eta)),
      params.iridescenceIor,
      params.iridescenceThickness,
    );
    const reflected = mix(splat(fresnelDielectric(this.viewCosine, eta)), film, glass.fixedShare);
    const mean = clamp(sumOf(reflected) / 3, 1e-4, 0.9999);
    glass.fixedReflectance = sumOf(film) / 3;
    glass.reflectedTint = scaled(reflected, 1 / mean);
    glass.tint = times(tint, scaled(minus(splat(1), reflected), 1 / (1 - mean)));
  }

  /**
   * Sets up a glass lobe that only reflects. It is called instead of `prepareGlass` for a path whose transmitted light
   * is counted by going straight through the glass.
   */
  prepareGlassReflection(reflectance: f32): void {
    const glass = this.glass;
    this.isGlassOpaque = true;
    this.albedo -= glass.amount * (1 - reflectance);
    glass.eta = 1.5;
    glass.reflectedTint = splat(reflectance);
    glass.fixedReflectance = 1;
    glass.fixedShare = 1;
  }

  /** Lays sheen, and then clearcoat, over the other lobes, which are dimmed by the share that the coatings reflect. */
  addCoatings(params: MaterialParams, coatNormal: v128, minAlpha: f32): void {
    const coat = this.coat;
    coat.normal = facing(coatNormal, this.view);
    coat.view = this.view;
    coat.viewCosine = fastMax(dot(coat.normal, this.view), 1e-4);
    coat.alpha = fastMax(square(params.clearcoatRoughness), minAlpha);
    this.clearcoat.f0 = splat(CLEARCOAT_F0 * params.clearcoat);
    this.clearcoat.f90 = splat(params.clearcoat);
    const split = albedoOf(this.albedos, Mathf.sqrt(coat.alpha), coat.viewCosine);
    const coatAlbedo = params.clearcoat * (CLEARCOAT_F0 * xOf(split) + yOf(split));

    this.viewCosine = fastMax(dot(this.normal, this.view), 1e-4);
    const whiteSheen = zOf(albedoOf(this.albedos, params.sheenRoughness, this.viewCosine));
    this.sheen.alpha = sheenAlpha(params.sheenRoughness);
    this.sheen.color = scaled(params.sheen, (1 - coatAlbedo) / fastMax(whiteSheen, 1));
    const sheenAlbedo = maxComponent(this.sheen.color) * whiteSheen;

    const left = fastMax(1 - coatAlbedo - sheenAlbedo, 0);
    this.diffuse.color = scaled(this.diffuse.color, left);
    this.specular.f0 = scaled(this.specular.f0, left);
    this.specular.f90 = scaled(this.specular.f90, left);
    this.glass.amount *= left;

    const base = this.albedo * left;
    const sheen = favored(sheenAlbedo, base);
    const clearcoat = favored(coatAlbedo, base + sheen);
    const inverseTotal: f32 = 1 / fastMax(base + sheen + clearcoat, 1e-20);
    this.scaleProbabilities(base * inverseTotal, base * inverseTotal);
    this.sheen.probability = sheen * inverseTotal;
    this.clearcoat.probability = clearcoat * inverseTotal;
    this.albedo = base + sheenAlbedo + coatAlbedo;
    this.hasCoatings = true;
  }

  scaleProbabilities(diffuse: f32, others: f32): void {
    this.diffuse.probability *= diffuse;
    this.specular.probability *= others;
    this.glass.probability *= others;
    if (!this.hasCoatings) return;
    this.sheen.probability *= diffuse;
    this.clearcoat.probability *= others;
  }

  /** Whether the BSDF scatters light from a direction that it did not choose, so that sampling a light is of use. */
  isNonSpecular(): bool {
    return this.diffuse.probability > 0 || this.alpha >= SMOOTH_ALPHA || this.hasCoatings;
  }

  /** Whether `sample` would take some lobe other than the diffuse one, given this random number. */
  choosesOtherLobe(u: f32): bool {
    let total = this.diffuse.probability + this.specular.probability + this.glass.probability;
    if (this.hasCoatings) total += this.sheen.probability + this.clearcoat.probability;
    return <bool>(<i32>(u >= this.diffuse.probability) & <i32>(u < total));
  }

  /**
   * Chooses a lobe, samples it and returns its kind. It sets `direction`, the lobe's `alpha`, and a `weight` and `pdf`
   * that include the lobe's probability.
   */
  sample(u: f32, v: f32, glassChoice: f32): i32 {
    const diffuse = this.diffuse.probability;
    const specular = this.specular.probability;
    const glass = this.glass.probability;
    if (u < diffuse) {
      this.diffuse.sample(this, remapSample(u, 0, diffuse), v);
      return this.sampled(DIFFUSE, diffuse);
    }
    if (u < diffuse + specular) {
      this.specular.sample(this, remapSample(u, diffuse, specular), v);
      return this.sampled(SPECULAR, specular);
    }
    if (u < diffuse + specular + glass) {
      this.glass.sample(this, remapSample(u, diffuse + specular, glass), v, glassChoice);
      return this.sampled(GLASS, glass);
    }
    return this.hasCoatings ? this.sampleCoatings(u - (diffuse + specular + glass), v) : NO_LOBE;
  }

  /**
   * Returns the share of the light from a direction that goes to the viewer, weighed by MIS against `sample`. The light
   * was sampled with `lightPdf`. Unless `diffuseFindsIt`, diffuse bounces ignore this light, so the diffuse lobe gets
   * an MIS weight of 1. `roughOnly` leaves out refraction, and any lobe whose alpha is under `ROUGH_ALPHA`.
   */
  @inline
  evaluate(direction: v128, lightPdf: f32, diffuseFindsIt: bool, roughOnly: bool): v128 {
    this.diffuse.evaluate(this, direction);
    const diffuse = misWeighted(this, lightPdf, diffuseFindsIt ? this.diffuse.probability : 0);
    if (!this.hasSpecular && !this.hasCoatings) return diffuse;
    return this.addOtherLobes(diffuse, direction, lightPdf, diffuseFindsIt, roughOnly);
  }

  /**
   * Adds the other lobes to the diffuse `response`. This is kept out of the inlined `evaluate`, so that a matte surface
   * costs no call.
   */
  private addOtherLobes(response: v128, direction: v128, lightPdf: f32, diffuseFindsIt: bool, roughOnly: bool): v128 {
    const minAlpha = roughOnly ? ROUGH_ALPHA : SMOOTH_ALPHA;
    if (this.hasCoatings)
      response = plus(response, this.evaluateCoatings(direction, lightPdf, diffuseFindsIt, minAlpha));
    if (!this.hasSpecular || this.alpha < minAlpha) return response;
    if (this.specular.probability > 0) {
      this.specular.evaluate(this, direction);
      if (this.pdf > 0) response = plus(response, misWeighted(this, lightPdf, this.specular.probability));
    }
    if (this.glass.probability > 0 && (this.isGlassOpaque || !roughOnly)) {
      this.glass.evaluate(this, direction);
      if (this.pdf > 0) response = plus(response, misWeighted(this, lightPdf, this.glass.probability));
    }
    return response;
  }

  private sampleCoatings(u: f32, v: f32): i32 {
    const sheen = this.sheen.probability;
    const clearcoat = this.clearcoat.probability;
    if (u < sheen) {
      this.sheen.sample(this, remapSample(u, 0, sheen), v);
      return this.sampled(DIFFUSE, sheen);
    }
    if (!(u < sheen + clearcoat)) return NO_LOBE;
    const coat = this.coat;
    this.clearcoat.sample(coat, remapSample(u, sheen, clearcoat), v);
    this.direction = coat.direction;
    this.weight = coat.weight;
    this.pdf = coat.pdf;
    this.alpha = coat.alpha;
    return this.sampled(SPECULAR, clearcoat);
  }

  private evaluateCoatings(direction: v128, lightPdf: f32, diffuseFindsIt: bool, minAlpha: f32): v128 {
    let response = zero();
    if (this.sheen.probability > 0) {
      this.sheen.evaluate(this, direction);
      response = misWeighted(this, lightPdf, diffuseFindsIt ? this.sheen.probability : 0);
    }
    if (!(this.clearcoat.probability > 0) || this.coat.alpha < minAlpha) return response;
    this.clearcoat.evaluate(this.coat, direction);
    return this.coat.pdf > 0 ? plus(response, misWeighted(this.coat, lightPdf, this.clearcoat.probability)) : response;
  }

  private sampled(lobe: i32, probability: f32): i32 {
    this.weight = scaled(this.weight, 1 / probability);
    this.pdf *= probability;
    return this.pdf > 0 ? lobe : NO_LOBE;
  }

  /**
   * Sets each lobe's strength and probability. The specular lobe is boosted by the light that bounces between
   * microfacets (Turquin, "Practical multiple scattering compensation for microfacet models", 2019), and the diffuse
   * lobe gets the share of white light that the specular and glass lobes leave.
   */
  weighLobes(params: MaterialParams): void {
    const glass: f32 = (1 - params.metallic) * params.transmission;
    const dielectric: f32 = (1 - params.metallic - glass) * params.specular;
    const dielectricF0 = minLanes(scaled(params.specularColor, f0Of(params.ior)), splat(1));
    const f90 = dielectric + params.metallic;
    const split = this.reflected;
    const lost: f32 = 1 / (xOf(split) + yOf(split)) - 1;

    const f0 = along(scaled(dielectricF0, dielectric), params.color, params.metallic);
    const boost = along(splat(1), f0, lost);
    this.specular.f0 = times(f0, boost);
    this.specular.f90 = scaled(boost, f90);
    const whiteF0 = dielectric * maxComponent(dielectricF0) + params.metallic;
    let whiteSpecular = (whiteF0 * xOf(split) + f90 * yOf(split)) * (1 + whiteF0 * lost);
    if (params.iridescence > 0) {
      const film = this.addIridescence(params, dielectric, dielectricF0, lost);
      whiteSpecular += iridescenceOf(params) * (film - whiteSpecular);
    }
    const hasBase = params.metallic < 1 && params.transmission < 1;
    this.diffuse.color = hasBase ? scaled(params.color, fastMax(1 - glass - whiteSpecular, 0)) : zero();
    this.glass.amount = glass;

    const diffuse = maxComponent(this.diffuse.color);
    const specular = maxComponent(along(scaled(this.specular.f0, xOf(split)), this.specular.f90, yOf(split)));
    const favoredSpecular = favored(specular, diffuse + glass);
    const inverseTotal: f32 = 1 / fastMax(diffuse + favoredSpecular + glass, 1e-20);
    this.diffuse.probability = diffuse * inverseTotal;
    this.specular.probability = favoredSpecular * inverseTotal;
    this.glass.probability = glass * inverseTotal;
    this.albedo = diffuse + specular + glass;
  }

  /**
   * Blends a thin film's colour into the specular lobe. The colour is taken at the viewer's angle, for all microfacets.
   * Returns the share of light that the film reflects, which the diffuse lobe beneath it does not get.
   */
  private addIridescence(params: MaterialParams, dielectric: f32, dielectricF0: v128, lost: f32): f32 {
    const ior = params.iridescenceIor;
    const thickness = params.iridescenceThickness;
    const onDielectric = scaled(fresnelIridescent(this.viewCosine, dielectricF0, ior, thickness), dielectric);
    const film = along(onDielectric, fresnelIridescent(this.viewCosine, params.color, ior, thickness), params.metallic);
    const boosted = times(film, along(splat(1), film, lost));
    this.specular.f0 = mix(this.specular.f0, boosted, iridescenceOf(params));
    this.specular.f90 = mix(this.specular.f90, boosted, iridescenceOf(params));
    return maxComponent(onDielectric) + params.metallic;
  }
}

/** Bends a smoothed normal towards the viewer if it faces away, as it can even when the viewer sees the triangle. */
function facing(normal: v128, view: v128): v128 {
  const cosine = dot(normal, view);
  return cosine >= 0 ? normal : normalized(along(normal, view, MIN_VIEW_COSINE - cosine));
}

function favored(albedo: f32, others: f32): f32 {
  return albedo > 0 ? fastMax(albedo, MIN_SPECULAR_PROBABILITY * others) : 0;
}

/** Returns the strength of the iridescence, which fades to 0 as the film's thickness does. */
function iridescenceOf(params: MaterialParams): f32 {
  return params.iridescence * fastMin(params.iridescenceThickness, 1);
}

function misWeighted(at: Scattering, lightPdf: f32, probability: f32): v128 {
  return scaled(at.weight, at.pdf * powerHeuristic(lightPdf, at.pdf * probability));
}
