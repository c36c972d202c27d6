import { Interval } from "../../expression/interval.js";
import { IDENTITY, identity, multiply } from "../../math/affine.js";
import type { Affine } from "../../math/types.js";
import { AXIS_NAMES } from "../../shapes/axes.js";
import type { AxesChild } from "../rig/axes.js";
import type { WorldTransform } from "../rig/world-transform.js";
import type { Side } from "../tracks/clock.js";
import { type AffineRates, KINK, Rates } from "../tracks/rates.js";
import type { Track } from "../tracks/track.js";
import type { Constraint } from "./constraint.js";

/** It stands for a size or a speed that has no bound. */
const FARTHEST = 1e12;

/** The space of a child of axes: its parent's, with the origin where its `translate` falls in their units. */
export class InAxes implements Constraint {
  readonly needs: readonly WorldTransform[];
  readonly tracks: readonly Track[];
  private readonly shift = identity();

  constructor(
    private readonly parent: WorldTransform | undefined,
    private readonly child: AxesChild,
  ) {
    this.needs = parent ? [parent] : [];
    this.tracks = child.tracks;
  }

  write(out: Affine, time: number, side: Side): void {
    const { shift } = this;
    [shift[3], shift[7], shift[11]] = this.child.originAt(time, side);
    multiply(out, this.parent?.worldAt(time, side) ?? IDENTITY, shift);
  }

  bound(affine: AffineRates, from: number, to: number): void {
    for (let axis = 0; axis < 3; axis++) {
      const { size, speed, acceleration } = this.placeOver(axis, from, to);
      affine.translation.add(
        new Rates().set(Math.min(size, FARTHEST), Math.min(speed, FARTHEST), Math.min(acceleration, KINK)),
      );
    }
    if (this.parent) affine.premultiply(this.parent.ratesOver(from, to));
  }

  /** Bounds one coordinate of the origin, as `originAt` works it out. */
  private placeOver(axis: number, from: number, to: number): Interval {
    const { axes, translate, tick } = this.child;
    const { sides, logs, hasDepth } = axes.box;
    const own = tick?.axis === AXIS_NAMES[axis] ? tick.value : undefined;
    const given = translate ? intervalOf(translate, axis, from, to) : steady(own ?? 0);
    if (axis === 2 && !hasDepth) return given;
    const isHeld = !translate && own === undefined;
    if (logs[axis] && given.high <= 0) return steady(sides[axis]);
    const [low, high] = [0, 1].map((end) => {
      const value = intervalOf(axes.tracks[axis], end, from, to);
      return axes.takesLogs[axis] ? logOf(value) : value;
    });
    const [offset, span, share, place] = [0, 0, 0, 0].map(steady);
    offset.difference(logs[axis] ? logOf(given) : given, low);
    span.difference(high, low);
    share.quotient(offset, span);
    place.product(share, steady(sides[axis]));
    if (!isHeld || (share.low >= 0 && share.high <= 1)) place.high = place.size + sides[axis];
    else if (share.high <= 0 || share.low >= 1) return steady(sides[axis]);
    else place.set(0, sides[axis], place.speed, Infinity);
    return place;
  }
}

function steady(value: number): Interval {
  const interval = new Interval();
  interval.set(value, value, 0, 0);
  return interval;
}

function intervalOf(track: Track, index: number, from: number, to: number): Interval {
  const { low, high, speed, acceleration } = track.ranges(from, to);
  const interval = new Interval();
  interval.set(low[index], high[index], speed[index], acceleration[index]);
  return interval;
}

function logOf(value: Interval): Interval {
  const [log, least] = [new Interval(), Math.max(value.low, 0)];
  const slope = 1 / (least * Math.LN10);
  log.chain(value, Math.log10(least), Math.log10(value.high), slope, slope / least);
  return log;
}
