// An octree's objects are single shapes and triangles in world space. Meshes have no trees of their own here, so every
// triangle of every instance of a mesh is a separate object.

import { Arena, create } from "../../../base/kernel/arena";
import { exists, newRecords, newValues, Points, Records, Values } from "../../../base/kernel/arrays";
import { Transform } from "../../../math/kernel/transform";
import {
  absolute,
  clamp,
  fastMax,
  maxComponent,
  maxLanes,
  minLanes,
  minus,
  plus,
  splat,
} from "../../../math/kernel/vector";
import { Box, clear, enclose } from "../box";
import { DEFORMING_MESH, Instance, Piece } from "../instance";
import { primitiveCount } from "../primitive";
import { StillInstances, World } from "../world";

/**
 * Objects are fattened by this share of the scene's largest coordinate. A hit that rounding puts just beyond a cell's
 * wall is then found from either side of it.
 */
const MARGIN: f32 = 1.0 / 262_144;

/** This lists all the objects that stand still, or all that move. An object is known by its index here. */
@unmanaged
export class Objects {
  /** For each object, this is its instance's index in the world's list of still instances, or of moving ones. */
  owners: Values<i32>;
  primitives: Values<i32>;
  count: i32;
  /** If the objects stand still, these are the instances that `owners` indexes. If they move, this is none. */
  still: StillInstances;
  /** This is the largest absolute world coordinate of any still instance's bounds. */
  stillReach: f32;
}

export function listStill(arena: Arena, still: StillInstances, count: i32): Objects {
  const objects = newObjects(arena, count);
  objects.still = still;
  for (let i = 0; i < still.count; i++) {
    const piece = still.pieces.get(i);
    addInstance(objects, i, piece.instance);
    objects.stillReach = fastMax(objects.stillReach, reachOf(piece));
  }
  return objects;
}

export function listMovers(arena: Arena, still: Objects, instances: Values<Instance>, count: i32): Objects {
  const objects = newObjects(arena, count);
  objects.stillReach = still.stillReach;
  for (let i = 0; objects.count < count; i++) addInstance(objects, i, instances.get(i));
  return objects;
}

function newObjects(arena: Arena, count: i32): Objects {
  const objects = create<Objects>(arena);
  objects.owners = newValues<i32>(arena, count);
  objects.primitives = newValues<i32>(arena, count);
  return objects;
}

function addInstance(objects: Objects, owner: i32, instance: Instance): void {
  for (let primitive = 0; primitive < primitiveCount(instance); primitive++) {
    objects.owners.set(objects.count, owner);
    objects.primitives.set(objects.count++, primitive);
  }
}

/**
 * This is a box around all the objects, and `boxes` holds a box around each one. Every box is padded by `margin`. A
 * hidden object's box is empty.
 */
@unmanaged
export class Bounds extends Box {
  boxes: Records<Box>;
  margin: f32;
}

export function isEmpty(box: Box): bool {
  return !(maxComponent(minus(box.upper, box.lower)) >= 0);
}

export function reachOf(box: Box): f32 {
  return isEmpty(box) ? 0 : clamp(maxComponent(maxLanes(absolute(box.lower), absolute(box.upper))), 1e-30, 1e36);
}

export function powerOfTwoAbove(value: f32): f32 {
  return 2 * reinterpret<f32>(reinterpret<i32>(value) & reinterpret<i32>(<f32>Infinity));
}

/**
 * Computes each object's box in one frame. A moving object's box encloses all that it passes through while the frame's
 * shutter is open.
 */
export function boundObjects(arena: Arena, objects: Objects, world: World, frame: i32): Bounds {
  const bounds = create<Bounds>(arena);
  const boxes = newRecords<Box>(arena, objects.count);
  clear<Box>(bounds);
  for (let i = 0; i < objects.count; i++) clear<Box>(boxes.at(i));
  for (let i = 0; i < objects.count; i++) {
    if (objects.primitives.get(i) === 0) sweepInstance(objects, i, world, frame, changetype<Records<Box>>(boxes.at(i)));
    enclose<Box>(bounds, boxes.at(i));
  }
  bounds.boxes = boxes;
  bounds.margin = MARGIN * fastMax(objects.stillReach, reachOf(bounds));
  fatten(bounds, bounds.margin);
  for (let i = 0; i < objects.count; i++) fatten(boxes.at(i), bounds.margin);
  return bounds;
}

function sweepInstance(objects: Objects, first: i32, world: World, frame: i32, boxes: Records<Box>): void {
  const owner = objects.owners.get(first);
  if (exists(objects.still)) {
    sweepPiece(objects.still.pieces.get(owner), boxes);
    return;
  }
  const timeline = world.movers.get(owner).at(frame);
  for (let i = 0; i < timeline.count; i++) sweepPiece(timeline.segments.at(i), boxes);
}

// Only the main thread builds trees, so one scratch matrix at a fixed address is enough.
const worldFromObject = changetype<Transform>(memory.data(offsetof<Transform>(), 16));

/**
 * Grows the box of each of an instance's primitives to hold it at the start and the end of `piece`, a segment of its
 * motion. Every point moves in a straight line between those times, so the box holds it throughout.
 */
function sweepPiece(piece: Piece, boxes: Records<Box>): void {
  if (!exists(piece.instance)) return;
  if (!piece.isMesh()) {
    include(boxes.at(0), minLanes(piece.lower, piece.endLower));
    include(boxes.at(0), maxLanes(piece.upper, piece.endUpper));
    return;
  }
  const deforms = piece.kind === DEFORMING_MESH;
  includeTriangles(piece, 0, deforms ? piece.startPositions : piece.instance.mesh.positions, boxes);
  if (!piece.isStill()) includeTriangles(piece, 1, deforms ? piece.endPositions : piece.instance.mesh.positions, boxes);
}

function includeTriangles(piece: Piece, amount: f32, positions: Points, boxes: Records<Box>): void {
  const mesh = piece.instance.mesh;
  piece.writeTransform(amount, worldFromObject);
  for (let triangle = 0; triangle < mesh.triangleCount; triangle++) {
    for (let corner = 0; corner < 3; corner++) {
      include(boxes.at(triangle), worldFromObject.point(positions.get(mesh.vertexOf(triangle, corner))));
    }
  }
}

function include(box: Box, point: v128): void {
  box.lower = minLanes(box.lower, point);
  box.upper = maxLanes(box.upper, point);
}

function fatten(box: Box, margin: f32): void {
  box.lower = minus(box.lower, splat(margin));
  box.upper = plus(box.upper, splat(margin));
}
