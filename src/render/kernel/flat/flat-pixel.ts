import { after, Values } from "../../../base/kernel/arrays";
import { allX, allY, allZ, laneOf, over, plus, splat, times, zero } from "../../../math/kernel/vector";
import { PathState } from "../path-state";
import { weightsAt } from "../reconstruction";

// A flat tile is one that shows only background and unlit surfaces of one colour, so only its edges need many samples.
// Each of its pixels is sampled at one of these levels, and each level takes more samples than the one before.
/** Rays have been traced only through the pixel's corners and one point inside it. */
export const PROBED = 0;
/** The pixel takes a few samples, to make sure that nothing thin reaches into it from the pixels beside it. */
export const CHECKED = 1;
/** The pixel takes enough samples for an edge that stands still. */
export const SHARP = 2;
/** The pixel takes enough samples for an edge that moves. */
export const BLURRED = 3;

/**
 * This holds what the samples of one pixel have seen, in a tile that shows only unlit surfaces and background. Colours
 * are premultiplied, and have no background behind them.
 */
@unmanaged
export class FlatPixel {
  /** These sum the samples' filter weights for the 3×3 pixels around this one: a vector for each row. */
  upperWeights: v128;
  middleWeights: v128;
  lowerWeights: v128;
  sum: v128;
  count: i32;
  /** This is a hash of the surfaces that the ray through the pixel's top left corner met, or 0 if it met none. */
  layers: u32;
  level: i32;
  wantedLevel: i32;
  /** Whether the pixel's rays met different surfaces. If not, it has the colour of any pixel with the same `layers`. */
  isMixed: bool;
  /**
   * Whether the pixel's corner rays met different surfaces, and each met the same as an adjacent corner's ray did. That
   * suggests the edge of a broad object, rather than a thin or fast one.
   */
  isBroadEdge: bool;
  sawMotion: bool;

  /** Nine sums of the pixel's samples follow the record in memory, each weighted for one of the 3×3 pixels around. */
  get sums(): Values<v128> {
    return changetype<Values<v128>>(after<FlatPixel>(this));
  }

  want(level: i32): void {
    this.wantedLevel = max(this.wantedLevel, level);
  }

  clearSums(): void {
    this.upperWeights = zero();
    this.middleWeights = zero();
    this.lowerWeights = zero();
    this.sum = zero();
    this.count = 0;
    for (let i = 0; i < 9; i++) this.sums.set(i, zero());
  }

  compare(path: PathState): void {
    if (path.layers !== this.layers) this.isMixed = true;
    if (path.sawMotion) this.sawMotion = true;
  }

  add(path: PathState): void {
    const across = weightsAt(allX(path.filterOffset));
    const down = weightsAt(allY(path.filterOffset));
    this.upperWeights = plus(this.upperWeights, this.addToRow(0, path.unlit, times(across, allX(down))));
    this.middleWeights = plus(this.middleWeights, this.addToRow(3, path.unlit, times(across, allY(down))));
    this.lowerWeights = plus(this.lowerWeights, this.addToRow(6, path.unlit, times(across, allZ(down))));
    this.sum = plus(this.sum, path.unlit);
    this.count++;
  }

  mean(): v128 {
    return over(this.sum, splat(<f32>this.count));
  }

  /** Returns the mean of the pixel's samples, weighed by the Gaussian filter of one of the 3×3 pixels around it. */
  meanFor(column: i32, row: i32): v128 {
    const weights = row === 0 ? this.upperWeights : row === 1 ? this.middleWeights : this.lowerWeights;
    return over(this.sums.get(3 * row + column), splat(laneOf(weights, column)));
  }

  private addToRow(first: i32, color: v128, weights: v128): v128 {
    const sums = this.sums.from(first);
    sums.set(0, plus(sums.get(0), times(color, allX(weights))));
    sums.set(1, plus(sums.get(1), times(color, allY(weights))));
    sums.set(2, plus(sums.get(2), times(color, allZ(weights))));
    return weights;
  }
}
