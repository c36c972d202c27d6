// A tester tests a ray against the objects in an octree's cell. Mailboxes (Arnaldi, Priol and Bouatouch, 1987) record
// which objects the ray has been tested against, so that an object in many voxels is tested once. Each thread keeps
// them in a small hash table of its own. If two objects share a slot, one may be tested again, which is harmless.

import { Arena, create } from "../../../base/kernel/arena";
import { exists, newValues, none, Values } from "../../../base/kernel/arrays";
import { Piece } from "../instance";
import { enterPiece, intersectPrimitive } from "../primitive";
import { Ray, wantsAny } from "../ray";
import { World } from "../world";
import { Objects } from "./objects";

const MAILBOX_BITS = 10;
/** An object's index fits in this many bits. The JavaScript side refuses a scene with more objects than that allows. */
const OBJECT_BITS = 24;

/** This tests a ray against an octree's objects. It holds the state of one search, so each thread has its own. */
@unmanaged
export class ObjectTester {
  /**
   * This is the current search's serial number, shifted left by `OBJECT_BITS`. A mailbox stores it ORed with an
   * object's index, to record that this search has tested that object.
   */
  search: u64;
  mailboxes: Values<u64>;
  usesMailboxes: bool;
  ray: Ray;
  world: World;
  objects: Objects;
  /**
   * `owner` is the index of the instance into whose space the ray was last transformed. `piece` is that instance's
   * placement at the ray's time, or none if the instance is hidden or the ray skips it.
   */
  owner: i32;
  piece: Piece;
  found: bool;

  begin(world: World, objects: Objects, usesMailboxes: bool): void {
    this.search += 1 << OBJECT_BITS;
    this.usesMailboxes = usesMailboxes;
    this.world = world;
    this.objects = objects;
    this.owner = -1;
    this.found = false;
  }

  /**
   * Tests one object, and returns true if that ends the search. A hit is recorded in the ray even if the hit lies
   * beyond the octree cell that is being searched.
   */
  test<Search>(object: i32): bool {
    if (this.usesMailboxes && this.hasMet(object)) return false;
    const owner = this.objects.owners.get(object);
    if (owner !== this.owner) this.enter(owner);
    if (!exists(this.piece)) return false;
    if (!intersectPrimitive<Search>(this.ray, this.piece, this.objects.primitives.get(object))) return false;
    this.found = true;
    return wantsAny<Search>();
  }

  private hasMet(object: i32): bool {
    const slot = <i32>((<u32>object * 0x9e3779b1) >> (32 - MAILBOX_BITS));
    const note = this.search | <u64>object;
    if (this.mailboxes.get(slot) === note) return true;
    this.mailboxes.set(slot, note);
    return false;
  }

  private enter(owner: i32): void {
    const ray = this.ray;
    const still = this.objects.still;
    const piece = exists(still)
      ? changetype<Piece>(still.pieces.get(owner))
      : this.world.movers.get(owner).at(ray.frame).at(ray.time);
    this.owner = owner;
    this.piece = enterPiece(ray, piece, exists(still)) ? piece : none<Piece>();
  }
}

export function newObjectTester(arena: Arena): ObjectTester {
  const tester = create<ObjectTester>(arena);
  tester.mailboxes = newValues<u64>(arena, 1 << MAILBOX_BITS);
  return tester;
}
