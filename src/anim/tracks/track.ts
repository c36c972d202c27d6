import type { Affine } from "../../math/types.js";
import { Clock, type Side } from "./clock.js";
import type { AffineRates, Ranges } from "./rates.js";

export const NO_CLOCK = new Clock(0, 0, 0);

/** One field over time. What its methods return is overwritten by the next call to any track. */
export interface Track {
  readonly isStill: boolean;
  /** How many numbers it has. */
  readonly width: number;
  numbers(time: number, side: Side): Float64Array;
  /** For a field that places a node. */
  writeMatrix(out: Affine, time: number, side: Side): void;
  /** For an interval with no break inside it, as in `bound`. */
  ranges(from: number, to: number): Ranges;
  /** Premultiplies the rates by this track's matrix. */
  bound(affine: AffineRates, from: number, to: number): void;
  /** Adds the times, strictly between `from` and `to`, where it may jump or turn a corner. */
  addBreaks(out: number[], from: number, to: number): void;
}
