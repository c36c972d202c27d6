import { Hit } from "../../../accel/kernel/ray";
import { MATTE_GREY, packGuides, TONE_FLOOR } from "../../../film/kernel/guides";
import {
  along,
  dot,
  fastMax,
  fastMin,
  maxLanes,
  minLanes,
  minus,
  over,
  plus,
  scaled,
  splat,
  sumOf,
  times,
  withW,
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../../math/kernel/vector";

/** A sample's brightness is capped at this many times white, since brighter samples all look alike on a display. */
const MAX_BRIGHTNESS: f32 = 8;
/** Depth is stored as its base-2 logarithm divided by this, since only ratios of depths matter. */
const DEPTH_OCTAVES: f32 = 16;
/**
 * Paths that reuse nearby paths' bounced light (the irradiance cache) all get the same error, so the variance among
 * them does not reveal it. That error's variance is taken as this share of the variance that traced bounces would have.
 */
const CACHE_ERROR_SHARE: f32 = 0.1;
/**
 * Equally bright samples may differ in hue. So a pixel's variance is that of its brightness, or this share of the
 * variance of its colour channels, whichever is more.
 */
const COLOR_ERROR_SHARE: f32 = 0.5;

/**
 * These sums hold what one pixel's samples have seen, for the denoiser and for adaptive sampling. The fields inherited
 * from `Hit` hold the nearest surface that any of the pixel's camera rays hit.
 */
@unmanaged
export class GuideSums extends Hit {
  /** This sums the samples' albedo. The fourth lane counts the samples that saw a transparent background. */
  albedo: v128;
  /**
   * Lanes x and y sum the normal's components along the camera's right and up axes. Lane z sums 1 over the distance to
   * the hit.
   */
  geometry: v128;
  worldNormal: v128;
  /** This sums the square root of the light, which is about what a display shows. */
  toned: v128;
  /**
   * Over the paths whose first bounce is diffuse, `bounceLight` sums the light that they gather after that bounce, and
   * `bounceWeight` sums their throughput just after it.
   */
  bounceLight: v128;
  bounceWeight: v128;
  /** These sum the light of first diffuse bounces, exposed and capped at twice white, and the square of that light. */
  shownBounce: v128;
  shownBounceSquared: v128;
  /** These sum the light and the throughput of paths that reused nearby paths' bounced light instead of bouncing. */
  cachedLight: v128;
  cachedWeight: v128;
  /**
   * Over the first surfaces that the samples hit, lane x sums the roughness, lane y sums the larger of the material's
   * `metallic` and `transmission`, and lane w counts those surfaces.
   */
  surface: v128;
  /**
   * This is the nearest hit's place in the world. If no camera ray hit anything, it is the direction of one of them.
   */
  point: v128;
  /** These are 1 over the nearest hit's distance, that hit's depth along the view, and its ray's time from 0 to 1. */
  nearness: f32;
  depth: f32;
  time: f32;
  /**
   * These count the samples that the pixel takes after its first batch. `wholePaths` are traced to their end.
   * `cachedPaths` may reuse nearby paths' bounced light (the irradiance cache) instead of tracing a diffuse bounce.
   */
  wholePaths: i32;
  cachedPaths: i32;
  brightness: f32;
  brightnessSquared: f32;
  tonedSquared: f32;
  /** This sums the squared brightness of the samples whose first bounce was not diffuse. */
  glossySquared: f32;
  bounces: i32;
  /**
   * This is the surface's speed across the picture, mapped into the range from 0 (still) to 1. It is set only in the
   * top left pixel of each 2×2 block of a tile.
   */
  speed: f32;
  /** This is the variance of brightness among nearby pixels' samples. It is used if this pixel has only one sample. */
  nearbyVariance: f32;
  /** Whether anything that moves is seen, directly or in mirrors and glass. */
  showsMover: bool;
  showsMovingMetal: bool;
  hasOccluder: bool;
  hasMovingShadow: bool;
  /** Whether the samples taken after the pixel's first batch changed its mean albedo, as hitting a thin wire would. */
  hasMissedDetail: bool;

  extraPaths(): i32 {
    return this.wholePaths + this.cachedPaths;
  }

  addGuides(albedo: v128, viewNormal: v128, worldNormal: v128): void {
    this.albedo = plus(this.albedo, albedo);
    this.geometry = plus(this.geometry, viewNormal);
    this.worldNormal = plus(this.worldNormal, worldNormal);
  }

  /**
   * Adds a sample's light to the sums. `isDiffuse` says that the path's first bounce was diffuse. Only then is
   * `lightBeforeBounce`, the light that the path had gathered until that bounce, read.
   */
  addSample(sample: v128, gain: f32, bounces: i32, isDiffuse: bool, lightBeforeBounce: v128): void {
    const brightness = fastMin((sumOf(sample) * gain) / 3, MAX_BRIGHTNESS) + (1 - wOf(sample)) * MATTE_GREY;
    this.brightness += brightness;
    this.brightnessSquared += brightness * brightness;
    const shown = along(minLanes(scaled(sample, gain), splat(1)), splat(MATTE_GREY), 1 - wOf(sample));
    this.toned = plus(this.toned, f32x4.sqrt(shown));
    this.tonedSquared += sumOf(shown);
    this.bounces += bounces;
    if (!isDiffuse) {
      if (bounces > 0) this.glossySquared += brightness * brightness;
      return;
    }
    const bounced = maxLanes(zero(), minus(sample, lightBeforeBounce));
    const shownBounce = minLanes(scaled(bounced, gain), splat(2));
    this.bounceLight = plus(this.bounceLight, bounced);
    this.shownBounce = plus(this.shownBounce, shownBounce);
    this.shownBounceSquared = plus(this.shownBounceSquared, times(shownBounce, shownBounce));
  }

  /**
   * Returns what diffuse bounces add to the variance of one sample's displayed light. Of the pixel's `count` samples,
   * `traced` traced their own bounce instead of using the irradiance cache.
   */
  private bounceVariance(traced: i32, count: i32): f32 {
    const squares = along(this.shownBounceSquared, times(this.shownBounce, this.shownBounce), -1 / <f32>traced);
    const toned = scaled(this.toned, 1 / <f32>count);
    const slopes = plus(times(toned, toned), splat(0.01));
    return fastMax(sumOf(over(squares, slopes)), 0) / (4 * <f32>max<i32>(traced - 1, 1));
  }

  /** Returns the variance of one sample's displayed light, averaged over its three channels. */
  private tonedVariance(count: i32): f32 {
    return (this.tonedSquared - dot(this.toned, this.toned) / <f32>count) / (3 * fastMax(<f32>count - 1, 1));
  }

  pack(count: i32): v128 {
    const share: f32 = 1 / <f32>count;
    const geometry = scaled(this.geometry, share);
    const mean = this.brightness * share;
    const spread = count > 1 ? (this.brightnessSquared * share - mean * mean) / <f32>(count - 1) : this.nearbyVariance;
    const variance = fastMax(spread, 0);
    // A display shows about the square root of brightness, so this estimates the variance of that square root.
    const ofBrightness: f32 = (0.25 * variance) / (mean + TONE_FLOOR);
    const ofSamples = fastMax(ofBrightness, COLOR_ERROR_SHARE * this.tonedVariance(count) * share);
    const traced = count - this.cachedPaths;
    const ofCache = CACHE_ERROR_SHARE * this.bounceVariance(traced, count) * (1 / <f32>traced - share);
    const error = Mathf.sqrt(ofSamples + ofCache);
    const depth = roughLog2(zOf(geometry)) / DEPTH_OCTAVES;
    return packGuides(
      withW(scaled(this.albedo, share), Mathf.sqrt(share)),
      f32x4(xOf(geometry), yOf(geometry), depth, error),
    );
  }
}

/** Returns a rough base-2 logarithm, which a float's bits give when they are read as an integer. */
function roughLog2(value: f32): f32 {
  return <f32>reinterpret<i32>(value) / <f32>(1 << 23) - 127;
}
