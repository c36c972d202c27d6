import { copy, IDENTITY, inverse, largestStretch, multiply, product, translationOf } from "../../math/affine.js";
import type { Affine } from "../../math/types.js";
import { length } from "../../math/vector.js";
import { targetOf } from "../database/fields.js";
import { type PlayedKeys, trackOf } from "../rig/field-tracks.js";
import { WorldTransform } from "../rig/world-transform.js";
import { numbersBlend } from "../tracks/blends.js";
import { AFTER, BEFORE, type Clock, distinctTimes, type Side, timeEpsilon } from "../tracks/clock.js";
import { type AffineRates, Rates } from "../tracks/rates.js";
import type { Track } from "../tracks/track.js";
import type { NodeRef } from "../types.js";
import type { Constraint } from "./constraint.js";

/** From `time` on, the node's parent space is its holder's world matrix times `offset`. With no holder, it is `offset`. */
interface HandOff {
  time: number;
  holder: WorldTransform | undefined;
  offset: Affine;
  /** A holder that was flat when it took the node has no inverse, so only its position counts. */
  isFlat: boolean;
}

const position = IDENTITY.slice();

/** A parent space that passes from one holder to the next without moving. The offset is any matrix, so shear survives. */
export class Attach implements Constraint {
  readonly needs = [];
  readonly recalls: readonly WorldTransform[];
  readonly tracks: readonly Track[];
  readonly isBounded = true;
  /**
   * The track's number is an index into these holders. The first is the node's own parent, and the second the world.
   */
  private readonly holders: (WorldTransform | undefined)[];
  private readonly clock: Clock;
  /** These are the hand-offs of the period that begins at `since`, worked out as far as `until`. */
  private handOffs: HandOff[] = [];
  private since = Number.NaN;
  private until = Number.NaN;

  constructor(parent: WorldTransform | undefined, played: PlayedKeys, transformOf: (ref: NodeRef) => WorldTransform) {
    this.holders = [parent, undefined];
    const keys = played.keys.map(({ at, value }) => {
      const ref = targetOf("attach", value);
      // What has not been taken cannot be let go.
      if (ref === undefined) return { at, ease: "step" as const, value: this.holders.length > 2 ? 1 : 0 };
      if (!this.holders.includes(transformOf(ref), 2)) this.holders.push(transformOf(ref));
      return { at, ease: "step" as const, value: this.holders.lastIndexOf(transformOf(ref)) };
    });
    this.clock = played.clock;
    const steps = { keys: [{ ...keys[0], value: 0 }, ...keys], clock: played.clock.withoutAccumulation() };
    this.tracks = [trackOf(steps, (value) => [value as number], numbersBlend)];
    this.recalls = this.holders.filter((holder) => holder !== undefined);
  }

  write(out: Affine, time: number, side: Side): void {
    writeSpace(out, this.handOffAt(time, side), time, side);
  }

  bound(affine: AffineRates, from: number, to: number): void {
    const { holder, offset, isFlat } = this.handOffAt((from + to) / 2, AFTER);
    affine.map(new Rates().set(largestStretch(offset), 0, 0));
    affine.translation.size += length(translationOf(offset));
    if (holder && isFlat) affine.translation.add(holder.ratesOver(from, to).translation);
    else if (holder) affine.premultiply(holder.ratesOver(from, to));
  }

  addBreaks(out: number[], from: number, to: number): void {
    const own: number[] = [];
    this.tracks[0].addBreaks(own, from, to);
    const ends = [from, ...distinctTimes(own), to];
    for (let i = 1; i < ends.length; i++) {
      const holder = this.holderAt((ends[i - 1] + ends[i]) / 2);
      if (holder) WorldTransform.addBreaks(out, [holder], ends[i - 1], ends[i]);
    }
  }

  private holderAt(time: number): WorldTransform | undefined {
    return this.holders[this.tracks[0].numbers(time, AFTER)[0]];
  }

  /**
   * Each period of `loop` or `pingpong` starts afresh from the parent. The periods of `extend` build on one another.
   */
  private handOffAt(time: number, side: Side): HandOff {
    const since = this.clock.periodStart(time, side);
    if (since !== this.since) {
      this.handOffs = [{ time: -Infinity, holder: this.holders[0], offset: IDENTITY, isFlat: false }];
      [this.since, this.until] = [since, since];
      this.handOver(since, AFTER);
    }
    const margin = 1e6 * timeEpsilon(time);
    if (time + margin > this.until) {
      const times: number[] = [];
      this.tracks[0].addBreaks(times, Math.max(since, this.until - margin), time + 2 * margin);
      for (const each of distinctTimes(times)) this.handOver(each, BEFORE);
      this.until = time + 2 * margin;
    }
    const moment = time + side * timeEpsilon(time);
    return this.handOffs.findLast((handOff) => handOff.time <= moment) ?? this.handOffs[0];
  }

  private handOver(time: number, side: Side): void {
    const last = this.handOffs[this.handOffs.length - 1];
    const holder = this.holderAt(time);
    if (holder === last.holder || time <= last.time) return;
    const space = writeSpace(new Float64Array(12), last, time, side);
    const world = holder?.worldAt(time, AFTER) ?? IDENTITY;
    const undone = inverse(world);
    if (!undone) for (let row = 3; row < 12; row += 4) space[row] -= world[row];
    this.handOffs.push({ time, holder, offset: undone ? product(undone, space) : space, isFlat: !undone });
  }
}

function writeSpace(out: Affine, { holder, offset, isFlat }: HandOff, time: number, side: Side): Affine {
  if (!holder) return copy(out, offset);
  const world = holder.worldAt(time, side);
  if (isFlat) for (let row = 3; row < 12; row += 4) position[row] = world[row];
  return multiply(out, isFlat ? position : world, offset);
}
