// One ray's way down the BVH: its view of the boxes, and a stack of what it has yet to search.

import { Arena, reserve } from "../../base/kernel/arena";
import { after, exists, newValues, recordBytes, Values } from "../../base/kernel/arrays";
import { absolute, maxLanes, over, splat, zero } from "../../math/kernel/vector";
import { Piece } from "./instance";
import { EMPTY_NODE, entryFaces, NodeRef, tagOf } from "./node";
import { Ray, wantsAny } from "./ray";

/** Boxes are left this many floats late, so that rounding never loses a hit (Ize, "Robust BVH Ray Traversal", 2013). */
export const SLACK_STEPS = 40;
const MIN_DIRECTION: f32 = 1e-24;
/** Three siblings for each level of the deepest scene's and mesh's BVHs, and a few more. */
const STACK_BYTES: usize = 496 * sizeof<NodeRef>();
const ENTRY = <i32>sizeof<NodeRef>();

/** A ray as the boxes of one level of the BVH see it. */
@unmanaged
export class BoxRay {
  origin: v128;
  inverse: v128;
  faceX: usize;
  faceY: usize;
  faceZ: usize;
  /** It places moving faces: the world's clock, or a grid's weights. */
  clock: u32;

  aim(origin: v128, direction: v128, clock: u32): void {
    // Never infinite, so that a ray in the plane of a face gives no NaN.
    const size = absolute(direction);
    this.origin = origin;
    this.inverse = over(splat(1), v128.or(maxLanes(size, splat(MIN_DIRECTION)), v128.xor(size, direction)));
    v128.store(changetype<usize>(this), entryFaces(direction), offsetof<BoxRay>("faceX"));
    this.clock = clock;
  }
}

/**
 * It is the ray in the scene's space. After it in memory come the ray in a mesh's space, its stack of references, and the
 * distances at which the ray enters each.
 */
@unmanaged
export class Traversal extends BoxRay {
  // The ray's own, beside the rest that a node needs.
  near: f32;
  distance: f32;
  skipped: NodeRef;
  top: usize;

  /** Where the ray is inside the next leaf, if that is a shape. */
  span: v128;
  ray: Ray;
  /** The one whose space the ray is in. */
  piece: Piece;
  /** How far through that piece the ray's time is, if it deforms. */
  amount: f32;

  /** The first `count` of `roots` are its stack. The lowest is `DONE`. */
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
    // A lone still instance, such as a floor, is a root by itself.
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

  /** Puts the first `count` of four references in the next one's place. Only the closest hit needs their distances. */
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

  /** Leaves only the bottom, which says that the search is over. */
  emptyStack(): void {
    this.top = this.bottom();
  }

  /** Drops what lies beyond the ray's new hit. */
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
  // An odd number of cache lines, so that they spread over the cache.
  const bytes = ((recordBytes<Traversal>() + recordBytes<BoxRay>() + 2 * STACK_BYTES + 63) & ~63) | 64;
  const first = reserve(arena, <usize>count * bytes);
  for (let i = 0; i < count; i++) traversals.set(i, changetype<Traversal>(first + <usize>i * bytes));
  return traversals;
}
