// Where each `layout` puts its node's children.
import { identity } from "../../math/affine.js";
import type { Affine } from "../../math/types.js";
import type { Rectangle } from "../../meshes/contour.js";
import { withDefaults } from "../../scene/field.js";
import type { NodeRecord } from "../database/records.js";
import { heldBy, holderOf } from "../database/tree.js";
import { LAYOUT } from "../layout-field.js";
import type { Layout } from "../types.js";
import { boundsAtRest, localAtRest } from "./flat-bounds.js";
import type { Rig } from "./rig.js";

/** How far from the top or the left each word puts a child, as a share of the room that it has. */
const ALIGNMENTS = { start: 0, top: 0, left: 0, center: 0.5, end: 1, bottom: 1, right: 1 };

export class Layouts {
  private readonly shifts = new Map<NodeRecord, Map<NodeRecord, Affine>>();

  constructor(private readonly rig: Rig) {}

  /** Gives the translation that takes a node to its place in its parent's layout, if it has one. */
  shiftOf(node: NodeRecord): Affine | undefined {
    const parent = holderOf(node);
    if (!parent?.values.layout) return undefined;
    const shifts = this.shifts.get(parent) ?? this.arrange(parent);
    this.shifts.set(parent, shifts);
    return shifts.get(node);
  }

  private arrange(parent: NodeRecord): Map<NodeRecord, Affine> {
    const { rig } = this;
    const { direction, gap, align } = withDefaults<Required<Layout>>(LAYOUT.fields, parent.values.layout as Layout);
    const items = heldBy(parent).flatMap((node) => {
      const box = this.takesRoom(node) && boundsAtRest(rig, node, localAtRest(rig, node, ["translate", "path"]));
      return box ? { node, box } : [];
    });
    const [along, across] = direction === "row" ? [0, 1] : [1, 0];
    const length = items.reduce((sum, { box }) => sum + sideOf(box, along) + gap, -gap);
    const breadth = items.reduce((most, { box }) => Math.max(most, sideOf(box, across)), 0);
    const shifts = new Map<NodeRecord, Affine>();
    let next = -length / 2;
    for (const { node, box } of items) {
      const shift = identity();
      shift[4 * along + 3] = wayTo(next, box, along);
      if (align !== "none") {
        const start = ALIGNMENTS[align] * (breadth - sideOf(box, across)) - breadth / 2;
        shift[4 * across + 3] = wayTo(start, box, across);
      }
      shifts.set(node, shift);
      next += sideOf(box, along) + gap;
    }
    return shifts;
  }

  /** A child that is hidden only for a time keeps its room, so that the others do not move as it comes. */
  private takesRoom(node: NodeRecord): boolean {
    const { place, pin, clip, visible } = node.values;
    const isNeverSeen = visible === false && !this.rig.fieldTracks(node).keyed("visible");
    return place === undefined && pin === undefined && !clip && !isNeverSeen;
  }
}

const sideOf = ({ min, max }: Rectangle, axis: number): number => max[axis] - min[axis];

/** The move that puts a box's left side `start` to the right of the origin, or its top that far below. */
const wayTo = (start: number, { min, max }: Rectangle, axis: number): number =>
  axis === 0 ? start - min[0] : -start - max[1];
