// Looking straight up or down, any roll is upright. The one taken is that with which the node arrives there, or else
// leaves. It is searched for along the line of sight's own motion, so it needs no memory of earlier frames.
import type { Vec3 } from "../../math/types.js";
import { length, scaled } from "../../math/vector.js";
import { AFTER, BEFORE, distinctTimes, type Side } from "../tracks/clock.js";

/** The sine of the least tilt that shows a heading clear of rounding. */
const MIN_TILT = 1e-7;
/** These are in seconds. The search goes back to just before the film, and forward through its first minute. */
const EARLIEST = -1;
const LATEST = 60;

interface Motion {
  /** The unit line of sight × the unit up. */
  rightAt(time: number, side: Side): Vec3;
  addBreaks(out: number[], from: number, to: number): void;
}

export class Heading {
  /** These cache what the search from each break finds, backwards and forwards. */
  private readonly earlier = new Map<number, Vec3 | null>();
  private readonly later = new Map<number, Vec3 | null>();

  constructor(private readonly motion: Motion) {}

  /**
   * Returns the world direction of X, at a time when the line of sight is vertical. It is null if the line becomes
   * vertical, and stops being so, by jumps alone.
   */
  at(time: number, side: Side): Vec3 | null {
    return this.search(time, side, BEFORE) ?? this.search(time, side, AFTER);
  }

  private search(start: number, side: Side, direction: Side): Vec3 | null {
    const known = direction === BEFORE ? this.earlier : this.later;
    const limit = direction === BEFORE ? EARLIEST : LATEST;
    if ((limit - start) * direction <= 0) return null;
    const passed: number[] = [];
    let found: Vec3 | null | undefined;
    for (let time = start; found === undefined; ) {
      // A jump ends the search: a cut to a view from above owes nothing to the view before it.
      if (this.isTilted(time, direction) && (time !== start || side !== direction)) found = null;
      else {
        const next = this.nextBreak(time, limit, direction);
        found = this.firstTilt(time, next, direction) ?? (next === limit ? null : known.get(next));
        time = next;
        if (next !== limit && found === undefined) passed.push(next);
      }
    }
    for (const time of passed) known.set(time, found);
    return found;
  }

  private isTilted(time: number, side: Side): boolean {
    return length(this.motion.rightAt(time, side)) > MIN_TILT;
  }

  private nextBreak(time: number, limit: number, direction: Side): number {
    for (let window = 0.25; ; window *= 4) {
      const end = window < Math.abs(limit - time) ? time + direction * window : limit;
      const times: number[] = [];
      this.motion.addBreaks(times, Math.min(time, end), Math.max(time, end));
      const nearest = distinctTimes(times).at(direction === AFTER ? 0 : -1);
      if (nearest !== undefined || end === limit) return nearest ?? limit;
    }
  }

  /** The heading where the line of sight first tilts, on the way from one time to another with no break between. */
  private firstTilt(from: number, to: number, direction: Side): Vec3 | undefined {
    const inwards = -direction as Side;
    let [vertical, tilted] = [from, Number.NaN];
    for (let power = -8; power <= 0 && Number.isNaN(tilted); power++) {
      const time = power === 0 ? to : from + (to - from) * 3 ** power;
      if (this.isTilted(time, inwards)) tilted = time;
      else vertical = time;
    }
    if (Number.isNaN(tilted)) return undefined;
    for (let step = 0; step < 24; step++) {
      const middle = (vertical + tilted) / 2;
      if (this.isTilted(middle, inwards)) tilted = middle;
      else vertical = middle;
    }
    const right = this.motion.rightAt(tilted, inwards);
    return scaled(right, 1 / length(right));
  }
}
