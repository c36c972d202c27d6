// This file builds a BVH with four children to a node, from the top down, and knows its items only by their boxes. The
// caller's `LeafMaker` makes the leaves, and may split a subtree's span of time in two. A `LeafMaker` has the methods
// `leafSize`, `nodeTag`, `makeLeaf`, `splitInTime`, `startClock` and `endClock`.

import { Arena, allocateApart, create, freeArena, newArena } from "../../base/kernel/arena";
import { copyRecord, newRecords, Records } from "../../base/kernel/arrays";
import { BinnedSah, newBinnedSah } from "./binned-sah";
import { areaOf, moves } from "./box";
import { BuildRecord } from "./build-record";
import { EMPTY_NODE, MovingNode, Node, NodeRef, refTo, TIMED_NODE, TimedNode } from "./node";

/**
 * From this depth on, a subtree's items are split into two equal halves, not by the surface area heuristic. So no input
 * can make a BVH too deep for the fixed stack that traverses it.
 */
const HALVING_DEPTH = 48;
const MAX_DEPTH = HALVING_DEPTH + 32;
/**
 * The builder fills a node by splitting its costliest child until it has four. A child whose items fit in two leaves
 * has its cost multiplied by this, so it tends to be split in this node, and not to become a node of only two children.
 */
const LAST_SPLIT_FAVOR: f32 = 4;

/**
 * Builds a BVH over `items`, which it reorders. Their boxes must be valid from time 0 to `duration`, counted in frames.
 * The root is never a leaf.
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
  /** Each depth of the tree has four scratch records, for the children of the node that is being built there. */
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

/**
 * A leaf maker extends this class if the builder should only divide its items by position, and never divide a subtree's
 * span of time in two.
 */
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
