// One traversal's view of its ray, and the subtrees that it has yet to search.
//
// Node 20's compiler moves constants, and arithmetic that does not change, into the loops that use them, and would even
// divide again at every node. What is loaded from memory stays where it is, so a traversal loads all that from here.

import { Arena, create } from "../../base/kernel/arena";
import { newValues, Values } from "../../base/kernel/arrays";
import { absolute, allX, allY, allZ, axesOf, maxLanes, over, splat } from "../../math/kernel/vector";
import { entryFace, NodeRef, targetOf } from "./node";

/** Boxes are left this many floats late, so that rounding never loses a hit (Ize, "Robust BVH Ray Traversal", 2013). */
export const SLACK_STEPS = 40;
const MIN_DIRECTION: f32 = 1e-24;
/** Three siblings for each level of the deepest BVH that is built. */
const STACK_ENTRIES = 256;
const SLOT_BITS = 3;

/** A child that is still to be searched. */
@unmanaged
export class StackEntry {
  siblings: Values<NodeRef>;
  /** The distance at which the ray enters it, with its slot in the last two bits. Such distances sort as integers. */
  key: i32;

  child(): NodeRef {
    return this.siblings.get(this.key & SLOT_BITS);
  }

  above(count: i32): StackEntry {
    return changetype<StackEntry>(changetype<i32>(this) + count * <i32>offsetof<StackEntry>());
  }
}

@unmanaged
export class Traversal {
  originX: v128;
  originY: v128;
  originZ: v128;
  inverseX: v128;
  inverseY: v128;
  inverseZ: v128;
  slack: v128;
  slots: v128;
  distanceBits: v128;
  faceX: usize;
  faceY: usize;
  faceZ: usize;
  bottom: StackEntry;
  /** Only so that the loads of `prefetch` are used. */
  fetched: i32;

  aim(origin: v128, direction: v128): void {
    // Never infinite, so that a ray in the plane of a face gives no NaN.
    const size = absolute(direction);
    const inverse = over(splat(1), v128.or(maxLanes(size, splat(MIN_DIRECTION)), v128.xor(size, direction)));
    const negativeAxes = axesOf(direction);
    this.originX = allX(origin);
    this.originY = allY(origin);
    this.originZ = allZ(origin);
    this.inverseX = allX(inverse);
    this.inverseY = allY(inverse);
    this.inverseZ = allZ(inverse);
    this.faceX = entryFace(0, negativeAxes);
    this.faceY = entryFace(1, negativeAxes);
    this.faceZ = entryFace(2, negativeAxes);
  }

  /** WebAssembly has no prefetch, so this reads a word from each cache line that a moving packet would take. */
  prefetch(ref: NodeRef): void {
    const words = targetOf<Values<i32>>(ref);
    this.fetched = words.get(0) ^ words.get(16) ^ words.get(32) ^ words.get(48) ^ words.get(64);
  }

  /** Lays the entered children on the stack from `top`, farthest first, and gives the nearest one's slot. */
  sortOnto(top: StackEntry, siblings: Values<NodeRef>, entry: v128, entered: v128): i32 {
    const keys = v128.or(v128.or(v128.and(entry, this.distanceBits), this.slots), v128.not(entered));
    const sorted = sortDescending(keys);
    const owners = i32x4.splat(changetype<i32>(siblings));
    v128.store(changetype<usize>(top), v128.shuffle<u32>(owners, sorted, 0, 4, 1, 5));
    v128.store(changetype<usize>(top), v128.shuffle<u32>(owners, sorted, 2, 6, 3, 7), sizeof<v128>());
    // Found apart from the sort, because the traversal is waiting for it.
    const pairs = i32x4.min_u(keys, v128.shuffle<i32>(keys, keys, 1, 0, 3, 2));
    return i32x4.extract_lane(i32x4.min_u(pairs, v128.shuffle<i32>(pairs, pairs, 2, 3, 0, 1)), 0) & SLOT_BITS;
  }
}

export function newTraversal(arena: Arena): Traversal {
  const traversal = create<Traversal>(arena);
  traversal.slack = i32x4.splat(SLACK_STEPS);
  traversal.slots = i32x4(0, 1, 2, 3);
  traversal.distanceBits = i32x4.splat(i32.MAX_VALUE & ~SLOT_BITS);
  traversal.bottom = changetype<StackEntry>(newValues<u64>(arena, STACK_ENTRIES));
  return traversal;
}

/** A sorting network: no branch for the processor to guess. A miss is -1, and sorts last. */
function sortDescending(keys: v128): v128 {
  let partners = v128.shuffle<i32>(keys, keys, 1, 0, 3, 2);
  keys = v128.shuffle<i32>(i32x4.max_s(keys, partners), i32x4.min_s(keys, partners), 0, 5, 2, 7);
  partners = v128.shuffle<i32>(keys, keys, 2, 3, 0, 1);
  keys = v128.shuffle<i32>(i32x4.max_s(keys, partners), i32x4.min_s(keys, partners), 0, 1, 6, 7);
  partners = v128.shuffle<i32>(keys, keys, 0, 2, 1, 3);
  return v128.shuffle<i32>(i32x4.max_s(keys, partners), i32x4.min_s(keys, partners), 0, 1, 6, 7);
}
