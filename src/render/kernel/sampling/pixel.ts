import {
  along,
  maxComponent,
  maxLanes,
  minus,
  over,
  plus,
  scaled,
  splat,
  times,
  withW,
  wOf,
  zero,
} from "../../../math/kernel/vector";

/**
 * A pixel sums its samples in consecutive groups. The mean of stratified samples has far less error than their variance
 * suggests, so the error is estimated from how much the groups' means differ. That estimate is poor with only two
 * groups, so it is averaged with those of neighbouring pixels.
 */
@unmanaged
export class Pixel {
  sum: v128;
  /** This sums the square of each group's mean, times the group's count. */
  sumOfSquares: v128;
  /** This sums the samples that were taken since the last group ended. */
  groupSum: v128;
  groupCount: i32;
  count: i32;
  groups: i32;
  /** These sum the share of each sample that skips tone mapping, and the share that shows an unlit surface directly. */
  exactSum: f32;
  unlitSum: f32;
  errorSquared: f32;

  endGroup(): void {
    if (this.groupCount === 0) return;
    this.sum = plus(this.sum, this.groupSum);
    this.sumOfSquares = along(this.sumOfSquares, times(this.groupSum, this.groupSum), 1 / <f32>this.groupCount);
    this.count += this.groupCount;
    this.groups++;
    this.groupSum = zero();
    this.groupCount = 0;
  }

  mean(): v128 {
    return over(this.sum, splat(<f32>this.count));
  }

  /** Sets `errorSquared`: the variance of the pixel's mean in its worst channel, roughly as a display would show it. */
  judge(gain: f32): void {
    const toExposed = withW(splat(gain), 1);
    const mean = scaled(times(this.sum, toExposed), 1 / <f32>this.count);
    const meanSquare = scaled(times(this.sumOfSquares, times(toExposed, toExposed)), 1 / <f32>this.count);
    // The error is damped as on a display, which shows about the square root of light, and little above white.
    const overWhite = maxLanes(mean, splat(1));
    const damping = times(scaled(plus(mean, splat(0.01)), 4 * <f32>(this.groups - 1)), times(overWhite, overWhite));
    const errors = over(minus(meanSquare, times(mean, mean)), damping);
    this.errorSquared = max(maxComponent(errors), wOf(errors));
  }
}
