// The path tracer takes all the paths of a wavefront through each step in turn, so that the processor meets the same
// branches over and over, and works on several paths at once (Laine, Karras and Aila, "Megakernels Considered Harmful",
// 2013).

import { NOTHING } from "../../accel/kernel/instance";
import { exists } from "../../base/kernel/arrays";
import { scaled, sumOf, times } from "../../math/kernel/vector";
import { bounce } from "./bounce";
import { generateCameraRays } from "./camera-ray";
import { crossesStraight, meetGlass } from "./glass";
import { recordGuides } from "./guides/record";
import { addAnalyticLights, addBackground, addEmission, findableLights } from "./lighting";
import { glassShare } from "./media";
import { PathState } from "./path-state";
import { catchShadows } from "./shadow-catcher";
import { CASTS_SHADOWS, CATCHES_SHADOWS } from "./surface/drawable";
import { addUnlit } from "./unlit";
import { describeAllSeen, MAX_TRANSPARENT_HITS, passesByOpacity, traceRays } from "./visibility";
import { Paths, Wavefront } from "./wavefront";

/** Follows each of the wavefront's paths from the camera to its end. */
export function tracePaths(wavefront: Wavefront): void {
  for (let i = 0; i < wavefront.count; i++) wavefront.travelling.add(wavefront.paths.get(i));
  generateCameraRays(wavefront.travelling);
  followPaths(wavefront);
}

/** Follows the paths in `wavefront.travelling`, which have just left the camera, to their ends. */
export function followPaths(wavefront: Wavefront): void {
  const arrived = wavefront.arrived;
  for (wavefront.isFirstRound = true; wavefront.travelling.count > 0; wavefront.isFirstRound = false) {
    findSurfaces(wavefront);
    if (wavefront.scene.hasClearSurfaces) arriveThroughMedia(wavefront, arrived);
    meetSurfaces(wavefront, arrived);
    bounce(wavefront, arrived);
  }
}

/**
 * Traces the ray of each path in `travelling`. A path that hits nothing ends. One that passes through a partly
 * transparent surface stays in `travelling`, and one that stops at a surface moves to `wavefront.arrived`.
 */
function findSurfaces(wavefront: Wavefront): void {
  const travelling = wavefront.travelling;
  const byKind = wavefront.byKind;
  traceRays(wavefront, travelling);
  for (let i = 0, count = travelling.drain(); i < count; i++) {
    const path = travelling.at(i);
    byKind.get(path.ray.kind).add(path);
  }
  // Hits' materials and normals are found for one kind of shape at a time, so that the processor takes the same
  // branches for each hit.
  const nearLights = wavefront.chosen;
  for (let kind = 0; kind < NOTHING; kind++) {
    const paths = byKind.get(kind);
    if (paths.count === 0) continue;
    describeAllSeen(paths);
    for (let i = 0, count = paths.drain(); i < count; i++) {
      const path = paths.at(i);
      if (inline.always(passesByOpacity(path))) {
        travelling.add(path);
      } else {
        wavefront.arrived.add(path);
        if (path.isFlat) path.isFlat = path.frame.isFlat(path.surface.drawable, path.surface.material);
        nearLights.addIf(path, findableLights(path) > 0);
      }
    }
  }
  const leaving = byKind.get(NOTHING);
  for (let i = 0; i < leaving.count; i++) nearLights.addIf(leaving.at(i), findableLights(leaving.at(i)) > 0);
  for (let i = 0, count = nearLights.drain(); i < count; i++) addAnalyticLights(nearLights.at(i));
  for (let i = 0, count = leaving.drain(); i < count; i++) leaveScene(leaving.at(i));
}

function leaveScene(path: PathState): void {
  if (path.needsGuides) recordGuides(path, false);
  if (path.depth > 0 || !path.scene.background.transparent) {
    addBackground(path);
    return;
  }
  // The camera sees a transparent background. The sample's alpha is the share of throughput that the path lost on its
  // way, to partly transparent unlit surfaces and to shadows on surfaces that show only their shadows.
  path.radiance = scaled(path.unlit, 1 / path.frame.gain);
  path.coverage = 1 - sumOf(path.throughput) / 3;
}

/**
 * Dims each path by the light absorbed in any glass that its ray crossed to reach its surface. If that surface is
 * glass, this also fills `path.boundary`, which says how the face bends and tints light.
 */
function arriveThroughMedia(wavefront: Wavefront, paths: Paths): void {
  const atGlass = wavefront.chosen;
  for (let i = 0; i < paths.count; i++) {
    const path = paths.at(i);
    const isGlass = glassShare(path.surface.params) > 0;
    atGlass.addIf(path, isGlass);
    if (!isGlass && path.media.count === 0) continue;
    const passed = path.media.transmittanceTo(path.surface, path.ray.direction, path.ray.distance - path.reached);
    path.throughput = times(path.throughput, passed);
  }
  if (atGlass.count > 0) meetGlass(wavefront, atGlass);
  atGlass.drain();
}

/**
 * Adds the emission of each path's surface, and keeps in `paths` the paths that may bounce. A path may instead go
 * straight on through glass, or through a surface that shows only its shadows. It then moves back to
 * `wavefront.travelling`, the list of paths to be traced next.
 */
function meetSurfaces(wavefront: Wavefront, paths: Paths): void {
  const travelling = wavefront.travelling;
  const catching = wavefront.catching;
  const first = travelling.count;
  for (let i = 0, count = paths.drain(); i < count; i++) {
    const path = paths.at(i);
    const drawable = path.surface.drawable;
    if (drawable.light >= 0 || path.surface.isCap()) addEmission(path);
    if (path.scene.hasClearSurfaces && passesStraight(path)) {
      travelling.add(path);
      catching.addIf(path, drawable.shadow === CATCHES_SHADOWS && !path.isBlurred && !path.hasCaughtShadow);
    } else {
      paths.addIf(path, mayBounce(path));
    }
  }
  if (catching.count > 0) catchShadows(wavefront, catching);
  catching.drain();
  for (let i = first; i < travelling.count; i++) {
    const path = travelling.at(i);
    path.reached = path.ray.distance;
    path.ray.passHit(Infinity);
  }
}

function passesStraight(path: PathState): bool {
  const shadow = path.surface.drawable.shadow;
  const isGlass = glassShare(path.surface.params) > 0 && !path.surface.material.unlit;
  if (shadow === CASTS_SHADOWS && !isGlass) return false;
  if (path.straightPasses++ >= MAX_TRANSPARENT_HITS) return false;
  if (shadow === CATCHES_SHADOWS || (shadow !== CASTS_SHADOWS && path.isBlurred)) return true;
  return isGlass && crossesStraight(path);
}

/** Records the albedo and normal for the denoiser, and adds any unlit colour. Returns whether the path may bounce. */
function mayBounce(path: PathState): bool {
  if (exists(path.aim)) return false;
  if (path.needsGuides) path.needsGuides = recordGuides(path, true);
  if (!path.surface.material.unlit) return path.diffuseBounces <= path.frame.bounces;
  addUnlit(path);
  return false;
}
