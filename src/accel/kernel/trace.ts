// All rays are traced through a `Tracer`, whichever accelerator is in use.

import { Arena, create } from "../../base/kernel/arena";
import { exists } from "../../base/kernel/arrays";
import { instrumented } from "../../base/kernel/build";
import { BeamSearch, newBeamSearch } from "./beam-search";
import { Caps, offerCaps } from "./caps";
import { traceExhaustively } from "./exhaustive";
import { InsideTester, newInsideTester } from "./inside";
import { traceOctrees } from "./octree/octree-set";
import { newObjectTester, ObjectTester } from "./octree/tester";
import { newLonePacket } from "./primitive";
import { Ray } from "./ray";
import { newRayStream, RayStream } from "./ray-stream";
import { World } from "./world";

// These constants identify the accelerators. `SPACETIME` is the default, a BVH over space and time, and `EXHAUSTIVE`
// tests every object. The octrees take the next numbers, in octree/octree-set.ts.
export const SPACETIME = 0;
export const EXHAUSTIVE = 1;

/** Each thread traces its rays with a tracer of its own. Hits are left in the rays. */
@unmanaged
export class Tracer {
  world: World;
  frame: i32;
  stream: RayStream;
  beamSearch: BeamSearch;
  /** These are the cut faces that section planes leave on solids. They are absent if the frame has no section. */
  caps: Caps;
  insideTester: InsideTester;
  /**
   * Only the octrees and the exhaustive search use these: `tester` tests an octree's objects, and `lonePacket` is the
   * address of a scratch `Triangle4` for testing one triangle.
   */
  tester: ObjectTester;
  lonePacket: usize;

  /** Prepares to trace rays in one of the world's frames. */
  enter(world: World, frame: i32): void {
    this.world = world;
    this.frame = frame;
    this.caps = world.caps.get(frame);
    if (this.usesBvh()) this.stream.enter(world, frame);
  }

  /** Traces one ray, and returns true if it hits. For many rays, `start` and `finish` are far quicker. */
  trace<Search>(ray: Ray): bool {
    this.start<Search>(ray);
    this.finish<Search>(false);
    return ray.hasHit();
  }

  /** Adds a ray to be traced. Up to `STREAM_RAYS` may be started before `finish`. */
  start<Search>(ray: Ray): void {
    const world = this.world;
    if (this.usesBvh()) {
      this.stream.add(ray);
      return;
    }
    ray.frame = this.frame;
    ray.lonePacket = this.lonePacket;
    if (world.accelerator === EXHAUSTIVE) traceExhaustively<Search>(world, ray);
    else traceOctrees<Search>(world, ray, this.tester);
    offerCaps<Search>(this.caps, ray, this.insideTester);
  }

  /** Finds the started rays' hits. `areCoherent` hints that they start near each other, and run much the same way. */
  finish<Search>(areCoherent: bool): void {
    const count = this.stream.count;
    if (count > 0) this.stream.finish<Search>(this.world, this.frame, areCoherent);
    if (!exists(this.caps)) return;
    for (let i = 0; i < count; i++) offerCaps<Search>(this.caps, this.stream.rays.get(i), this.insideTester);
  }

  /**
   * Returns false only if no ray inside `beamSearch.beam`, a volume around many rays that the caller has set, can hit a
   * surface that the filter accepts.
   */
  beamMayMeet<Filter>(filter: Filter): bool {
    return !this.usesBvh() || exists(this.caps) || this.beamSearch.mayMeet<Filter>(this.world, this.frame, filter);
  }

  private usesBvh(): bool {
    return !instrumented() || this.world.accelerator === SPACETIME;
  }
}

export function useAccelerator(world: World, accelerator: i32): void {
  world.accelerator = accelerator;
}

export function newTracer(arena: Arena): Tracer {
  const tracer = create<Tracer>(arena);
  tracer.stream = newRayStream(arena);
  tracer.beamSearch = newBeamSearch(arena);
  tracer.insideTester = newInsideTester(arena, tracer.stream.order);
  if (instrumented()) {
    tracer.tester = newObjectTester(arena);
    tracer.lonePacket = newLonePacket(arena);
  }
  return tracer;
}
