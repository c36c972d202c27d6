// The BVH builder makes a four-wide tree from the top down. It sees only boxes. A `LeafMaker` makes the leaves, and may
// also split in time. It has these methods:
//
// - leafSize(): i32
// - nodeTag(): u32
// - makeLeaf(record): NodeRef
// - splitInTime(record, second, spaceCost): bool
// - startClock(moment), endClock(moment): f32

import { Arena, allocateApart, create, freeArena, newArena } from "../../base/kernel/arena";
import { copyRecord, newRecords, Records } from "../../base/kernel/arrays";
import { BinnedSah, newBinnedSah } from "./binned-sah";
import { areaOf, moves } from "./box";
import { BuildRecord } from "./build-record";
import { EMPTY_NODE, MovingNode, Node, NodeRef, refTo, TIMED_NODE, TimedNode } from "./node";

/** Past this depth, records are simply halved, so that no input can make a BVH deeper than a ray's stack. */
const HALVING_DEPTH = 48;
const MAX_DEPTH = HALVING_DEPTH + 32;
/**
 * A record's cost counts this many times over if one split would turn it into leaves. It is then split first, and does
 * not take a half-empty node of its own.
 */
const LAST_SPLIT_FAVOR: f32 = 4;

/**
 * Builds a BVH over `items`, which it reorders, and whose boxes cover the moments from 0 to `duration`. The root is
 * never a leaf.
 */
export function buildBvh<B, LeafMaker>(
  arena: Arena,
  leafMaker: LeafMaker,
  items: Records<B>,
  count: i32,
  duration: f32,
): NodeRef {
  if (count === 0) return EMPTY_NODE;
  const scratch = newArena();
  const builder = create<BvhBuilder<B, LeafMaker>>(scratch);
  builder.arena = arena;
  builder.leafMaker = leafMaker;
  builder.sah = newBinnedSah<B>(scratch, leafMaker.leafSize());
  builder.records = newRecords<BuildRecord<B>>(scratch, 4 * MAX_DEPTH);
  const all = create<BuildRecord<B>>(scratch);
  all.hold(items, count, 0, duration);
  const root = builder.build(all, 0);
  freeArena(scratch);
  return root;
}

/** Allocates an empty node. Its size is rounded up so that nodes start on cache lines. */
export function newNode<T>(arena: Arena): T {
  const node = allocateApart(arena, (offsetof<T>() + 63) & ~63);
  changetype<Node>(node).clear();
  return changetype<T>(node);
}

@unmanaged
class BvhBuilder<B, LeafMaker> {
  arena: Arena;
  leafMaker: LeafMaker;
  sah: BinnedSah<B>;
  /** Each depth has four scratch records, for the children of the node that is being built there. */
  records: Records<BuildRecord<B>>;

  build(record: BuildRecord<B>, depth: i32): NodeRef {
    const children = changetype<Records<BuildRecord<B>>>(this.records.at(4 * depth));
    copyRecord(children.at(0), record);
    let count = 1;
    while (count < 4) {
      const costliest = this.costliest(children, count);
      if (costliest < 0) break;
      if (this.split(children.at(costliest), children.at(count), depth)) count++;
      else children.at(costliest).isLeaf = true;
    }
    if (count === 1 && depth > 0) return this.leafMaker.makeLeaf(record);

    const node = moves<B>() ? changetype<Node>(newNode<TimedNode>(this.arena)) : newNode<Node>(this.arena);
    let tag = this.leafMaker.nodeTag();
    for (let slot = 0; slot < count; slot++) {
      const child = children.at(slot);
      if (moves<B>()) {
        const start = this.leafMaker.startClock(child.from);
        changetype<MovingNode>(node).setMovingBox(slot, child, start, this.leafMaker.endClock(child.to));
        changetype<TimedNode>(node).setMoments(slot, child.from, child.to);
        if (child.from !== record.from || child.to !== record.to) tag = TIMED_NODE;
      } else {
        node.setFaces(slot, child.lower, child.upper);
      }
      node.setChild(slot, child.isLeaf ? this.leafMaker.makeLeaf(child) : this.build(child, depth + 1));
    }
    return refTo(node, tag);
  }

  private costliest(records: Records<BuildRecord<B>>, count: i32): i32 {
    let costliest = -1;
    let most: f32 = 0;
    for (let i = 0; i < count; i++) {
      const record = records.at(i);
      const favor: f32 = record.count <= 2 * this.leafMaker.leafSize() ? LAST_SPLIT_FAVOR : 1;
      const cost = favor * areaOf<B>(record) * (record.to - record.from);
      if (record.isLeaf || (costliest >= 0 && !(cost > most))) continue;
      costliest = i;
      most = cost;
    }
    return costliest;
  }

  private split(record: BuildRecord<B>, second: BuildRecord<B>, depth: i32): bool {
    const fitsLeaf = record.count <= this.leafMaker.leafSize();
    if (depth >= HALVING_DEPTH) {
      if (!fitsLeaf) record.divide(record.count >> 1, second);
      return !fitsLeaf;
    }
    const spaceCost: f32 = fitsLeaf ? 0 : this.sah.choose(record);
    if (this.leafMaker.splitInTime(record, second, spaceCost)) return true;
    if (!fitsLeaf) this.sah.apply(record, second);
    return !fitsLeaf;
  }
}

/** This is the base of leaf makers that never split in time, since their items' boxes hold for the whole duration. */
@unmanaged
export class UnsplitTime<B> {
  splitInTime(_record: BuildRecord<B>, _second: BuildRecord<B>, _spaceCost: f32): bool {
    return false;
  }

  startClock(moment: f32): f32 {
    return moment;
  }

  endClock(moment: f32): f32 {
    return moment;
  }
}
