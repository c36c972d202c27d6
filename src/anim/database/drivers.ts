import { append } from "../../base/lists.js";
import { hasExpression } from "../../expression/expression.js";
import type { Values } from "../../scene/table-checks.js";
import type { TrackKey } from "../tracks/build-track.js";
import type { FieldChannel, NodeId, NodeRef, Timing } from "../types.js";
import { Chains, hasIk } from "./chains.js";
import type { Database } from "./database.js";
import { type KeyRecord, targetOf } from "./fields.js";
import type { ClipRecord, NodeRecord, PoseKey } from "./records.js";

/** A node's name in a field's value, and the pose that gives it, if one does. */
export interface Reference {
  ref: NodeRef;
  pose?: string;
  poseNode?: string;
}

export interface PlayedChannel {
  channel: FieldChannel;
  clip: ClipRecord;
  /** The node that was given the clip. */
  owner: NodeRecord;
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

/** What drives each node from outside itself, at one revision: played poses, clips and inverse kinematics. */
export class Drivers {
  readonly poseKeys: readonly PoseKey[];
  readonly poseTiming: Timing;
  readonly loops: boolean;
  readonly chains: Chains;
  private readonly posed = new Map<NodeRecord, Posed[]>();
  private readonly channels = new Map<NodeId, PlayedChannel[]>();
  private readonly materialChannels = new Map<string, PlayedChannel[]>();

  constructor({ poseKeys, poseTiming, poses, tree, clipOwners, ikEnds, loops }: Database) {
    this.loops = loops;
    this.poseTiming = poseTiming;
    this.poseKeys = poseKeys.toSorted((a, b) => a.at - b.at);
    for (const pose of new Set(poseKeys.map((key) => key.pose))) {
      for (const [poseNode, values] of poses.get(pose) ?? []) {
        const node = tree.lookUp(poseNode);
        if (node) append(this.posed, node, { pose, poseNode, values });
      }
    }
    for (const owner of clipOwners) {
      for (const clip of owner.clips ?? []) {
        for (const channel of clip.channels) {
          append(this.channels, channel.node, { channel, clip, owner });
          if (channel.material !== undefined) append(this.materialChannels, channel.material, { channel, clip, owner });
        }
      }
    }
    const posedEnds = [...this.posed].filter(([, poses]) => poses.some(({ values }) => hasIk(values)));
    this.chains = new Chains(new Set([...ikEnds, ...posedEnds.map(([node]) => node)]), this);
  }

  posesOf(node: NodeRecord): readonly Posed[] {
    return this.posed.get(node) ?? NONE;
  }

  channelsOf(node: NodeRecord): readonly PlayedChannel[] {
    return this.channels.get(node.id) ?? NONE;
  }

  channelsOfMaterial(name: string): readonly PlayedChannel[] {
    return this.materialChannels.get(name) ?? NONE;
  }

  /** None unless a played pose names the field. Where a pose is silent, the value is the node's own, if it has one. */
  poseKeysOf(node: NodeRecord, field: string): readonly TrackKey<unknown>[] {
    const givers = this.posesOf(node).filter(({ values }) => field in values);
    if (givers.length === 0) return NONE;
    const byPose = new Map(givers.map(({ pose, values }) => [pose, values[field]]));
    const own = hasExpression(node.values[field]) ? undefined : node.values[field];
    return this.poseKeys.map(({ pose, at, ease }) => ({ at, ease, value: byPose.get(pose) ?? own }));
  }

  /** Every value that a field is given. An unkeyed one that keys replace is left out. */
  valuesOf(node: NodeRecord, field: string): { value: unknown; pose?: string; poseNode?: string }[] {
    const found: ReturnType<Drivers["valuesOf"]> = [];
    for (const { values } of node.keys) if (field in values) found.push({ value: values[field] });
    if (found.length === 0 && field in node.values) found.push({ value: node.values[field] });
    for (const { values, pose, poseNode } of this.posesOf(node)) {
      if (field in values) found.push({ value: values[field], pose, poseNode });
    }
    return found;
  }

  /** Whether any key or pose gives the node a value. */
  isKeyed(node: NodeRecord): boolean {
    return node.keys.length > 0 || this.posed.has(node);
  }

  /** Whether any of these fields may have a value. Most nodes have few, so it goes through the node's own. */
  mayGiveAny(node: NodeRecord, fields: Pick<ReadonlySet<string>, "has">): boolean {
    for (const field in node.values) if (fields.has(field)) return true;
    return this.isKeyed(node);
  }

  /** The names that a field uses. */
  references(node: NodeRecord, field: string): readonly Reference[] {
    if (!(field in node.values) && !this.isKeyed(node)) return NONE;
    return this.valuesOf(node, field).flatMap(({ value, pose, poseNode }) => {
      const ref = targetOf(field, value);
      return ref === undefined ? [] : { ref, pose, poseNode };
    });
  }
}
