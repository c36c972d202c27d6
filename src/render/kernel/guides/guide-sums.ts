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

/** Brighter samples are all alike to a display. */
const MAX_BRIGHTNESS: f32 = 8;
/** Depth is stored as a logarithm, since only its ratios matter. */
const DEPTH_OCTAVES: f32 = 16;
/** Cached paths all have the cache's error, which their spread does not show. It is about this much of one pixel's. */
const CACHE_ERROR_SHARE: f32 = 0.1;
/** Samples that are equally bright may differ in hue. At this share, their colours' variance counts only where they do. */
const COLOR_ERROR_SHARE: f32 = 0.5;

/**
 * These sums hold what one pixel's samples have seen, beside their light. As a hit, they are the nearest first surface.
 */
@unmanaged
export class GuideSums extends Hit {
  /** The fourth lane counts the samples that saw a transparent background. */
  albedo: v128;
  /** This sums the normal across and up the view, and 1 over the distance. */
  geometry: v128;
  worldNormal: v128;
  /** This sums the square root of the light, which is about what a display shows. */
  toned: v128;
  /** These sum the light that first diffuse bounces found, and the throughput by which it was multiplied. */
  bounceLight: v128;
  bounceWeight: v128;
  /** These sum that light again, exposed and no brighter than a display can tell, and its square. */
  shownBounce: v128;
  shownBounceSquared: v128;
  /** These sum the light and the throughput of the bounces that ended in the irradiance cache. */
  cachedLight: v128;
  cachedWeight: v128;
  /** This sums first surfaces' roughness in x, how far they are metal or glass in y, and their number in w. */
  surface: v128;
  /** This is the nearest hit's place in the world. With no hit, it is the direction of a ray. */
  point: v128;
  /** These are 1 over that hit's distance, its depth along the view, and its time. */
  nearness: f32;
  depth: f32;
  time: f32;
  /** These count the pixel's extra samples that are traced to their end, and those that end in the irradiance cache. */
  wholePaths: i32;
  cachedPaths: i32;
  brightness: f32;
  brightnessSquared: f32;
  tonedSquared: f32;
  /** This sums the squared brightness of the samples whose first bounce was not diffuse. */
  glossySquared: f32;
  bounces: i32;
  /** The surface moves this fast in the picture. The sampling map finds that for only some pixels. */
  speed: f32;
  /** This is the variance of brightness among the samples around the pixel. It stands in for that of a lone sample. */
  nearbyVariance: f32;
  /** Whether anything that moves is seen, directly or in mirrors and glass. */
  showsMover: bool;
  showsMovingMetal: bool;
  hasOccluder: bool;
  hasMovingShadow: bool;
  /** Whether its extra samples found what its first ones did not. */
  hasMissedDetail: bool;

  extraPaths(): i32 {
    return this.wholePaths + this.cachedPaths;
  }

  addGuides(albedo: v128, viewNormal: v128, worldNormal: v128): void {
    this.albedo = plus(this.albedo, albedo);
    this.geometry = plus(this.geometry, viewNormal);
    this.worldNormal = plus(this.worldNormal, worldNormal);
  }

  /** `lightBeforeBounce` counts only if its first bounce was diffuse. */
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
   * Returns what diffuse bounces add to the variance of one sample's `toned`, if `traced` of `count` made their own.
   */
  private bounceVariance(traced: i32, count: i32): f32 {
    const squares = along(this.shownBounceSquared, times(this.shownBounce, this.shownBounce), -1 / <f32>traced);
    const toned = scaled(this.toned, 1 / <f32>count);
    const slopes = plus(times(toned, toned), splat(0.01));
    return fastMax(sumOf(over(squares, slopes)), 0) / (4 * <f32>max<i32>(traced - 1, 1));
  }

  /** Returns the variance of one sample, as the mean of its three channels'. */
  private tonedVariance(count: i32): f32 {
    return (this.tonedSquared - dot(this.toned, this.toned) / <f32>count) / (3 * fastMax(<f32>count - 1, 1));
  }

  pack(count: i32): v128 {
    const share: f32 = 1 / <f32>count;
    const geometry = scaled(this.geometry, share);
    const mean = this.brightness * share;
    const spread = count > 1 ? (this.brightnessSquared * share - mean * mean) / <f32>(count - 1) : this.nearbyVariance;
    const variance = fastMax(spread, 0);
    // The variance is scaled about as a display would show it, which takes the square root.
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

/** A float's bits are nearly its logarithm. */
function roughLog2(value: f32): f32 {
  return <f32>reinterpret<i32>(value) / <f32>(1 << 23) - 127;
}
