// One field of a run of clips. Each fades in, at a steady rate, over whatever the earlier ones give.
import { nearlyEqual } from "../../math/affine.js";
import type { Affine } from "../../math/types.js";
import { clamp } from "../../math/vector.js";
import { AFTER, type Side, timeEpsilon } from "./clock.js";
import { type Factor, SCALE, TRANSLATE } from "./factors.js";
import { AffineRates, Ranges, Rates } from "./rates.js";
import { angleBetween, slerpRates, writeSlerp } from "./slerp.js";
import type { Track } from "./track.js";

export interface Fade {
  track: Track;
  at: number;
  blend: number;
}

const FACTORS: Record<string, Factor | undefined> = { translate: TRANSLATE, scale: SCALE };
const [mixed, other] = [new Float64Array(12), new Float64Array(12)];

/** The fades are in order of time, and the first holds from the beginning. */
export function crossFade(field: string, fades: readonly Fade[]): Track {
  const sample = ({ track }: Fade): Float64Array => {
    if (field !== "rotate") return track.numbers(0, AFTER).slice(0, track.width);
    track.writeMatrix(other, 0, AFTER);
    return other.slice();
  };
  const first = sample(fades[0]);
  const isSame = (value: Float64Array): boolean => value.length === first.length && nearlyEqual(value, first);
  if (fades.every((fade) => fade.track.isStill && isSame(sample(fade)))) return fades[0].track;
  return new CrossFade(fades, field === "rotate", FACTORS[field]);
}

function weightOf({ at, blend }: Fade, time: number, side: Side): number {
  const moment = time + side * timeEpsilon(time);
  return moment >= at + blend ? 1 : moment <= at ? 0 : clamp((time - at) / blend, 0, 1);
}

class CrossFade implements Track {
  readonly isStill = false;
  readonly width: number;
  private readonly values: Float64Array;
  private readonly bounds = new Ranges();

  constructor(
    private readonly fades: readonly Fade[],
    private readonly isRotation: boolean,
    private readonly factor: Factor | undefined,
  ) {
    this.width = fades.reduce((most, { track }) => Math.max(most, track.width), 0);
    this.values = new Float64Array(this.width);
  }

  numbers(time: number, side: Side): Float64Array {
    const { values } = this;
    for (const [order, fade] of this.activeAt(time, side).entries()) {
      const weight = weightOf(fade, time, side);
      const numbers = fade.track.numbers(time, side);
      for (let i = 0; i < values.length; i++) {
        const value = i < fade.track.width ? numbers[i] : 0;
        values[i] = order === 0 ? value : values[i] + weight * (value - values[i]);
      }
    }
    return values;
  }

  writeMatrix(out: Affine, time: number, side: Side): void {
    if (!this.isRotation) {
      this.factor?.write(out, this.numbers(time, side), 0);
      return;
    }
    for (const [order, fade] of this.activeAt(time, side).entries()) {
      fade.track.writeMatrix(order === 0 ? out : other, time, side);
      if (order > 0) writeSlerp(out, out, other, weightOf(fade, time, side));
    }
  }

  ranges(from: number, to: number): Ranges {
    const { low, high, speed, acceleration } = this.bounds;
    this.bounds.duration = to - from;
    for (const [order, { track, blend }] of this.activeAt((from + to) / 2, AFTER).entries()) {
      const own = track.ranges(from, to);
      for (let i = 0; i < this.width; i++) {
        const [least, most, fast, sharp] = [own.low, own.high, own.speed, own.acceleration].map((list) =>
          i < track.width ? list[i] : 0,
        );
        if (order === 0) {
          [low[i], high[i], speed[i], acceleration[i]] = [least, most, fast, sharp];
          continue;
        }
        acceleration[i] = Math.max(acceleration[i], sharp) + (2 * (speed[i] + fast)) / blend;
        speed[i] = Math.max(speed[i], fast) + Math.max(most - low[i], high[i] - least) / blend;
        [low[i], high[i]] = [Math.min(low[i], least), Math.max(high[i], most)];
      }
    }
    return this.bounds;
  }

  bound(affine: AffineRates, from: number, to: number): void {
    if (!this.isRotation) {
      this.factor?.bound(affine, this.ranges(from, to), 0);
      return;
    }
    let rates = new Rates();
    for (const [order, fade] of this.activeAt((from + to) / 2, AFTER).entries()) {
      const own = new AffineRates();
      fade.track.bound(own, from, to);
      fade.track.writeMatrix(order === 0 ? mixed : other, from, AFTER);
      if (order === 0) rates = own.linear;
      else {
        const weight = new Rates().set(weightOf(fade, to, AFTER), 1 / fade.blend, 0);
        rates = slerpRates(rates, own.linear, weight, angleBetween(mixed, other), to - from);
        writeSlerp(mixed, mixed, other, weightOf(fade, from, AFTER));
      }
    }
    affine.map(rates);
  }

  addBreaks(out: number[], from: number, to: number): void {
    const [low, high] = [from + timeEpsilon(from), to - timeEpsilon(to)];
    for (let i = this.baseAt(from, AFTER); i < this.fades.length && (i === 0 || this.fades[i].at < high); i++) {
      const { track, at, blend } = this.fades[i];
      if (i > 0) for (const time of [at, at + blend]) if (time > low && time < high) out.push(time);
      track.addBreaks(out, i > 0 ? Math.max(from, at) : from, to);
    }
  }

  /** The index of the last clip that has faded fully in. */
  private baseAt(time: number, side: Side): number {
    return this.fades.findLastIndex((fade, i) => i === 0 || weightOf(fade, time, side) === 1);
  }

  /** Returns the last clip that has faded fully in, and those that are fading in over it. */
  private activeAt(time: number, side: Side): Fade[] {
    const base = this.baseAt(time, side);
    return this.fades.filter((fade, i) => i === base || (i > base && weightOf(fade, time, side) > 0));
  }
}
