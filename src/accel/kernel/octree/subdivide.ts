// This file builds Glassner's octree: a voxel is cut in eight while the surfaces of too many objects cross it.

import { Arena, allocate, create, freeArena, newArena, reserve } from "../../../base/kernel/arena";
import { exists, newValues, none, Values } from "../../../base/kernel/arrays";
import { axesOf, fastMin, maxComponent, minus, plus, scaled, splat, withW } from "../../../math/kernel/vector";
import { World } from "../world";
import { surfaceCrosses } from "./crossing";
import { childCube, halfSideOf, lowerCorner, upperCorner } from "./cube";
import { Bounds, boundObjects, isEmpty, Objects, powerOfTwoAbove } from "./objects";
import { childName, MAX_DEPTH, Octree, ROOT_NAME, Siblings, Voxel } from "./voxels";

/**
 * Cutting a voxel in eight lists an object once in each child that it crosses, so each cut multiplies the number of
 * list entries by some factor. A voxel is not cut if the product of those factors, from the root down to its own cut,
 * would exceed this. That ends the cutting around objects that coincide or touch, which no cut can separate.
 */
const MAX_COPIES: f32 = 24;
/**
 * A voxel's side is at least this many times the margin by which objects' boxes are padded against rounding. Smaller
 * voxels would list the same objects as their neighbours.
 */
const MIN_SIDE_IN_MARGINS: f32 = 4;

/**
 * Builds an octree over the objects as they are in frame number `frame`. A voxel that lists more than `perVoxel`
 * objects may be cut in eight. Returns none if all the objects are hidden.
 */
export function buildOctree(arena: Arena, objects: Objects, world: World, frame: i32, perVoxel: i32): Octree {
  const scratch = newArena();
  const builder = create<Subdivider>(scratch);
  builder.arena = arena;
  builder.objects = objects;
  builder.perVoxel = perVoxel;
  builder.bounds = boundObjects(scratch, objects, world, frame);
  const tree = isEmpty(builder.bounds) ? none<Octree>() : builder.build(scratch);
  freeArena(scratch);
  return tree;
}

/** Returns a cube that holds the bounds. Its side is a power of two, and its corner is a multiple of side ÷ 16. */
function cubeAround(bounds: Bounds): v128 {
  const side = powerOfTwoAbove((fastMin(maxComponent(minus(bounds.upper, bounds.lower)), 1e37) * 16) / 15);
  const corner = scaled(f32x4.floor(scaled(bounds.lower, 16 / side)), side / 16);
  return withW(plus(corner, splat(side / 2)), side / 2);
}

@unmanaged
class Subdivider {
  arena: Arena;
  objects: Objects;
  bounds: Bounds;
  perVoxel: i32;
  tree: Octree;
  chain: Siblings;
  chainLength: i32;
  /**
   * For each depth, `lists` holds the objects of the voxel that is being cut there. For each of those objects,
   * `octants` has a bit for each child that it crosses.
   */
  lists: Values<Values<i32>>;
  octants: Values<Values<u8>>;

  build(scratch: Arena): Octree {
    const total = this.objects.count;
    this.lists = newValues<Values<i32>>(scratch, MAX_DEPTH + 1);
    this.octants = newValues<Values<u8>>(scratch, MAX_DEPTH + 1);
    for (let depth = 0; depth <= MAX_DEPTH; depth++) {
      this.lists.set(depth, changetype<Values<i32>>(reserve(scratch, <usize>total * sizeof<i32>())));
      this.octants.set(depth, changetype<Values<u8>>(reserve(scratch, total)));
    }
    let count = 0;
    for (let i = 0; i < total; i++) if (!isEmpty(this.bounds.boxes.at(i))) this.lists.get(0).set(count++, i);

    const tree = create<Octree>(this.arena);
    this.tree = tree;
    tree.cube = cubeAround(this.bounds);
    tree.smallestSide = 2 * halfSideOf(tree.cube);
    tree.root = create<Voxel>(this.arena);
    this.fill(tree.root, ROOT_NAME, tree.cube, 0, count, 1);
    tree.index(this.arena, this.chain, this.chainLength);
    return tree;
  }

  /**
   * Cuts a voxel in eight, or stores its `count` objects in it. `copies` is the product, over the voxel's ancestors, of
   * the number of objects listed in all eight children divided by the number listed in the ancestor.
   */
  private fill(voxel: Voxel, name: u64, cube: v128, depth: i32, count: i32, copies: f32): void {
    const hasRoom = depth < MAX_DEPTH && halfSideOf(cube) >= MIN_SIDE_IN_MARGINS * this.bounds.margin;
    if (count > this.perVoxel && hasRoom) {
      const copiesBelow: f32 = (copies * <f32>this.sortIntoOctants(cube, depth, count)) / <f32>count;
      if (copiesBelow <= MAX_COPIES) {
        voxel.markDivided();
        this.divide(name, cube, depth, count, copiesBelow);
        return;
      }
    }
    voxel.count = count;
    voxel.objects = newValues<i32>(this.arena, count);
    for (let i = 0; i < count; i++) voxel.objects.set(i, this.lists.get(depth).get(i));
  }

  private divide(name: u64, cube: v128, depth: i32, count: i32, copies: f32): void {
    const siblings = changetype<Siblings>(allocate(this.arena, Siblings.bytes()));
    siblings.parentName = name;
    siblings.next = this.chain;
    this.chain = siblings;
    this.chainLength++;
    this.tree.smallestSide = fastMin(this.tree.smallestSide, halfSideOf(cube));
    const list = this.lists.get(depth);
    const octants = this.octants.get(depth);
    const inner = this.lists.get(depth + 1);
    for (let octant = 0; octant < 8; octant++) {
      let held = 0;
      for (let i = 0; i < count; i++) if ((<i32>octants.get(i) >> octant) & 1) inner.set(held++, list.get(i));
      this.fill(siblings.voxel(octant), childName(name, octant), childCube(cube, octant), depth + 1, held, copies);
    }
  }

  /**
   * Notes which of the eight children each object crosses, and returns the total length of the eight children's lists
   * of objects.
   */
  private sortIntoOctants(cube: v128, depth: i32, count: i32): i32 {
    let total = 0;
    for (let i = 0; i < count; i++) {
      const object = this.lists.get(depth).get(i);
      let octants = 0;
      for (let octant = 0; octant < 8; octant++)
        if (this.crosses(object, childCube(cube, octant))) octants |= 1 << octant;
      this.octants.get(depth).set(i, <u8>octants);
      total += popcnt(octants);
    }
    return total;
  }

  /** Whether the object's surface may cross the cube. A moving object's surface may be anywhere in its swept box. */
  private crosses(object: i32, cube: v128): bool {
    const box = this.bounds.boxes.at(object);
    if (axesOf(v128.and(f32x4.le(box.lower, upperCorner(cube)), f32x4.ge(box.upper, lowerCorner(cube)))) !== 7) {
      return false;
    }
    const objects = this.objects;
    if (!exists(objects.still)) return true;
    const piece = objects.still.pieces.get(objects.owners.get(object));
    return surfaceCrosses(piece, objects.primitives.get(object), cube, halfSideOf(cube) + this.bounds.margin);
  }
}
