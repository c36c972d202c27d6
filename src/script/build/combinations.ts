import type { NodeId } from "../../anim/types.js";
import type { BooleanOperation } from "../../content/boolean.js";
import type { BuildContext } from "./context.js";
import type { BuiltNodes } from "./nodes.js";
import { ownerOf } from "./scene-problems.js";

/** Makes the solid of each node that has `combine`. The manager must have no problems. */
export async function addCombinations(built: BuiltNodes, { manager, report }: BuildContext): Promise<void> {
  const operations = new Map<NodeId, BooleanOperation>();
  for (const [id, node] of built.byId) {
    const operation = node.layerOf("combine")?.value.combine;
    if (operation) operations.set(id, operation);
  }
  if (operations.size === 0) return;
  const { planCombination, OperandError } = await import("../../content/combination.js");
  const isInside = (id: NodeId | undefined): boolean =>
    id !== undefined && (operations.has(id) || isInside(manager.parent(id)));
  const edits: (() => void)[] = [];
  for (const [id, operation] of operations) {
    const place = built.byId.get(id)?.placeOf("combine");
    if (!place || isInside(manager.parent(id))) continue;
    try {
      edits.push(planCombination(manager, id, operation, operations, (message) => report.warn(place, message)));
    } catch (error) {
      const child = error instanceof OperandError ? ownerOf(error.node, built, manager) : undefined;
      report.caught(child?.place ?? place, error, "name");
    }
  }
  for (const edit of edits) edit();
}
