// Questions that JavaScript asks of the kernel. Answers go into a plain array of numbers.

import { Instance } from "../../accel/kernel/instance";
import { ClosestHit } from "../../accel/kernel/ray";
import { trace } from "../../accel/kernel/trace";
import { World } from "../../accel/kernel/world";
import { none, Records, Values } from "../../base/kernel/arrays";
import { vector, wOf, xOf, yOf, zOf } from "../../math/kernel/vector";
import { Drawable } from "./surface/drawable";
import { Tile } from "./tile";

/** Answers the instance's number, the primitive, the distance, the point and the outward normal. False on a miss. */
export function castRay(
  tile: Tile,
  world: World,
  drawables: Records<Drawable>,
  frameInWindow: i32,
  time: f32,
  x: f32,
  y: f32,
  z: f32,
  towardX: f32,
  towardY: f32,
  towardZ: f32,
  answer: Values<f64>,
): bool {
  const ray = tile.path.ray;
  const surface = tile.path.surface;
  ray.frame = frameInWindow;
  ray.time = time;
  ray.aim(vector(x, y, z), vector(towardX, towardY, towardZ), Infinity, none<Instance>());
  if (!trace<ClosestHit>(world, ray)) return false;
  surface.describe(ray, drawables, time);
  answer.set(0, surface.instance.number);
  answer.set(1, surface.primitive);
  answer.set(2, ray.distance);
  writeVector(answer, 3, surface.point);
  writeVector(answer, 6, surface.normal);
  return true;
}

@unmanaged
class ListedRay {
  /** Its fourth lane is the ray's time. */
  origin: v128;
  direction: v128;
}

/** Traces rays in a window's first frame and does nothing else, so that tracing can be timed by itself. */
export function countHits(tile: Tile, world: World, rays: Records<ListedRay>, count: i32): i32 {
  const ray = tile.path.ray;
  let hits = 0;
  ray.frame = 0;
  for (let i = 0; i < count; i++) {
    ray.time = wOf(rays.at(i).origin);
    ray.aim(rays.at(i).origin, rays.at(i).direction, Infinity, none<Instance>());
    hits += <i32>trace<ClosestHit>(world, ray);
  }
  return hits;
}

/** Answers a thread's camera, bounce and shadow rays, nodes visited and object tests. */
export function readCounts(tile: Tile, answer: Values<f64>): void {
  const path = tile.path;
  answer.set(0, path.cameraRays);
  answer.set(1, path.bounceRays);
  answer.set(2, path.shadowRays);
  answer.set(3, path.ray.nodesVisited + path.shadowRay.nodesVisited);
  answer.set(4, path.ray.objectTests + path.shadowRay.objectTests);
}

function writeVector(answer: Values<f64>, first: i32, v: v128): void {
  answer.set(first, xOf(v));
  answer.set(first + 1, yOf(v));
  answer.set(first + 2, zOf(v));
}
