// This file builds the two BVHs whose leaves are instances. The still instances' tree is built once for a clip, and the
// moving instances' tree once for each short run of frames. Each split in the moving instances' tree divides either
// space or time, as in Glassner's "Spacetime Ray Tracing for Animation" (1988) and Woop, Áfra and Benthin's "STBVH"
// (2017).

import { Arena, create, freeArena, newArena } from "../../base/kernel/arena";
import { copyRecord, exists, newRecords, newValues, Records, Values } from "../../base/kernel/arrays";
import { areaOf, Box, itemNumber, MovingBox, setItemNumber } from "./box";
import { BuildRecord } from "./build-record";
import { buildBvh, UnsplitTime } from "./bvh-builder";
import { PLANE } from "./instance";
import { boundMover, endClock, startClock } from "./mover-bounds";
import {
  isLeaf,
  isTimedNode,
  MOVING_MESH,
  MOVING_NODE,
  MOVING_SHAPE,
  NodeRef,
  refTo,
  STILL_MESH,
  STILL_NODE,
  STILL_PLANE,
  STILL_SOLID,
  TimedNode,
  targetOf,
} from "./node";
import { StillInstances, World } from "./world";

// A subtree's span of time is split in two if that brings its estimated cost (box area × duration) below this share of
// what it was. A split between frames need not save much, because it costs nothing to trace: each frame's rays start
// below it in the tree. A split within one frame's shutter must save more, since it adds a node for rays to visit.
const GAIN_BETWEEN_FRAMES: f32 = 0.97;
const GAIN_WITHIN_SHUTTER: f32 = 0.85;

export function buildStillBvh(arena: Arena, still: StillInstances): void {
  const scratch = newArena();
  const items = newRecords<Box>(scratch, still.count);
  for (let i = 0; i < still.count; i++) {
    const piece = still.pieces.get(i);
    const shapeTag = piece.kind === PLANE ? STILL_PLANE : STILL_SOLID;
    piece.leaf = refTo(piece, piece.isMesh() ? STILL_MESH : shapeTag);
    copyRecord<Box>(items.at(i), piece);
    setItemNumber(items.at(i), i);
  }
  const leafMaker = create<StillLeafMaker>(scratch);
  leafMaker.still = still;
  still.root =
    still.count === 1
      ? still.pieces.get(0).leaf
      : buildBvh<Box, StillLeafMaker>(arena, leafMaker, items, still.count, 1);
  freeArena(scratch);
}

/** Builds the BVH of the moving instances. It never splits an interval of `shortestSpan` frames or less in time. */
export function buildMovingBvh(arena: Arena, world: World, shortestSpan: f32): void {
  const scratch = newArena();
  const leafMaker = create<MoverLeafMaker>(scratch);
  leafMaker.world = world;
  leafMaker.scratch = scratch;
  leafMaker.shortestSpan = shortestSpan;
  leafMaker.leaves = moverLeaves(scratch, world);
  leafMaker.early = create<BuildRecord<MovingBox>>(scratch);
  leafMaker.trial = newRecords<MovingBox>(scratch, 2 * world.moverCount);
  const items = newRecords<MovingBox>(scratch, world.moverCount);
  for (let i = 0; i < world.moverCount; i++) setItemNumber(items.at(i), i);
  const duration = <f32>world.frameCount;
  const count = leafMaker.bound(items, world.moverCount, 0, duration, items);
  const root = buildBvh<MovingBox, MoverLeafMaker>(arena, leafMaker, items, count, duration);
  for (let frame = 0; frame < world.frameCount; frame++) world.frameRoots.set(frame, rootOfFrame(root, <f32>frame));
  freeArena(scratch);
}

/**
 * Returns the BVH leaf reference of each moving instance, and also stores it in each segment of the instance's motion.
 */
export function moverLeaves(arena: Arena, world: World): Values<NodeRef> {
  const leaves = newValues<NodeRef>(arena, world.moverCount);
  for (let i = 0; i < world.moverCount; i++) {
    const mover = world.movers.get(i);
    for (let frame = 0; frame < world.frameCount; frame++) {
      for (let segment = 0; segment < mover.at(frame).count; segment++) {
        const piece = mover.at(frame).segments.at(segment);
        if (!exists(piece.instance)) continue;
        piece.leaf = refTo(mover, piece.isMesh() ? MOVING_MESH : MOVING_SHAPE);
        leaves.set(i, piece.leaf);
      }
    }
  }
  return leaves;
}

function rootOfFrame(root: NodeRef, frame: f32): NodeRef {
  while (isTimedNode(root)) {
    const node = targetOf<TimedNode>(root);
    const slots = node.slotsInFrame(frame);
    if (popcnt(slots) !== 1 || isLeaf(node.child(ctz(slots)))) break;
    root = node.child(ctz(slots));
  }
  return root;
}

@unmanaged
class StillLeafMaker extends UnsplitTime<Box> {
  still: StillInstances;

  nodeTag(): u32 {
    return STILL_NODE;
  }

  leafSize(): i32 {
    return 1;
  }

  makeLeaf(record: BuildRecord<Box>): NodeRef {
    return this.still.pieces.get(itemNumber(record.items.at(0))).leaf;
  }
}

@unmanaged
class MoverLeafMaker {
  world: World;
  scratch: Arena;
  shortestSpan: f32;
  leaves: Values<NodeRef>;
  /** `splitInTime` puts a candidate split's earlier half in `early`, and both halves' item boxes in `trial`. */
  early: BuildRecord<MovingBox>;
  trial: Records<MovingBox>;

  nodeTag(): u32 {
    return MOVING_NODE;
  }

  leafSize(): i32 {
    return 1;
  }

  makeLeaf(record: BuildRecord<MovingBox>): NodeRef {
    return this.leaves.get(itemNumber(record.items.at(0)));
  }

  startClock(moment: f32): f32 {
    return startClock(this.world, moment);
  }

  endClock(moment: f32): f32 {
    return endClock(this.world, moment);
  }

  /**
   * Splits the record's span of time in two, if that costs less than the best split by position (`spaceCost`), or if it
   * shrinks the items' boxes enough. In that case it leaves the earlier part in `record`, puts the later part in
   * `late`, and returns true.
   */
  splitInTime(record: BuildRecord<MovingBox>, late: BuildRecord<MovingBox>, spaceCost: f32): bool {
    const span = record.to - record.from;
    if (span <= this.shortestSpan) return false;
    const middle = record.from + (span > 1 ? Mathf.floor(span / 2) : span / 2);
    const early = this.early;
    this.tryPart(early, record, record.from, middle, 0);
    this.tryPart(late, record, middle, record.to, early.count);
    if (early.count === 0 || late.count === 0) return false;

    const gain = span > 1 ? GAIN_BETWEEN_FRAMES : GAIN_WITHIN_SHUTTER;
    const tightens = itemsCost(early) + itemsCost(late) < gain * itemsCost(record);
    const beatsSpace = recordCost(early) + recordCost(late) < gain * min(spaceCost * span, recordCost(record));
    if (!tightens && !beatsSpace) return false;
    this.keep(record, early);
    this.keep(late, late);
    return true;
  }

  /**
   * Writes to `bounded` a box for each item's instance over the times `from` to `to`, counted in frames. It leaves out
   * instances that are hidden all that time, and returns the number of boxes written.
   */
  bound(items: Records<MovingBox>, count: i32, from: f32, to: f32, bounded: Records<MovingBox>): i32 {
    let visible = 0;
    for (let i = 0; i < count; i++) {
      const number = itemNumber(items.at(i));
      if (!boundMover(this.world, this.world.movers.get(number), from, to, bounded.at(visible))) continue;
      setItemNumber(bounded.at(visible++), number);
    }
    return visible;
  }

  private tryPart(
    part: BuildRecord<MovingBox>,
    whole: BuildRecord<MovingBox>,
    from: f32,
    to: f32,
    firstItem: i32,
  ): void {
    const items = changetype<Records<MovingBox>>(this.trial.at(firstItem));
    part.hold(items, this.bound(whole.items, whole.count, from, to, items), from, to);
  }

  private keep(record: BuildRecord<MovingBox>, tried: BuildRecord<MovingBox>): void {
    const items = newRecords<MovingBox>(this.scratch, tried.count);
    for (let i = 0; i < tried.count; i++) copyRecord(items.at(i), tried.items.at(i));
    record.hold(items, tried.count, tried.from, tried.to);
  }
}

/** Estimates a record's cost as one subtree: its duration × its mean area × its count of items. */
function recordCost(record: BuildRecord<MovingBox>): f32 {
  return (record.to - record.from) * areaOf<MovingBox>(record) * <f32>record.count;
}

/** Returns the record's duration × the summed area of its items' own boxes, a cost that no grouping can lower. */
function itemsCost(record: BuildRecord<MovingBox>): f32 {
  let area: f32 = 0;
  for (let i = 0; i < record.count; i++) area += areaOf<MovingBox>(record.items.at(i));
  return (record.to - record.from) * area;
}
