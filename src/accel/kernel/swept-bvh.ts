// This file builds swept BVHs, the usual way to trace motion blur, which the benchmarks compare against. Each frame
// gets a new BVH of still boxes, each around all that a moving instance passes through while the shutter is open. These
// trees are built and traversed by the same code as the default BVH.

import { Arena, create, freeArena, newArena } from "../../base/kernel/arena";
import { exists, newRecords, Values } from "../../base/kernel/arrays";
import { instrumented } from "../../base/kernel/build";
import { maxLanes, minLanes } from "../../math/kernel/vector";
import { Box, clear, itemNumber, setItemNumber } from "./box";
import { BuildRecord } from "./build-record";
import { buildBvh, UnsplitTime } from "./bvh-builder";
import { NodeRef, STILL_NODE } from "./node";
import { moverLeaves } from "./scene-bvh";
import { World } from "./world";

/** Builds one BVH of swept boxes for each frame, in place of `buildMovingBvh`. */
export function buildSweptBvhs(arena: Arena, world: World): void {
  if (!instrumented()) return;
  const scratch = newArena();
  const leafMaker = create<SweptLeafMaker>(scratch);
  leafMaker.leaves = moverLeaves(scratch, world);
  const items = newRecords<Box>(scratch, world.moverCount);
  for (let frame = 0; frame < world.frameCount; frame++) {
    let count = 0;
    for (let mover = 0; mover < world.moverCount; mover++) {
      if (sweep(world, mover, frame, items.at(count))) setItemNumber(items.at(count++), mover);
    }
    world.frameRoots.set(frame, buildBvh<Box, SweptLeafMaker>(arena, leafMaker, items, count, 1));
  }
  freeArena(scratch);
}

/**
 * Sets `box` around all that a moving instance passes through while one frame's shutter is open. Returns false if the
 * instance is hidden all that time.
 */
function sweep(world: World, mover: i32, frame: i32, box: Box): bool {
  const timeline = world.movers.get(mover).at(frame);
  let seen = false;
  clear<Box>(box);
  for (let i = 0; i < timeline.count; i++) {
    const piece = timeline.segments.at(i);
    if (!exists(piece.instance)) continue;
    box.lower = minLanes(box.lower, minLanes(piece.lower, piece.endLower));
    box.upper = maxLanes(box.upper, maxLanes(piece.upper, piece.endUpper));
    seen = true;
  }
  return seen;
}

@unmanaged
class SweptLeafMaker extends UnsplitTime<Box> {
  leaves: Values<NodeRef>;

  nodeTag(): u32 {
    return STILL_NODE;
  }

  leafSize(): i32 {
    return 1;
  }

  makeLeaf(record: BuildRecord<Box>): NodeRef {
    return this.leaves.get(itemNumber(record.items.at(0)));
  }
}
