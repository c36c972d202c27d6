// The manager's questions about paths and constraints.
import { inverse, multiply, pooledAffine, transformPoint } from "../../math/affine.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { add, subtract } from "../../math/vector.js";
import { Released } from "../constraints/released.js";
import { AFTER } from "../tracks/clock.js";
import type { NodeRef } from "../types.js";
import type { Rig } from "./rig.js";
import { worldCopy } from "./world-transform.js";

/** Under a flat parent no local matrix gives a constrained node's place, and its own placement has to do. */
export function localAffine(rig: Rig, ref: NodeRef, time: number): Affine {
  const { record, transform } = rig.node(ref);
  if (transform.hasStandIn) {
    const world = worldCopy(transform, time, AFTER);
    if (!record.parent) return world;
    const undone = inverse(rig.transformOf(record.parent.id).worldAt(time, AFTER));
    if (undone) return multiply(world, undone, world);
  }
  return transform.writeLocal(pooledAffine(), time, AFTER);
}

export function pathPoints(rig: Rig, ref: NodeRef, time: number): Vec3[] | undefined {
  const transform = rig.transformOf(ref);
  const release = transform.parent?.constraint;
  const { placement, parent } = transform.hasStandIn && release instanceof Released ? release.held : transform;
  if (!placement.path) return undefined;
  const { curve } = placement.path;
  const offset = subtract(placement.centre(time, AFTER), placement.path.pointAt(time, AFTER));
  const points = [...curve.spans.map(({ start }) => start), curve.length].map((at) => add(curve.pointAt(at), offset));
  const space = parent?.worldAt(time, AFTER);
  return space ? points.map((point) => transformPoint(space, point)) : points;
}

export function ikTarget(rig: Rig, ref: NodeRef, time: number): Vec3 | undefined {
  const chain = rig.drivers.chains.byEnd.get(rig.node(ref).record);
  return chain && rig.iks.get(chain)?.target.at(time, AFTER);
}
