// What is drawn over the picture whatever is picked, and where the free camera starts.
import type { AnimationManager } from "../../anim/manager.js";
import type { NodeId } from "../../anim/types.js";
import { column, transformPoint, translationOf } from "../../math/affine.js";
import { boxCenter } from "../../math/box.js";
import type { Vec3 } from "../../math/types.js";
import { add, clamp, dot, scaled, subtract } from "../../math/vector.js";
import { geometryBox } from "../../scene/shape-bounds.js";
import type { LoadedScene } from "../../script/index.js";
import { writtenNode } from "../../script/origins.js";
import { DISTANCES, type FreeView, MAX_ELEVATION } from "../free-view.js";
import type { Guides } from "../protocol.js";
import type { CameraProjection } from "./camera-projection.js";

/** At most this many guides of each kind are drawn, as more would hide the picture. */
const MAX_GUIDES = 64;
const CORNERS = [0, 1, 3, 2].map((corner) => [corner & 1, corner >> 1]);

export const hasGuides = (manager: AnimationManager): boolean =>
  manager.nodes().some((node) => manager.pathPoints(node, 0) ?? manager.ikTarget(node, 0));

/** `shown` is the camera that the picture is from, and `scripted` the script's own where that is another. */
export function guidesAt(
  scene: LoadedScene,
  time: number,
  shown: CameraProjection,
  scripted?: CameraProjection,
): Guides {
  const { manager } = scene;
  const guides: Guides = { pictureFromWorld: shown.pictureFromWorld, paths: [], ikTargets: [] };
  for (const node of manager.nodes()) {
    const path = guides.paths.length < MAX_GUIDES && manager.pathPoints(node, time);
    if (path) guides.paths.push(path);
    const target = guides.ikTargets.length < MAX_GUIDES && manager.ikTarget(node, time);
    if (target) guides.ikTargets.push({ target, end: translationOf(manager.worldAffine(node, time)) });
  }
  if (scripted) {
    const depth = subjectDepth(scene, time, scripted) / 5;
    const back = column(scripted.worldFromCamera, 2);
    guides.frustum = CORNERS.map(([x, y]) => {
      const { origin, direction } = scripted.rayThrough(x, y);
      return [origin, add(origin, scaled(direction, -depth / dot(direction, back)))];
    });
  }
  return guides;
}

/** The free view that sees what the script's camera does, but for any roll. */
export function startingView(scene: LoadedScene, time: number, camera: CameraProjection): FreeView {
  const [right, , back, eye] = [0, 1, 2, 3].map((axis) => column(camera.worldFromCamera, axis));
  const distance = clamp(subjectDepth(scene, time, camera), DISTANCES.min, DISTANCES.max);
  const elevation = Math.asin(clamp(back[1], -1, 1));
  const isSteep = Math.abs(elevation) > MAX_ELEVATION;
  return {
    target: add(eye, scaled(back, -distance)),
    distance,
    azimuth: isSteep ? Math.atan2(-right[2], right[0]) : Math.atan2(back[0], back[2]),
    elevation: clamp(elevation, -MAX_ELEVATION, MAX_ELEVATION),
    fov: camera.lens.fov,
    ortho: camera.lens.ortho,
  };
}

/** How far along the view the camera's `lookAt` is, or else the middling one of the things that it sees. */
function subjectDepth(scene: LoadedScene, time: number, camera: CameraProjection): number {
  const { manager } = scene;
  const [back, eye] = [2, 3].map((axis) => column(camera.worldFromCamera, axis));
  const depthOf = (point: Vec3): number => dot(subtract(eye, point), back);
  const active = manager.activeCamera(time);
  const aim = active === undefined ? undefined : writtenNode(scene, active)?.lookAt;
  const aimedAt = typeof aim === "string" ? manager.has(aim) && translationOf(manager.worldAffine(aim, time)) : aim;
  if (Array.isArray(aimedAt) && depthOf(aimedAt as Vec3) > 0) return depthOf(aimedAt as Vec3);

  const m = camera.pictureFromWorld;
  function isSeen([x, y, z]: Vec3): boolean {
    const [u, v, w] = [0, 4, 8].map((at) => m[at] * x + m[at + 1] * y + m[at + 2] * z + m[at + 3]);
    return depthOf([x, y, z]) > 0 && Math.min(u, v) >= 0 && Math.max(u, v) <= w;
  }
  function centerOf(node: NodeId): Vec3[] {
    const geometry = manager.geometry(node);
    if (!geometry || geometry.type === "plane" || !manager.isVisible(node, time)) return [];
    const posed = manager.isDeforming(node) && manager.bounds(time, [node]);
    return [
      posed ? boxCenter(posed) : transformPoint(manager.worldAffine(node, time), boxCenter(geometryBox(geometry))),
    ];
  }
  const depths = manager.nodes().flatMap(centerOf).filter(isSeen).map(depthOf);
  return depths.sort((a, b) => a - b)[depths.length >> 1] ?? camera.lens.focus;
}
