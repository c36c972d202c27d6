// Frames are rendered a few at a time, and each such group has an `OctreeSet`. It holds one octree over all the still
// instances, which is shared by the whole clip, and one octree for each frame over the moving instances.

import { Address, Arena, create } from "../../../base/kernel/arena";
import { newValues, Values } from "../../../base/kernel/arrays";
import { Ray, wantsAny } from "../ray";
import { World } from "../world";
import { LooseCells, searchLooseCells } from "./loose-cells";
import { stepThroughVoxels } from "./next-voxel";
import { Objects } from "./objects";
import { descendByParameters } from "./parametric";
import { ObjectTester } from "./tester";
import { Octree } from "./voxels";

export const OCTREE = 2;
export const PARAMETRIC_OCTREE = 3;
export const LOOSE_OCTREE = 4;

@unmanaged
class OctreeSet {
  still: Objects;
  movers: Objects;
  stillTree: usize;
  frameTrees: Values<usize>;
  usesMailboxes: bool;
}

export function newOctreeSet(
  arena: Arena,
  world: World,
  still: Objects,
  movers: Objects,
  stillTree: Address,
  usesMailboxes: bool,
): void {
  const octrees = create<OctreeSet>(arena);
  octrees.still = still;
  octrees.movers = movers;
  octrees.stillTree = stillTree;
  octrees.frameTrees = newValues<usize>(arena, world.frameCount);
  octrees.usesMailboxes = usesMailboxes;
  world.structure = changetype<usize>(octrees);
}

export function setFrameTree(world: World, frame: i32, tree: Address): void {
  changetype<OctreeSet>(world.structure).frameTrees.set(frame, tree);
}

export function traceOctrees<Search>(world: World, ray: Ray, tester: ObjectTester): bool {
  tester.ray = ray;
  const octrees = changetype<OctreeSet>(world.structure);
  const found = searchTree<Search>(world, tester, octrees.still, octrees.stillTree);
  if (found && wantsAny<Search>()) return true;
  return searchTree<Search>(world, tester, octrees.movers, octrees.frameTrees.get(ray.frame)) || found;
}

function searchTree<Search>(world: World, tester: ObjectTester, objects: Objects, tree: usize): bool {
  const ray = tester.ray;
  if (objects.count === 0 || tree === 0) return false;
  tester.begin(world, objects, changetype<OctreeSet>(world.structure).usesMailboxes);
  if (world.accelerator === OCTREE) stepThroughVoxels<Search>(changetype<Octree>(tree), ray, tester);
  else if (world.accelerator === LOOSE_OCTREE) searchLooseCells<Search>(changetype<LooseCells>(tree), ray, tester);
  else descendByParameters<Search>(changetype<Octree>(tree), ray, tester);
  return tester.found;
}
