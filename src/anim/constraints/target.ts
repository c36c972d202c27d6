import type { Vec3 } from "../../math/types.js";
import { type PlayedKeys, trackOf } from "../rig/field-tracks.js";
import { targetTrack } from "../rig/targets.js";
import type { WorldTransform } from "../rig/world-transform.js";
import { numbersBlend } from "../tracks/blends.js";
import type { TrackKey } from "../tracks/build-track.js";
import type { Side } from "../tracks/clock.js";
import { Rates } from "../tracks/rates.js";
import type { Track } from "../tracks/track.js";
import type { NodeRef } from "../types.js";

/** A field that is a world point or a node. Between keys it glides from one to the other, while either may move. */
export class Target {
  readonly needs: readonly WorldTransform[];
  readonly tracks: readonly Track[];
  /** This falls from 1 to 0 where a pose gives the field no value. It is absent if all poses give one. */
  readonly presence: Track | undefined;
  private readonly track: Track;
  private readonly weights: number[] = [];

  constructor(played: PlayedKeys, transformOf: (ref: NodeRef) => WorldTransform) {
    const filled = { ...played, keys: withoutGaps(played.keys) };
    ({ track: this.track, targets: this.needs } = targetTrack("lookAt", filled, [0, 0, 0], transformOf));
    const hasGaps = played.keys.some(({ value }) => value === undefined);
    this.presence = hasGaps ? trackOf(played, (value) => [Number(value !== undefined)], numbersBlend) : undefined;
    this.tracks = this.presence ? [this.track, this.presence] : [this.track];
  }

  at(time: number, side: Side): Vec3 {
    const numbers = this.track.numbers(time, side);
    const point: [number, number, number] = [numbers[0], numbers[1], numbers[2]];
    // Placing a node overwrites the track's numbers.
    const { needs, weights } = this;
    for (let i = 0; i < needs.length; i++) weights[i] = numbers[3 + i];
    for (let i = 0; i < needs.length; i++) {
      const world = needs[i].worldAt(time, side);
      for (let axis = 0; axis < 3; axis++) point[axis] += world[4 * axis + 3] * weights[i];
    }
    return point;
  }

  /** Returns the rates of the point, or of its difference from another point that has the rates `less`. */
  rates(from: number, to: number, less: Rates = new Rates()): Rates {
    const ranges = this.track.ranges(from, to);
    const rates = ranges.ofVector(new Rates(), 0, 3).add(less);
    const weights = this.needs.map((_, i) => ranges.ofNumber(new Rates(), 3 + i));
    for (const [i, weight] of weights.entries())
      rates.add(weight.multiply(this.needs[i].ratesOver(from, to).translation));
    return rates;
  }
}

/** A key with no target keeps the one before it and then takes the one after, while nothing is aimed at either. */
function withoutGaps(keys: readonly TrackKey<unknown>[]): TrackKey<unknown>[] {
  return keys.flatMap((key, i) => {
    if (key.value !== undefined) return key;
    const [before, after] = [keys[i - 1]?.value, keys[i + 1]?.value];
    return [before ?? after, after ?? before].map((value) => ({ ...key, value }));
  });
}
