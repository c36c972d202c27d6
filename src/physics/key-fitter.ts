// Turns a body's pose at every step into few cubic keys.
import { longestChord } from "../math/longest-chord.js";
import type { BodyKeys } from "./setup.js";

/** How far any point of a body may stray from its simulated place, as a share of the body's radius. */
export const TOLERANCE = 1e-3;
/** Rapier works in single precision, so far from the origin its own noise is this share of the distance. */
const NOISE = 5e-7;
/** A pose is three numbers for the centre of mass, then four for the rotation. */
const POSE = 7;
/** A sample is a pose, then its time. */
const SAMPLE = POSE + 1;
/** No more samples than this wait to be fitted, so that memory does not grow with a film's length. */
const MOST_SAMPLES = 512;

/** For each number of a pose: the coefficients of t, t² and t³, where t is the time since a segment's start. */
const cubic = new Float64Array(3 * POSE);
const miss = new Float64Array(POSE);

export class KeyFitter {
  private readonly keys: BodyKeys = { times: [], centers: [], rotations: [] };
  /** The first is always the last key's pose. */
  private samples = new Float64Array(64 * SAMPLE);
  private count = 0;

  constructor(
    private readonly radius: number,
    time: number,
    pose: ArrayLike<number>,
  ) {
    this.add(time, pose);
    this.addKey(0, 0);
  }

  get keyCount(): number {
    return this.keys.times.length;
  }

  add(time: number, pose: ArrayLike<number>): void {
    if (this.count === MOST_SAMPLES) this.fit();
    const at = SAMPLE * this.count++;
    if (at === this.samples.length) {
      const grown = new Float64Array(2 * at);
      grown.set(this.samples);
      this.samples = grown;
    }
    const { samples } = this;
    // Of a rotation's two quaternions, the one nearer to the last is taken.
    let agreement = 0;
    for (let i = 3; i < POSE && at > 0; i++) agreement += pose[i] * samples[at - SAMPLE + i];
    for (let i = 0; i < POSE; i++) samples[at + i] = i >= 3 && agreement < 0 ? -pose[i] : pose[i];
    samples[at + POSE] = time;
  }

  /** Says that the body has slept from its last sample until this time. */
  restUntil(time: number): void {
    this.fit();
    this.samples[POSE] = time;
  }

  finish(): BodyKeys {
    this.fit();
    return this.keys;
  }

  /** Makes keys of the samples so far. A body that has only settled, within the tolerance, gets none and stands still. */
  private fit(): void {
    const { samples, keys } = this;
    const last = this.count - 1;
    cubic.fill(0);
    if (this.follows(0, last)) samples[POSE] = this.timeOf(last);
    else {
      if (this.timeOf(0) > keys.times[keys.times.length - 1]) this.addKey(0, 0);
      for (let first = 0, corner = 0; first < last; ) {
        if (corner <= first) corner = this.nextImpact(first, last);
        const end = longestChord(first, corner, (from, to) => this.interpolate(from, to).follows(from, to));
        this.interpolate(first, end).addSegment(first, end);
        first = end;
      }
      samples.copyWithin(0, SAMPLE * last, SAMPLE * (last + 1));
    }
    this.count = 1;
  }

  private timeOf(sample: number): number {
    return this.samples[SAMPLE * sample + POSE];
  }

  /** The next sample at which the speed changes enough to be seen, and far more than it does to one side. */
  private nextImpact(after: number, last: number): number {
    for (let sample = after + 1; sample < last; sample++) {
      const bend = this.bendAt(sample);
      if (bend <= this.toleranceAt(sample)) continue;
      const isSudden = (other: number): boolean => other > 0 && other < last && bend > 3 * this.bendAt(other);
      if (isSudden(sample - 1) || isSudden(sample + 1)) return sample;
    }
    return last;
  }

  /** How far the next sample is from where a steady speed would have led. */
  private bendAt(sample: number): number {
    const { samples } = this;
    const ratio = (this.timeOf(sample + 1) - this.timeOf(sample)) / (this.timeOf(sample) - this.timeOf(sample - 1));
    for (let i = 0, at = SAMPLE * sample; i < POSE; i++, at++) {
      miss[i] = samples[at + SAMPLE] - samples[at] - ratio * (samples[at] - samples[at - SAMPLE]);
    }
    return this.lengthOfMiss();
  }

  private toleranceAt(sample: number): number {
    const { samples } = this;
    const at = SAMPLE * sample;
    const distance = Math.abs(samples[at]) + Math.abs(samples[at + 1]) + Math.abs(samples[at + 2]);
    return Math.max(TOLERANCE * this.radius, NOISE * distance);
  }

  /** The most that `miss` moves a point of the body. A small turn's angle is twice the change in its quaternion. */
  private lengthOfMiss(): number {
    const shift = miss[0] * miss[0] + miss[1] * miss[1] + miss[2] * miss[2];
    const turn = miss[3] * miss[3] + miss[4] * miss[4] + miss[5] * miss[5] + miss[6] * miss[6];
    return Math.sqrt(shift) + 2 * this.radius * Math.sqrt(turn);
  }

  /** Sets `cubic` to pass through both ends and up to two samples between them, by Newton's divided differences. */
  private interpolate(first: number, end: number): this {
    const { samples } = this;
    const steps = end - first;
    const inset = Math.max(1, Math.round(steps / 4));
    const [near, far] = [first + inset, end - inset];
    const start = this.timeOf(first);
    const [a, b, c] = [this.timeOf(end) - start, this.timeOf(near) - start, this.timeOf(far) - start];
    for (let i = 0; i < POSE; i++) {
      const from = samples[SAMPLE * first + i];
      const slope = (samples[SAMPLE * end + i] - from) / a;
      const second = steps < 2 ? 0 : ((samples[SAMPLE * near + i] - from) / b - slope) / (b - a);
      const third = steps < 3 ? 0 : (((samples[SAMPLE * far + i] - from) / c - slope) / (c - a) - second) / (c - b);
      cubic[3 * i] = slope - second * a + third * a * b;
      cubic[3 * i + 1] = second - third * (a + b);
      cubic[3 * i + 2] = third;
    }
    return this;
  }

  /** Whether `cubic` stays within the tolerance of these samples. */
  private follows(first: number, end: number): boolean {
    const { samples } = this;
    const tolerance = Math.max(this.toleranceAt(first), this.toleranceAt(end));
    // A cubic that strays mostly does so over many samples, so a few that lie far apart are tried first.
    const stride = Math.ceil((end - first) / 8);
    for (let offset = 0; offset < stride; offset++) {
      for (let sample = end - offset; sample > first; sample -= stride) {
        const t = this.timeOf(sample) - this.timeOf(first);
        for (let i = 0; i < POSE; i++) {
          const change = t * (cubic[3 * i] + t * (cubic[3 * i + 1] + t * cubic[3 * i + 2]));
          miss[i] = samples[SAMPLE * first + i] + change - samples[SAMPLE * sample + i];
        }
        if (this.lengthOfMiss() > tolerance) return false;
      }
    }
    return true;
  }

  private addSegment(first: number, end: number): void {
    const { centers, rotations } = this.keys;
    for (let i = 0; i < 3; i++) centers[centers.length - 3 + i] = cubic[3 * i];
    for (let i = 0; i < 4; i++) rotations[rotations.length - 4 + i] = cubic[3 * (3 + i)];
    this.addKey(end, this.timeOf(end) - this.timeOf(first));
  }

  /** The key arrives as `cubic` does after `t` seconds, and leaves at rest until a segment follows it. */
  private addKey(sample: number, t: number): void {
    const { times, centers, rotations } = this.keys;
    const speedOf = (i: number): number =>
      t === 0 ? 0 : cubic[3 * i] + t * (2 * cubic[3 * i + 1] + 3 * t * cubic[3 * i + 2]);
    const pose = this.samples.subarray(SAMPLE * sample);
    times.push(this.timeOf(sample));
    centers.push(speedOf(0), speedOf(1), speedOf(2), pose[0], pose[1], pose[2], 0, 0, 0);
    rotations.push(speedOf(3), speedOf(4), speedOf(5), speedOf(6), pose[3], pose[4], pose[5], pose[6], 0, 0, 0, 0);
  }
}
