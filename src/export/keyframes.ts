// Turns a function of time into keys that a glTF player blends linearly, as few as a tolerance allows.
import { longestChord } from "../math/longest-chord.js";
import { lerpEach } from "../math/vector.js";

export interface Sample<Value> {
  time: number;
  value: Value;
}

export type Numbers = readonly number[];

/** How two keys are blended, and how far one value is from another in units of the tolerance. */
export interface Interpolation {
  blend(from: Numbers, to: Numbers, amount: number): Numbers;
  error(a: Numbers, b: Numbers): number;
  /** False where a player could not be trusted to blend them, as with rotations half a turn apart. */
  canJoin?(from: Numbers, to: Numbers): boolean;
}

/** The share of the tolerance that sampling may use. Dropping samples has the rest. */
export const SAMPLING_SHARE = 0.25;

/** Off centre, because an S-shaped curve meets its chord in the middle. */
const PROBES = [0.3, 0.7];

/** glTF's times are single precision and must rise, so a jump is two keys about this far apart. */
export const minInterval = (time: number): number => Math.max(2e-5, time * 2 ** -21);

const isJump = (from: number, to: number): boolean => to - from <= 2 * minInterval(to);

export interface Sampler<Value> {
  /** `previous` is the key before, unless the value has jumped since. */
  at(time: number, previous?: Value): Value;
  /** Whether blending these two by `amount` comes close enough to the true value at `time`. */
  fits(from: Value, to: Value, amount: number, time: number): boolean;
}

/** Samples at `times`, and between them wherever a blend strays. The times must be too close to hide a whole cycle. */
export function sampleAdaptively<Value>(times: readonly number[], sampler: Sampler<Value>): Sample<Value>[] {
  const pending: number[] = [];
  for (const time of times.toSorted((a, b) => b - a)) {
    const later = pending.at(-1);
    if (later === undefined || later - time >= minInterval(later)) pending.push(time);
  }
  const start = pending.pop() ?? 0;
  const samples = [{ time: start, value: sampler.at(start) }];
  for (let time = pending.pop(); time !== undefined; time = pending.pop()) {
    const last = samples[samples.length - 1];
    const span = time - last.time;
    const value = sampler.at(time, last.value);
    if (PROBES.every((amount) => sampler.fits(last.value, value, amount, last.time + amount * span))) {
      samples.push({ time, value });
    } else if (isJump(last.time, time)) samples.push({ time, value: sampler.at(time) });
    else pending.push(time, last.time + span / 2);
  }
  return samples;
}

/** Keeps the first sample and the last, and takes each chord as far as it stays near all that it skips. */
export function simplify(samples: readonly Sample<Numbers>[], interpolation: Interpolation): Sample<Numbers>[] {
  const { blend, error, canJoin } = interpolation;
  function fits(first: number, end: number): boolean {
    const [from, to] = [samples[first], samples[end]];
    if (canJoin?.(from.value, to.value) === false) return false;
    for (let i = first + 1; i < end; i++) {
      const blended = blend(from.value, to.value, (samples[i].time - from.time) / (to.time - from.time));
      if (error(blended, samples[i].value) > 1 - SAMPLING_SHARE) return false;
    }
    return true;
  }
  const last = samples.length - 1;
  const keys = [samples[0]];
  for (let first = 0; first < last; ) {
    const end = longestChord(first, last, fits);
    keys.push(samples[end]);
    first = end;
  }
  return keys;
}

export const isConstant = (samples: readonly Sample<Numbers>[], { error }: Pick<Interpolation, "error">): boolean =>
  samples.every(({ value }) => error(value, samples[0].value) <= 1e-3);

/** The keys of a list of numbers. A constant has one. */
export function keysOf(
  times: readonly number[],
  at: (time: number) => Numbers,
  error: Interpolation["error"],
): Sample<Numbers>[] {
  const fits = (from: Numbers, to: Numbers, amount: number, time: number): boolean =>
    error(lerpEach(from, to, amount), at(time)) <= SAMPLING_SHARE;
  const samples = sampleAdaptively(times, { at, fits });
  return isConstant(samples, { error }) ? [samples[0]] : simplify(samples, { blend: lerpEach, error });
}

/** The keys to play with STEP, if the value changes only by jumps. */
export function asSteps(keys: readonly Sample<Numbers>[]): Sample<Numbers>[] | undefined {
  const isHeld = (i: number): boolean => keys[i].value.every((value, k) => value === keys[i - 1].value[k]);
  if (!keys.every(({ time }, i) => i === 0 || isHeld(i) || isJump(keys[i - 1].time, time))) return undefined;
  return keys.filter((_, i) => i === 0 || i === keys.length - 1 || !isHeld(i));
}

export const largestDifference =
  (tolerance: number): Interpolation["error"] =>
  (a, b) =>
    a.reduce((max, value, i) => Math.max(max, Math.abs(value - b[i])), 0) / tolerance;
