// A lobe is one way in which a surface scatters light. Each lobe samples its own directions and gives their pdf.

import {
  along,
  cross,
  dot,
  fastMax,
  INVERSE_PI,
  mix,
  normalized,
  plus,
  scaled,
  square,
  TWO_PI,
  zero,
} from "../../../math/kernel/vector";
import { around, sampleUniformCone } from "../warp";
import { fresnelDielectric, refractedCosine } from "./fresnel";
import { ggxDistribution, reflect, sampleVisibleNormal, schlickWeight, shadowing, visibleOverCosine } from "./ggx";
import { sheenWeight } from "./sheen";

/** Below this alpha, a surface is a perfect mirror, whose pdf is infinite. */
export const SMOOTH_ALPHA: f32 = 1e-3;

/** This holds the geometry that all lobes share, and the result of the latest `sample` or `evaluate`. */
@unmanaged
export class Scattering {
  /** These are the shading normal, on the viewer's side, and the direction to the viewer. */
  normal: v128;
  view: v128;
  viewCosine: f32;
  alpha: f32;

  direction: v128;
  /** The weight is the light scattered along `direction`, divided by `pdf`. */
  weight: v128;
  /** The pdf is per unit of solid angle. It is 0 if the lobe sends nothing that way. */
  pdf: f32;

  sampleMicrofacet(u: f32, v: f32): v128 {
    return this.alpha < SMOOTH_ALPHA ? this.normal : sampleVisibleNormal(this.alpha, this.normal, this.view, u, v);
  }

  /** Returns the pdf of the direction that this microfacet reflects the view into, if `sampleMicrofacet` chose it. */
  reflectionPdf(microfacet: v128): f32 {
    if (this.alpha < SMOOTH_ALPHA) return Infinity;
    const aside = cross(microfacet, this.normal);
    const facets = ggxDistribution(this.alpha, dot(microfacet, this.normal), dot(aside, aside));
    return 0.25 * facets * visibleOverCosine(this.alpha, this.viewCosine);
  }

  shadowingAt(lightCosine: f32): f32 {
    return shadowing(this.alpha, this.viewCosine, lightCosine);
  }
}

@unmanaged
export class DiffuseLobe {
  color: v128;
  probability: f32;

  sample(at: Scattering, u: f32, v: f32): void {
    const cosine = Mathf.sqrt(1 - u);
    at.direction = around(at.normal, cosine, Mathf.sqrt(u), v);
    at.weight = this.color;
    at.pdf = cosine * INVERSE_PI;
  }

  evaluate(at: Scattering, direction: v128): void {
    at.weight = this.color;
    at.pdf = fastMax(dot(direction, at.normal), 0) * INVERSE_PI;
  }
}

@unmanaged
export class SheenLobe {
  color: v128;
  alpha: f32;
  probability: f32;

  sample(at: Scattering, u: f32, v: f32): void {
    at.direction = sampleUniformCone(at.normal, 1, u, v);
    this.evaluate(at, at.direction);
  }

  evaluate(at: Scattering, direction: v128): void {
    const cosine = dot(direction, at.normal);
    at.weight =
      cosine > 0 ? scaled(this.color, sheenWeight(this.alpha, at.viewCosine, cosine, dot(at.view, direction))) : zero();
    at.pdf = cosine > 0 ? 1 / TWO_PI : 0;
  }
}

/** This lobe is the glossy reflection of metal, of clearcoat and of any opaque dielectric. */
@unmanaged
export class SpecularLobe {
  f0: v128;
  f90: v128;
  probability: f32;

  sample(at: Scattering, u: f32, v: f32): void {
    const microfacet = at.sampleMicrofacet(u, v);
    at.direction = reflect(at.view, microfacet);
    this.evaluateMicrofacet(at, at.direction, microfacet);
  }

  evaluate(at: Scattering, direction: v128): void {
    this.evaluateMicrofacet(at, direction, normalized(plus(at.view, direction)));
  }

  private evaluateMicrofacet(at: Scattering, direction: v128, microfacet: v128): void {
    const cosine = dot(direction, at.normal);
    const reflectance = mix(this.f0, this.f90, schlickWeight(dot(at.view, microfacet)));
    at.weight = scaled(reflectance, at.shadowingAt(cosine));
    at.pdf = cosine > 0 ? at.reflectionPdf(microfacet) : 0;
  }
}

/**
 * This lobe reflects and refracts as in Walter et al., "Microfacet Models for Refraction through Rough Surfaces", 2007.
 * But here microfacets do not shadow each other, and a ray that is scattered to the wrong side of the surface is
 * mirrored to the right side. Otherwise frosted glass would lose up to half its light.
 */
@unmanaged
export class GlassLobe {
  /**
   * `tint` multiplies the light that passes one face, and `reflectedTint` the light that the face reflects. The
   * `reflectance` method gives the share that is reflected.
   */
  tint: v128;
  reflectedTint: v128;
  /** The reflectance is Fresnel's, blended towards `fixedReflectance` by `fixedShare` (0 to 1), as for iridescence. */
  fixedReflectance: f32;
  fixedShare: f32;
  amount: f32;
  /** This is the index of refraction beyond the surface, divided by the index before it. */
  eta: f32;
  /** A thin wall has no inside, so light goes through it unbent. */
  isThin: bool;
  probability: f32;

  sample(at: Scattering, u: f32, v: f32, choice: f32): void {
    const microfacet = at.sampleMicrofacet(u, v);
    const cosine = dot(at.view, microfacet);
    const reflected = reflect(at.view, microfacet);
    const passes = choice >= this.reflectance(cosine);
    if (!passes) at.direction = reflected;
    else if (this.isThin) at.direction = mirrorInSurface(reflected, at.normal);
    else
      at.direction = along(
        scaled(at.view, -1 / this.eta),
        microfacet,
        cosine / this.eta - refractedCosine(cosine, this.eta),
      );
    if (passes !== dot(at.direction, at.normal) < 0) at.direction = mirrorInSurface(at.direction, at.normal);
    if (at.alpha >= SMOOTH_ALPHA) {
      this.evaluate(at, at.direction);
    } else {
      at.weight = scaled(passes ? this.tint : this.reflectedTint, this.amount);
      at.pdf = Infinity;
    }
  }

  evaluate(at: Scattering, direction: v128): void {
    const passes = dot(direction, at.normal) < 0;
    at.weight = scaled(passes ? this.tint : this.reflectedTint, this.amount);
    at.pdf = this.pdfOf(at, direction, passes) + this.pdfOf(at, mirrorInSurface(direction, at.normal), passes);
  }

  /**
   * Returns a direction's pdf, ignoring that `sample` mirrors a ray that ends up on the wrong side of the surface.
   * Light that passes a thin wall leaves along its reflected direction, mirrored in the wall.
   */
  private pdfOf(at: Scattering, direction: v128, passes: bool): f32 {
    const bends = passes && !this.isThin;
    const halfway = along(at.view, direction, bends ? this.eta : 1);
    const microfacet = scaled(normalized(halfway), copysign<f32>(1, dot(halfway, at.normal)));
    const viewOnMicrofacet = dot(at.view, microfacet);
    const reflectance = this.reflectance(viewOnMicrofacet);
    let pdf = at.reflectionPdf(microfacet) * (passes ? 1 - reflectance : reflectance);
    if (bends) {
      const lightOnMicrofacet = -dot(direction, microfacet);
      pdf *= (4 * viewOnMicrofacet * lightOnMicrofacet) / square(viewOnMicrofacet / this.eta - lightOnMicrofacet);
    }
    return viewOnMicrofacet > 0 && pdf > 0 ? pdf : 0;
  }

  private reflectance(cosine: f32): f32 {
    return fresnelDielectric(cosine, this.eta) * (1 - this.fixedShare) + this.fixedReflectance * this.fixedShare;
  }
}

export function mirrorInSurface(direction: v128, normal: v128): v128 {
  return along(direction, normal, -2 * dot(direction, normal));
}
