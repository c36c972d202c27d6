// For a scene with no camera: a view that holds the whole motion.

import { type SceneInstance, worldOf } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import { boxOfCopies } from "../../anim/particles.js";
import { pointsOf } from "../../anim/runs.js";
import { column, determinant, IDENTITY, identity, multiply, transformPoint } from "../../math/affine.js";
import { boxCenter } from "../../math/box.js";
import { rigidFrame } from "../../math/rigid-frame.js";
import type { Affine, Box, Vec3 } from "../../math/types.js";
import { add, cross, dot, length, scaled, subtract } from "../../math/vector.js";
import { type CameraValues, DEFAULT_BEARING, DEFAULT_CAMERA } from "../../scene/camera.js";
import { lengthOf } from "../../scene/instanced-mesh.js";
import type { Settings } from "../../scene/settings.js";
import { placedBox, pointsBox, unionBox } from "../../scene/shape-bounds.js";
import { frameCount, shutterInterval } from "../../scene/timing.js";

export interface FixedCamera {
  worldFromCamera: Affine;
  values: CameraValues;
}

const FOV = 30;
/** The share of the picture's width or height that the motion fills. */
const FILL = 0.86;
/** About how many times a moving node's bounds are taken, in all, and the least number for each. */
const MAX_BOUNDS = 40_000;
const MIN_TIMES = 64;
const VERTICES_PER_BOUND = 200;
/** About this many of a node's particles stand for them all. */
const MAX_PARTICLES = 300;
/** A room is a few big walls, so finer meshes need not be searched for one. */
const MAX_ROOM_TRIANGLES = 50_000;

export function defaultCamera(
  manager: AnimationManager,
  instances: readonly SceneInstance[],
  settings: Settings,
): FixedCamera {
  const toward = openSideOfRoom(manager, instances) ?? DEFAULT_BEARING;
  const bearing = rigidFrame(toward, [0, 1, 0], [0, 0, 0]);
  const [right, up, back] = [0, 1, 2].map((axis) => column(bearing, axis));
  const tall = FILL * Math.tan((FOV / 360) * Math.PI);
  const wide = (tall * settings.size[0]) / settings.size[1];

  // Each side of the view is a plane, slid in until it touches something. Opposite sides meet where the eye may be.
  // These matrices measure along the planes' normals, so that a box under them says where each one touches.
  const sides = [1, -1].map((sign) => {
    const normals = [add(scaled(right, sign), scaled(back, wide)), add(scaled(up, sign), scaled(back, tall)), back];
    return Float64Array.from(normals.flatMap((normal) => [...normal, 0]));
  });
  const [[toRight, toTop], [toLeft, toBottom]] = boxesUnder(sides, manager, instances, settings).map(({ max }) => max);
  const depth = Math.max((toRight + toLeft) / (2 * wide), (toTop + toBottom) / (2 * tall));
  const middle = add(scaled(right, (toRight - toLeft) / 2), scaled(up, (toTop - toBottom) / 2));
  const eye = add(middle, scaled(back, depth));
  return { worldFromCamera: rigidFrame(toward, [0, 1, 0], eye), values: { ...DEFAULT_CAMERA, fov: FOV } };
}

/** Around all that the default camera would show. */
export function subjectBox(manager: AnimationManager, instances: readonly SceneInstance[], settings: Settings): Box {
  return boxesUnder([IDENTITY], manager, instances, settings)[0];
}

/** For each matrix, the tight box under it of all that is to be shown, through the whole clip. */
function boxesUnder(
  matrices: Affine[],
  manager: AnimationManager,
  instances: readonly SceneInstance[],
  settings: Settings,
): Box[] {
  let boxes: Box[] | undefined;
  const placed = identity();
  function include(instance: SceneInstance, time: number): void {
    const { node, geometry, deforms, particles } = instance;
    if (!manager.isVisible(node, time)) return;
    if (particles) {
      const found = matrices.flatMap((matrix) => boxOfCopies(particles, time, matrix, MAX_PARTICLES) ?? []);
      if (found.length > 0) boxes = found.map((box, i) => (boxes ? unionBox(boxes[i], box) : box));
      return;
    }
    const positions = deforms ? pointsOf(manager, instance, time, true).positions : undefined;
    const world = worldOf(manager, node, time);
    boxes = matrices.map((matrix, i) => {
      const box = positions ? pointsBox(positions, matrix) : placedBox(geometry, multiply(placed, matrix, world));
      return boxes ? unionBox(boxes[i], box) : box;
    });
  }

  const isStill = ({ node, particles }: SceneInstance): boolean => !particles && manager.isStill(node);
  // A still plane is a floor or a wall, and showing all of it would shrink what it is there for.
  const subjects = instances.filter((instance) => instance.geometry.type !== "plane" || !isStill(instance));
  const shown = subjects.length > 0 ? subjects : instances;
  for (const instance of shown.filter(isStill)) include(instance, 0);
  const movers = shown.filter((instance) => !isStill(instance));
  const cost = movers.reduce(
    (sum, { geometry, particles }) =>
      sum +
      (particles ? MAX_PARTICLES : 1) +
      (geometry.type === "mesh" ? lengthOf(geometry.mesh, "positions") / 3 / VERTICES_PER_BOUND : 0),
    0,
  );
  const times = cost > 0 ? timesToShow(manager, settings, Math.max(MIN_TIMES, MAX_BOUNDS / cost)) : [];
  for (const time of times) for (const instance of movers) include(instance, time);
  return boxes ?? matrices.map((matrix) => placedBox({ type: "sphere", radius: 1 }, matrix));
}

/** As the shutters open and close, and at the keys, where motion tends to be at its furthest. */
function timesToShow(manager: AnimationManager, settings: Settings, most: number): number[] {
  const frames = frameCount(settings);
  const spread = (count: number): number[] => {
    const taken = Math.min(count, Math.ceil(most / 2));
    return Array.from({ length: taken }, (_, i) => Math.round((i * (count - 1)) / Math.max(taken - 1, 1)));
  };
  const end = shutterInterval(frames - 1, settings).close;
  const keys = manager.keyTimes().filter((time) => time >= 0 && time <= end);
  const opens = spread(frames).map((frame) => shutterInterval(frame, settings).open);
  return [...new Set([...opens, end, ...spread(keys.length).map((index) => keys[index])])];
}

/**
 * The level direction from which to look into a room with a wall missing, if the scene is one. A room's faces point
 * inwards, so the volume that they enclose is negative, and their areas cancel but for the wall opposite the gap.
 */
function openSideOfRoom(manager: AnimationManager, instances: readonly SceneInstance[]): Vec3 | undefined {
  const meshes = instances.flatMap(({ node, geometry, worldFromObject }) =>
    geometry.type === "mesh" && worldFromObject ? { mesh: geometry.mesh, node, worldFromObject } : [],
  );
  if (meshes.reduce((sum, { mesh }) => sum + lengthOf(mesh, "indices") / 3, 0) > MAX_ROOM_TRIANGLES) return undefined;
  const nodes = meshes.map(({ node }) => node);
  const box = manager.bounds(0, nodes);
  if (!box) return undefined;
  const center = boxCenter(box);
  let volume = 0;
  let facing: Vec3 = [0, 0, 0];
  for (const { mesh, worldFromObject } of meshes) {
    const { positions, indices } = mesh;
    const half = Math.sign(determinant(worldFromObject)) / 2;
    const corner = (at: number): Vec3 => {
      const first = 3 * indices[at];
      return transformPoint(worldFromObject, [positions[first], positions[first + 1], positions[first + 2]]);
    };
    for (let at = 0; at < indices.length; at += 3) {
      const a = corner(at);
      const area = scaled(cross(subtract(corner(at + 1), a), subtract(corner(at + 2), a)), half);
      volume += dot(subtract(a, center), area) / 3;
      facing = add(facing, [area[0], 0, area[2]]);
    }
  }
  const [width, height, depth] = subtract(box.max, box.min);
  const isRoom = -volume > 0.4 * width * height * depth && length(facing) > 0.4 * height * Math.min(width, depth);
  if (!isRoom || width * height * depth === 0) return undefined;
  // Furniture with open backs skews the sum a little.
  const eighth = Math.PI / 4;
  const bearing = eighth * Math.round(Math.atan2(facing[0], facing[2]) / eighth);
  return [Math.sin(bearing), 0, Math.cos(bearing)];
}
