// Has the kernel build the octrees: one for the clip over what stands still, and one for each frame over the movers.
import type { Address } from "../base/address.js";
import { InputError } from "../base/errors.js";
import type { AccelArena } from "./arena.js";
import { BuildCost } from "./build-cost.js";
import type { InstanceSet, UploadedInstance } from "./instances.js";
import type * as kernel from "./kernel-types.js";
import type { Structure } from "./world.js";

/** As many as a mailbox can tell apart. */
const MAX_OBJECTS = 2 ** 24;
/** Fewer would save tests, but make a larger tree and a longer walk. */
const OBJECTS_PER_VOXEL = 5;

export interface OctreeOptions {
  mailboxes?: boolean;
  /** A voxel that holds more is cut. */
  objectsPerVoxel?: number;
}

/** Glassner's tree, for either walk. Each frame's is built afresh. */
export function voxelOctrees(instanceSet: InstanceSet, kind: number, options: OctreeOptions): Structure {
  const { mailboxes = true, objectsPerVoxel = OBJECTS_PER_VOXEL } = options;
  const { arena } = instanceSet;
  const { exports } = arena;
  const cost = new BuildCost();
  return cost.measure(arena, () => {
    const { still, movers } = listObjects(instanceSet);
    const stillTree = exports.newOctree(arena.address, still, 0, 0, objectsPerVoxel);
    function build({ address }: AccelArena, world: Address<kernel.World>, frameCount: number): void {
      exports.newOctreeSet(address, world, still, movers, stillTree, mailboxes);
      for (let frame = 0; frame < frameCount; frame++) {
        exports.setFrameTree(world, frame, exports.newOctree(address, movers, world, frame, objectsPerVoxel));
      }
    }
    return { kind, cost, build };
  });
}

/** Ulrich's. The movers' tree lasts the clip too, and goes from each frame to whichever is asked for next. */
export function looseOctrees(instanceSet: InstanceSet): Structure {
  const { arena } = instanceSet;
  const { exports } = arena;
  const cost = new BuildCost();
  return cost.measure(arena, () => {
    const { still, movers } = listObjects(instanceSet);
    const [stillTree, movingTree] = [still, movers].map((objects) => exports.newLooseOctree(arena.address, objects));
    exports.updateLooseOctree(stillTree, 0, 0);
    function build({ address }: AccelArena, world: Address<kernel.World>, frameCount: number): void {
      // An object is in one cell, so mailboxes have nothing to save.
      exports.newOctreeSet(address, world, still, movers, stillTree, false);
      const before = arena.bytes;
      for (let frame = 0; frame < frameCount; frame++) {
        exports.updateLooseOctree(movingTree, world, frame);
        exports.setFrameTree(world, frame, exports.copyLooseOctree(address, movingTree));
      }
      cost.bytes += arena.bytes - before;
    }
    return { kind: exports.LOOSE_OCTREE.value, cost, build };
  });
}

/** The kernel's lists of the shapes and triangles that stand still, and of those that move. */
export function listObjects(instanceSet: InstanceSet): {
  still: Address<kernel.Objects>;
  movers: Address<kernel.Objects>;
} {
  const { arena } = instanceSet;
  const [total, moving] = [objectCount(instanceSet.all), objectCount(instanceSet.movers)];
  if (total > MAX_OBJECTS) {
    const [count, most] = [total, MAX_OBJECTS].map((value) => value.toLocaleString("en"));
    throw new InputError(
      `An octree holds every triangle of every copy of a model: ${count} here, and the most is ${most}. Use the spacetime accelerator.`,
    );
  }
  const still = arena.exports.newStillObjects(arena.address, instanceSet.still, total - moving);
  const addresses = arena.copyAddresses(instanceSet.movers.map(({ address }) => address).concat(instanceSet.copies));
  return { still, movers: arena.exports.newMovingObjects(arena.address, still, addresses, moving) };
}

export function objectCount(instanceSet: readonly UploadedInstance[]): number {
  return instanceSet.reduce(
    (sum, { geometry, copies = 0 }) =>
      sum + (1 + copies) * (geometry.type === "mesh" ? geometry.mesh.indices.length / 3 : 1),
    0,
  );
}
