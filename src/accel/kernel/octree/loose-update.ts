// This file updates a loose octree as its objects move. An object's size alone decides its depth, and its centre
// decides its cell at that depth. So moving an object from one cell's list to another's affects no other object.

import { Arena, create, freeArena, newArena, reserve } from "../../../base/kernel/arena";
import { newRecords, newValues, Records, recordBytes, Values } from "../../../base/kernel/arrays";
import { absolute, maxComponent, minus, plus, scaled, withW, zero } from "../../../math/kernel/vector";
import { Box } from "../box";
import { World } from "../world";
import { childCube, halfSideOf, octantOf } from "./cube";
import { Cell, LooseCells, NONE, ROOT } from "./loose-cells";
import { boundObjects, isEmpty, Objects, powerOfTwoAbove, reachOf } from "./objects";

const FIRST_CAPACITY = 64;

@unmanaged
export class LooseOctree extends LooseCells {
  arena: Arena;
  objects: Objects;
  cellOf: Values<i32>;
  previousObject: Values<i32>;
  cellCount: i32;
  capacity: i32;
  /**
   * This heads the list of cells that are free for reuse, each of which holds the next one's index in its `parent`
   * field.
   */
  firstSpare: i32;

  /** Moves each object to the cell in which it belongs during frame number `frame` of `world`. */
  update(world: World, frame: i32): void {
    const scratch = newArena();
    const bounds = boundObjects(scratch, this.objects, world, frame);
    this.growTo(reachOf(bounds));
    for (let object = 0; object < this.objects.count; object++) this.move(object, bounds.boxes.at(object));
    freeArena(scratch);
  }

  /** Threads are still tracing one frame while the tree moves on to the next, so each frame is given a copy. */
  copy(arena: Arena): LooseCells {
    const copy = create<LooseCells>(arena);
    copy.cells = copyOf(arena, this.cells, <usize>this.cellCount * recordBytes<Cell>());
    copy.nextObject = copyOf(arena, this.nextObject, <usize>this.objects.count * sizeof<i32>());
    return copy;
  }

  private move(object: i32, box: Box): void {
    const from = this.cellOf.get(object);
    const to = isEmpty(box) ? NONE : this.cellFor(box, from === NONE ? ROOT : from);
    if (to === from) return;
    if (from !== NONE) this.unlink(object, from);
    if (to !== NONE) this.link(object, to);
    this.cellOf.set(object, to);
    if (from !== NONE) this.prune(from);
  }

  /**
   * Returns the cell in which a box belongs. It climbs from `cell` until it reaches a cell that the box fits in, which
   * is seldom far, and then descends while the box is small enough for a child.
   */
  private cellFor(box: Box, cell: i32): i32 {
    const center = scaled(plus(box.lower, box.upper), 0.5);
    const radius = maxComponent(minus(box.upper, center));
    while (cell !== ROOT && !fits(this.cells.at(cell).cube, center, radius)) cell = this.cells.at(cell).parent;
    while (radius < halfSideOf(this.cells.at(cell).cube) / 2) {
      const octant = octantOf(this.cells.at(cell).cube, center);
      const child = this.cells.at(cell).children().get(octant);
      cell = child === NONE ? this.addChild(cell, octant) : child;
    }
    return cell;
  }

  /**
   * Doubles the root, which is centred on the origin, until it spans `reach`. At each doubling, a new cell is put
   * between the root and each of its children.
   */
  private growTo(reach: f32): void {
    if (this.cells.at(ROOT).isBare()) this.cells.at(ROOT).cube = withW(zero(), powerOfTwoAbove(reach));
    while (halfSideOf(this.cells.at(ROOT).cube) < reach) {
      this.cells.at(ROOT).cube = scaled(this.cells.at(ROOT).cube, 2);
      for (let octant = 0; octant < 8; octant++) {
        const child = this.cells.at(ROOT).children().get(octant);
        if (child === NONE) continue;
        const between = this.addChild(ROOT, octant);
        this.adopt(between, octant ^ 7, child);
      }
    }
  }

  private link(object: i32, cell: i32): void {
    const next = this.cells.at(cell).firstObject;
    this.nextObject.set(object, next);
    this.previousObject.set(object, NONE);
    if (next !== NONE) this.previousObject.set(next, object);
    this.cells.at(cell).firstObject = object;
  }

  private unlink(object: i32, cell: i32): void {
    const next = this.nextObject.get(object);
    const previous = this.previousObject.get(object);
    if (next !== NONE) this.previousObject.set(next, previous);
    if (previous !== NONE) this.nextObject.set(previous, next);
    else this.cells.at(cell).firstObject = next;
  }

  /** Frees a cell that has no objects and no children, and then each ancestor that is left the same way. */
  private prune(number: i32): void {
    while (number !== ROOT && this.cells.at(number).isBare()) {
      const cell = this.cells.at(number);
      const parentNumber = cell.parent;
      const parent = this.cells.at(parentNumber);
      parent.children().set(octantOf(parent.cube, cell.cube), NONE);
      cell.parent = this.firstSpare;
      this.firstSpare = number;
      number = parentNumber;
    }
  }

  /** Adds a child cell and returns its number. The cells may move in memory, so hold no `Cell` across this call. */
  private addChild(parent: i32, octant: i32): i32 {
    let child = this.firstSpare;
    if (child === NONE) {
      if (this.cellCount === this.capacity) this.doubleCapacity();
      child = this.cellCount++;
    } else {
      this.firstSpare = this.cells.at(child).parent;
    }
    this.cells.at(child).reset(childCube(this.cells.at(parent).cube, octant), parent);
    this.adopt(parent, octant, child);
    return child;
  }

  private adopt(parent: i32, octant: i32, child: i32): void {
    this.cells.at(parent).children().set(octant, child);
    this.cells.at(child).parent = parent;
  }

  private doubleCapacity(): void {
    const bytes = <usize>this.capacity * recordBytes<Cell>();
    const larger = reserve(this.arena, 2 * bytes);
    memory.copy(larger, changetype<usize>(this.cells), bytes);
    this.cells = changetype<Records<Cell>>(larger);
    this.capacity *= 2;
  }
}

/** Makes a tree that stays empty until its first `update`. */
export function emptyLooseOctree(arena: Arena, objects: Objects): LooseOctree {
  const tree = create<LooseOctree>(arena);
  tree.arena = arena;
  tree.objects = objects;
  tree.nextObject = newValues<i32>(arena, objects.count);
  tree.previousObject = newValues<i32>(arena, objects.count);
  tree.cellOf = newValues<i32>(arena, objects.count);
  for (let object = 0; object < objects.count; object++) tree.cellOf.set(object, NONE);
  tree.capacity = FIRST_CAPACITY;
  tree.cells = newRecords<Cell>(arena, FIRST_CAPACITY);
  tree.cells.at(ROOT).reset(zero(), NONE);
  tree.cellCount = 1;
  tree.firstSpare = NONE;
  return tree;
}

function fits(cube: v128, center: v128, radius: f32): bool {
  return radius <= halfSideOf(cube) && maxComponent(absolute(minus(center, cube))) <= halfSideOf(cube);
}

function copyOf<T>(arena: Arena, original: T, bytes: usize): T {
  const copy = reserve(arena, bytes);
  memory.copy(copy, changetype<usize>(original), bytes);
  return changetype<T>(copy);
}
