// All the instances that rays can meet during a window: a short run of frames.

import { Arena, create } from "../../base/kernel/arena";
import { newRecords, newValues, Values } from "../../base/kernel/arrays";
import { Timeline } from "../../base/kernel/timeline";
import { Mover, Piece, StillPiece } from "./instance";
import { NodeRef } from "./node";

/** What stands still, which all the windows of a clip share. */
@unmanaged
export class StillInstances {
  pieces: Values<StillPiece>;
  count: i32;
  root: NodeRef;
}

@unmanaged
export class World {
  still: StillInstances;
  movers: Values<Mover>;
  moverCount: i32;
  frameCount: i32;
  /** The share of each frame's time for which the shutter is open. */
  openShare: f32;
  /** For each frame, the lowest node of the window's BVH that holds all of it. */
  frameRoots: Values<NodeRef>;
  /** Which accelerator searches it, and that one's structure if it is not the BVH. */
  accelerator: i32;
  structure: usize;

  /** Time in frames since the window began. Steady motion is linear in it, across the gaps between shutters too. */
  clockAt(frame: i32, time: f32): f32 {
    return <f32>frame + time * this.openShare;
  }
}

export function newStillInstances(arena: Arena, capacity: i32): StillInstances {
  const still = create<StillInstances>(arena);
  still.pieces = newValues<StillPiece>(arena, capacity);
  return still;
}

export function newWorld(arena: Arena, still: StillInstances, moverCount: i32, frameCount: i32, openShare: f32): World {
  const world = create<World>(arena);
  world.still = still;
  world.movers = newValues<Mover>(arena, moverCount);
  for (let i = 0; i < moverCount; i++) world.movers.set(i, newRecords<Timeline<Piece>>(arena, frameCount));
  world.moverCount = moverCount;
  world.frameCount = frameCount;
  world.openShare = openShare;
  world.frameRoots = newValues<NodeRef>(arena, frameCount);
  return world;
}
