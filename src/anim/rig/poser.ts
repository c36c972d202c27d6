import { InputError } from "../../base/errors.js";
import { multiplyAt } from "../../math/affine.js";
import { AFTER } from "../tracks/clock.js";
import { JointBatch } from "./joint-batch.js";
import type { Placement } from "./placement.js";
import type { Rig } from "./rig.js";
import type { WorldTransform } from "./world-transform.js";

const local = new Float64Array(12);
const posers = new WeakMap<Rig, Poser>();

export function poseAll(rig: Rig, time: number, given?: Float64Array): Float64Array {
  const size = 12 * rig.database.tree.byId.size;
  const out = given ?? new Float64Array(size);
  if (!(out instanceof Float64Array) || out.length < size) {
    throw new InputError(`out must be a Float64Array of at least ${size} numbers, twelve for each node.`);
  }
  const poser = posers.get(rig) ?? new Poser(rig);
  posers.set(rig, poser);
  poser.pose(out, time);
  return out;
}

/** Poses every node in one loop, with parents in an array before their children, as ozz-animation does. */
class Poser {
  private readonly transforms: WorldTransform[];
  /** Where each transform's matrix goes, and where its parent's is, or -1. */
  private readonly offsets: Int32Array;
  private readonly parentOffsets: Int32Array;

  /** Of those that move, and are just their parents times these. */
  private readonly placements: (Placement | undefined)[];
  /** By the index of their first transforms. */
  private readonly batches: (JointBatch | undefined)[];

  constructor(rig: Rig) {
    const { tree } = rig.database;
    const offsetOf = new Map([...tree.byId.values()].map((record, index) => [record, 12 * index]));
    // The order of adding is the order in memory, and only reparenting can put a child first in it.
    const added = [...offsetOf.keys()];
    const records = added.every(({ id, parent }) => !parent || parent.id < id) ? added : tree.topDown();
    this.transforms = records.map(({ id }) => rig.transformOf(id));
    this.offsets = Int32Array.from(records, (record) => offsetOf.get(record) ?? 0);
    this.parentOffsets = Int32Array.from(records, ({ parent }) => (parent && offsetOf.get(parent)) ?? -1);
    this.placements = this.transforms.map(({ isStill, isPlain, parent, placement }) =>
      parent && isPlain && !isStill ? placement : undefined,
    );
    this.batches = this.transforms.map(() => undefined);
    for (let i = 0; i < records.length; i += this.batches[i]?.count ?? 1)
      this.batches[i] = JointBatch.from(this.transforms, i);
  }

  pose(out: Float64Array, time: number): void {
    const { transforms, placements, batches, offsets, parentOffsets } = this;
    for (let i = 0; i < transforms.length; i += batches[i]?.count ?? 1) {
      const placement = placements[i];
      const batch = batches[i];
      if (batch) batch.pose(out, time, offsets, parentOffsets, i);
      else if (placement) {
        placement.write(local, time, AFTER);
        multiplyAt(out, offsets[i], out, parentOffsets[i], local);
      } else out.set(transforms[i].worldAt(time, AFTER), offsets[i]);
    }
  }
}
