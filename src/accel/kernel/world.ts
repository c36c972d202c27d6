// A world holds all the instances that rays can hit during a few consecutive frames, which share one BVH.

import { Arena, create } from "../../base/kernel/arena";
import { copyRecord, newRecords, newValues, Values } from "../../base/kernel/arrays";
import { Timeline } from "../../base/kernel/timeline";
import { Caps } from "./caps";
import { Mover, Piece, StillPiece } from "./instance";
import { NodeRef } from "./node";

/** These are the instances that never move in a clip. Every `World` (one for each short run of frames) shares them. */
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
  /** This is the share of each frame's time for which the shutter is open. */
  openShare: f32;
  /**
   * For each frame, this is the node of the moving instances' BVH at which that frame's rays start. The rest of the
   * tree covers only other frames.
   */
  frameRoots: Values<NodeRef>;
  /**
   * `accelerator` says which kind of structure rays search, such as `SPACETIME`, the default BVH. If they search
   * octrees, `structure` is the address of the `OctreeSet` that holds them.
   */
  accelerator: i32;
  structure: usize;
  /** For each frame, this heads the list of the cut faces that its section planes leave. It is none with no section. */
  caps: Values<Caps>;
  /** This is a timeline that shows no instance at any time. `hideMover` copies it for each instance that it hides. */
  hidden: Timeline<Piece>;

  /**
   * Converts a frame's index and a time in its shutter (0 to 1) to frames elapsed since the world's first shutter
   * opened. Motion at constant speed is linear in this value, even across the gaps in which the shutter is closed.
   */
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
  world.hidden = newRecords<Timeline<Piece>>(arena, 1).at(0);
  world.hidden.reserve(arena, 1);
  world.hidden.setEnd(0, 1);
  world.moverCount = moverCount;
  world.frameCount = frameCount;
  world.openShare = openShare;
  world.frameRoots = newValues<NodeRef>(arena, frameCount);
  world.caps = newValues<Caps>(arena, frameCount);
  return world;
}

export function piecesOf(world: World, mover: i32, frame: i32): Timeline<Piece> {
  return world.movers.get(mover).at(frame);
}

/** Leaves a moving instance out of one frame, at no cost in memory. */
export function hideMover(world: World, mover: i32, frame: i32): void {
  copyRecord(piecesOf(world, mover, frame), world.hidden);
}

export function setCaps(world: World, frame: i32, caps: Caps): void {
  world.caps.set(frame, caps);
}
