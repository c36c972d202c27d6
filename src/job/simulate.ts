import type { AnimationManager } from "../anim/manager.js";
import type { NodeId, NodeRef } from "../anim/types.js";
import { InputError, type Problem } from "../base/errors.js";
import { BODY_FIELDS, BODY_NODE_FIELDS, type Body, type Joint, PHYSICS_FIELDS, type Physics } from "../scene/body.js";
import * as check from "../scene/checks.js";
import { checksOf, checkValues, nodeRef } from "../scene/table-checks.js";
import { simulationStore } from "./simulation-store.js";

export interface BodySpec extends Body {
  node: NodeRef;
  joint?: Joint;
}

export interface SimulateOptions extends Physics {
  /** The time up to which the bodies move, in seconds. */
  duration: number;
  /** A folder for the cache, which then keeps the result. */
  cache?: string;
}

/**
 * Simulates bodies, and gives their nodes the keys. Call it once the scene is built, and again after an edit that should
 * change their motion: each call replaces the last one's keys. Returns warnings.
 */
export async function simulate(
  manager: AnimationManager,
  bodies: readonly BodySpec[],
  options: SimulateOptions,
): Promise<Problem[]> {
  const optionChecks = new Map([...checksOf(PHYSICS_FIELDS), ["duration", check.number], ["cache", check.text]]);
  const { cache, duration, ...physics }: Partial<SimulateOptions> = checkValues(options, "The options", optionChecks);
  const bodyChecks = new Map([...checksOf({ ...BODY_FIELDS, joint: BODY_NODE_FIELDS.joint }), ["node", nodeRef]]);
  const byNode = new Map<NodeId, Omit<BodySpec, "node">>();
  for (const given of check.list(check.map)(bodies, "The bodies")) {
    const { node, ...body }: Partial<BodySpec> = checkValues(given, "A body", bodyChecks);
    const id = manager.find(nodeRef(node, "A body's node"));
    if (byNode.has(id)) throw new InputError(`${check.show(manager.path(id))} is among the bodies twice.`);
    byNode.set(id, body);
  }
  const settings = { ...physics, duration: check.between(0)(duration, "duration"), store: simulationStore(cache) };
  const warnings: Problem[] = [];
  const { simulateBodies } = await import("../physics/simulate.js");
  await simulateBodies(manager, byNode, settings, (node, field, message) => {
    warnings.push({ message: `The ${field} of ${check.show(manager.path(node))}: ${message}` });
  });
  return warnings;
}
