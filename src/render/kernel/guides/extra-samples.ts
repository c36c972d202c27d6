// Where a film that will be denoised takes more samples: not where it is noisy, but where the denoiser would stay unsure.

import { Records } from "../../../base/kernel/arrays";
import { along, dot, fastMax, fastMin, over, plus, scaled, splat, sumOf, zero } from "../../../math/kernel/vector";
import { GuideSums } from "./guide-sums";

/** A pixel takes at most this many times `samples`, and no more than `MAX_SAMPLES` in all. */
const MAX_FACTOR = 24;
const MAX_SAMPLES = 96;
/** With more `samples` than this, a film needs no help. */
const MAX_BASE_SAMPLES = 32;
/** The spread of one sample, about as a display shows it, for which `samples` are enough. */
const USUAL_SPREAD: f32 = 0.02;
/** The share of its noise's variance that is taken to stay on a plain surface, and what a moving shadow adds to that. */
const PLAIN_SHARE: f32 = 0.25;
const SHADOW_SHARE: f32 = 0.3;
/** What moving metal reflects is in no guide, and slides over it from frame to frame, so neither can help. */
const METAL_SHARE: f32 = 4;
/** The same for diffusely bounced light, which is smooth even across detail. */
const BOUNCE_SHARE: f32 = 0.45;
/** A few samples can all miss an edge that runs through their pixels, so this much of the contrast between pixels counts. */
const CONTRAST_SHARE: f32 = 0.4;
/** The variance of the guides from pixel to pixel at which no noise can be filtered away. */
const FULL_DETAIL: f32 = 0.005;
const NORMAL_SCALE: f32 = 0.3;

export function maxExtraSamples(samples: i32): i32 {
  return samples < 2 || samples > MAX_BASE_SAMPLES ? 0 : min(MAX_FACTOR * samples, MAX_SAMPLES) - samples;
}

/** The pixels of a tile, once each has taken `samples`. */
@unmanaged
export class Neighborhood {
  pixels: Records<GuideSums>;
  stride: i32;
  width: i32;
  height: i32;
  /** Other frames must then be resampled, which gives a pixel none of their finest detail. */
  cameraMoves: bool;

  /**
   * Edges, textures, blur and moving shadows keep their noise, and what moves gets little from other frames. A pixel's own
   * samples have no say, or their number would depend on their values, which is a bias.
   */
  planExtraSamples(x: i32, y: i32, samples: i32, period: i32): void {
    const share: f32 = 1 / <f32>samples;
    let albedos = zero();
    let normals = zero();
    let tones = zero();
    let guideSquares: f32 = 0;
    let toneSquares: f32 = 0;
    let variance: f32 = 0;
    let bounceVariance: f32 = 0;
    let count: f32 = 0;
    let showsMover = false;
    let hasMovingShadow = false;
    let showsMovingMetal = false;
    for (let row = max(y - 1, 0); row <= min(y + 1, this.height - 1); row++) {
      for (let column = max(x - 1, 0); column <= min(x + 1, this.width - 1); column++) {
        if (row === y && column === x) continue;
        const pixel = this.pixels.at(row * this.stride + column);
        const albedo = f32x4.sqrt(scaled(pixel.albedo, share));
        const normal = scaled(pixel.worldNormal, NORMAL_SCALE * share);
        const toned = scaled(pixel.toned, share);
        albedos = plus(albedos, albedo);
        normals = plus(normals, normal);
        tones = plus(tones, toned);
        guideSquares += dot(albedo, albedo) + dot(normal, normal);
        toneSquares += dot(toned, toned);
        variance += (pixel.tonedSquared - dot(pixel.toned, toned)) / (<f32>samples - 1);
        bounceVariance += pixel.bounceVariance(samples, samples);
        showsMover = showsMover || pixel.showsMover;
        hasMovingShadow = hasMovingShadow || pixel.hasMovingShadow;
        showsMovingMetal = showsMovingMetal || pixel.showsMovingMetal;
        count++;
      }
    }
    const guideVariance = (guideSquares - (dot(albedos, albedos) + dot(normals, normals)) / count) / count;
    const detail = fastMin(guideVariance / FULL_DETAIL, 1);
    const contrast = toneSquares - dot(tones, tones) / count;
    // A window's samples are stratified together, so they are worth more than their number.
    const frames: f32 = showsMover || hasMovingShadow ? 1 : <f32>period * fourthRoot(<f32>period);
    const sharp = fastMin(detail + (hasMovingShadow && !showsMover ? SHADOW_SHARE : 0), 1);
    const usual = PLAIN_SHARE / frames + (this.cameraMoves ? sharp : sharp / frames);
    const unfiltered = showsMovingMetal ? fastMax(usual, METAL_SHARE) : usual;
    const pixel = this.pixels.at(y * this.stride + x);
    pixel.wholePaths = extraSamples(samples, (bounceVariance * BOUNCE_SHARE) / (count * frames));
    const inAll = extraSamples(samples, ((variance + CONTRAST_SHARE * contrast) * unfiltered) / count);
    pixel.cachedPaths = max(inAll - pixel.wholePaths, 0);
  }

  /** Fills the pixel's irradiance cache with the mean light that first diffuse bounces around it have found. */
  cacheIrradiance(x: i32, y: i32): void {
    const pixel = this.pixels.at(y * this.stride + x);
    let light = pixel.bounceLight;
    let weight = pixel.bounceWeight;
    for (let row = max(y - 1, 0); row <= min(y + 1, this.height - 1); row++) {
      for (let column = max(x - 1, 0); column <= min(x + 1, this.width - 1); column++) {
        light = plus(light, this.pixels.at(row * this.stride + column).bounceLight);
        weight = plus(weight, this.pixels.at(row * this.stride + column).bounceWeight);
      }
    }
    pixel.hasIrradiance = sumOf(weight) > 0;
    // A channel that none of these surfaces reflects takes the others' light.
    pixel.irradiance = over(along(light, splat(sumOf(light)), 1e-3), along(weight, splat(sumOf(weight)), 1e-3));
  }
}

/**
 * `variance` is what the denoiser would leave of one sample's. Error falls faster than 1 over the count at an edge, and a
 * filter makes up for few samples elsewhere, so the best count grows as about the spread to the power of 3/4.
 */
function extraSamples(samples: i32, variance: f32): i32 {
  const spread = Mathf.sqrt(variance) / USUAL_SPREAD;
  // With no neighbours, or no variance but rounding's, that is not a number, which becomes 0.
  const wanted = <i32>fastMin((<f32>samples * spread) / fourthRoot(spread), <f32>MAX_SAMPLES);
  return max(0, min(wanted - samples, maxExtraSamples(samples)));
}

function fourthRoot(value: f32): f32 {
  return Mathf.sqrt(Mathf.sqrt(value));
}
