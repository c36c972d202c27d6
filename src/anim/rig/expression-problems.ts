import { InputError, type Problem } from "../../base/errors.js";
import { expressionsIn } from "../../expression/expression.js";
import type { Animated } from "../database/records.js";
import type { Rig } from "./rig.js";

/** A time from `from` to `to` at which each expression has no value. Copies of one that fails are passed over. */
export function expressionProblems(rig: Rig, from: number, to: number): Problem[] {
  const problems: Problem[] = [];
  const failed = new Set<string>();
  function check({ values }: Animated, delay: number): void {
    for (const expression of expressionsIn(values)) {
      if (failed.has(expression.origin.text)) continue;
      try {
        expression.checkFinite(from - delay, to - delay);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        failed.add(expression.origin.text);
        problems.push(...error.problems);
      }
    }
  }
  const { tree, materials } = rig.database;
  for (const node of tree.byId.values()) check(node, rig.delayOf(node));
  for (const material of materials.values())
    check(material, rig.delayOf(material.owner) + (material.timing.delay ?? 0));
  return problems;
}
