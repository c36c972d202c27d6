// The traversal down a four-wide BVH, nearest child first. One source serves both levels of the BVH: `Leaves` says
// what its nodes and leaves are, and the compiler makes a copy for each.

import { instrumented } from "../../base/kernel/build";
import { minus, splat, times } from "../../math/kernel/vector";
import { gridFace } from "./grid";
import { isLeaf, movingFace, Node, NodeRef, oppositeFace, stillFace, TimedNode, targetOf } from "./node";
import { Ray, wantsAny } from "./ray";
import { SLACK_STEPS, StackEntry, Traversal } from "./traversal";

/**
 * Searches from `root`, then through what is waiting below `top`. `traversal` has been aimed, and `clock` places moving
 * faces. True if the ray took a hit.
 */
export function traverse<Search, Leaves>(
  ray: Ray,
  leaves: Leaves,
  root: NodeRef,
  traversal: Traversal,
  top: StackEntry,
  clock: v128,
): bool {
  let found = false;
  let ref = root;
  while (true) {
    if (isLeaf(ref)) {
      if (leaves.intersect<Search>(ray, ref)) {
        if (wantsAny<Search>()) return true;
        found = true;
      }
    } else {
      if (instrumented()) ray.nodesVisited++;
      const node = targetOf<Node>(ref);
      const faceX = traversal.faceX;
      const faceY = traversal.faceY;
      const faceZ = traversal.faceZ;
      let entryX: v128, entryY: v128, entryZ: v128, exitX: v128, exitY: v128, exitZ: v128;
      if (leaves.isOnGrid()) {
        entryX = gridFace(node, faceX, clock);
        entryY = gridFace(node, faceY, clock);
        entryZ = gridFace(node, faceZ, clock);
        exitX = gridFace(node, oppositeFace(faceX), clock);
        exitY = gridFace(node, oppositeFace(faceY), clock);
        exitZ = gridFace(node, oppositeFace(faceZ), clock);
      } else if (leaves.nodeMoves(ref)) {
        entryX = movingFace(node, faceX, clock);
        entryY = movingFace(node, faceY, clock);
        entryZ = movingFace(node, faceZ, clock);
        exitX = movingFace(node, oppositeFace(faceX), clock);
        exitY = movingFace(node, oppositeFace(faceY), clock);
        exitZ = movingFace(node, oppositeFace(faceZ), clock);
      } else {
        entryX = stillFace(node, faceX);
        entryY = stillFace(node, faceY);
        entryZ = stillFace(node, faceZ);
        exitX = stillFace(node, oppositeFace(faceX));
        exitY = stillFace(node, oppositeFace(faceY));
        exitZ = stillFace(node, oppositeFace(faceZ));
      }
      const originX = traversal.originX;
      const originY = traversal.originY;
      const originZ = traversal.originZ;
      const inverseX = traversal.inverseX;
      const inverseY = traversal.inverseY;
      const inverseZ = traversal.inverseZ;
      // As integers, which is quicker. They order as floats do, but among negatives, and those are behind the ray anyway.
      const entry = i32x4.max_s(
        i32x4.max_s(times(minus(entryX, originX), inverseX), splat(ray.near)),
        i32x4.max_s(times(minus(entryY, originY), inverseY), times(minus(entryZ, originZ), inverseZ)),
      );
      const exit = i32x4.min_s(
        i32x4.min_s(times(minus(exitX, originX), inverseX), splat(ray.distance)),
        i32x4.min_s(times(minus(exitY, originY), inverseY), times(minus(exitZ, originZ), inverseZ)),
      );
      let entered = i32x4.gt_s(i32x4.add(exit, traversal.slack), entry);
      if (leaves.nodeIsTimed(ref)) entered = v128.and(entered, existsAt(targetOf<TimedNode>(ref), ray));

      const slots = i32x4.bitmask(entered);
      if (slots !== 0) {
        if ((slots & (slots - 1)) === 0) {
          ref = node.child(ctz(slots));
        } else {
          ref = node.child(traversal.sortOnto(top, node.siblings(), entry, entered));
          top = top.above(popcnt(slots) - 1);
          if (leaves.isOnGrid()) traversal.prefetch(top.above(-1).child());
        }
        continue;
      }
    }

    const farthest = reinterpret<i32>(ray.distance) + SLACK_STEPS;
    do {
      if (top === traversal.bottom) return found;
      top = top.above(-1);
    } while (!wantsAny<Search>() && top.key > farthest);
    ref = top.child();
  }
}

function existsAt(node: TimedNode, ray: Ray): v128 {
  const moment = splat(<f32>ray.frame + ray.time);
  return v128.and(f32x4.le(node.from, moment), f32x4.lt(moment, node.to));
}
