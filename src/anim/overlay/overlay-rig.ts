// An overlay's database, compiled for one picture and the scene in it. This is where `place` and `pin` take effect.
import { InputError } from "../../base/errors.js";
import { IDENTITY, identity, inverse, product, transformVector, translationOf } from "../../math/affine.js";
import type { Affine, Vec2 } from "../../math/types.js";
import { type CaptionPlace, cornerAt, overlaySize } from "../../scene/picture-frame.js";
import { ARROW, arrow } from "../../shapes/arrow.js";
import { buildTransform, standIn } from "../constraints/build.js";
import { Placed } from "../constraints/placed.js";
import type { Database } from "../database/database.js";
import type { NodeRecord } from "../database/records.js";
import { parametricOf } from "../database/shapes.js";
import type { Deformer } from "../rig/deformer.js";
import { boundsAtRest, localAtRest } from "../rig/flat-bounds.js";
import { Rig } from "../rig/rig.js";
import { RigNode, type Visibility } from "../rig/rig-node.js";
import type { WorldTransform } from "../rig/world-transform.js";
import type { MeshContent, NodeRef } from "../types.js";
import { Pinned } from "./anchor.js";
import { type Found, findEnd, findInScene } from "./names.js";
import { OverlayArrow } from "./overlay-arrow.js";
import { type SeenScene, Sighting } from "./sighting.js";

export class OverlayRig extends Rig {
  private readonly sightings = new Map<NodeRecord, WorldTransform>();
  private readonly shifts = new Map<NodeRecord, Affine>();

  constructor(
    database: Database,
    private readonly scene: SeenScene,
  ) {
    super(database);
  }

  protected override newNode(record: NodeRecord, parent: RigNode | undefined): RigNode {
    const { pin, place } = record.values;
    const seen =
      pin === undefined ? undefined : this.sightingOf(known(findInScene(pin as NodeRef, this.sceneTree)).node);
    let space = this.spaceOf(record, parent);
    if (seen) space = standIn(new Pinned(space, seen));
    else if (place !== undefined) space = standIn(new Placed(space, this.shiftOf(record)));
    const fields = this.fieldTracks(record);
    const inFront = seen && whileInFront(seen.constraint as Sighting);
    return new RigNode(fields, this.delayOf(record), parent, buildTransform(this, fields, space), inFront);
  }

  protected override newDeformer(node: RigNode, geometry: MeshContent): Deformer {
    if (parametricOf(geometry)?.kind !== "arrow") return super.newDeformer(node, geometry);
    const records = new Map<WorldTransform, NodeRecord>();
    const transformOf = (ref: NodeRef): WorldTransform => {
      const { node: end, isInScene } = known(findEnd(ref, this.database.tree, this.sceneTree));
      if (isInScene) return this.sightingOf(end);
      records.set(this.transformOf(end.id), end);
      return this.transformOf(end.id);
    };
    const { values } = node.record;
    const radius = (values["arrow.radius"] as number | undefined) ?? ARROW.fields.radius.default;
    const shape = arrow(radius, { head: values["arrow.head"] !== false, facesZ: true });
    return new OverlayArrow(this, node, { kind: "arrow", shape }, transformOf, records);
  }

  private get sceneTree(): Database["tree"] {
    return this.scene.rig.database.tree;
  }

  private sightingOf(node: NodeRecord): WorldTransform {
    const seen = this.sightings.get(node) ?? standIn(new Sighting(this.scene, node.id));
    this.sightings.set(node, seen);
    return seen;
  }

  /** The translation, in its parent's space, that puts a node's bounds at its `place` while all is at rest. */
  private shiftOf(node: NodeRecord): Affine {
    const place = node.values.place as CaptionPlace | undefined;
    if (place === undefined) return IDENTITY;
    const remembered = this.shifts.get(node);
    if (remembered) return remembered;
    let space = IDENTITY;
    for (let above = node.parent; above; above = above.parent) {
      space = product(this.shiftOf(above), localAtRest(this, above), space);
    }
    const world = product(space, localAtRest(this, node, ["translate", "path"]));
    const [x, y] = translationOf(world);
    const { min, max } = boundsAtRest(this, node, world) ?? { min: [x, y], max: [x, y] };
    const picture = overlaySize(this.scene.settings.size);
    const [left, top] = cornerAt(place, [max[0] - min[0], max[1] - min[1]], picture);
    const way: Vec2 = [left - picture[0] / 2 - min[0], picture[1] / 2 - top - max[1]];
    const shift = identity();
    [shift[3], shift[7], shift[11]] = transformVector(inverse(space) ?? IDENTITY, [...way, 0]);
    this.shifts.set(node, shift);
    return shift;
  }
}

function known(found: Found): Exclude<Found, { problem: string }> {
  if ("problem" in found) throw new InputError(found.problem);
  return found;
}

function whileInFront(sighting: Sighting): Visibility {
  return {
    isStill: !sighting.moves,
    numbers: (time, side) => [Number(sighting.isInFront(time, side))],
    addBreaks: (out, from, to) => sighting.addBreaks(out, from, to),
  };
}
