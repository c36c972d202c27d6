import { unknownName } from "../../base/wording.js";
import type { Layer } from "../parts.js";
import { longForm, type ScriptNode } from "../script-node.js";
import type { BuildContext } from "./context.js";
import { materialSpec } from "./materials.js";

/** Reads the files that parts name where no node uses them, which building the scene has no need to do. */
export async function checkUnusedParts(
  parts: Iterable<Layer>,
  nodes: readonly ScriptNode[],
  context: BuildContext,
): Promise<void> {
  const { assets, shapeSources, manager, report } = context;
  const seen = new Set(nodes.flatMap(({ layers }) => layers.map(({ value, written }) => written ?? value)));
  const materials = new Set(manager.materials());

  async function visit({ value, place }: Layer): Promise<void> {
    if (seen.has(value)) return;
    seen.add(value);
    const { model, material, children } = value;
    if (model) {
      const [file, blamed] =
        typeof model === "string" ? [model, place.at("model")] : [model.file, place.at("model", "file")];
      await assets.model(place.script.resolve(file)).catch((error) => report.caught(blamed, error));
      for (const [index, clip] of (typeof model === "string" ? [] : (model.clips ?? [])).entries()) {
        if (clip.file === undefined) continue;
        const at = place.at("model", "clips", index, "file");
        await assets.model(place.script.resolve(clip.file)).catch((error) => report.caught(at, error));
      }
    }
    const { file } = (value.extrude ? longForm("extrude", value.extrude) : {}) as { file?: string };
    const { font } = (value.text ? longForm("text", value.text) : {}) as { font?: string };
    if (file) {
      await shapeSources
        .drawing(place.script.resolve(file))
        .catch((error) => report.caught(place.at("extrude"), error));
    }
    if (font) {
      const reading = shapeSources.font(place.script.resolve(font), undefined, () => {});
      await reading.catch((error) => report.caught(place.at("text", "font"), error));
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
