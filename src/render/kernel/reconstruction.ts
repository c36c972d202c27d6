// This is the Gaussian pixel filter for a frame that will be denoised. Samples are placed uniformly in their pixel, and
// each is added, with a weight, to the 3×3 pixels around it. That leaves under half the variance of samples that count
// in one pixel alone, and less still at edges.

import { Arena, create, reserve } from "../../base/kernel/arena";
import { clearRecords, Records, recordBytes } from "../../base/kernel/arrays";
import { exponential } from "../../film/kernel/lanes";
import { allW, allX, allY, allZ, minus, over, plus, scaled, splat, times, withW } from "../../math/kernel/vector";
import { TILE_SIDE } from "./tile-order";

/**
 * This is the filter's standard deviation, in pixels. With its tails, the filter is as wide as the Gaussian that is
 * used for frames that are not denoised, which has its tails cut.
 */
const DEVIATION: f32 = 0.415;
/**
 * The filter covers 3×3 pixels. This share of its weight lies in each of the two outer columns, and likewise rows. The
 * number is exact in binary and short, so no rounding occurs and an opaque pixel's alpha comes to exactly 1.
 */
const SIDE_SHARE: f32 = 29.0 / 256;
const SUMS = 9 * TILE_SIDE * TILE_SIDE;
const PIXELS = (TILE_SIDE + 2) * (TILE_SIDE + 2);

/** These channels hold a weighted sum of samples. */
@unmanaged
export class Channels {
  color: v128;
  /** The albedo's fourth lane sums the weights. */
  albedo: v128;
  normal: v128;

  add(color: v128, albedo: v128, normal: v128): void {
    this.color = plus(this.color, color);
    this.albedo = plus(this.albedo, albedo);
    this.normal = plus(this.normal, normal);
  }

  addWeighted(color: v128, albedo: v128, normal: v128, weight: v128): void {
    this.add(times(color, weight), times(albedo, weight), times(normal, weight));
  }
}

/**
 * This holds what one tile's samples give to its pixels, and to a margin of one pixel around them. The methods' `x` and
 * `y` count from the tile's corner.
 */
@unmanaged
export class Reconstruction {
  /** Each of the tile's pixels has nine sums of its samples, one weighed for each of the 3×3 pixels around it. */
  sums: Records<Channels>;
  pixels: Records<Channels>;

  clear(): void {
    clearRecords<Channels>(this.sums, SUMS);
    clearRecords<Channels>(this.pixels, PIXELS);
  }

  /** Adds a sample to its pixel's nine sums. `offset` is from the middle of the pixel. */
  addSample(x: i32, y: i32, offset: v128, color: v128, albedo: v128, normal: v128): void {
    const across = weightsAt(allX(offset));
    const down = weightsAt(allY(offset));
    const counted = withW(albedo, 1);
    const first = 9 * (y * TILE_SIDE + x);
    this.addToRow(first, color, counted, normal, times(across, allX(down)));
    this.addToRow(first + 3, color, counted, normal, times(across, allY(down)));
    this.addToRow(first + 6, color, counted, normal, times(across, allZ(down)));
  }

  /**
   * Adds a pixel's sums to the 3×3 pixels around it, once it has all its samples. Each sum is first normalized, and
   * then given a fixed weight that depends only on which of the nine pixels receives it. The weights do not depend on
   * the samples' number or positions, so a smooth pixel with few samples adds no noise to an edge beside it.
   */
  spread(x: i32, y: i32): void {
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 3; column++) {
        const sum = this.sums.at(9 * (y * TILE_SIDE + x) + 3 * row + column);
        const share = splat(shareOf(row) * shareOf(column));
        const weight = over(share, allW(sum.albedo));
        const color = times(over(sum.color, allW(sum.albedo)), share);
        this.pixel(x + column - 1, y + row - 1).add(color, times(sum.albedo, weight), times(sum.normal, weight));
      }
    }
  }

  pixel(x: i32, y: i32): Channels {
    return this.pixels.at((y + 1) * (TILE_SIDE + 2) + x + 1);
  }

  private addToRow(first: i32, color: v128, albedo: v128, normal: v128, weights: v128): void {
    this.sums.at(first).addWeighted(color, albedo, normal, allX(weights));
    this.sums.at(first + 1).addWeighted(color, albedo, normal, allY(weights));
    this.sums.at(first + 2).addWeighted(color, albedo, normal, allZ(weights));
  }
}

/** The new record is not zeroed, so call `clear` before using it. */
export function newReconstruction(arena: Arena): Reconstruction {
  const reconstruction = create<Reconstruction>(arena);
  reconstruction.sums = changetype<Records<Channels>>(reserve(arena, <usize>SUMS * recordBytes<Channels>()));
  reconstruction.pixels = changetype<Records<Channels>>(reserve(arena, <usize>PIXELS * recordBytes<Channels>()));
  return reconstruction;
}

/**
 * Returns a sample's Gaussian weights along one axis. Lane x is for the pixel before its own, lane y for its own, and
 * lane z for the pixel after. Every lane of `offset` holds the sample's offset from its pixel's middle on that axis.
 */
export function weightsAt(offset: v128): v128 {
  const distances = minus(offset, f32x4(-1, 0, 1, 0));
  return exponential(scaled(times(distances, distances), -0.5 / (DEVIATION * DEVIATION)), 0);
}

export function shareOf(place: i32): f32 {
  return place === 1 ? 1 - 2 * SIDE_SHARE : SIDE_SHARE;
}

/**
 * Returns the share of the filter's weight along one axis that lies inside a tile `length` pixels long, for the pixel
 * at index `place`. The index is -1 or `length` for a pixel just outside the tile.
 */
export function shareInside(place: i32, length: i32): f32 {
  return place < 0 || place === length
    ? SIDE_SHARE
    : 1 - SIDE_SHARE * <f32>(<i32>(place === 0) + <i32>(place === length - 1));
}
