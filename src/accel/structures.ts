import type { AcceleratorOptions } from "./accelerators.js";
import { BuildCost } from "./build-cost.js";
import type { InstanceSet } from "./instances.js";
import { looseOctrees, type OctreeOptions, voxelOctrees } from "./octrees.js";
import type { Structure } from "./world.js";

/** In frames. */
const SHORTEST_SPAN = 1 / 64;
/** Each split in time lists its movers twice, so the splits stop before a frame could have more leaves than this. */
const MOST_LEAVES = 65_536;

const shortestSpanFor = ({ movers, copies }: InstanceSet): number =>
  Math.min(Math.max(SHORTEST_SPAN, (2 * (movers.length + copies.length)) / MOST_LEAVES), 1);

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
