// This file searches Ulrich's loose octree ("Loose Octrees", Game Programming Gems, 2000). A cell's bounds are twice as
// wide as its cube, so they enclose any object that has its centre in the cube and is no larger than the cube. Each
// object is in one cell only.

import { Records, Values } from "../../../base/kernel/arrays";
import {
  allW,
  axesOf,
  fastMax,
  fastMin,
  maxComponent,
  maxLanes,
  minComponent,
  minLanes,
  minus,
  plus,
  scaled,
  times,
} from "../../../math/kernel/vector";
import { Ray } from "../ray";
import { inverseOf } from "./cube";
import { ObjectTester } from "./tester";

/** Cells and objects refer to each other by index, so a tree can be copied byte for byte. This index means none. */
export const NONE = -1;
export const ROOT = 0;
/** The distance at which a ray leaves a cell is multiplied by this, so that rounding never loses a hit. */
const SLACK: f32 = 1.000002;

@unmanaged
export class Cell {
  cube: v128;
  lowerChildren: v128;
  upperChildren: v128;
  parent: i32;
  firstObject: i32;

  children(): Values<i32> {
    return changetype<Values<i32>>(changetype<usize>(this) + offsetof<Cell>("lowerChildren"));
  }

  reset(cube: v128, parent: i32): void {
    this.cube = cube;
    this.lowerChildren = i32x4.splat(NONE);
    this.upperChildren = i32x4.splat(NONE);
    this.parent = parent;
    this.firstObject = NONE;
  }

  isBare(): bool {
    return this.firstObject === NONE && i32x4.bitmask(v128.and(this.lowerChildren, this.upperChildren)) === 15;
  }
}

@unmanaged
export class LooseCells {
  cells: Records<Cell>;
  /** A cell's objects form a linked list. Each object's entry here is the next object in its cell. */
  nextObject: Values<i32>;
}

export function searchLooseCells<Search>(tree: LooseCells, ray: Ray, tester: ObjectTester): void {
  visit<Search>(tree, tester, tree.cells.at(ROOT), inverseOf(ray.direction));
}

/**
 * Searches a cell and its children. Returns true if the ray wanted any hit and has one. A search for the closest hit
 * goes on after a hit, since cells overlap and a later one may hold a nearer hit.
 */
function visit<Search>(tree: LooseCells, tester: ObjectTester, cell: Cell, inverse: v128): bool {
  const ray = tester.ray;
  const reach = scaled(allW(cell.cube), 2);
  const toLower = times(minus(minus(cell.cube, reach), ray.origin), inverse);
  const toUpper = times(minus(plus(cell.cube, reach), ray.origin), inverse);
  const entry = fastMax(maxComponent(minLanes(toLower, toUpper)), ray.near);
  if (!(entry <= SLACK * fastMin(minComponent(maxLanes(toLower, toUpper)), ray.distance))) return false;

  ray.nodesVisited++;
  for (let object = cell.firstObject; object !== NONE; object = tree.nextObject.get(object)) {
    if (tester.test<Search>(object)) return true;
  }
  const nearestOctant = axesOf(inverse);
  for (let i = 0; i < 8; i++) {
    const child = cell.children().get(i ^ nearestOctant);
    if (child !== NONE && visit<Search>(tree, tester, tree.cells.at(child), inverse)) return true;
  }
  return false;
}
