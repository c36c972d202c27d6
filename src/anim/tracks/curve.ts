import type { Blend } from "./blends.js";
import type { KeyTimes, Playhead } from "./clock.js";
import { type Easing, LINEAR, SPLINE } from "./ease.js";
import { type Factor, sameFactors } from "./factors.js";
import { type Ranges, Rates } from "./rates.js";

/** What lies between two keys, before the first or after the last. */
export interface Segment {
  blend: Blend;
  easing: Easing;
  /** A spline's velocities at its start and its end, in units a second. */
  outTangent?: readonly number[];
  inTangent?: readonly number[];
}

/** Curves are cut one after another from large arrays, so that posing a scene reads memory in order. */
const SLAB = 1 << 15;
let slab = new Float64Array(0);
let slabUsed = 0;

const easeRates = new Rates();

/** One field's keys in flat, unchanging form: the times, then for each segment a polynomial for each number. */
export class Curve implements KeyTimes {
  readonly count: number;
  readonly width: number;
  /** Each number has two coefficients in a segment, or four if the curve has a spline. */
  private readonly terms: number;
  private readonly data: Float64Array;
  private readonly base: number;
  /** These two are absent where all segments agree, as in most curves. */
  private readonly easings: readonly Easing[] | undefined;
  private readonly factorLists: readonly (readonly Factor[])[] | undefined;
  private readonly factors: readonly Factor[];

  /** There is one more segment than there are times. */
  constructor(times: readonly number[], segments: readonly Segment[]) {
    this.count = times.length;
    this.width = segments.reduce((most, { blend }) => Math.max(most, blend.from.length), 0);
    this.terms = segments.some(({ easing }) => easing === SPLINE) ? 4 : 2;
    const size = this.count + segments.length * this.width * this.terms;
    if (slabUsed + size > slab.length) [slab, slabUsed] = [new Float64Array(Math.max(size, SLAB)), 0];
    this.data = slab;
    this.base = slabUsed;
    slabUsed += size;
    this.easings = segments.some(({ easing }) => easing !== LINEAR) ? segments.map(({ easing }) => easing) : undefined;
    this.factors = segments[0].blend.factors;
    const isUniform = segments.every(({ blend }) => sameFactors(blend.factors, this.factors));
    this.factorLists = isUniform ? undefined : segments.map(({ blend }) => blend.factors);
    this.data.set(times, this.base);
    for (const [index, segment] of segments.entries()) this.store(index, segment, times[index] - times[index - 1]);
  }

  /** One curve with the numbers of all the parts, each of which keeps time with `lead` or has no keys. */
  static join(lead: Curve, parts: readonly Curve[]): Curve {
    const zeros = new Array<number>(parts.reduce((sum, { width }) => sum + width, 0)).fill(0);
    const blend = { factors: [], from: zeros, to: zeros };
    const segments = Array.from({ length: lead.count + 1 }, (_, i) => ({ blend, easing: lead.easingOf(i) }));
    const joined = new Curve(
      Array.from({ length: lead.count }, (_, key) => lead.timeOf(key)),
      segments,
    );
    for (const segment of segments.keys()) {
      let to = joined.offsetOf(segment);
      for (const part of parts) {
        let from = part.offsetOf(Math.min(segment, part.count));
        for (let i = 0; i < part.width; i++, from += part.terms, to += joined.terms) {
          for (let term = 0; term < part.terms; term++) joined.data[to + term] = part.data[from + term];
        }
      }
    }
    return joined;
  }

  /** Whether the two curves have the same key times and the same eases. */
  keepsTimeWith(other: Curve): boolean {
    for (let key = 0; key < Math.min(this.count, other.count); key++) {
      if (this.timeOf(key) !== other.timeOf(key) || this.easingOf(key) !== other.easingOf(key)) return false;
    }
    return this.count === other.count;
  }

  get isUniform(): boolean {
    return this.factorLists === undefined;
  }

  timeOf(key: number): number {
    return this.data[this.base + key];
  }

  /** Counts the keys at or before a time, which is also the number of the segment that holds the time. */
  keysUpTo(time: number): number {
    const { data, base } = this;
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (data[base + middle] <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  factorsOf(segment: number): readonly Factor[] {
    return this.factorLists ? this.factorLists[segment] : this.factors;
  }

  /** Writes the numbers at a moment, and returns its segment. */
  sample(out: Float64Array, playhead: Playhead): number {
    const segment = this.segmentAt(playhead);
    this.read(out, segment, this.amountAt(playhead, segment), 0, this.width);
    return segment;
  }

  segmentAt({ time, epsilon }: Playhead): number {
    return this.keysUpTo(time + epsilon);
  }

  /** How far through its segment a moment is, after the ease. */
  amountAt({ time, epsilon }: Playhead, segment: number): number {
    const progress = this.progressOf(segment, time, Math.abs(epsilon));
    return this.easings && progress > 0 && progress < 1 ? this.easings[segment].at(progress) : progress;
  }

  /** Writes `width` of the numbers, from `first` on. */
  read(out: Float64Array, segment: number, u: number, first: number, width: number): void {
    const { data } = this;
    let at = this.offsetOf(segment) + first * this.terms;
    if (this.terms === 2) {
      for (let i = 0; i < width; i++, at += 2) out[i] = data[at] + u * data[at + 1];
    } else {
      for (let i = 0; i < width; i++, at += 4) out[i] = this.cubic(at, u);
    }
  }

  /**
   * Bounds the numbers over `duration` seconds of the scene about a moment, all in one segment, and returns that
   * segment.
   */
  bound(out: Ranges, { time, rate }: Playhead, duration: number): number {
    const { data, width, terms } = this;
    const segment = this.keysUpTo(time);
    const isHeld = segment === 0 || segment === this.count;
    const pace = isHeld ? 0 : Math.abs(rate) / (this.timeOf(segment) - this.timeOf(segment - 1));
    const middle = this.progressOf(segment, time, 0);
    let low = Math.max(0, middle - (pace * duration) / 2);
    let high = Math.min(1, middle + (pace * duration) / 2);
    const easing = this.easingOf(segment);
    out.duration = duration;
    if (easing === SPLINE) {
      this.boundSpline(out, this.offsetOf(segment), low, high, pace);
      return segment;
    }
    easing.bound(easeRates, low, high);
    if (easing !== LINEAR) {
      const centre = easing.at(middle);
      const spread = easeRates.speed * (high - low);
      low = Math.max(easing.low, centre - spread);
      high = Math.min(easing.high, centre + spread);
    }
    const speed = easeRates.speed * pace;
    const acceleration = easeRates.acceleration * pace * pace;
    for (let i = 0, at = this.offsetOf(segment); i < width; i++, at += terms) {
      const change = data[at + 1];
      out.low[i] = data[at] + change * (change < 0 ? high : low);
      out.high[i] = data[at] + change * (change < 0 ? low : high);
      out.speed[i] = Math.abs(change) * speed;
      out.acceleration[i] = Math.abs(change) * acceleration;
    }
    return segment;
  }

  private boundSpline(out: Ranges, first: number, from: number, to: number, pace: number): void {
    const { data } = this;
    const span = to - from;
    for (let i = 0, at = first; i < this.width; i++, at += 4) {
      const square = 2 * data[at + 2];
      const cube = 3 * data[at + 3];
      const bend = Math.max(Math.abs(square + 2 * cube * from), Math.abs(square + 2 * cube * to));
      const start = this.cubic(at, from);
      const end = this.cubic(at, to);
      const middle = (from + to) / 2;
      out.low[i] = Math.min(start, end) - (bend * span * span) / 8;
      out.high[i] = Math.max(start, end) + (bend * span * span) / 8;
      out.speed[i] = (Math.abs(data[at + 1] + middle * (square + middle * cube)) + (bend * span) / 2) * pace;
      out.acceleration[i] = bend * pace * pace;
    }
  }

  private easingOf(segment: number): Easing {
    return this.easings ? this.easings[segment] : LINEAR;
  }

  private cubic(at: number, u: number): number {
    const { data } = this;
    return data[at] + u * (data[at + 1] + u * (data[at + 2] + u * data[at + 3]));
  }

  private progressOf(segment: number, time: number, snap: number): number {
    if (segment === 0 || segment === this.count) return 0;
    const start = this.timeOf(segment - 1);
    const end = this.timeOf(segment);
    return time - start <= snap ? 0 : end - time <= snap ? 1 : (time - start) / (end - start);
  }

  private offsetOf(segment: number): number {
    return this.base + this.count + segment * this.width * this.terms;
  }

  private store(index: number, { blend, outTangent, inTangent }: Segment, duration: number): void {
    const { data, terms } = this;
    for (let i = 0, at = this.offsetOf(index); i < blend.from.length; i++, at += terms) {
      const change = blend.to[i] - blend.from[i];
      data[at] = blend.from[i];
      data[at + 1] = change;
      if (!outTangent || !inTangent) continue;
      // These are the coefficients of Hermite's cubic.
      data[at + 1] = outTangent[i] * duration;
      data[at + 2] = 3 * change - (2 * outTangent[i] + inTangent[i]) * duration;
      data[at + 3] = (outTangent[i] + inTangent[i]) * duration - 2 * change;
    }
  }
}
