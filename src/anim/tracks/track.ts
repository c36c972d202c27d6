import type { Affine } from "../../math/types.js";
import { Clock, type Side } from "./clock.js";
import type { AffineRates, Ranges } from "./rates.js";

export const NO_CLOCK = new Clock(0, 0, 0);

/** One field over time. What its methods return is overwritten by the next call to any track. */
export interface Track {
  readonly isStill: boolean;
  /** The track has this many numbers at each time. */
  readonly width: number;
  numbers(time: number, side: Side): Float64Array;
  /** Writes the value as a matrix. Only a field that places a node has one. */
  writeMatrix(out: Affine, time: number, side: Side): void;
  /** Bounds each number over an interval. As for `bound`, the interval must have no break inside it. */
  ranges(from: number, to: number): Ranges;
  /** Premultiplies the rates by this track's matrix. */
  bound(affine: AffineRates, from: number, to: number): void;
  /** Adds the times, strictly between `from` and `to`, where the track may jump or turn a corner. */
  addBreaks(out: number[], from: number, to: number): void;
}
