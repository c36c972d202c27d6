// JavaScript calls these functions to build octrees. They work only in the kernel's instrumented build. In the default
// build they do nothing, so the compiler leaves the octree code out.

import { Arena } from "../../../base/kernel/arena";
import { none, Values } from "../../../base/kernel/arrays";
import { instrumented } from "../../../base/kernel/build";
import { Instance } from "../instance";
import { StillInstances, World } from "../world";
import { LooseCells } from "./loose-cells";
import { emptyLooseOctree, LooseOctree } from "./loose-update";
import { listMovers, listStill, Objects } from "./objects";
import { buildOctree } from "./subdivide";
import { Octree } from "./voxels";

export { LOOSE_OCTREE, newOctreeSet, OCTREE, PARAMETRIC_OCTREE, setFrameTree } from "./octree-set";

export function newStillObjects(arena: Arena, still: StillInstances, count: i32): Objects {
  return instrumented() ? listStill(arena, still, count) : none<Objects>();
}

export function newMovingObjects(arena: Arena, still: Objects, instances: Values<Instance>, count: i32): Objects {
  return instrumented() ? listMovers(arena, still, instances, count) : none<Objects>();
}

export function newOctree(arena: Arena, objects: Objects, world: World, frame: i32, perVoxel: i32): Octree {
  return instrumented() ? buildOctree(arena, objects, world, frame, perVoxel) : none<Octree>();
}

export function newLooseOctree(arena: Arena, objects: Objects): LooseOctree {
  return instrumented() ? emptyLooseOctree(arena, objects) : none<LooseOctree>();
}

export function updateLooseOctree(tree: LooseOctree, world: World, frame: i32): void {
  if (instrumented()) tree.update(world, frame);
}

export function copyLooseOctree(arena: Arena, tree: LooseOctree): LooseCells {
  return instrumented() ? tree.copy(arena) : none<LooseCells>();
}
