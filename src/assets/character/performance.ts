// Plays a clip on its own skeleton, and notes where each joint goes.
import { AnimationManager } from "../../anim/manager.js";
import type { NodeId } from "../../anim/types.js";
import { IDENTITY, inverse, product, translationOf } from "../../math/affine.js";
import { quaternionOf, rotationMatrix } from "../../math/rotation.js";
import type { Affine, Vec3 } from "../../math/types.js";
import type { Model, ModelChannel } from "../model.js";
import { restFields, restPose } from "./skeleton.js";

/** Sparse keys are filled in to about this many a second, since a planted foot is held only at keys. */
const LEAST_RATE = 30;
const MAX_FILLED = 300;

export interface Performance {
  times: number[];
  pointAt(node: number, time: number): Vec3;
  /** How a node has turned from rest, in the model's space. */
  turnAt(node: number, time: number): Affine;
}

/** The channels may only place nodes. */
export function perform(model: Model, channels: readonly ModelChannel[]): Performance {
  const manager = new AnimationManager();
  const top = manager.addNode("model");
  const ids: NodeId[] = [];
  for (const node of model.nodes) ids.push(manager.addNode(node.name, restFields(node), ids[node.parent ?? -1] ?? top));
  const played = channels.map(({ material: _, ...channel }) => ({ ...channel, node: ids[channel.node] }));
  manager.setClips(top, [{ at: 0, channels: played }]);
  const keys = [...new Set(channels.flatMap(({ node }) => manager.keyTimes(ids[node])))].sort((a, b) => a - b);
  const times = keys.flatMap((time, i) => {
    const gap = (keys[i + 1] ?? time) - time;
    const count = Math.min(MAX_FILLED, Math.max(1, Math.round(gap * LEAST_RATE)));
    return Array.from({ length: count }, (_, step) => time + (gap * step) / count);
  });
  const fromRest = restPose(model).map(({ world }) => inverse(world) ?? IDENTITY);
  return {
    times,
    pointAt: (node, time) => translationOf(manager.worldAffine(ids[node], time)),
    turnAt: (node, time) => rotationMatrix(quaternionOf(product(manager.worldAffine(ids[node], time), fromRest[node]))),
  };
}
