// glTF's metallic-roughness material as a sum of lobes, weighted so that a white surface returns just what it gets.

import { Arena, create } from "../../../base/kernel/arena";
import {
  along,
  dot,
  fastMax,
  maxComponent,
  normalized,
  plus,
  scaled,
  splat,
  square,
  times,
  xOf,
  yOf,
  zero,
} from "../../../math/kernel/vector";
import { MaterialParams } from "../surface/material";
import { powerHeuristic, remapSample } from "../warp";
import { AlbedoTable, albedoOf } from "./ggx";
import { DiffuseLobe, GlassLobe, Scattering, SMOOTH_ALPHA, SpecularLobe } from "./lobes";

export const NO_LOBE = 0;
export const DIFFUSE = 1;
const SPECULAR = 2;
export const GLASS = 3;

const MIN_VIEW_COSINE: f32 = 0.01;
/** A faint reflection is sampled more often than its share, since what it reflects may be far brighter than the rest. */
const MIN_SPECULAR_PROBABILITY: f32 = 0.12;

/**
 * Each lobe has a probability of being sampled. These may add up to less than 1: that is Russian roulette, and the
 * pdfs that weigh light samples against sampled directions then allow for it too.
 */
@unmanaged
export class Bsdf extends Scattering {
  diffuse: DiffuseLobe;
  specular: SpecularLobe;
  glass: GlassLobe;
  albedos: AlbedoTable;
  /** The most that any colour is scattered. */
  albedo: f32;
  /** Whether there is any lobe but the diffuse one. */
  hasSpecular: bool;

  /** `normal` is on the viewer's side. The surface is made at least as rough as `minAlpha`. */
  prepare(params: MaterialParams, normal: v128, view: v128, minAlpha: f32): void {
    const cosine = dot(normal, view);
    // A smoothed normal can face away from a viewer who sees the triangle.
    this.normal = cosine >= 0 ? normal : normalized(along(normal, view, MIN_VIEW_COSINE - cosine));
    this.view = view;
    this.hasSpecular = params.specular > 0 || params.metallic > 0 || params.transmission > 0;
    if (this.hasSpecular) {
      this.viewCosine = fastMax(dot(this.normal, view), 1e-4);
      this.alpha = fastMax(square(params.roughness), minAlpha);
      this.weighLobes(params);
    } else {
      this.diffuse.color = params.color;
      this.diffuse.probability = 1;
      this.specular.probability = 0;
      this.glass.probability = 0;
      this.albedo = maxComponent(params.color);
    }
  }

  /** Call it after `prepare` if the material transmits. */
  prepareGlass(params: MaterialParams, entering: bool, isThin: bool): void {
    const ior = fastMax(params.ior, 1.001);
    this.glass.eta = entering || isThin ? ior : 1 / ior;
    this.glass.isThin = isThin;
    // A solid has two faces, which together should give the colour.
    this.glass.tint = isThin ? params.color : f32x4.sqrt(params.color);
  }

  scaleProbabilities(diffuse: f32, others: f32): void {
    this.diffuse.probability *= diffuse;
    this.specular.probability *= others;
    this.glass.probability *= others;
  }

  /** Whether a direction that is chosen elsewhere can carry any light. */
  isNonSpecular(): bool {
    return this.diffuse.probability > 0 || this.alpha >= SMOOTH_ALPHA;
  }

  /** Leaves the direction, and its weight and pdf with the lobe's probability in them. Gives the lobe. */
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
    if (!(u < diffuse + specular + glass)) return NO_LOBE;
    this.glass.sample(this, remapSample(u, diffuse + specular, glass), v, glassChoice);
    return this.sampled(GLASS, glass);
  }

  /**
   * The share of the light from a direction that goes to the viewer, less what `sample` accounts for. The light was
   * sampled with `lightPdf`. Unless `diffuseFindsIt`, diffuse bounces ignore this light, so all of that lobe counts.
   */
  evaluate(direction: v128, lightPdf: f32, diffuseFindsIt: bool): v128 {
    this.diffuse.evaluate(this, direction);
    let response = this.misWeighted(lightPdf, diffuseFindsIt ? this.diffuse.probability : 0);
    if (!this.hasSpecular || this.alpha < SMOOTH_ALPHA) return response;
    if (this.specular.probability > 0) {
      this.specular.evaluate(this, direction);
      if (this.pdf > 0) response = plus(response, this.misWeighted(lightPdf, this.specular.probability));
    }
    if (this.glass.probability > 0) {
      this.glass.evaluate(this, direction);
      if (this.pdf > 0) response = plus(response, this.misWeighted(lightPdf, this.glass.probability));
    }
    return response;
  }

  private misWeighted(lightPdf: f32, probability: f32): v128 {
    return scaled(this.weight, this.pdf * powerHeuristic(lightPdf, this.pdf * probability));
  }

  private sampled(lobe: i32, probability: f32): i32 {
    this.weight = scaled(this.weight, 1 / probability);
    this.pdf *= probability;
    return this.pdf > 0 ? lobe : NO_LOBE;
  }

  /**
   * The specular lobe is boosted by the light that bounces between microfacets (Turquin, "Practical multiple scattering compensation for
   * microfacet models", 2019), and the diffuse lobe gets what it and glass would leave of white.
   */
  private weighLobes(params: MaterialParams): void {
    const glass: f32 = (1 - params.metallic) * params.transmission;
    const dielectric: f32 = (1 - params.metallic - glass) * params.specular;
    const dielectricF0 = dielectric * square((params.ior - 1) / (params.ior + 1));
    const f90 = dielectric + params.metallic;
    const split = albedoOf(this.albedos, Mathf.sqrt(this.alpha), this.viewCosine);
    const lost: f32 = 1 / (xOf(split) + yOf(split)) - 1;

    const f0 = along(splat(dielectricF0), params.color, params.metallic);
    const boost = along(splat(1), f0, lost);
    this.specular.f0 = times(f0, boost);
    this.specular.f90 = scaled(boost, f90);
    const whiteF0 = dielectricF0 + params.metallic;
    const whiteSpecular = (whiteF0 * xOf(split) + f90 * yOf(split)) * (1 + whiteF0 * lost);
    const hasBase = params.metallic < 1 && params.transmission < 1;
    this.diffuse.color = hasBase ? scaled(params.color, fastMax(1 - glass - whiteSpecular, 0)) : zero();
    this.glass.amount = glass;

    const diffuse = maxComponent(this.diffuse.color);
    const specular = maxComponent(along(scaled(this.specular.f0, xOf(split)), this.specular.f90, yOf(split)));
    const favoredSpecular = specular > 0 ? fastMax(specular, MIN_SPECULAR_PROBABILITY * (diffuse + glass)) : 0;
    const inverseTotal: f32 = 1 / fastMax(diffuse + favoredSpecular + glass, 1e-20);
    this.diffuse.probability = diffuse * inverseTotal;
    this.specular.probability = favoredSpecular * inverseTotal;
    this.glass.probability = glass * inverseTotal;
    this.albedo = diffuse + specular + glass;
  }
}

export function newBsdf(arena: Arena, albedos: AlbedoTable): Bsdf {
  const bsdf = create<Bsdf>(arena);
  bsdf.diffuse = create<DiffuseLobe>(arena);
  bsdf.specular = create<SpecularLobe>(arena);
  bsdf.glass = create<GlassLobe>(arena);
  bsdf.albedos = albedos;
  return bsdf;
}
