// A field whose numbers are expressions of `t`.
import type { Affine } from "../../math/types.js";
import type { Blender } from "./blends.js";
import { type Side, timeEpsilon } from "./clock.js";
import { type Entry, layoutOf } from "./expression-layout.js";
import * as factors from "./factors.js";
import { type AffineRates, KINK, Ranges } from "./rates.js";
import type { Track } from "./track.js";

/** This stands for no bound. It is far past any tolerance, and small enough that products of a few stay finite. */
const UNBOUNDED = 1e40;

const ranges = new Ranges();
const scratch = { values: new Float64Array(32) };

export class ExpressionTrack implements Track {
  readonly isStill = false;
  readonly width: number;
  private readonly factors: readonly factors.Factor[];
  private readonly entries: readonly Entry[];

  /** `value` is the field's, with expressions for some of its numbers. `blender` says what kind of field it is. */
  constructor(
    value: unknown,
    blender: Blender<never>,
    private readonly delay: number,
  ) {
    const layout = layoutOf(value, blender);
    this.factors = layout.factors;
    this.entries = layout.entries;
    this.width = this.entries.length;
    if (this.width > scratch.values.length) scratch.values = new Float64Array(this.width);
  }

  numbers(time: number, side: Side): Float64Array {
    const { entries } = this;
    const { values } = scratch;
    const epsilon = side * this.epsilonAt(time);
    for (let i = 0; i < entries.length; i++) {
      const entry = entries[i];
      if (typeof entry === "number") values[i] = entry;
      else
        values[i] =
          i > 0 && entry === entries[i - 1] ? values[i - 1] : (entry.at(time - this.delay, epsilon) as number);
    }
    return values;
  }

  writeMatrix(out: Affine, time: number, side: Side): void {
    factors.writeFactors(out, this.factors, this.numbers(time, side));
  }

  ranges(from: number, to: number): Ranges {
    const { entries, delay } = this;
    ranges.duration = to - from;
    for (let i = 0; i < entries.length; i++) {
      const entry = entries[i];
      if (typeof entry === "number") {
        ranges.low[i] = ranges.high[i] = entry;
        ranges.speed[i] = ranges.acceleration[i] = 0;
        continue;
      }
      const { low, high, speed, acceleration } = entry.boundsBetweenJumps(from - delay, to - delay);
      const isSmooth = acceleration < UNBOUNDED;
      ranges.low[i] = Math.max(low, -UNBOUNDED);
      ranges.high[i] = Math.min(high, UNBOUNDED);
      // Where the slope is endless, as a root's is at zero, the change over the whole interval is not.
      ranges.speed[i] = Math.min(speed, UNBOUNDED, isSmooth || from === to ? Infinity : (high - low) / (to - from));
      ranges.acceleration[i] = isSmooth ? acceleration : KINK;
    }
    return ranges;
  }

  bound(affine: AffineRates, from: number, to: number): void {
    this.ranges(from, to);
    let at = 0;
    for (const factor of this.factors) {
      factor.bound(affine, ranges, at);
      at += factor.width;
    }
  }

  addBreaks(out: number[], from: number, to: number): void {
    const { delay } = this;
    for (const entry of this.entries) {
      if (typeof entry === "number") continue;
      const epsilon = this.epsilonAt(from < 0 && to > 0 ? 0 : Math.min(Math.abs(from), Math.abs(to)));
      for (const time of entry.jumps(from - delay, to - delay, epsilon)) out.push(time + delay);
    }
  }

  /** The epsilon allows for the delay too, because taking the delay away rounds the time again. */
  private epsilonAt(time: number): number {
    return timeEpsilon(Math.abs(time) + Math.abs(this.delay));
  }
}
