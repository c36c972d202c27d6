import { NODE_FIELDS } from "../../anim/node-fields.js";
import { either } from "../../base/wording.js";
import { CONTENT } from "../../content/list.js";
import { rowsWhere } from "../../scene/field.js";
import type { Report } from "../report.js";
import type { NodeData } from "../schema/node.js";
import type { ScriptNode } from "../script-node.js";

const KEYABLE = Object.keys(rowsWhere(NODE_FIELDS, ({ keyed, type }) => keyed && type !== "map"));

/** Warns of fields that are allowed where they stand, but cannot do what their writer hoped. */
export function warnOfUnusedFields(
  node: ScriptNode,
  data: NodeData,
  content: string | undefined,
  report: Report,
): void {
  const keys = data.keys ?? [];
  const used = (content && CONTENT[content].nodeFields) || [];
  for (const field of ["letters", "stagger"] as const) {
    if (data[field] === undefined || used.includes(field)) continue;
    const kinds = Object.keys(CONTENT).filter((name) => CONTENT[name].nodeFields?.includes(field));
    const users = either(kinds.map((name) => `a "${name}"`));
    report.warn(node.placeOf(field), `This does nothing: "${field}" acts on the glyphs of ${users}.`);
  }
  const rank = (field: string): number => node.layers.findLastIndex(({ value }) => field in value);
  if (!data.path && (data.along !== undefined || keys.some((key) => "along" in key))) {
    const index = keys.findIndex((key) => "along" in key);
    const place = index < 0 ? node.placeOf("along") : node.placeOf("keys").at(index, "along");
    report.warn(place, `This does nothing: "along" moves a node on its "path", and this one has none.`);
  }
  if (data.path?.bank && !data.path.face) {
    report.warn(
      node.placeOf("path").at("bank"),
      `This does nothing: "bank" leans a node that has a "face", such as +z.`,
    );
  }
  if (keys.length === 0) {
    // A part's `repeat` is rightly left behind by a user that takes its keys away.
    if (!data.repeat || data.repeat === "hold" || used.includes("repeat") || rank("repeat") < rank("keys")) return;
    const message = `This does nothing: "repeat" acts on the keys beside it, and there are none. For poses, put it at the top level.`;
    report.warn(node.placeOf("repeat"), message);
    return;
  }
  const turning = data.lookAt === undefined ? -1 : keys.findIndex(({ rotate }) => rotate);
  if (turning >= 0 && rank("lookAt") === rank("keys")) {
    const message = `This does nothing: "lookAt" replaces "rotate". To turn it as well, key a child node.`;
    report.warn(node.placeOf("keys").at(turning, "rotate"), message);
  }
  if (node.layers.length === 1) return;
  for (const field of KEYABLE) {
    if (rank(field) <= rank("keys") || !keys.some((key) => field in key)) continue;
    const message = `This does nothing: the part's keys set "${field}". Put it on a parent node, or give this one its own "keys".`;
    report.warn(node.placeOf(field), message);
  }
}
