import type { AcceleratorOptions } from "./accelerators.js";
import { BuildCost } from "./build-cost.js";
import type { InstanceSet } from "./instances.js";
import { looseOctrees, type OctreeOptions, voxelOctrees } from "./octrees.js";
import type { Structure } from "./world.js";

/** Among more copies than this, looking for splits in time within a shutter doubles the cost of a build, and finds few. */
const MANY_COPIES = 20_000;

/** The span of time, in frames, below which the movers' BVH is not split in time. */
const shortestSpanFor = ({ copies }: InstanceSet): number => (copies.length > MANY_COPIES ? 1 : 1 / 64);

/** Builds what an accelerator keeps for a whole clip, in the instances' arena. */
export function structureFor(instanceSet: InstanceSet, options: AcceleratorOptions & OctreeOptions): Structure {
  const { exports } = instanceSet.arena;
  switch (options.accel ?? "spacetime") {
    case "spacetime":
      return {
        kind: exports.SPACETIME.value,
        cost: instanceSet.cost,
        build: (arena, world) => exports.buildMovingBvh(arena.address, world, shortestSpanFor(instanceSet)),
      };
    case "octree":
      return voxelOctrees(instanceSet, exports.OCTREE.value, options);
    case "octree-parametric":
      return voxelOctrees(instanceSet, exports.PARAMETRIC_OCTREE.value, options);
    case "loose-octree":
      return looseOctrees(instanceSet);
    case "none":
      return { kind: exports.EXHAUSTIVE.value, cost: new BuildCost(), build: () => {} };
  }
}
