// Extra samples that are there for edges and direct light take their bounced light from the pixels around them. That makes
// them about half the cost, and the light that it smooths is smooth already.

import { Records } from "../../../base/kernel/arrays";
import { along, over, plus, scaled, splat, sumOf, times } from "../../../math/kernel/vector";
import { PathState } from "../path-state";
import { GuideSums } from "./guide-sums";

/** Fills a pixel's cache with the mean light that first diffuse bounces around it, in its tile, have found. */
export function cacheIrradiance(
  pixels: Records<GuideSums>,
  stride: i32,
  width: i32,
  height: i32,
  x: i32,
  y: i32,
): void {
  const pixel = pixels.at(y * stride + x);
  let light = pixel.bounceLight;
  let weight = pixel.bounceWeight;
  for (let row = max(y - 1, 0); row <= min(y + 1, height - 1); row++) {
    for (let column = max(x - 1, 0); column <= min(x + 1, width - 1); column++) {
      light = plus(light, pixels.at(row * stride + column).bounceLight);
      weight = plus(weight, pixels.at(row * stride + column).bounceWeight);
    }
  }
  pixel.hasIrradiance = sumOf(weight) > 0;
  // A channel that none of these surfaces reflects takes the others' light.
  pixel.irradiance = over(along(light, splat(sumOf(light)), 1e-3), along(weight, splat(sumOf(weight)), 1e-3));
}

/** Call it when a path has chosen its diffuse lobe. True if it has taken its light from the cache, and so ends. */
export function endsInCache(path: PathState): bool {
  const guides = path.guides;
  if (path.depth > 0 || !guides.hasIrradiance) return false;
  const lobe = path.bsdf.diffuse;
  const throughput = times(path.throughput, scaled(lobe.color, 1 / lobe.probability));
  path.radiance = plus(path.radiance, times(throughput, guides.irradiance));
  guides.cachedWeight = plus(guides.cachedWeight, throughput);
  return true;
}

/** Call it after a diffuse bounce from a first surface, whose light will then fill the cache. */
export function recordDiffuseBounce(path: PathState): void {
  path.guides.bounceWeight = plus(path.guides.bounceWeight, path.throughput);
  path.lightBeforeBounce = path.radiance;
  path.hasBouncedDiffusely = true;
}
