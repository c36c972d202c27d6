// Carries a character's travel from each clip into the next. A fade blends their velocities along the ground, and not
// their positions, which would slide it back to where the next clip was recorded.
import type { Affine, Vec3 } from "../../math/types.js";
import { add, dot, normalized, scaled, subtract } from "../../math/vector.js";
import { channelTrack } from "./clip-track.js";
import { AFTER, BEFORE, Clock, type Side } from "./clock.js";
import { crossFade, type Fade } from "./cross-fade.js";
import { TRANSLATE } from "./factors.js";
import { type AffineRates, Ranges } from "./rates.js";
import type { Track } from "./track.js";

/** A fade is integrated in this many steps. */
const STEPS = 16;

/**
 * Shifts each clip at right angles to `up`. Integration by parts shows that velocities blend if the shift is the mean,
 * over the fade so far, of the gap from that clip to what played before it.
 */
export function withTravel(fades: readonly Fade[], up: Vec3): Fade[] {
  const normal = normalized(up);
  const shifted = [fades[0]];
  for (const { track, at, blend } of fades.slice(1)) {
    const before = crossFade("translate", shifted.slice());
    const gapAt = (time: number, side: Side): Vec3 => {
      const gap = subtract(pointOf(before, time, side), pointOf(track, time, AFTER));
      return subtract(gap, scaled(normal, dot(gap, normal)));
    };
    const [times, values] = [[0], [...gapAt(at, blend > 0 ? AFTER : BEFORE)]];
    let sum: Vec3 = [0, 0, 0];
    for (let step = 1; blend > 0 && step <= STEPS; step++) {
      sum = add(sum, gapAt(at + (blend * (step - 0.5)) / STEPS, AFTER));
      times.push((blend * step) / STEPS);
      values.push(...scaled(sum, 1 / step));
    }
    const channel = { node: 0, field: "translate", interpolation: "linear", times, values } as const;
    const shift = channelTrack(channel, new Clock(at, 0, blend));
    shifted.push({ track: values.some(Boolean) ? new TranslationSum(track, shift) : track, at, blend });
  }
  return shifted;
}

function pointOf(track: Track, time: number, side: Side): Vec3 {
  const numbers = track.numbers(time, side);
  return [numbers[0], numbers[1], numbers[2]];
}

class TranslationSum implements Track {
  readonly width = 3;
  readonly isStill: boolean;
  private readonly values = new Float64Array(3);
  private readonly bounds = new Ranges();

  constructor(
    private readonly first: Track,
    private readonly second: Track,
  ) {
    this.isStill = first.isStill && second.isStill;
  }

  numbers(time: number, side: Side): Float64Array {
    this.values.set(add(pointOf(this.first, time, side), pointOf(this.second, time, side)));
    return this.values;
  }

  writeMatrix(out: Affine, time: number, side: Side): void {
    TRANSLATE.write(out, this.numbers(time, side), 0);
  }

  ranges(from: number, to: number): Ranges {
    const { bounds } = this;
    bounds.duration = to - from;
    for (const track of [this.first, this.second]) {
      const own = track.ranges(from, to);
      for (const list of ["low", "high", "speed", "acceleration"] as const) {
        for (let i = 0; i < 3; i++) bounds[list][i] = own[list][i] + (track === this.first ? 0 : bounds[list][i]);
      }
    }
    return bounds;
  }

  bound(affine: AffineRates, from: number, to: number): void {
    TRANSLATE.bound(affine, this.ranges(from, to), 0);
  }

  addBreaks(out: number[], from: number, to: number): void {
    this.first.addBreaks(out, from, to);
    this.second.addBreaks(out, from, to);
  }
}
