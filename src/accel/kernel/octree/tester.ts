// Tests a ray against the objects in a cell. One that lies in many voxels would be tested in each, but for mailboxes
// (Arnaldi, Priol and Bouatouch, 1987): a note of the last ray that met it. Threads cannot share a note on the object
// itself, so each has a small table of its own. Two objects that fall in one slot cost only a second test.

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

/** One for each thread. */
@unmanaged
export class ObjectTester {
  /** Counts the searches, in the bits above an object's number. */
  search: u64;
  mailboxes: Values<u64>;
  usesMailboxes: bool;
  ray: Ray;
  world: World;
  objects: Objects;
  /** The instance whose space the ray is in, and its piece unless it is hidden or skipped. */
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

  /** The ray keeps the nearest hit, even one beyond this cell. True if that ends the search. */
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
