import { unknownName } from "../../base/wording.js";
import { CONTENT, isContent } from "../../content/list.js";
import type { Layer } from "../parts.js";
import { ScriptNode } from "../script-node.js";
import { contentOptions } from "./content-options.js";
import type { BuildContext } from "./context.js";
import { materialSpec } from "./materials.js";
import { attempt, readerOf } from "./reader.js";

/** Reads the files that parts name where no node uses them, which building the scene has no need to do. */
export async function checkUnusedParts(
  parts: Iterable<Layer>,
  nodes: readonly ScriptNode[],
  context: BuildContext,
): Promise<void> {
  const { manager, report, fps } = context;
  const seen = new Set(nodes.flatMap(({ layers }) => layers.map(({ value, written }) => written ?? value)));
  const materials = new Set(manager.materials());

  async function visit({ value, place }: Layer): Promise<void> {
    if (seen.has(value)) return;
    seen.add(value);
    const { material, children } = value;
    for (const content of Object.keys(value).filter(isContent)) {
      const node = new ScriptNode("", undefined, [{ value, place }]);
      const reader = readerOf(node, content, context);
      await attempt(reader, () => CONTENT[content].readFiles?.(contentOptions(node, value, content, fps), reader));
    }
    if (typeof material === "object") await materialSpec({ value: material, place: place.at("material") }, context);
    else if (material !== undefined && !materials.has(material)) {
      // No error, since a script that includes this one may define it.
      report.warn(place.at("material"), unknownName("material", material, "materials", materials));
    }
    for (const [name, child] of Object.entries(children ?? {})) {
      if (child) await visit({ value: child, place: place.at("children", name) });
    }
  }

  for (const part of parts) await visit(part);
}
