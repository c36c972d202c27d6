import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import type { Repeat } from "../types.js";

/** At a jump, a time has two values: the one that holds from then on, and the one just before. */
export type Side = 1 | -1;
export const AFTER: Side = 1;
export const BEFORE: Side = -1;

/**
 * Times closer than this are the same time. A delay or a loop moves a key by a rounding error, and a key that is meant
 * to fall on a frame must not slip to either side of it.
 */
export const timeEpsilon = (time: number): number => 1e-12 * (1 + Math.abs(time));

/** A time on a list of keys. */
export class Playhead {
  time = 0;
  /** A step too small to see, towards the side that was asked for. */
  epsilon = 0;
  /** The keys' seconds in one of the scene's; negative when they play backwards. */
  rate = 1;
  /** How many times to add an iteration's change. */
  iterations = 0;
}

export interface ClockOptions {
  speed?: number;
  /** Whether a repeat also runs before its start, as in a film that loops. */
  wraps?: boolean;
  /** Whether there are keys outside [start, end], which are not played. */
  isTrimmed?: boolean;
}

/** Turns the scene's time into the time of a list of keys that spans [start, end]. */
export class Clock {
  readonly repeat: Repeat;
  readonly speed: number;
  private readonly wraps: boolean;
  readonly isTrimmed: boolean;

  constructor(
    readonly delay: number,
    readonly start: number,
    readonly end: number,
    repeat: Repeat = "hold",
    private readonly options: ClockOptions = {},
  ) {
    this.repeat = end > start ? repeat : "hold";
    this.speed = options.speed ?? 1;
    this.wraps = options.wraps ?? false;
    this.isTrimmed = options.isTrimmed ?? false;
  }

  equals(other: Clock): boolean {
    const fields = ["delay", "start", "end", "repeat", "speed", "wraps", "isTrimmed"] as const;
    return fields.every((field) => this[field] === other[field]);
  }

  /** Returns the clock for a field that has no change to add, such as being visible. For it, `extend` only loops. */
  withoutAccumulation(): Clock {
    return this.repeat === "extend" ? new Clock(this.delay, this.start, this.end, "loop", this.options) : this;
  }

  read(out: Playhead, sceneTime: number, side: Side): void {
    const { start, end, repeat, speed } = this;
    let rate = Math.abs(speed);
    let time = (sceneTime - this.delay) * rate;
    const epsilon = side * timeEpsilon(sceneTime);
    // This is `iterationAt` written out, because the call makes posing a tenth slower.
    let iteration = 0;
    if (repeat !== "hold") {
      iteration = Math.floor((time + epsilon * rate - start) / (end - start));
      if (iteration < 0 && !this.wraps) iteration = 0;
      time -= iteration * (end - start);
    }
    if (speed < 0 !== (repeat === "pingpong" && iteration % 2 !== 0)) {
      time = start + end - time;
      rate = -rate;
    }
    out.time = time;
    out.epsilon = epsilon * rate;
    out.rate = rate;
    out.iterations = repeat !== "extend" ? 0 : speed < 0 ? -iteration : iteration;
    if (this.isTrimmed) this.holdAtEnds(out);
  }

  private holdAtEnds(out: Playhead): void {
    const moment = out.time + out.epsilon;
    if (moment >= this.start && moment <= this.end && out.rate !== 0) return;
    out.time = Math.min(Math.max(out.time, this.start), this.end);
    out.epsilon = timeEpsilon(out.time);
    out.rate = 0;
  }

  /** Returns when the keys last began afresh. Use it only for lists of keys, which play at the scene's speed. */
  periodStart(sceneTime: number, side: Side): number {
    const iteration = this.iterationAt(sceneTime - this.delay + side * timeEpsilon(sceneTime));
    const whole = this.repeat === "loop" ? iteration : this.repeat === "pingpong" ? 2 * Math.floor(iteration / 2) : 0;
    return this.delay + this.start + whole * (this.end - this.start);
  }

  private iterationAt(keyTime: number): number {
    if (this.repeat === "hold") return 0;
    return Math.max(this.wraps ? -Infinity : 0, Math.floor((keyTime - this.start) / (this.end - this.start)));
  }

  /** When a key is first played. */
  sceneTime(keyTime: number): number {
    if (this.speed === 0) return this.delay;
    return this.delay + (this.speed < 0 ? this.start + this.end - keyTime : keyTime) / Math.abs(this.speed);
  }

  /** Adds the scene's times, strictly between `from` and `to`, of the keys and of the ends of iterations. */
  addBreaks(out: number[], keys: KeyTimes, from: number, to: number): void {
    const { start, end, repeat, delay } = this;
    const rate = Math.abs(this.speed);
    if (rate === 0) return;
    const span = end - start;
    const low = (from + timeEpsilon(from) - delay) * rate;
    const high = (to - timeEpsilon(to) - delay) * rate;
    const [first, last] = [this.iterationAt(low), this.iterationAt(high)];
    if ((last - first) * keys.count > LIMITS.keys) {
      throw new InputError(`Keys that span ${span / rate} s repeat too often to follow. Spread them out.`);
    }
    if (this.isTrimmed) for (const time of [start, end]) if (time > low && time < high) out.push(delay + time / rate);
    for (let iteration = first; iteration <= last; iteration++) {
      const offset = iteration * span;
      if (iteration > first) out.push(delay + (start + offset) / rate);
      const isBackwards = this.speed < 0 !== (repeat === "pingpong" && iteration % 2 !== 0);
      const mirror = start + end + offset;
      const earliest = Math.max(isBackwards ? mirror - high : low - offset, this.isTrimmed ? start : -Infinity);
      const latest = Math.min(isBackwards ? mirror - low : high - offset, this.isTrimmed ? end : Infinity);
      for (let key = keys.keysUpTo(earliest); key < keys.count && keys.timeOf(key) < latest; key++) {
        out.push(delay + (isBackwards ? mirror - keys.timeOf(key) : keys.timeOf(key) + offset) / rate);
      }
    }
  }
}

export interface KeyTimes {
  count: number;
  timeOf(key: number): number;
  /** How many keys are at or before a time. */
  keysUpTo(time: number): number;
}

/** Sorts the times, and keeps only one of any that are the same but for rounding. */
export function distinctTimes(times: number[]): number[] {
  if (times.length < 2) return times;
  return times.sort((a, b) => a - b).filter((time, i) => i === 0 || time - times[i - 1] > timeEpsilon(time));
}
