// This is the octree of Glassner's "Space Subdivision for Fast Ray Tracing" (1984). No voxel points to its children.
// Instead each voxel has a number, called its name. The root's name is 1, and a child's is its parent's name with a
// digit from 1 to 8 appended. Eight siblings are stored together in a hash table, with their parent's name as the key.

import { Arena } from "../../../base/kernel/arena";
import { exists, newValues, Values } from "../../../base/kernel/arrays";
import { ObjectTester } from "./tester";

export const ROOT_NAME: u64 = 1;
/**
 * A voxel's name is a 64-bit number with one decimal digit for each level. It has room for this many below the root.
 */
export const MAX_DEPTH = 18;
const DIVIDED = -1;

export function childName(name: u64, octant: i32): u64 {
  return name * 10 + <u64>(octant + 1);
}

@unmanaged
export class Voxel {
  objects: Values<i32>;
  count: i32;

  isDivided(): bool {
    return this.count === DIVIDED;
  }

  markDivided(): void {
    this.count = DIVIDED;
  }

  /** Tests the ray against the voxel's objects. Returns true if a hit has ended the search. */
  testObjects<Search>(tester: ObjectTester): bool {
    for (let i = 0; i < this.count; i++) if (tester.test<Search>(this.objects.get(i))) return true;
    return false;
  }
}

/** This is the header of one parent's eight child voxels, which follow it in memory. */
@unmanaged
export class Siblings {
  parentName: u64;
  /** This links to the next siblings whose parent's name has the same hash. */
  next: Siblings;

  static bytes(): usize {
    return offsetof<Siblings>() + 8 * offsetof<Voxel>();
  }

  voxel(octant: i32): Voxel {
    return changetype<Voxel>(changetype<usize>(this) + offsetof<Siblings>() + <usize>octant * offsetof<Voxel>());
  }
}

@unmanaged
export class Octree {
  cube: v128;
  root: Voxel;
  smallestSide: f32;
  table: Values<Siblings>;
  tableBits: i32;

  childrenOf(name: u64): Siblings {
    let siblings = this.table.get(this.hash(name));
    while (siblings.parentName !== name) siblings = siblings.next;
    return siblings;
  }

  /**
   * Makes the hash table in which `childrenOf` finds a voxel's children. `chain` is a linked list of all `count` sets
   * of eight siblings.
   */
  index(arena: Arena, chain: Siblings, count: i32): void {
    this.tableBits = 33 - clz(count);
    this.table = newValues<Siblings>(arena, 1 << this.tableBits);
    while (exists(chain)) {
      const rest = chain.next;
      const slot = this.hash(chain.parentName);
      chain.next = this.table.get(slot);
      this.table.set(slot, chain);
      chain = rest;
    }
  }

  private hash(name: u64): i32 {
    return <i32>(((<u32>name ^ <u32>(name >> 32)) * 0x9e3779b1) >> (32 - this.tableBits));
  }
}
