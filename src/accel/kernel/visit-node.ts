// This file tests a ray against a node's four children, with no branch.

import { instrumented } from "../../base/kernel/build";
import { allX, allY, allZ, minus, splat, times } from "../../math/kernel/vector";
import { ChildOrder } from "./child-order";
import { gridFace } from "./grid";
import {
  GRID_NODE,
  MESH_NODE,
  movingFace,
  Node,
  oppositeFace,
  STILL_NODE,
  stillFace,
  TIMED_NODE,
  TimedNode,
} from "./node";
import { wantsAny } from "./ray";
import { BoxRay, Traversal } from "./traversal";

/**
 * Replaces the traversal's next node, whose tag is `tag`, with the children that the ray enters. In a search for the
 * closest hit, the nearest child goes on top of the stack.
 */
export function visitNode<Search>(traversal: Traversal, tag: u32, order: ChildOrder): void {
  if (instrumented()) traversal.ray.nodesVisited++;
  const node = changetype<Node>(traversal.next() - tag);
  const isInMesh = tag === MESH_NODE || tag === GRID_NODE;
  const ray = isInMesh ? traversal.inMesh() : changetype<BoxRay>(traversal);
  const clock = i32x4.splat(ray.clock);

  const origin = ray.origin;
  const inverse = ray.inverse;
  const faceX = ray.faceX;
  const originX = allX(origin);
  const inverseX = allX(inverse);
  const entryX = times(minus(inline.always(faceOf(node, tag, faceX, clock)), originX), inverseX);
  const exitX = times(minus(inline.always(faceOf(node, tag, oppositeFace(faceX), clock)), originX), inverseX);
  const faceY = ray.faceY;
  const originY = allY(origin);
  const inverseY = allY(inverse);
  const entryY = times(minus(inline.always(faceOf(node, tag, faceY, clock)), originY), inverseY);
  const exitY = times(minus(inline.always(faceOf(node, tag, oppositeFace(faceY), clock)), originY), inverseY);
  const faceZ = ray.faceZ;
  const originZ = allZ(origin);
  const inverseZ = allZ(inverse);
  const entryZ = times(minus(inline.always(faceOf(node, tag, faceZ, clock)), originZ), inverseZ);
  const exitZ = times(minus(inline.always(faceOf(node, tag, oppositeFace(faceZ), clock)), originZ), inverseZ);

  // Distances are compared as integers, which is quicker. A float's bits sort in the same order as its value unless it
  // is negative, and negative distances are behind the ray anyway.
  const near = splat(traversal.near);
  const far = splat(traversal.distance);
  const entry = i32x4.max_s(i32x4.max_s(entryX, near), i32x4.max_s(entryY, entryZ));
  const exit = i32x4.min_s(i32x4.min_s(exitX, far), i32x4.min_s(exitY, exitZ));
  const children = node.children;
  let missed = i32x4.gt_s(entry, i32x4.add(exit, order.slack));
  if (tag === TIMED_NODE)
    missed = v128.or(missed, isAbsent(changetype<TimedNode>(node), <f32>traversal.ray.frame + traversal.ray.time));
  if (!isInMesh) missed = v128.or(missed, i32x4.eq(children, i32x4.splat(traversal.skipped)));

  const missedSlots = i32x4.bitmask(missed);
  const shuffle = wantsAny<Search>() ? order.packed.get(missedSlots) : order.farthestFirst(v128.or(entry, missed));
  traversal.expandNext<Search>(
    i8x16.swizzle(children, shuffle),
    i8x16.swizzle(entry, shuffle),
    4 - popcnt(missedSlots),
  );
}

function faceOf(node: Node, tag: u32, face: usize, clock: v128): v128 {
  if (tag === STILL_NODE || tag === MESH_NODE) return stillFace(node, face);
  return tag === GRID_NODE ? gridFace(node, face, clock) : movingFace(node, face, clock);
}

function isAbsent(node: TimedNode, moment: f32): v128 {
  return v128.or(f32x4.gt(node.from, splat(moment)), f32x4.ge(splat(moment), node.to));
}
