// These functions test one shape or triangle at a time, with no BVH. They call the same intersection routines as the
// BVH's traversal does, so they find the same hits.

import { Arena, allocate } from "../../base/kernel/arena";
import { exists } from "../../base/kernel/arrays";
import { instrumented } from "../../base/kernel/build";
import { splat } from "../../math/kernel/vector";
import { DEFORMING_MESH, Instance, Piece, StillPiece } from "./instance";
import { localizeMoving, localizeStill } from "./localize";
import { Ray } from "./ray";
import { intersectShape } from "./shapes";
import { crossesTriangle4, Deforming, offerCrossings, prepareForTriangles, Rigid, Triangle4 } from "./triangles";

/**
 * Transforms the ray into the space of the instance that `piece` places, ready for `intersectPrimitive`. Returns false
 * if the instance is hidden or the ray skips it.
 */
export function enterPiece(ray: Ray, piece: Piece, isStill: bool): bool {
  if (!exists(piece.instance) || piece === ray.skipped) return false;
  if (isStill) localizeStill(ray, changetype<StillPiece>(piece));
  else localizeMoving(ray, piece);
  if (piece.isMesh()) prepareForTriangles(ray);
  return true;
}

/** Counts a mesh's triangles. A shape is one primitive. */
export function primitiveCount(instance: Instance): i32 {
  return instance.isMesh() ? instance.mesh.triangleCount : 1;
}

export function intersectPrimitive<Search>(ray: Ray, piece: Piece, primitive: i32): bool {
  const instance = piece.instance;
  if (!instance.isMesh()) return intersectShape(ray, piece);
  if (instrumented()) ray.objectTests++;
  const packet = changetype<Triangle4>(ray.lonePacket);
  const amount = splat(piece.amountAt(ray.time));
  if (instance.kind === DEFORMING_MESH) {
    packet.setMovingTriangle(0, instance.mesh, primitive, piece.startPositions, piece.endPositions);
    return crossesTriangle4<Deforming>(ray, packet, amount) && offerCrossings<Search>(ray, piece, packet);
  }
  packet.setTriangle(0, instance.mesh, primitive, instance.mesh.positions);
  return crossesTriangle4<Rigid>(ray, packet, amount) && offerCrossings<Search>(ray, piece, packet);
}

export function newLonePacket(arena: Arena): usize {
  const packet = allocate(arena, Triangle4.bytes(true));
  changetype<Triangle4>(packet).clear();
  return packet;
}
