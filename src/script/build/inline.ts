import { isContent } from "../../content/list.js";
import type { ScriptNode } from "../script-node.js";

const PLACING = ["translate", "rotate", "scale", "transform", "path", "layout", "place", "pin", "follow", "attach"];

const fieldsOf = ({ layers }: ScriptNode): string[] =>
  layers.flatMap(({ value }) => [value, ...(value.keys ?? [])].flatMap(Object.keys));

/**
 * Whether a group only gathers its children, so that they count as its parent's. In axes that is so of any group that has
 * no placement of its own. In a layout such a group is one item, unless it holds the copies that `each` makes.
 */
export function isInline(node: ScriptNode): boolean {
  let holder = node.parent;
  while (holder && !holder.layerOf("axes") && !holder.layerOf("layout")) holder = holder.parent;
  if (!holder || (holder !== node.parent && !isInline(node.parent as ScriptNode))) return false;
  if (fieldsOf(node).some((field) => PLACING.includes(field) || isContent(field))) return false;
  return holder.layerOf("axes") !== undefined || node.layers.some(({ copied }) => copied);
}
