// Entry points are the BVH nodes at which rays start their search, in place of the root. Rays with similar origins and
// directions can skip the top of the tree, and every subtree outside the beam (a volume that bounds them all). See
// Reshetov, Soupikov and Hurley, "Multi-Level Ray Tracing Algorithm", 2005.

import { Arena, create } from "../../base/kernel/arena";
import { newValues, Values } from "../../base/kernel/arrays";
import { splat } from "../../math/kernel/vector";
import { Beam } from "./beam";
import { newNode } from "./bvh-builder";
import { Piece } from "./instance";
import {
  DONE,
  EMPTY_NODE,
  isLeaf,
  isTimedNode,
  MOVING_NODE,
  Node,
  NodeRef,
  refTo,
  STILL_NODE,
  TIMED_NODE,
  TimedNode,
  tagOf,
  targetOf,
} from "./node";
import { World } from "./world";

/** Rays start their search from at most this many subtrees, in the still and the moving instances' BVHs together. */
const MAX_ENTRIES = 8;

@unmanaged
export class EntryPoints {
  /** Each ray's traversal stack starts as a copy of this: the end marker `DONE`, then up to two nodes to search. */
  stack: v128;
  height: i32;
  /** An entry point (a subtree at which rays start) is stored as its parent node and its child index there. */
  private parents: Values<NodeRef>;
  private slots: Values<i32>;
  private count: i32;
  /**
   * These are three scratch nodes. The subtrees at which rays start become the children of nodes 0 and 1. If the scene
   * has only one still instance, its BVH is a bare leaf, and node 2 serves as that leaf's parent.
   */
  private nodes: Values<TimedNode>;
  private frame: f32;

  reserve(arena: Arena): void {
    this.parents = newValues<NodeRef>(arena, MAX_ENTRIES);
    this.slots = newValues<i32>(arena, MAX_ENTRIES);
    this.nodes = newValues<TimedNode>(arena, 3);
    for (let i = 0; i < 3; i++) this.nodes.set(i, newNode<TimedNode>(arena));
  }

  find(world: World, frame: i32, beam: Beam): void {
    const stillRoot = world.still.root;
    const movingRoot = world.frameRoots.get(frame);
    this.frame = <f32>frame;
    beam.startClock = world.clockAt(frame, 0);
    beam.endClock = world.clockAt(frame, 1);
    this.count = 0;
    this.addChildren(isLeaf(stillRoot) ? this.parentOfLone(stillRoot) : stillRoot, beam);
    this.addChildren(movingRoot, beam);
    const onlyLeaves = this.descend(beam, this.count > 4 ? MAX_ENTRIES : 4);
    if (this.count <= 4) this.setStack(EMPTY_NODE, this.gather(0));
    // Five to eight entry points fill two nodes, which are searched in a fixed order, not nearest first. That is
    // quicker than starting from the roots only if every entry point is a leaf.
    else if (onlyLeaves) this.setStack(this.gather(1), this.gather(0));
    else this.setStack(movingRoot, stillRoot);
  }

  private setStack(second: NodeRef, first: NodeRef): void {
    this.stack = i32x4(DONE, second === EMPTY_NODE ? first : second, first, EMPTY_NODE);
    this.height = 1 + <i32>(second !== EMPTY_NODE) + <i32>(first !== EMPTY_NODE);
  }

  private parentOfLone(leaf: NodeRef): NodeRef {
    const node = this.nodes.get(2);
    node.setChild(0, leaf);
    node.setFaces(0, targetOf<Piece>(leaf).lower, targetOf<Piece>(leaf).upper);
    return refTo(node, STILL_NODE);
  }

  /**
   * Replaces each entry point that is an inner node by those of its children that the beam may enter, as long as that
   * makes at most `room` entry points. Returns true if they are all leaves at the end.
   */
  private descend(beam: Beam, room: i32): bool {
    let onlyLeaves = true;
    for (let i = 0; i < this.count; i++) {
      const parent = this.parents.get(i);
      const ref = targetOf<Node>(parent).child(this.slots.get(i));
      if (isLeaf(ref)) continue;
      // A child that covers only part of the frame's time is kept, since the nodes below it may not record which part.
      const isPartial =
        isTimedNode(parent) && (targetOf<TimedNode>(parent).partialSlots(this.frame) & (1 << this.slots.get(i))) !== 0;
      if (isPartial || this.count - 1 + popcnt(this.slotsMet(ref, beam)) > room) {
        onlyLeaves = false;
        continue;
      }
      this.count--;
      this.parents.set(i, this.parents.get(this.count));
      this.slots.set(i--, this.slots.get(this.count));
      this.addChildren(ref, beam);
    }
    return onlyLeaves;
  }

  private addChildren(ref: NodeRef, beam: Beam): void {
    if (ref === EMPTY_NODE) return;
    for (let slots = this.slotsMet(ref, beam); slots !== 0; slots &= slots - 1) {
      this.parents.set(this.count, ref);
      this.slots.set(this.count++, ctz(slots));
    }
  }

  private slotsMet(ref: NodeRef, beam: Beam): i32 {
    const node = targetOf<TimedNode>(ref);
    const slots =
      beam.meets(node, tagOf(ref) !== STILL_NODE) & i32x4.bitmask(i32x4.ne(node.children, i32x4.splat(EMPTY_NODE)));
    return isTimedNode(ref) ? slots & node.slotsInFrame(this.frame) : slots;
  }

  /**
   * Makes up to four entry points (subtrees at which rays start) the children of scratch node `number`, and returns a
   * reference to that node. Its tag is `TIMED_NODE` if a child exists for only part of the frame, `MOVING_NODE` if a
   * child may move, and otherwise `STILL_NODE`.
   */
  private gather(number: i32): NodeRef {
    if (this.count === 0) return EMPTY_NODE;
    const node = this.nodes.get(number);
    memory.fill(changetype<usize>(node), 0, offsetof<TimedNode>());
    node.clear();
    node.to = splat(Infinity);
    let tag = STILL_NODE;
    for (let i = 4 * number; i < min(this.count, 4 * number + 4); i++) {
      const parent = this.parents.get(i);
      node.copyChild(i & 3, parent, this.slots.get(i));
      if (tagOf(parent) !== STILL_NODE) tag = MOVING_NODE;
    }
    return refTo(node, node.partialSlots(this.frame) !== 0 ? TIMED_NODE : tag);
  }
}

export function newEntryPoints(arena: Arena): EntryPoints {
  const entryPoints = create<EntryPoints>(arena);
  entryPoints.reserve(arena);
  return entryPoints;
}
