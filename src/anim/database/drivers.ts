import type { TrackKey } from "../tracks/build-track.js";
import type { Channel, FieldName, NodeId, NodeRef, Timing } from "../types.js";
import type { Database } from "./database.js";
import { type KeyRecord, targetOf } from "./fields.js";
import type { NodeRecord, PoseKey } from "./records.js";
import type { Values } from "./table-checks.js";

/** A node's name in a value of `lookAt` or `camera.focus`, and the pose that gives it, if one does. */
export interface Reference {
  ref: NodeRef;
  pose?: string;
  poseNode?: string;
}

export interface Posed {
  pose: string;
  poseNode: string;
  values: Values;
}

/** One field's keys, in order of time. Of two at one time, the one given later stays later. */
export function keysOf(keys: readonly KeyRecord[], field: string): TrackKey<unknown>[] {
  const found: TrackKey<unknown>[] = [];
  for (const { at, ease, values } of keys) if (field in values) found.push({ at, ease, value: values[field] });
  return found.sort((a, b) => a.at - b.at);
}

const NONE: readonly never[] = [];

/** What drives each node from outside itself, at one revision: played poses, and clips. */
export class Drivers {
  readonly poseKeys: readonly PoseKey[];
  readonly poseTiming: Timing;
  private readonly posed = new Map<NodeRecord, Posed[]>();
  private readonly channels = new Map<NodeId, { channel: Channel; owner: NodeRecord }[]>();

  constructor({ poseKeys, poseTiming, poses, tree, clipOwners }: Database) {
    this.poseTiming = poseTiming;
    this.poseKeys = poseKeys.toSorted((a, b) => a.at - b.at);
    for (const pose of new Set(poseKeys.map((key) => key.pose))) {
      for (const [poseNode, values] of poses.get(pose) ?? []) {
        const node = tree.lookUp(poseNode);
        if (node) append(this.posed, node, { pose, poseNode, values });
      }
    }
    for (const owner of clipOwners) {
      for (const channel of owner.clip?.channels ?? []) append(this.channels, channel.node, { channel, owner });
    }
  }

  posesOf(node: NodeRecord): readonly Posed[] {
    return this.posed.get(node) ?? NONE;
  }

  channelsOf(node: NodeRecord): readonly { channel: Channel; owner: NodeRecord }[] {
    return this.channels.get(node.id) ?? NONE;
  }

  /** None unless a played pose names the field. Where a pose is silent, the value is the node's own, if it has one. */
  poseKeysOf(node: NodeRecord, field: FieldName): readonly TrackKey<unknown>[] {
    const givers = this.posesOf(node).filter(({ values }) => field in values);
    if (givers.length === 0) return NONE;
    const byPose = new Map(givers.map(({ pose, values }) => [pose, values[field]]));
    return this.poseKeys.map(({ pose, at, ease }) => ({ at, ease, value: byPose.get(pose) ?? node.values[field] }));
  }

  /** The names that a field uses. An unkeyed value that keys replace is not used. */
  references(node: NodeRecord, field: "lookAt" | "camera.focus"): Reference[] {
    const references: Reference[] = [];
    const note = (values: Values, pose?: string, poseNode?: string): void => {
      const ref = targetOf(field, values[field]);
      if (ref !== undefined) references.push({ ref, pose, poseNode });
    };
    if (!node.keys.some(({ values }) => field in values)) note(node.values);
    for (const { values } of node.keys) note(values);
    for (const { values, pose, poseNode } of this.posesOf(node)) note(values, pose, poseNode);
    return references;
  }
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
