/**
 * The acceleration that stands for a corner or an endless slope. With it, `speed` × the interval's length still bounds
 * the change over the whole interval, but says nothing of its parts. It is finite so that zero times it is zero.
 */
export const KINK = 1e100;

/** This takes upper bounds on the size of something and of its first two derivatives. */
export interface RateBounds {
  speed: number;
  acceleration: number;
  set(size: number, speed: number, acceleration: number): unknown;
}

/** How far past 0 and 1 an ease goes, at most. */
export interface Overshoot {
  low: number;
  high: number;
}

/** A function from [0, 1] that goes from 0 to 1. */
export interface Easing extends Overshoot {
  at(progress: number): number;
  /** Sets bounds on its first two derivatives over [from, to]. */
  bound(out: RateBounds, from: number, to: number): void;
}
