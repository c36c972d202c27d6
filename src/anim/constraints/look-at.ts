import {
  adjugate,
  copy,
  determinant,
  fromColumns,
  IDENTITY,
  largestStretch,
  transformPoint,
  transformVector,
  transposed,
} from "../../math/affine.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { cross, dot, length, norm, perpendicular, scaled, subtract } from "../../math/vector.js";
import type { Placement } from "../rig/placement.js";
import { directionRates, tighten } from "../rig/targets.js";
import { WorldTransform } from "../rig/world-transform.js";
import { AFTER, BEFORE, type Side } from "../tracks/clock.js";
import { AffineRates, KINK, Rates } from "../tracks/rates.js";
import { angleBetween, slerpRates, writeSlerp } from "../tracks/slerp.js";
import type { Track } from "../tracks/track.js";
import type { Constraint } from "./constraint.js";
import { Heading } from "./heading.js";
import type { Target } from "./target.js";

export const UP: Vec3 = [0, 1, 0];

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
  readonly needs: readonly WorldTransform[];
  readonly tracks: readonly Track[];
  private heading: Heading | undefined = undefined;

  constructor(
    private readonly parent: WorldTransform | undefined,
    private readonly placement: Placement,
    private readonly target: Target,
    private readonly up: Track | undefined,
  ) {
    this.needs = target.needs;
    this.tracks = up ? [...target.tracks, up] : target.tracks;
  }

  write(out: Affine, time: number, side: Side): void {
    const aimed = rotationAlong(this.lineOfSight(time, side));
    const { presence } = this.target;
    if (presence) {
      this.placement.writeRotation(out, time, side);
      writeSlerp(out, out, aimed, presence.numbers(time, side)[0]);
    } else copy(out, aimed);
    this.placement.complete(out, time, side);
  }

  bound(affine: AffineRates, from: number, to: number): void {
    this.placement.bound(affine, from, to, this.rotationRates(from, to));
  }

  private rotationRates(from: number, to: number): Rates {
    const duration = to - from;
    const start = this.lineOfSight(from, AFTER);
    const end = this.lineOfSight(to, BEFORE);
    const parent = new AffineRates().copy(this.parent?.ratesOver(from, to) ?? STILL_PARENT);
    const { size, speed, acceleration } = parent.linear;
    const line = this.lineRates(parent, from, to);
    tighten(line, start.line, end.line, duration);

    // Straight up or down, where `right` is a heading that is kept, the rates cannot show that it stays so.
    const isVertical = start.isVertical && end.isVertical && this.lineOfSight((from + to) / 2, AFTER).isVertical;
    const level = isVertical ? new Rates().set(1, 0, 0) : new Rates().copy(line);
    if (this.up) level.multiply(this.up.ranges(from, to).ofVector(new Rates(), 0, 3)).add(new Rates().set(1, 0, 0));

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
    const { presence } = this.target;
    if (!presence) return aimed;
    const own = new AffineRates();
    this.placement.boundRotation(own, from, to);
    this.placement.writeRotation(scratch, from, AFTER);
    const apart = angleBetween(scratch, rotationAlong(start));
    return slerpRates(own.linear, aimed, presence.ranges(from, to).ofNumber(new Rates(), 0), apart, duration);
  }

  /**
   * Returns the line of sight in world space. `right` is the line × up, and `noise` is the length that rounding alone
   * may give the line.
   */
  private worldLine(time: number, side: Side): { line: Vec3; right: Vec3; up: Vec3; noise: number } {
    const target = this.target.at(time, side);
    const eye = transformPoint(this.parent?.worldAt(time, side) ?? IDENTITY, this.placement.centre(time, side));
    const noise = 1e-12 * (length(eye) + length(target));
    const difference = subtract(target, eye);
    const line: Vec3 = length(difference) > noise ? difference : [0, 0, 0];
    const numbers = this.up?.numbers(time, side);
    const up: Vec3 = numbers ? [numbers[0], numbers[1], numbers[2]] : UP;
    return { line, right: cross(line, up), up, noise };
  }

  /** The world direction of X where the line of sight lies along `up`. With no heading to keep, it is the world's. */
  private headingAt(time: number, side: Side, line: Vec3): Vec3 {
    if (length(line) === 0) return [1, 0, 0];
    this.heading ??= new Heading({
      rightAt: (at, of) => {
        const world = this.worldLine(at, of);
        return scaled(world.right, 1 / (length(world.line) * length(world.up) || 1));
      },
      addBreaks: (out, from, to) => {
        for (const track of [...this.tracks, ...this.placement.movingTracks()]) track.addBreaks(out, from, to);
        WorldTransform.addBreaks(out, this.parent ? [this.parent, ...this.needs] : this.needs, from, to);
      },
    });
    return this.heading.at(time, side) ?? (Math.abs(line[0]) > 0.9 * length(line) ? [0, 0, 1] : [1, 0, 0]);
  }

  private lineOfSight(time: number, side: Side): LineOfSight {
    const { line, right, up, noise } = this.worldLine(time, side);
    const isVertical = length(right) <= noise * length(up);
    const level = isVertical ? this.headingAt(time, side, line) : right;
    const parent = this.parent?.worldAt(time, side) ?? IDENTITY;
    // A flat parent's volume is only rounding noise, and so is the area of a parent that is squashed to a line.
    const size = largestStretch(parent);
    const area = largestStretch(adjugate(scratch, parent));
    const hasArea = area > 1e-12 * size * size;
    const volume = Math.abs(determinant(parent)) > 1e-14 * size ** 3 ? determinant(parent) : 0;
    const sign = volume < 0 ? -1 : 1;
    const forward = transformVector(scratch, scaled(line, sign));
    return {
      line,
      isVertical,
      right: transformVector(transposed(parent), scaled(level, sign)),
      forward: hasArea && length(forward) > noise * area ? forward : [0, 0, 0],
      thickness: volume === 0 ? 0 : Math.abs(volume) / area,
      volume,
    };
  }

  private lineRates(parent: AffineRates, from: number, to: number): Rates {
    const eye = new AffineRates();
    this.placement.boundCentre(eye, from, to);
    eye.premultiply(parent);
    return this.target.rates(from, to, eye.translation);
  }
}

/** Whether the parent may pass into a mirror, where the rotation jumps. One that is flat at both ends stays so. */
function mayFlip(parent: Rates, start: LineOfSight, end: LineOfSight, duration: number): boolean {
  if (parent.speed === 0 || (start.volume === 0 && end.volume === 0)) return false;
  if (start.thickness > parent.speed * duration) return false;
  const sag = (new Rates().copy(parent).multiply(parent).multiply(parent).acceleration * duration * duration) / 8;
  return start.volume * end.volume <= 0 || Math.min(Math.abs(start.volume), Math.abs(end.volume)) <= sag;
}

/**
 * Returns the rotation along a line of sight. With nowhere to look, as at its own place or under a parent of no size, a
 * node does not turn.
 */
function rotationAlong({ right, forward }: LineOfSight): Affine {
  const distance = length(forward);
  if (!(distance > 0)) return IDENTITY;
  const z = scaled(forward, -1 / distance);
  const level = subtract(right, scaled(z, dot(right, z)));
  const x = length(level) > 0 ? scaled(level, 1 / length(level)) : perpendicular(z);
  return fromColumns(x, cross(z, x), z);
}
