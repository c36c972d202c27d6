import { InputError } from "../../base/errors.js";
import type { Cut, NodeId, Timing } from "../types.js";
import { unknownName } from "./names.js";
import type { Animated, MaterialRecord, NodeRecord, PoseKey, PoseRecord } from "./records.js";
import { Tree } from "./tree.js";

/** All that the manager has been told, with the revision at which each thing last changed. */
export class Database {
  revision = 0;
  nextId: NodeId = 0;
  readonly tree = new Tree();
  readonly materials = new Map<string, MaterialRecord>();
  readonly poses = new Map<string, PoseRecord>();
  poseKeys: PoseKey[] = [];
  readonly poseTiming: Timing = {};
  cuts: readonly Cut[] = [];
  readonly clipOwners = new Set<NodeRecord>();
  /** Those that have had an `ik` of their own. */
  readonly ikEnds = new Set<NodeRecord>();
  /** Whether the film repeats, so that what repeats in it also runs before its start. */
  loops = false;

  readonly removedNodes = new Map<NodeId, number>();
  readonly removedMaterials = new Map<string, number>();
  posesRevision = 0;
  cutsRevision = 0;
  /** Of the last edit that may have changed which node a name means. */
  namesRevision = 0;

  /** Starts a new revision, in which this was edited. */
  touch(edited?: Animated): number {
    this.revision++;
    if (edited) edited.revision = this.revision;
    return this.revision;
  }

  material(name: string): MaterialRecord {
    const material = this.materials.get(name);
    if (material) return material;
    throw new InputError(unknownName("material", name, this.materials.keys()));
  }

  /** Names the material that gives this one everything but its colour. That is itself, unless it is `onlyColor`. */
  sourceOfMaterial(name: string): string {
    const { onlyColor, owner } = this.material(name);
    for (let node = onlyColor ? owner?.parent : undefined; node; node = node.parent) {
      if (node.material === undefined || this.materials.get(node.material)?.onlyColor) continue;
      return this.materials.has(node.material) ? node.material : name;
    }
    return name;
  }
}
