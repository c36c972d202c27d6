// Finds the channels that carry a character over the ground.
import { inverse, transformVector } from "../../math/affine.js";
import type { Vec3 } from "../../math/types.js";
import { add, dot, normalized, scaled, subtract } from "../../math/vector.js";
import type { Model, ModelChannel } from "../model.js";
import { branchesOf, jointsOf, restPose } from "./skeleton.js";

export type Travel = "keep" | "none";

/** A branch with this many joints is a limb or a spine, and not a prop or a control. */
const LIMB_JOINTS = 3;

/** The way up in a node's parent's space, and where the node stands when it does not travel. */
interface Footing {
  up: Vec3;
  spot: Vec3;
}

const known = new WeakMap<Model, Map<number, Footing>>();

/** Marks a channel that travels, or takes its travel out. Any other channel is returned as it is. */
export function travelling(channel: ModelChannel, model: Model, travel: Travel): ModelChannel {
  if (channel.field !== "translate") return channel;
  if (!known.has(model)) known.set(model, carriersOf(model));
  const footing = known.get(model)?.get(channel.node);
  if (!footing) return channel;
  const { up, spot } = footing;
  if (travel === "keep") return { ...channel, up };
  const values = Float64Array.from(channel.values);
  for (let at = 0; at < values.length; at += 3) {
    const isTangent = channel.interpolation === "cubic" && at % 9 !== 3;
    const base: Vec3 = isTangent ? [0, 0, 0] : spot;
    values.set(add(base, scaled(up, dot(up, subtract([values[at], values[at + 1], values[at + 2]], base)))), at);
  }
  return { ...channel, values };
}

/** Travel may be on any node from the top of a skeleton down to its hips, where the limbs part. */
function carriersOf(model: Model): Map<number, Footing> {
  const carriers = new Map<number, Footing>();
  const joints = new Set(jointsOf(model));
  if (joints.size === 0) return carriers;
  const { counts, children } = branchesOf(model, [...joints]);
  const rests = restPose(model);
  for (const [node, { parent }] of model.nodes.entries()) {
    if (counts[node] === 0) continue;
    if (parent !== undefined) {
      const limbs = children[parent].filter((child) => counts[child] >= LIMB_JOINTS);
      const isTrunk = !joints.has(parent) || (limbs.length === 1 && limbs[0] === node);
      if (!carriers.has(parent) || !isTrunk) continue;
    }
    const intoParent = inverse(rests[node].parentWorld);
    const spot: Vec3 = model.isMocap && parent === undefined ? [0, 0, 0] : rests[node].translate;
    if (intoParent) carriers.set(node, { up: normalized(transformVector(intoParent, [0, 1, 0])), spot });
  }
  // Below a joint that has no limbs at all, as in a tail or a rope, the joints are its body and do not carry it.
  const forks = (node: number): boolean => children[node].length > 1 || children[node].some(forks);
  for (const node of carriers.keys())
    if (joints.has(model.nodes[node].parent ?? -1) && !forks(node)) carriers.delete(node);
  return carriers;
}
