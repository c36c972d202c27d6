import {
  adjugate,
  copy,
  determinant,
  fromColumns,
  IDENTITY,
  largestStretch,
  transformPoint,
  transformVector,
  translationOf,
  transposed,
} from "../../math/affine.js";
import { quaternionOf, shortestTurn, writeTurned } from "../../math/rotation.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { add, cross, dot, length, norm, perpendicular, scaled, subtract } from "../../math/vector.js";
import { numbersBlend } from "../tracks/blends.js";
import type { TrackKey } from "../tracks/build-track.js";
import { AFTER, BEFORE, type Side } from "../tracks/clock.js";
import { AffineRates, KINK, Rates } from "../tracks/rates.js";
import type { Track } from "../tracks/track.js";
import type { NodeRef } from "../types.js";
import { type PlayedKeys, trackOf } from "./field-tracks.js";
import type { Placement } from "./placement.js";
import { directionRates, targetTrack, tighten } from "./targets.js";
import type { Constraint, WorldTransform } from "./world-transform.js";

/** The line of sight at one time. `right` and `forward` are in the parent's space, and of any length. */
interface LineOfSight {
  line: Vec3;
  isVertical: boolean;
  right: Vec3;
  forward: Vec3;
  /** No more than the least that the parent scales any direction. */
  thickness: number;
  /** The parent's determinant. */
  volume: number;
}

const STILL_PARENT = new AffineRates();
const scratch = new Float64Array(12);

/**
 * Points -Z at a target and keeps Y in the upright plane through it. The rotation is made in the parent's space, so it
 * holds under a stretched, sheared or mirrored parent too.
 */
export class LookAt implements Constraint {
  readonly targets: readonly WorldTransform[];
  readonly tracks: readonly Track[];
  private readonly track: Track;
  /** From 0, where a pose leaves the node to its `rotate`, to 1. */
  private readonly weight: Track | undefined;

  constructor(
    private readonly parent: WorldTransform | undefined,
    private readonly placement: Placement,
    played: PlayedKeys,
    transformOf: (ref: NodeRef) => WorldTransform,
  ) {
    const filled = { ...played, keys: withoutGaps(played.keys) };
    ({ track: this.track, targets: this.targets } = targetTrack("lookAt", filled, [0, 0, 0], transformOf));
    const hasGaps = played.keys.some(({ value }) => value === undefined);
    this.weight = hasGaps ? trackOf(played, (value) => [Number(value !== undefined)], numbersBlend) : undefined;
    this.tracks = this.weight ? [this.track, this.weight] : [this.track];
  }

  write(out: Affine, time: number, side: Side): void {
    const aimed = rotationAlong(this.lineOfSight(time, side));
    if (!this.weight) {
      copy(out, aimed);
      return;
    }
    const { own, turn } = this.turnFromOwn(aimed, time, side);
    writeTurned(out, own, 0, ...scaled(turn, this.weight.numbers(time, side)[0]));
  }

  bound(from: number, to: number): Rates {
    const duration = to - from;
    const start = this.lineOfSight(from, AFTER);
    const end = this.lineOfSight(to, BEFORE);
    const parent = this.parent?.ratesOver(from, to) ?? STILL_PARENT;
    const { size, speed, acceleration } = parent.linear;
    const line = this.lineRates(parent, from, to);
    tighten(line, start.line, end.line, duration);

    // Straight up or down, where `right` is X by convention, the rates cannot show that it stays so.
    const isVertical = start.isVertical && end.isVertical && this.lineOfSight((from + to) / 2, AFTER).isVertical;
    const level = isVertical ? new Rates().set(1, 0, 0) : new Rates().copy(line);

    const adjugateRates = new Rates().set(size * size, 2 * size * speed, 2 * (size * acceleration + speed * speed));
    const x = directionRates(level.multiply(parent.linear), start.right, end.right, duration);
    const z = directionRates(line.multiply(adjugateRates), start.forward, end.forward, duration);
    if (
      length(start.forward) + length(end.forward) === 0 &&
      length(this.lineOfSight((from + to) / 2, AFTER).forward) === 0
    ) {
      z.set(1, 0, 0);
      x.set(1, 0, 0);
    } else if (mayFlip(parent.linear, start, end, duration) || (!isVertical && (start.isVertical || end.isVertical)))
      x.set(1, 2 / duration, KINK);

    const y = new Rates().copy(x).multiply(z);
    const aimed = new Rates().set(1, x.speed + z.speed, norm(x.acceleration, y.acceleration, z.acceleration));
    return this.weight ? this.weightedRates(this.weight, aimed, start, from, to) : aimed;
  }

  private lineOfSight(time: number, side: Side): LineOfSight {
    const numbers = this.track.numbers(time, side);
    let target: Vec3 = [numbers[0], numbers[1], numbers[2]];
    for (const [index, targetWeight] of this.targets.map((_, i) => numbers[3 + i]).entries()) {
      target = add(target, scaled(translationOf(this.targets[index].worldAt(time, side)), targetWeight));
    }
    const parent = this.parent?.worldAt(time, side) ?? IDENTITY;
    const eye = transformPoint(parent, this.placement.centre(time, side));
    const noise = 1e-12 * (length(eye) + length(target));
    const difference = subtract(target, eye);
    const line: Vec3 = length(difference) > noise ? difference : [0, 0, 0];
    const isVertical = norm(line[0], 0, line[2]) <= noise;
    // What a flat parent has of volume, or a parent squashed to a line of area, is rounding noise.
    const size = largestStretch(parent);
    const area = largestStretch(adjugate(scratch, parent));
    const hasArea = area > 1e-12 * size * size;
    const volume = Math.abs(determinant(parent)) > 1e-14 * size ** 3 ? determinant(parent) : 0;
    const sign = volume < 0 ? -1 : 1;
    const forward = transformVector(scratch, scaled(line, sign));
    return {
      line,
      isVertical,
      right: transformVector(transposed(parent), isVertical ? [sign, 0, 0] : [-sign * line[2], 0, sign * line[0]]),
      forward: hasArea && length(forward) > noise * area ? forward : [0, 0, 0],
      thickness: volume === 0 ? 0 : Math.abs(volume) / area,
      volume,
    };
  }

  private lineRates(parent: AffineRates, from: number, to: number): Rates {
    const eye = new AffineRates();
    this.placement.boundCentre(eye, from, to);
    eye.premultiply(parent);
    const ranges = this.track.ranges(from, to);
    const line = ranges.ofVector(new Rates(), 0, 3).add(eye.translation);
    const targetWeights = this.targets.map((_, i) => ranges.ofNumber(new Rates(), 3 + i));
    for (const [i, targetWeight] of targetWeights.entries())
      line.add(targetWeight.multiply(this.targets[i].ratesOver(from, to).translation));
    return line;
  }

  private turnFromOwn(aimed: Affine, time: number, side: Side): { own: readonly number[]; turn: Vec3 } {
    this.placement.writeRotation(scratch, time, side);
    const own = quaternionOf(scratch);
    return { own, turn: shortestTurn(own, quaternionOf(aimed)) };
  }

  /** The rates of own · exp(weight · log(own⁻¹ · aimed)). */
  private weightedRates(weightTrack: Track, aimed: Rates, start: LineOfSight, from: number, to: number): Rates {
    const own = new AffineRates();
    this.placement.rotate?.bound(own, from, to);
    const { speed, acceleration } = aimed.multiply(own.linear);
    const weight = weightTrack.ranges(from, to).ofNumber(new Rates(), 0);
    const angle =
      length(this.turnFromOwn(rotationAlong(start), from, AFTER).turn) + (Math.PI / 2) * speed * (to - from);
    // Past a half turn, the shortest way changes sides.
    const turn =
      speed > 0 && angle >= Math.PI
        ? new Rates().set(Math.PI, (2 * Math.PI) / (to - from), KINK)
        : new Rates().set(angle, (Math.PI / 2) * speed, (Math.PI / 2) * acceleration + 3 * speed * speed);
    return turn.multiply(weight).toRotation().multiply(own.linear);
  }
}

/** Whether the parent may pass into a mirror, where the rotation jumps. One that is flat at both ends stays so. */
function mayFlip(parent: Rates, start: LineOfSight, end: LineOfSight, duration: number): boolean {
  if (parent.speed === 0 || (start.volume === 0 && end.volume === 0)) return false;
  if (start.thickness > parent.speed * duration) return false;
  const sag = (new Rates().copy(parent).multiply(parent).multiply(parent).acceleration * duration * duration) / 8;
  return start.volume * end.volume <= 0 || Math.min(Math.abs(start.volume), Math.abs(end.volume)) <= sag;
}

/** With nowhere to look, as at its own place or under a parent of no size, it does not turn. */
function rotationAlong({ right, forward }: LineOfSight): Affine {
  const distance = length(forward);
  if (!(distance > 0)) return IDENTITY;
  const z = scaled(forward, -1 / distance);
  const level = subtract(right, scaled(z, dot(right, z)));
  const x = length(level) > 0 ? scaled(level, 1 / length(level)) : perpendicular(z);
  return fromColumns(x, cross(z, x), z);
}

/** A key with no target keeps the one before it and then takes the one after, while nothing is aimed at either. */
function withoutGaps(keys: readonly TrackKey<unknown>[]): TrackKey<unknown>[] {
  return keys.flatMap((key, i) => {
    if (key.value !== undefined) return key;
    const [before, after] = [keys[i - 1]?.value, keys[i + 1]?.value];
    return [before ?? after, after ?? before].map((value) => ({ ...key, value }));
  });
}
