import { inverse, largestStretch, multiply, power, product, translationOf } from "../../math/affine.js";
import type { Affine } from "../../math/types.js";
import { length } from "../../math/vector.js";
import { AFTER, type Clock, Playhead, type Side } from "./clock.js";
import type { Curve, Segment } from "./curve.js";
import { matrixOf, writeFactors } from "./factors.js";
import { type AffineRates, Ranges, Rates } from "./rates.js";
import type { Track } from "./track.js";

/** What each iteration of `extend` adds: to the numbers, to the matrix's entries, or as a further matrix. */
interface Accumulation {
  numbers?: readonly number[];
  entries?: Affine;
  matrix?: Affine;
}

const playhead = new Playhead();
const ranges = new Ranges();
const scratch = { values: new Float64Array(32) };

/** A curve of keys as it is played. */
export class CurveTrack implements Track {
  private readonly accumulation: Accumulation | undefined;

  /** `ends` hold the values with which an iteration begins and ends. */
  constructor(
    readonly curve: Curve,
    readonly clock: Clock,
    ends?: readonly Segment[],
  ) {
    if (curve.width > scratch.values.length) scratch.values = new Float64Array(curve.width);
    this.accumulation = ends && clock.repeat === "extend" ? accumulationOf(curve, ends) : undefined;
  }

  get isStill(): boolean {
    return this.curve.count === 0 || this.clock.speed === 0;
  }

  get width(): number {
    return this.curve.width;
  }

  numbers(time: number, side: Side): Float64Array {
    this.sample(time, side);
    return scratch.values;
  }

  writeMatrix(out: Affine, time: number, side: Side): void {
    writeFactors(out, this.curve.factorsOf(this.sample(time, side)), scratch.values);
    if (!this.accumulation || playhead.iterations === 0) return;
    const { entries, matrix } = this.accumulation;
    if (matrix) multiply(out, repeated(matrix, playhead.iterations), out);
    if (entries) for (let i = 0; i < 12; i++) out[i] += playhead.iterations * entries[i];
  }

  ranges(from: number, to: number): Ranges {
    this.measure(from, to);
    return ranges;
  }

  bound(affine: AffineRates, from: number, to: number): void {
    const inner =
      this.accumulation?.entries && [affine.linear, affine.translation].map((each) => new Rates().copy(each));
    let at = 0;
    for (const factor of this.curve.factorsOf(this.measure(from, to))) {
      factor.bound(affine, ranges, at);
      at += factor.width;
    }
    if (!this.accumulation || this.accumulation.numbers) return;
    const { entries, matrix } = this.accumulation;
    const added = matrix
      ? repeated(matrix, playhead.iterations)
      : (entries ?? product()).map((x) => x * playhead.iterations);
    const stretch = new Rates().set(largestStretch(added), 0, 0);
    if (inner) {
      affine.linear.add(inner[0].multiply(stretch));
      affine.translation.add(inner[1].multiply(stretch));
    } else affine.map(stretch);
    affine.translation.size += length(translationOf(added));
  }

  addBreaks(out: number[], from: number, to: number): void {
    if (this.curve.count > 0) this.clock.addBreaks(out, this.curve, from, to);
  }

  private sample(time: number, side: Side): number {
    this.clock.read(playhead, time, side);
    const { values } = scratch;
    const segment = this.curve.sample(values, playhead);
    const change = this.accumulation?.numbers;
    if (change) for (let i = 0; i < change.length; i++) values[i] += playhead.iterations * change[i];
    return segment;
  }

  private measure(from: number, to: number): number {
    this.clock.read(playhead, (from + to) / 2, AFTER);
    const segment = this.curve.bound(ranges, playhead, to - from);
    const change = this.accumulation?.numbers;
    for (let i = 0; change && i < change.length; i++) {
      ranges.low[i] += playhead.iterations * change[i];
      ranges.high[i] += playhead.iterations * change[i];
    }
    return segment;
  }
}

const repeated = (matrix: Affine, iterations: number): Affine =>
  power(iterations < 0 ? (inverse(matrix) ?? matrix) : matrix, Math.abs(iterations));

function accumulationOf(curve: Curve, [{ blend: first }, { blend: last }]: readonly Segment[]): Accumulation {
  if (curve.isUniform) {
    const numbers = last.from.map((value, i) => value - first.from[i]);
    const mayAdd = first.factors.flatMap((factor) => new Array<boolean>(factor.width).fill(factor.isAdditive));
    if (mayAdd.every((may, i) => may || numbers[i] === 0)) return { numbers };
  }
  const start = matrixOf(first.factors, first.from);
  const end = matrixOf(last.factors, last.from);
  const inverted = inverse(start);
  return inverted ? { matrix: product(end, inverted) } : { entries: end.map((value, i) => value - start[i]) };
}
