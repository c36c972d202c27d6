// The velocities with which splines pass their keys: Catmull-Rom tangents, for uneven times and any kind of blend.
import { inverse, product } from "../../math/affine.js";
import { isProperStretch } from "../../math/polar.js";
import { leastSquares } from "../../math/svd.js";
import type { Affine } from "../../math/types.js";
import { lerpEach } from "../../math/vector.js";
import type { Blend } from "./blends.js";
import { matrixOf, STRETCH, sameFactors } from "./factors.js";

/** A segment on one side of a key. */
export interface AdjacentSegment {
  blend: Blend;
  duration: number;
  /** The slope of its ease at the key. A spline has none, and gives way to a segment that has. */
  slope?: number;
}

type Velocity = number[];

export function chordVelocity({ blend, duration, slope = 1 }: AdjacentSegment): Velocity {
  return blend.to.map((value, i) => ((value - blend.from[i]) * slope) / duration);
}

/** The velocities of each side's own numbers with which the two meet smoothly. */
export function velocitiesAtKey(before: AdjacentSegment, after: AdjacentSegment): [Velocity, Velocity] {
  const [first, second] = [before.blend, after.blend];
  if (first.list && first.list.names === second.list?.names) {
    const { parts } = second.list;
    const pairs = first.list.parts.map((blend, i) =>
      velocitiesAtKey({ ...before, blend }, { ...after, blend: parts[i] }),
    );
    return [pairs.flatMap((pair) => pair[0]), pairs.flatMap((pair) => pair[1])];
  }
  const weight = weightOf(before, after);
  if (!sameFactors(first.factors, second.factors) || !first.factors.every((factor) => factor.isAdditive)) {
    return matchMatrices(before, after, weight);
  }
  const velocity = lerpEach(chordVelocity(before), chordVelocity(after), weight);
  return [velocity, velocity];
}

/** Returns the weight of the later segment's velocity in the velocity at a key. */
function weightOf(before: AdjacentSegment, after: AdjacentSegment): number {
  if (before.slope !== undefined) return 0;
  if (after.slope !== undefined) return 1;
  if (Boolean(before.blend.isFree) !== Boolean(after.blend.isFree)) return before.blend.isFree ? 1 : 0;
  return after.duration / (before.duration + after.duration);
}

/**
 * Where the two sides' numbers mean different things, they are solved for to give the matrix one velocity. That
 * velocity is taken in the object's own space, where it is the same at both ends of an iteration of `extend`.
 */
function matchMatrices(before: AdjacentSegment, after: AdjacentSegment, weight: number): [Velocity, Velocity] {
  const ends = [new SegmentEnd(before, before.blend.to, -1), new SegmentEnd(after, after.blend.from, 1)];
  // A flat object has no velocity of its own, and the spline comes to rest on it.
  if (ends.some((end) => !end.objectFromParent)) return [ends[0].still(), ends[1].still()];
  const wanted = lerpEach(ends[0].matrixVelocity(), ends[1].matrixVelocity(), weight);
  let velocities = ends.map((end, i) => (weight === i ? end.chord : end.velocityFor(wanted)));
  for (let tries = 0; tries < 40 && ends.some((end, i) => end.flipsWith(velocities[i])); tries++) {
    velocities = velocities.map((velocity) => velocity.map((value) => value / 2));
  }
  return [velocities[0], velocities[1]];
}

/** One segment's end at the key. */
class SegmentEnd {
  readonly objectFromParent?: Affine;
  readonly chord: Velocity;
  private readonly free: number[] = [];
  private readonly stretches: number[] = [];

  constructor(
    private readonly adjacent: AdjacentSegment,
    private readonly values: readonly number[],
    private readonly inward: number,
  ) {
    let at = 0;
    for (const factor of adjacent.blend.factors) {
      for (let i = factor.firstFree; i < factor.width; i++) this.free.push(at + i);
      if (factor === STRETCH) this.stretches.push(at);
      at += factor.width;
    }
    const isSpline = adjacent.slope === undefined;
    this.chord = chordVelocity(adjacent).map((value, i) => (isSpline && !this.free.includes(i) ? 0 : value));
    this.objectFromParent = inverse(matrixOf(adjacent.blend.factors, values));
  }

  still(): Velocity {
    return this.values.map(() => 0);
  }

  matrixVelocity(): number[] {
    const sum = new Array<number>(12).fill(0);
    for (const [index, speed] of this.chord.entries()) {
      if (speed !== 0) for (const [i, change] of this.derivative(index).entries()) sum[i] += change * speed;
    }
    return sum;
  }

  velocityFor(matrixVelocity: readonly number[]): Velocity {
    const velocity = this.still();
    const columns = this.free.map((index) => this.derivative(index));
    for (const [i, speed] of leastSquares(columns, matrixVelocity).entries()) velocity[this.free[i]] = speed;
    return velocity;
  }

  /** A cubic stays among its Bézier control points, so it cannot flip the object unless one of those does. */
  flipsWith(velocity: Velocity): boolean {
    if (this.adjacent.slope !== undefined) return false;
    const control = this.values.map((value, i) => value + (this.inward * velocity[i] * this.adjacent.duration) / 3);
    return this.stretches.some((at) => !isProperStretch(control.slice(at, at + 6), 0));
  }

  private derivative(index: number): number[] {
    const step = 1e-6 * Math.max(1, Math.abs(this.values[index]));
    const [low, high] = [-step, step].map((change) =>
      matrixOf(this.adjacent.blend.factors, this.values.with(index, this.values[index] + change)),
    );
    const linear = this.objectFromParent?.map((value, i) => (i % 4 === 3 ? 0 : value)) ?? product();
    const change = high.map((value, i) => (value - low[i]) / (2 * step));
    return [...product(linear, change)];
  }
}
