// The one door to every accelerator.

import { Arena } from "../../base/kernel/arena";
import { instrumented } from "../../base/kernel/build";
import { traceExhaustively } from "./exhaustive";
import { traceOctrees } from "./octree/octree-set";
import { giveTester } from "./octree/tester";
import { allowLoneTriangles } from "./primitive";
import { newRay, Ray } from "./ray";
import { traceBvh } from "./trace-bvh";
import { World } from "./world";

// The octrees' numbers follow these.
export const SPACETIME = 0;
export const EXHAUSTIVE = 1;

/** Leaves the hit in the ray. True if there is one. */
export function trace<Search>(world: World, ray: Ray): bool {
  if (instrumented() && world.accelerator === EXHAUSTIVE) return traceExhaustively<Search>(world, ray);
  if (instrumented() && world.accelerator !== SPACETIME) return traceOctrees<Search>(world, ray);
  return traceBvh<Search>(world, ray);
}

export function useAccelerator(world: World, accelerator: i32): void {
  world.accelerator = accelerator;
}

/** A thread's ray, ready for any accelerator. */
export function newThreadRay(arena: Arena): Ray {
  const ray = newRay(arena);
  if (instrumented()) {
    allowLoneTriangles(arena, ray);
    giveTester(arena, ray);
  }
  return ray;
}
