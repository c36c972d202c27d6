// A tester tests a ray against the objects in a cell. An object that lies in many voxels would be tested in each, but
// for mailboxes (Arnaldi, Priol and Bouatouch, 1987): a note of the last ray that met it. Threads cannot share a note
// on the object itself, so each thread has a small table of its own. Two objects that fall in one slot cost only a
// second test.

import { Arena, create } from "../../../base/kernel/arena";
import { exists, newValues, none, Values } from "../../../base/kernel/arrays";
import { Piece } from "../instance";
import { enterPiece, intersectPrimitive } from "../primitive";
import { Ray, wantsAny } from "../ray";
import { World } from "../world";
import { Objects } from "./objects";

const MAILBOX_BITS = 10;
/** JavaScript refuses a scene with more objects than this many bits can number. */
const OBJECT_BITS = 24;

/** Each thread has one tester. */
@unmanaged
export class ObjectTester {
  /**
   * This counts the searches, in the bits above an object's number, so that one mailbox names a search and an object.
   */
  search: u64;
  mailboxes: Values<u64>;
  usesMailboxes: bool;
  ray: Ray;
  world: World;
  objects: Objects;
  /**
   * The ray is in the space of instance `owner`. `piece` places that instance, or is none if it is hidden or skipped.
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
   * Tests one object, and returns true if that ends the search. The ray keeps the nearest hit, even beyond this cell.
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
