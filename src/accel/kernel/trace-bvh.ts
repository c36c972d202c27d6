// Tracing through the two-level spacetime BVH: a scene's BVH over instances, and a BVH for each mesh.

import { exists } from "../../base/kernel/arrays";
import { minus, splat, times, zero } from "../../math/kernel/vector";
import { gridCenter, gridScale, gridWeights } from "./grid";
import { DEFORMING_MESH, MESH, Mover, Piece, StillPiece } from "./instance";
import { localizeMoving, localizeStill } from "./localize";
import { EMPTY_NODE, isMovingNode, isTimedNode, MOVER_LEAF, NodeRef, tagOf, targetOf } from "./node";
import { Ray } from "./ray";
import { intersectShape } from "./shapes";
import { traverse } from "./traverse";
import { Deforming, deforms, intersectTriangle4, prepareForTriangles, Rigid, Triangle4 } from "./triangles";
import { World } from "./world";

/** Traverses the still instances' BVH and the frame's moving one. True if the ray took a hit. */
export function traceBvh<Search>(world: World, ray: Ray): bool {
  const stillRoot = world.still.root;
  const movingRoot = world.frameRoots.get(ray.frame);
  const first = stillRoot === EMPTY_NODE ? movingRoot : stillRoot;
  if (first === EMPTY_NODE) return false;
  const traversal = ray.sceneTraversal;
  traversal.aim(ray.origin, ray.direction);
  traversal.bottom.siblings = world.frameRoots.from(ray.frame);
  traversal.bottom.key = 0;
  const top = traversal.bottom.above(<i32>(stillRoot !== EMPTY_NODE && movingRoot !== EMPTY_NODE));
  const clock = splat(world.clockAt(ray.frame, ray.time));
  return traverse<Search, InstanceLeaves>(ray, changetype<InstanceLeaves>(world), first, traversal, top, clock);
}

@unmanaged
class InstanceLeaves {
  isOnGrid(): bool {
    return false;
  }

  nodeMoves(ref: NodeRef): bool {
    return isMovingNode(ref);
  }

  nodeIsTimed(ref: NodeRef): bool {
    return isTimedNode(ref);
  }

  intersect<Search>(ray: Ray, leaf: NodeRef): bool {
    let piece: Piece;
    if (tagOf(leaf) === MOVER_LEAF) {
      piece = targetOf<Mover>(leaf).at(ray.frame).at(ray.time);
      if (!exists(piece.instance) || piece.instance === ray.skipped) return false;
      localizeMoving(ray, piece);
    } else {
      piece = targetOf<Piece>(leaf);
      if (piece.instance === ray.skipped) return false;
      localizeStill(ray, changetype<StillPiece>(piece));
    }
    const kind = piece.instance.kind;
    if (kind === MESH) return traceMesh<Search, Rigid>(ray, piece);
    if (kind === DEFORMING_MESH) return traceMesh<Search, Deforming>(ray, piece);
    return intersectShape(ray, piece, ray.localOrigin, ray.localDirection);
  }
}

function traceMesh<Search, Kind>(ray: Ray, piece: Piece): bool {
  prepareForTriangles(ray);
  const leaves = changetype<TriangleLeaves<Kind>>(piece);
  const traversal = ray.meshTraversal;
  let weights = zero();
  if (deforms<Kind>()) {
    const scale = gridScale(piece);
    traversal.aim(times(minus(ray.localOrigin, gridCenter(piece)), scale), times(ray.localDirection, scale));
    weights = gridWeights(piece.amountAt(ray.time));
  } else {
    traversal.aim(ray.localOrigin, ray.localDirection);
  }
  return traverse<Search, TriangleLeaves<Kind>>(ray, leaves, piece.root, traversal, traversal.bottom, weights);
}

/** A view of the piece whose mesh is being searched. */
@unmanaged
class TriangleLeaves<Kind> {
  isOnGrid(): bool {
    return deforms<Kind>();
  }

  nodeMoves(_ref: NodeRef): bool {
    return false;
  }

  nodeIsTimed(_ref: NodeRef): bool {
    return false;
  }

  intersect<Search>(ray: Ray, leaf: NodeRef): bool {
    const piece = changetype<Piece>(this);
    const amount = deforms<Kind>() ? splat(piece.amountAt(ray.time)) : zero();
    return inline.always(intersectTriangle4<Search, Kind>(ray, piece, targetOf<Triangle4>(leaf), amount));
  }
}
