import type { ScriptNode } from "../script-node.js";

const PLACING = ["translate", "rotate", "scale", "transform", "path", "layout", "place", "pin"];

const isUnplaced = (node: ScriptNode): boolean => !PLACING.some((field) => node.layerOf(field));

/** The copies that `each` makes stand in a group, but a layout must set them as if they were its own children. */
export function isInline(node: ScriptNode): boolean {
  const { parent } = node;
  if (!parent || !node.layers.some(({ copied }) => copied) || !isUnplaced(node)) return false;
  return parent.layerOf("layout") !== undefined || isInline(parent);
}
