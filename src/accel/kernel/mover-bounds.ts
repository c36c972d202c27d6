import { exists } from "../../base/kernel/arrays";
import { fastMax, fastMin, maxLanes, minLanes, minus, mix, plus, zero } from "../../math/kernel/vector";
import { MovingBox } from "./box";
import { Mover, Piece } from "./instance";
import { World } from "./world";

export function startClock(world: World, moment: f32): f32 {
  const frame = <i32>moment;
  return world.clockAt(frame, moment - <f32>frame);
}

/**
 * Converts the end of an interval to the frames elapsed since the world's first shutter opened. `moment` is a frame's
 * index plus a time from 0 to 1 in its shutter, so a whole number stands for the close of the previous frame's shutter.
 */
export function endClock(world: World, moment: f32): f32 {
  const frame = <i32>Mathf.ceil(moment) - 1;
  return world.clockAt(frame, moment - <f32>frame);
}

// Only the main thread builds BVHs, so one scratch record at a fixed address is enough.
const pieceEnds = changetype<PieceEnds>(memory.data(offsetof<PieceEnds>(), 16));

/**
 * Sets `box` to a linearly moving box that encloses a moving instance from `from` to `to`, counted in frames. It starts
 * from the instance's first and last bounds, and moves each face out far enough to enclose the bounds at every time in
 * between. Returns false if the instance is hidden throughout.
 */
export function boundMover(world: World, mover: Mover, from: f32, to: f32, box: MovingBox): bool {
  pieceEnds.box = box;
  pieceEnds.seen = false;
  visitCorners<FindingEnds>(world, mover, from, to);
  if (!pieceEnds.seen) return false;
  pieceEnds.below = zero();
  pieceEnds.above = zero();
  visitCorners<MeasuringExcess>(world, mover, from, to);
  box.lower = plus(box.lower, pieceEnds.below);
  box.endLower = plus(box.endLower, pieceEnds.below);
  box.upper = plus(box.upper, pieceEnds.above);
  box.endUpper = plus(box.endUpper, pieceEnds.above);
  return true;
}

/**
 * This is the state of `boundMover` as it visits an instance's bounds at each end of each segment of its motion.
 * `below` and `above` are the farthest that those bounds stick out of `box`, and `seen` is set by the first visit.
 */
@unmanaged
class PieceEnds {
  below: v128;
  above: v128;
  box: MovingBox;
  seen: bool;
}

@unmanaged
class FindingEnds extends PieceEnds {
  visit(cornerLower: v128, cornerUpper: v128, _amount: f32): void {
    if (!this.seen) {
      this.box.lower = cornerLower;
      this.box.upper = cornerUpper;
    }
    this.box.endLower = cornerLower;
    this.box.endUpper = cornerUpper;
    this.seen = true;
  }
}

@unmanaged
class MeasuringExcess extends PieceEnds {
  visit(cornerLower: v128, cornerUpper: v128, amount: f32): void {
    this.below = minLanes(this.below, minus(cornerLower, mix(this.box.lower, this.box.endLower, amount)));
    this.above = maxLanes(this.above, minus(cornerUpper, mix(this.box.upper, this.box.endUpper, amount)));
  }
}

function visitCorners<Visitor>(world: World, mover: Mover, from: f32, to: f32): void {
  const firstClock = startClock(world, from);
  const clockRate: f32 = 1 / (endClock(world, to) - firstClock);
  for (let frame = <i32>from; <f32>frame < to; frame++) {
    const timeline = mover.at(frame);
    const open = fastMax(from - <f32>frame, 0);
    const close = fastMin(to - <f32>frame, 1);
    for (let i = timeline.indexAt(open); i < timeline.count && timeline.startOf(i) < close; i++) {
      const piece = timeline.segments.at(i);
      if (!exists(piece.instance)) continue;
      const start = fastMax(piece.from, open);
      const end = fastMin(timeline.ends.get(i), close);
      visitCorner<Visitor>(piece, start, (world.clockAt(frame, start) - firstClock) * clockRate);
      visitCorner<Visitor>(piece, end, (world.clockAt(frame, end) - firstClock) * clockRate);
    }
  }
}

function visitCorner<Visitor>(piece: Piece, time: f32, amount: f32): void {
  const inPiece = piece.amountAt(time);
  changetype<Visitor>(pieceEnds).visit(
    mix(piece.lower, piece.endLower, inPiece),
    mix(piece.upper, piece.endUpper, inPiece),
    amount,
  );
}
