// This file tells whether a point is inside a solid. It uses a mesh's own BVH, which every accelerator has.

import { Arena, create } from "../../base/kernel/arena";
import { none } from "../../base/kernel/arrays";
import { laneOf, plus, splat, xOf, yOf, zOf } from "../../math/kernel/vector";
import { ChildOrder } from "./child-order";
import { Piece } from "./instance";
import { localizeMoving } from "./localize";
import { DONE, EMPTY_NODE, GRID_NODE, MESH_NODE, RIGID_LEAF, targetOf } from "./node";
import { AnyHit, Ray } from "./ray";
import { shapeSpan } from "./shapes";
import { newTraversals, Traversal } from "./traversal";
import { crossesTriangle4, Deforming, Rigid, Triangle4 } from "./triangles";
import { enterMesh } from "./visit-leaf";
import { visitNode } from "./visit-node";

/** This tests whether a point is inside a solid. It holds scratch memory, so each thread has its own. */
@unmanaged
export class InsideTester {
  probe: Ray;
  traversal: Traversal;
  order: ChildOrder;

  /**
   * Whether the world-space point is inside the solid at `time`. For a mesh, the majority of three rays decides, since
   * a crack or a flipped triangle can mislead one. The rays are slanted, because cracks often run parallel to the axes.
   */
  isInside(piece: Piece, point: v128, time: f32): bool {
    const probe = this.probe;
    probe.time = time;
    probe.aim(point, f32x4(0.81, 0.47, 0.35, 0), Infinity, none<Piece>());
    localizeMoving(probe, piece);
    if (!piece.isMesh()) {
      const span = shapeSpan(probe, piece);
      return xOf(span) <= 0 && yOf(span) >= 0;
    }
    const first = this.windsAround(piece, f32x4(0.81, 0.47, 0.35, 0));
    if (first === this.windsAround(piece, f32x4(-0.39, -0.83, 0.41, 0))) return first;
    return this.windsAround(piece, f32x4(-0.43, 0.31, -0.85, 0));
  }

  /**
   * Whether the probe ray, sent along `localDirection`, crosses unequal numbers of front and back faces. This is the
   * nonzero winding rule, which also works if the mesh overlaps itself or is inside out.
   */
  private windsAround(piece: Piece, localDirection: v128): bool {
    const traversal = this.traversal;
    const order = this.order;
    this.probe.localDirection = localDirection;
    traversal.start(this.probe, 0, i32x4(DONE, EMPTY_NODE, EMPTY_NODE, EMPTY_NODE), 2);
    traversal.piece = piece;
    enterMesh(traversal);
    let winding = 0;
    for (let tag = traversal.nextTag(); tag !== DONE; tag = traversal.nextTag()) {
      if (tag === MESH_NODE) inline.always(visitNode<AnyHit>(traversal, MESH_NODE, order));
      else if (tag === GRID_NODE) inline.always(visitNode<AnyHit>(traversal, GRID_NODE, order));
      else winding += this.crossLeaf(tag);
    }
    return winding !== 0;
  }

  /** Pops a leaf of triangles, and counts those that the probe ray crosses: +1 from one side, and -1 from the other. */
  private crossLeaf(tag: u32): i32 {
    const probe = this.probe;
    const packet = targetOf<Triangle4>(this.traversal.next());
    const amount = splat(this.traversal.amount);
    this.traversal.popIf(true);
    if (tag === RIGID_LEAF) inline.always(crossesTriangle4<Rigid>(probe, packet, amount));
    else inline.always(crossesTriangle4<Deforming>(probe, packet, amount));
    const totals = plus(plus(probe.weightA, probe.weightB), probe.weightC);
    let winding = 0;
    for (let lanes = probe.crossedLanes; lanes !== 0; lanes &= lanes - 1) {
      const total = laneOf(totals, ctz(lanes));
      if ((laneOf(probe.weightedDepth, ctz(lanes)) * zOf(probe.shear)) / total > 0) winding += total > 0 ? 1 : -1;
    }
    return winding;
  }
}

export function newInsideTester(arena: Arena, order: ChildOrder): InsideTester {
  const tester = create<InsideTester>(arena);
  tester.probe = create<Ray>(arena);
  tester.traversal = newTraversals(arena, 1).get(0);
  tester.order = order;
  return tester;
}
