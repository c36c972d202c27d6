import { inverse, transformPoint, transformVector, translationOf } from "../../math/affine.js";
import type { Vec2, Vec3 } from "../../math/types.js";
import { add, scaled, subtract } from "../../math/vector.js";
import { centerOf } from "../../meshes/contour.js";
import type { NodeRecord } from "../database/records.js";
import type { Parametric } from "../database/shapes.js";
import { subtree } from "../database/tree.js";
import { boundsAt, isTied } from "../rig/flat-bounds.js";
import { ParametricDeformer, type ShapeField } from "../rig/parametric-deformer.js";
import type { Rig } from "../rig/rig.js";
import type { RigNode } from "../rig/rig-node.js";
import type { WorldTransform } from "../rig/world-transform.js";
import type { Side } from "../tracks/clock.js";
import type { MeshContent, NodeRef } from "../types.js";
import { Sighting } from "./sighting.js";

/** How far short of a node's bounds an arrow stops, in the overlay's units. */
const GAP = 0.1;

/** Where an end points, in the arrow's own space, and half of the box round that point which the arrow keeps out of. */
interface End {
  point: Vec3;
  clearance: Vec2;
}

/** An arrow in an overlay. It points at the middle of an overlay node's bounds, and stops short of them. */
export class OverlayArrow extends ParametricDeformer {
  /** All the nodes whose bounds it keeps out of. */
  private readonly measured: RigNode[];

  /** `recordOf` gives the overlay's node that a transform is of. The others are sightings of the scene's nodes. */
  constructor(
    private readonly rig: Rig,
    node: RigNode,
    parametric: Parametric,
    transformOf: (ref: NodeRef) => WorldTransform,
    private readonly recordOf: ReadonlyMap<WorldTransform, NodeRecord>,
  ) {
    super(
      node.record.geometry as MeshContent,
      parametric,
      node,
      rig.fieldTracks(node.record),
      transformOf,
      rig.axesChild(node.record),
    );
    const targets = this.keyed.flatMap((end) => end.targets.flatMap((target) => recordOf.get(target) ?? []));
    this.measured = subtree(targets).flatMap((record) => (isTied(rig, record) ? [] : rig.node(record.id)));
    for (const each of this.measured) {
      const deformer = rig.activeDeformer(each);
      this.transforms.push(each.transform);
      if (deformer instanceof ParametricDeformer) this.tracks.push(...deformer.tracks);
    }
  }

  override get isActive(): boolean {
    return super.isActive || this.measured.some((node) => node.hasVisibilityKeys);
  }

  override addBreaks(out: number[], from: number, to: number): void {
    super.addBreaks(out, from, to);
    for (const node of this.measured) node.addVisibilityBreaks(out, from, to);
  }

  /** It has no length, and so is not seen, if an end is behind the camera or its ends' bounds overlap. */
  override valuesAt(time: number, side: Side): number[] {
    const [tail, tip] = this.keyed.map((field) => this.endAt(field, time, side));
    if (!tail || !tip) return [0, 0, 0, 0, 0, 0];
    const span = subtract(tip.point, tail.point);
    const [across, up] = transformVector(this.transforms[0].worldAt(time, side), span).map(Math.abs);
    const [first, last] = [tail, tip].map(({ clearance: [x, y] }) => (x > 0 ? Math.min(x / across, y / up, 1) : 0));
    const squeeze = Math.max(first + last, 1);
    return [...add(tail.point, scaled(span, first / squeeze)), ...add(tip.point, scaled(span, -last / squeeze))];
  }

  /** While keys take an end from one node to another, it is a blend of the two. */
  private endAt({ track, targets }: ShapeField, time: number, side: Side): End | undefined {
    const [x, y, z, ...weights] = track.numbers(time, side).subarray(0, 3 + targets.length);
    const nodeFromWorld = targets.length > 0 && inverse(this.transforms[0].worldAt(time, side));
    let end: End = { point: this.ownPoint([x, y, z], weights, time, side), clearance: [0, 0] };
    for (const [i, target] of targets.entries()) {
      if (weights[i] === 0 || !nodeFromWorld) continue;
      if (target.constraint instanceof Sighting && !target.constraint.isInFront(time, side)) return undefined;
      const { point, clearance } = this.aimAt(target, time, side);
      end = {
        point: add(end.point, scaled(transformPoint(nodeFromWorld, point), weights[i])),
        clearance: [end.clearance[0] + weights[i] * clearance[0], end.clearance[1] + weights[i] * clearance[1]],
      };
    }
    return end;
  }

  /** In the world. A node that is hidden as a whole still has its bounds, so that the arrow does not jump as it comes. */
  private aimAt(target: WorldTransform, time: number, side: Side): End {
    const { rig } = this;
    const origin = translationOf(target.worldAt(time, side));
    const record = this.recordOf.get(target);
    const counts = (node: NodeRecord): boolean => !isTied(rig, node) && rig.node(node.id).isItselfVisible(time, side);
    const box = record && !isTied(rig, record) && boundsAt(rig, record, time, side, counts);
    if (!box) return { point: origin, clearance: [0, 0] };
    const [width, height] = [0, 1].map((axis) => box.max[axis] - box.min[axis]);
    return { point: [...centerOf(box), origin[2]], clearance: [width / 2 + GAP, height / 2 + GAP] };
  }
}
