// These are the samples for the pixels on an edge, in a flat tile (one that shows only unlit surfaces and background).
// An edge that stands still takes the same Fibonacci lattice in every pixel, so that a straight edge is even along its
// length. One that moves takes random samples, because the same times in every pixel would turn its blur into steps.

import { Arena, create } from "../../../base/kernel/arena";
import { newValues, Values } from "../../../base/kernel/arrays";
import { vector } from "../../../math/kernel/vector";
import { shutterTime } from "../sampler";

/** A lattice of this many samples in a pixel hits any horizontal or vertical line that is a fifth of a pixel thick. */
export const CHECKING_SAMPLES = 5;
/**
 * A pixel on a still edge takes `SHARP_FACTOR` times the `samples` setting, and one on a moving edge takes
 * `BLURRED_FACTOR` times. Both counts are capped by the most that a pixel may take.
 */
const SHARP_FACTOR = 4;
const BLURRED_FACTOR = 16;
/**
 * Point i of a lattice takes interval (i * TIME_STEP) % count of `count` equal intervals of the shutter's time. `count`
 * is a Fibonacci number up to `MAX_LATTICE`. This prime divides none of those, so each interval is used once.
 */
const TIME_STEP = 37;
const MAX_LATTICE = 2584;

/** Each point of a lattice holds its offset from the pixel's middle in lanes x and y, and its time in lane z. */
@unmanaged
export class FlatPatterns {
  checking: Values<v128>;
  sharp: Values<v128>;
  sharpCount: i32;
  blurredCount: i32;
}

/** Makes the patterns for a frame's `samples` setting. `most` is the most samples that a pixel may take. */
export function newFlatPatterns(arena: Arena, samples: i32, most: i32): FlatPatterns {
  const patterns = create<FlatPatterns>(arena);
  patterns.sharpCount = fibonacciFrom(min(min(SHARP_FACTOR * samples, most), MAX_LATTICE));
  patterns.blurredCount = min(BLURRED_FACTOR * samples, most);
  patterns.checking = newLattice(arena, CHECKING_SAMPLES);
  patterns.sharp = newLattice(arena, patterns.sharpCount);
  return patterns;
}

/** Returns the first Fibonacci number that is at least this large. */
function fibonacciFrom(least: i32): i32 {
  let number = 1;
  while (number < least) number = <i32>Mathf.round(<f32>number * 1.618034);
  return number;
}

function newLattice(arena: Arena, count: i32): Values<v128> {
  const points = newValues<v128>(arena, count);
  const step = <i32>Mathf.round(<f32>count * 0.618034);
  for (let i = 0; i < count; i++) {
    const time = shutterTime(middleOf(i * TIME_STEP, count));
    points.set(i, vector(middleOf(i, count) - 0.5, middleOf(i * step, count) - 0.5, time));
  }
  return points;
}

/** Returns the middle of one of `count` equal strata from 0 to 1. */
function middleOf(stratum: i32, count: i32): f32 {
  return (<f32>(stratum % count) + 0.5) / <f32>count;
}
