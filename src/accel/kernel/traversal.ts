// A traversal is the state of one ray's search of the BVH: the ray in the form that box tests need, and a stack of the
// nodes that it has yet to visit.

import { Arena, reserve } from "../../base/kernel/arena";
import { after, exists, newValues, recordBytes, Values } from "../../base/kernel/arrays";
import { absolute, maxLanes, over, splat, zero } from "../../math/kernel/vector";
import { Piece } from "./instance";
import { EMPTY_NODE, entryFaces, NodeRef, tagOf } from "./node";
import { Ray, wantsAny } from "./ray";

/**
 * The distance at which a ray leaves a box is increased by this many units in the last place of a float, so that
 * rounding never loses a hit (Ize, "Robust BVH Ray Traversal", 2013).
 */
export const SLACK_STEPS = 40;
const MIN_DIRECTION: f32 = 1e-24;
/** A stack has room for three siblings at each level of the deepest scene BVH and mesh BVH, and a few more. */
const STACK_BYTES: usize = 496 * sizeof<NodeRef>();
const ENTRY = <i32>sizeof<NodeRef>();

/** This is a ray prepared for tests against boxes, in the space of either the scene's BVH or a mesh's. */
@unmanaged
export class BoxRay {
  origin: v128;
  inverse: v128;
  faceX: usize;
  faceY: usize;
  faceZ: usize;
  /**
   * This is the ray's time, for interpolating moving boxes. In the scene's BVH it is the bits of a float that counts
   * elapsed frames. In a deforming mesh's BVH it is two 16-bit weights, for a box's start and end positions.
   */
  clock: u32;

  aim(origin: v128, direction: v128, clock: u32): void {
    // The inverse is kept finite, so that a ray in the plane of a face gives no NaN.
    const size = absolute(direction);
    this.origin = origin;
    this.inverse = over(splat(1), v128.or(maxLanes(size, splat(MIN_DIRECTION)), v128.xor(size, direction)));
    v128.store(changetype<usize>(this), entryFaces(direction), offsetof<BoxRay>("faceX"));
    this.clock = clock;
  }
}

/**
 * A traversal is one ray's search of the BVH. The fields that it inherits hold the ray in the scene's space. After the
 * record in memory come a second `BoxRay` for the ray in a mesh's space, the stack of node references, and the distance
 * at which the ray enters each of those nodes.
 */
@unmanaged
export class Traversal extends BoxRay {
  // `near`, `distance` and `skipped` are copied from the ray, so that all that a node's test needs lies together.
  near: f32;
  distance: f32;
  skipped: NodeRef;
  top: usize;

  /** If the next leaf is a shape, this holds the distances at which the ray enters it and leaves it. */
  span: v128;
  ray: Ray;
  /**
   * This is the placement, at the ray's time, of the instance that the ray is being tested against. The ray's local
   * origin and direction are in that instance's space.
   */
  piece: Piece;
  /** For a deforming mesh, this is the ray's time as a share, from 0 to 1, of the span of time that `piece` covers. */
  amount: f32;

  /** Starts a search. The first `count` lanes of `roots` become the stack of nodes. Lane 0 must be the tag `DONE`. */
  start(ray: Ray, clock: f32, roots: v128, count: i32): void {
    const skipped = select<NodeRef>(ray.skipped.leaf, EMPTY_NODE, exists(ray.skipped));
    this.ray = ray;
    this.near = ray.near;
    this.distance = ray.distance;
    this.skipped = skipped;
    this.aim(ray.origin, ray.direction, reinterpret<u32>(clock));
    const bottom = this.bottom();
    v128.store(bottom, roots);
    v128.store(bottom, zero(), STACK_BYTES);
    // If the scene has one still instance, such as a floor, its leaf is on top of the stack. It is popped at once if it
    // is the instance that the ray skips.
    const skipsRoot = <i32>(i32x4.extract_lane(roots, 2) === skipped) & <i32>(skipped !== EMPTY_NODE);
    this.top = bottom + (count - 1 - skipsRoot) * ENTRY;
  }

  inMesh(): BoxRay {
    return changetype<BoxRay>(after<Traversal>(this));
  }

  next(): NodeRef {
    return load<NodeRef>(this.top);
  }

  nextTag(): u32 {
    return tagOf(this.next());
  }

  /**
   * Replaces the node on top of the stack with the first `count` of the four in `refs`. `distances` say where the ray
   * enters each, and are stored only in a search for the closest hit.
   */
  expandNext<Search>(refs: v128, distances: v128, count: i32): void {
    const top = this.top;
    v128.store(top, refs);
    if (!wantsAny<Search>()) v128.store(top, distances, STACK_BYTES);
    this.top = top + (count - 1) * ENTRY;
  }

  pushIf(ref: NodeRef, isWanted: bool): void {
    const top = this.top;
    store<NodeRef>(top, ref, ENTRY);
    store<i32>(top, 0, STACK_BYTES + ENTRY);
    this.top = top + <i32>isWanted * ENTRY;
  }

  popIf(isDone: bool): void {
    this.top -= <i32>isDone * ENTRY;
  }

  /** Pops all but the `DONE` at the bottom of the stack, which ends the search. */
  emptyStack(): void {
    this.top = this.bottom();
  }

  /** Drops the stack's entries that lie beyond the ray's new hit. */
  cull(): void {
    this.distance = this.ray.distance;
    const farthest = reinterpret<i32>(this.distance) + SLACK_STEPS;
    const top = this.top;
    let kept = this.bottom();
    for (let entry = kept; entry < top; entry += ENTRY) {
      const distance = load<i32>(entry, STACK_BYTES + ENTRY);
      store<NodeRef>(kept, load<NodeRef>(entry, ENTRY), ENTRY);
      store<i32>(kept, distance, STACK_BYTES + ENTRY);
      kept += <i32>(distance <= farthest) * ENTRY;
    }
    this.top = kept;
  }

  private bottom(): usize {
    return after<BoxRay>(this.inMesh());
  }
}

export function newTraversals(arena: Arena, count: i32): Values<Traversal> {
  const traversals = newValues<Traversal>(arena, count);
  // Each traversal takes an odd number of cache lines, so that consecutive ones map to different CPU cache sets.
  const bytes = ((recordBytes<Traversal>() + recordBytes<BoxRay>() + 2 * STACK_BYTES + 63) & ~63) | 64;
  const first = reserve(arena, <usize>count * bytes);
  for (let i = 0; i < count; i++) traversals.set(i, changetype<Traversal>(first + <usize>i * bytes));
  return traversals;
}
