// JavaScript calls these functions to trace given rays and to read ray counts. Results with several values are written
// to `answer`, an array of f64.

import { Piece } from "../../accel/kernel/instance";
import { ClosestHit } from "../../accel/kernel/ray";
import { World } from "../../accel/kernel/world";
import { none, Records, Values } from "../../base/kernel/arrays";
import { vector, wOf, xOf, yOf, zOf } from "../../math/kernel/vector";
import { Drawable } from "./surface/drawable";
import { Tile } from "./tile";
import { WAVEFRONT_PATHS } from "./wavefront";

/**
 * Traces one ray, and writes its hit to `answer`: the instance's number, the primitive, the distance, the point and the
 * outward normal. Returns false on a miss.
 */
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
  const ray = tile.wavefront.paths.get(0).ray;
  const surface = tile.wavefront.paths.get(0).surface;
  tile.wavefront.tracer.enter(world, frameInWindow);
  ray.time = time;
  ray.aim(vector(x, y, z), vector(towardX, towardY, towardZ), Infinity, none<Piece>());
  if (!tile.wavefront.tracer.trace<ClosestHit>(ray)) return false;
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
  /** The origin's fourth lane is the ray's time. */
  origin: v128;
  direction: v128;
}

/**
 * Traces `count` rays, with no shading, in the first of the frames that `world` covers, and returns how many hit. This
 * lets tracing be timed by itself.
 */
export function countHits(tile: Tile, world: World, rays: Records<ListedRay>, count: i32): i32 {
  const paths = tile.wavefront.paths;
  const tracer = tile.wavefront.tracer;
  let hits = 0;
  tracer.enter(world, 0);
  for (let first = 0; first < count; first += WAVEFRONT_PATHS) {
    const size = min(count - first, WAVEFRONT_PATHS);
    for (let i = 0; i < size; i++) {
      const ray = paths.get(i).ray;
      const listed = rays.at(first + i);
      ray.time = wOf(listed.origin);
      ray.aim(listed.origin, listed.direction, Infinity, none<Piece>());
      tracer.start<ClosestHit>(ray);
    }
    tracer.finish<ClosestHit>(false);
    for (let i = 0; i < size; i++) hits += <i32>paths.get(i).ray.hasHit();
  }
  return hits;
}

/** Adds a thread's counts to `answer`: camera rays, bounce rays, shadow rays, nodes visited and object tests. */
export function addCounts(tile: Tile, answer: Values<f64>): void {
  for (let i = 0; i < WAVEFRONT_PATHS; i++) {
    const path = tile.wavefront.paths.get(i);
    answer.set(0, answer.get(0) + path.cameraRays);
    answer.set(1, answer.get(1) + path.bounceRays);
    answer.set(2, answer.get(2) + path.shadowRays);
    answer.set(3, answer.get(3) + path.ray.nodesVisited + path.shadowRay.nodesVisited);
    answer.set(4, answer.get(4) + path.ray.objectTests + path.shadowRay.objectTests);
  }
}

function writeVector(answer: Values<f64>, first: i32, v: v128): void {
  answer.set(first, xOf(v));
  answer.set(first + 1, yOf(v));
  answer.set(first + 2, zOf(v));
}
