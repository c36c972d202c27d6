// A flat sample is a camera ray with no bounces. It gathers the flat surfaces along the ray, which are those that are
// unlit and of one colour, nearest first.

import { none } from "../../../base/kernel/arrays";
import { instrumented } from "../../../base/kernel/build";
import { along, dot, withW, wOf, zero } from "../../../math/kernel/vector";
import { Replay } from "../binding/replay";
import { aimCameraRay, startRay } from "../camera-ray";
import { PathState } from "../path-state";
import { identify, traceRays } from "../visibility";
import { Wavefront } from "../wavefront";

/** Adds a sample at this offset from the middle of a pixel. */
export function addFlatSample(wavefront: Wavefront, x: i32, y: i32, offset: v128, time: f32): void {
  const path = wavefront.paths.get(wavefront.count++);
  path.enterFrame(wavefront.frame);
  path.x = x;
  path.y = y;
  path.depth = 0;
  path.unlit = zero();
  path.layers = 0;
  path.sawMotion = false;
  if (instrumented()) path.replay = none<Replay>();
  aimCameraRay(path, offset, time);
  startRay(path);
  wavefront.travelling.add(path);
}

/** Traces the samples, and sets each path's `unlit` (its colour), `layers` (a hash of its hits) and `sawMotion`. */
export function traceFlatSamples(wavefront: Wavefront): void {
  const travelling = wavefront.travelling;
  wavefront.isFirstRound = true;
  while (travelling.count > 0) {
    traceRays(wavefront, travelling);
    for (let i = 0, count = travelling.drain(); i < count; i++) {
      const path = travelling.at(i);
      if (!path.ray.hasHit() || isStoppedByLayer(path)) continue;
      path.ray.passHit(Infinity);
      travelling.add(path);
    }
  }
}

/** Blends the hit surface's colour behind those that the ray has passed. Returns true if the surface is opaque. */
function isStoppedByLayer(path: PathState): bool {
  const surface = path.surface;
  identify(path, surface, path.ray);
  // The ray passes through a surface that is lit or textured, since this code cannot shade one. Such a surface can only
  // be a sliver here: had any of the tile's earlier samples hit it, the tile would have been path traced instead.
  if (!path.frame.isFlat(surface.drawable, surface.material)) return false;
  if (surface.material.singleSided) {
    surface.describeGeometry();
    if (dot(surface.normal, path.ray.direction) > 0) return false;
  }
  const fade = surface.drawable.fade;
  const opacity = surface.params.opacity * path.fades.chanceOf(fade);
  if (!(opacity > 0)) return false;
  path.unlit = along(path.unlit, withW(surface.params.color, 1), opacity * (1 - wOf(path.unlit)));
  path.layers = withLayer(withLayer(path.layers, surface.material.number), fade);
  path.sawMotion = path.sawMotion || surface.moves();
  if (opacity >= 1) return true;
  path.fades.noteMiss(fade, surface.params.opacity);
  return false;
}

/** Adds a number to a hash. The result is odd, so it is never 0, which stands for no surface. */
function withLayer(hash: u32, number: i32): u32 {
  return (rotl<u32>(hash, 13) * 0x21f0aaad + <u32>number * 0x735a2d96) | 1;
}
