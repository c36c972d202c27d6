// This file takes a ray through the leaves of the two-level BVH. A scene's leaves are instances, and a mesh's are
// triangles.

import { exists } from "../../base/kernel/arrays";
import { instrumented } from "../../base/kernel/build";
import { minus, splat, times } from "../../math/kernel/vector";
import { gridWeights } from "./grid";
import { DEFORMING_MESH, Mover, Piece, StillPiece } from "./instance";
import { localizeMoving, localizeStill } from "./localize";
import { DEFORMING_LEAF, EMPTY_NODE, RIGID_LEAF, STILL_PLANE, targetOf } from "./node";
import { wantsAny } from "./ray";
import { mayHitSpan, offerSpan, planeSpan, shapeSpan } from "./shapes";
import { Traversal } from "./traversal";
import { crossesTriangle4, Deforming, offerCrossings, prepareForTriangles, Rigid, Triangle4 } from "./triangles";

/**
 * Sets `traversal.piece` to the placement, at the ray's time, of the instance in the next leaf. Returns false if the
 * instance is hidden then, or the ray skips it.
 */
export function findPiece(traversal: Traversal, moves: bool): bool {
  const ray = traversal.ray;
  const leaf = traversal.next();
  const piece = moves ? targetOf<Mover>(leaf).at(ray.frame).at(ray.time) : targetOf<Piece>(leaf);
  traversal.piece = piece;
  return exists(piece.instance) && piece !== ray.skipped;
}

export function localize(traversal: Traversal, moves: bool): void {
  const ray = traversal.ray;
  const piece = traversal.piece;
  if (moves) inline.always(localizeMoving(ray, piece));
  else localizeStill(ray, changetype<StillPiece>(piece));
}

/** Replaces the traversal's next leaf with the root of its mesh's BVH. The ray must already be in the mesh's space. */
export function enterMesh(traversal: Traversal): void {
  const ray = traversal.ray;
  const piece = traversal.piece;
  prepareForTriangles(ray);
  if (piece.kind === DEFORMING_MESH) {
    const scale = piece.gridScale;
    traversal.amount = piece.amountAt(ray.time);
    const origin = times(minus(ray.localOrigin, piece.gridCenter), scale);
    traversal.inMesh().aim(origin, times(ray.localDirection, scale), gridWeights(traversal.amount));
  } else {
    traversal.inMesh().aim(ray.localOrigin, ray.localDirection, 0);
  }
  traversal.popIf(true);
  traversal.pushIf(piece.root, piece.root !== EMPTY_NODE);
}

/**
 * Whether the ray may hit the traversal's next leaf, which is four triangles or a shape. The ray must be in the leaf's
 * space. If this is true, `testLeaf` must follow.
 */
export function mayHitLeaf(traversal: Traversal, tag: u32): bool {
  const ray = traversal.ray;
  if (tag === RIGID_LEAF || tag === DEFORMING_LEAF) {
    const packet = targetOf<Triangle4>(traversal.next());
    const amount = splat(traversal.amount);
    if (instrumented()) ray.objectTests += packet.count();
    return tag === RIGID_LEAF
      ? inline.always(crossesTriangle4<Rigid>(ray, packet, amount))
      : inline.always(crossesTriangle4<Deforming>(ray, packet, amount));
  }
  const piece = traversal.piece;
  traversal.span = tag === STILL_PLANE ? inline.always(planeSpan(ray, piece)) : shapeSpan(ray, piece);
  return mayHitSpan(ray, traversal.span);
}

export function testLeaf<Search>(traversal: Traversal, tag: u32): void {
  const ray = traversal.ray;
  const piece = traversal.piece;
  const span = traversal.span;
  const isHit =
    tag === RIGID_LEAF || tag === DEFORMING_LEAF
      ? offerCrossings<Search>(ray, piece, targetOf<Triangle4>(traversal.next()))
      : inline.always(offerSpan(ray, piece, span));
  traversal.popIf(true);
  if (!isHit) return;
  if (wantsAny<Search>()) traversal.emptyStack();
  else traversal.cull();
}
