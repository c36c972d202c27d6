// This file fills in `Piece`s from the matrices and vertices that JavaScript passes, and computes their bounds. A piece
// is an instance over a span of time in which it moves linearly, or not at all.

import { Arena, create } from "../../base/kernel/arena";
import { Points, Values } from "../../base/kernel/arrays";
import { Timeline } from "../../base/kernel/timeline";
import { Transform } from "../../math/kernel/transform";
import {
  absolute,
  length,
  maxLanes,
  minLanes,
  minus,
  plus,
  scaled,
  splat,
  times,
  withW,
  xOf,
  yOf,
  zero,
} from "../../math/kernel/vector";
import { Box, clear, MovingBox, pad } from "./box";
import { BOX, CAPSULE, Instance, MESH, Piece, PLANE, SPHERE, StillPiece } from "./instance";
import { prepareInverse } from "./localize";
import { EMPTY_NODE, isLeaf, Node, NodeRef, targetOf } from "./node";
import { StillInstances, World } from "./world";

const INSTANCE_PADDING: f32 = 8e-6;
/**
 * A mesh's world bounds are found by transforming the boxes this many levels below its BVH's top boxes. For a rotated
 * mesh, that gives much tighter bounds than transforming one box around the whole mesh.
 */
const BOUNDING_DEPTH = 3;

/** Matrices come as three rows of four floats. */
type Rows = Values<v128>;

// Only the main thread places instances, so these scratch records can lie at fixed addresses.
const worldFromObject = changetype<Transform>(memory.data(offsetof<Transform>(), 16));
const part = changetype<Box>(memory.data(offsetof<Box>(), 16));
const whole = changetype<Box>(memory.data(offsetof<Box>(), 16));

export function addStillPiece(arena: Arena, still: StillInstances, instance: Instance, rows: Rows): StillPiece {
  const piece = newStillPiece(arena, instance, rows);
  still.pieces.set(still.count++, piece);
  return piece;
}

/**
 * Places a still instance, but does not add it to the list that rays are traced against. This is for instances whose
 * triangles are traced as part of one larger, merged mesh.
 */
export function newStillPiece(arena: Arena, instance: Instance, rows: Rows): StillPiece {
  const piece = create<StillPiece>(arena);
  placeRigid(piece, instance, rows, rows);
  prepareInverse(piece);
  piece.writeTransform(0, worldFromObject);
  const up = worldFromObject.areaNormal(f32x4(0, 1, 0, 0));
  piece.planeNormal = withW(scaled(up, copysign<f32>(1 / length(up), worldFromObject.determinant())), length(up));
  return piece;
}

export function reservePieces(arena: Arena, world: World, mover: i32, frame: i32, count: i32): Timeline<Piece> {
  const timeline = world.movers.get(mover).at(frame);
  timeline.reserve(arena, count);
  return timeline;
}

/**
 * Sets the times of segment `index` of an instance's motion, and returns that segment. It runs from the previous
 * segment's end to `to`, so segments must be set in order. If the caller puts no instance in the returned segment, the
 * instance is hidden for that time.
 */
export function timePiece(timeline: Timeline<Piece>, index: i32, to: f32): Piece {
  const piece = timeline.segments.at(index);
  piece.from = timeline.startOf(index);
  piece.rate = 1 / (to - piece.from);
  timeline.setEnd(index, to);
  return piece;
}

export function placeRigid(piece: Piece, instance: Instance, start: Rows, end: Rows): void {
  piece.setInstance(instance);
  piece.row0 = start.get(0);
  piece.row1 = start.get(1);
  piece.row2 = start.get(2);
  piece.row0Change = minus(end.get(0), piece.row0);
  piece.row1Change = minus(end.get(1), piece.row1);
  piece.row2Change = minus(end.get(2), piece.row2);
  if (instance.kind === MESH) piece.root = instance.mesh.root;

  // Under a blend of two matrices every point moves linearly, so the boxes at the ends bound the whole motion.
  boundInstance(piece, 0);
  piece.lower = whole.lower;
  piece.upper = whole.upper;
  if (start !== end) boundInstance(piece, 1);
  piece.endLower = whole.lower;
  piece.endUpper = whole.upper;
  pad<MovingBox>(piece, INSTANCE_PADDING);
}

/**
 * Stores a deforming mesh's world-space vertices and normals at the start and the end of `piece`, a segment of its
 * motion. Call `buildDeformingBvh` next, which also computes the piece's bounds.
 */
export function placeDeforming(
  piece: Piece,
  instance: Instance,
  start: Points,
  end: Points,
  startNormals: Points,
  endNormals: Points,
): void {
  piece.setInstance(instance);
  piece.row0 = f32x4(1, 0, 0, 0);
  piece.row1 = f32x4(0, 1, 0, 0);
  piece.row2 = f32x4(0, 0, 1, 0);
  piece.startPositions = start;
  piece.endPositions = end;
  piece.startNormals = startNormals;
  piece.endNormals = endNormals;
}

function boundInstance(piece: Piece, amount: f32): void {
  piece.writeTransform(amount, worldFromObject);
  clear<Box>(whole);
  if (piece.kind !== MESH) include(worldFromObject.origin, shapeReach(piece.instance));
  else if (piece.root !== EMPTY_NODE) includeSubtree(piece.root, BOUNDING_DEPTH);
}

function shapeReach(instance: Instance): v128 {
  if (instance.kind === BOX || instance.kind === PLANE) return worldFromObject.reach(instance.halfSize);
  const x = worldFromObject.x;
  const y = worldFromObject.y;
  const z = worldFromObject.z;
  const radius = xOf(instance.halfSize);
  const hasRoundEnds = instance.kind === SPHERE || instance.kind === CAPSULE;
  const round = f32x4.sqrt(plus(plus(times(x, x), times(z, z)), hasRoundEnds ? times(y, y) : zero()));
  return plus(scaled(round, radius), scaled(absolute(y), yOf(instance.halfSize) - (hasRoundEnds ? radius : 0)));
}

function includeSubtree(ref: NodeRef, depth: i32): void {
  const node = targetOf<Node>(ref);
  for (let slot = 0; slot < 4 && node.child(slot) !== EMPTY_NODE; slot++) {
    if (depth > 0 && !isLeaf(node.child(slot))) {
      includeSubtree(node.child(slot), depth - 1);
      continue;
    }
    node.readBox(slot, part);
    const halfSize = times(minus(part.upper, part.lower), splat(0.5));
    include(worldFromObject.point(plus(part.lower, halfSize)), worldFromObject.reach(halfSize));
  }
}

function include(center: v128, reach: v128): void {
  whole.lower = minLanes(whole.lower, minus(center, reach));
  whole.upper = maxLanes(whole.upper, plus(center, reach));
}
