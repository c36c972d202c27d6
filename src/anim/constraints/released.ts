import { copy, largestStretch, multiply, translationOf } from "../../math/affine.js";
import type { Affine } from "../../math/types.js";
import { length } from "../../math/vector.js";
import type { FreeMotion } from "../database/records.js";
import { WorldTransform } from "../rig/world-transform.js";
import { channelTrack } from "../tracks/clip-track.js";
import { Clock, type Side, timeEpsilon } from "../tracks/clock.js";
import { type AffineRates, Rates } from "../tracks/rates.js";
import type { Track } from "../tracks/track.js";
import type { Constraint } from "./constraint.js";

const turn = new Float64Array(12);

/** The world matrix of a body: what its node's fields give until it is let go, and its simulated keys from then on. */
export class Released implements Constraint {
  readonly needs = [];
  readonly recalls: readonly WorldTransform[];
  readonly tracks: readonly [translate: Track, rotate: Track];
  readonly isBounded = true;
  private readonly at: number;
  private readonly bodyFromNode: Affine;

  constructor(
    readonly held: WorldTransform,
    { times, centers, rotations, bodyFromNode }: FreeMotion,
  ) {
    const clock = new Clock(0, times[0], times[times.length - 1]);
    const trackOf = (field: string, values: readonly number[]): Track =>
      channelTrack({ node: 0, field, interpolation: "cubic", times, values }, clock);
    this.recalls = [held];
    this.tracks = [trackOf("translate", centers), trackOf("rotate", rotations)];
    this.at = times[0];
    this.bodyFromNode = bodyFromNode;
  }

  write(out: Affine, time: number, side: Side): void {
    if (time + side * timeEpsilon(time) < this.at) copy(out, this.held.worldAt(time, side));
    else {
      this.tracks[0].writeMatrix(out, time, side);
      this.tracks[1].writeMatrix(turn, time, side);
      multiply(out, multiply(out, out, turn), this.bodyFromNode);
    }
  }

  bound(affine: AffineRates, from: number, to: number): void {
    if ((from + to) / 2 < this.at) affine.premultiply(this.held.ratesOver(from, to));
    else {
      affine.map(new Rates().set(largestStretch(this.bodyFromNode), 0, 0));
      affine.translation.size += length(translationOf(this.bodyFromNode));
      this.tracks[1].bound(affine, from, to);
      this.tracks[0].bound(affine, from, to);
    }
  }

  addBreaks(out: number[], from: number, to: number): void {
    const { at } = this;
    if (from < at) WorldTransform.addBreaks(out, this.recalls, from, Math.min(at, to));
    if (from + timeEpsilon(from) < at && at < to - timeEpsilon(to)) out.push(at);
  }
}
