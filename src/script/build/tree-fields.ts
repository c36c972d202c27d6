// A part may be used in either tree, so the schema allows each node every field. This checks them against their own tree.
import { OVERLAY_FIELDS } from "../../anim/overlay-fields.js";
import type { Place } from "../place.js";
import type { Report } from "../report.js";
import type { NodeData } from "../schema/node.js";
import type { ScriptNode } from "../script-node.js";
import type { BuildContext } from "./context.js";

const SCENE_CONTENT = ["model", "camera", "light"];

export function fitsOverlay(node: ScriptNode, content: string | undefined, report: Report): boolean {
  if (content === undefined || !SCENE_CONTENT.includes(content)) return true;
  report.faultInName(node.placeOf(content), `The overlay cannot hold a ${content}. Put this node under "nodes".`);
  return false;
}

/** Reports a field of the overlay on a node, a key or a pose of the scene. */
export function refuseOverlayFields(fields: object, placeOf: (field: string) => Place, report: Report): void {
  for (const field of Object.keys(OVERLAY_FIELDS)) {
    if (Reflect.get(fields, field) === undefined) continue;
    const advice = field === "color" ? ' Here, it belongs in a "material", as in material: {color: red}.' : "";
    report.faultInName(placeOf(field), `Only a node under "overlay" has "${field}".${advice}`);
  }
}

export function checkTreeFields(node: ScriptNode, data: NodeData, { isOverlay, report }: BuildContext): void {
  if (!isOverlay) {
    refuseOverlayFields(data, (field) => node.placeOf(field), report);
    for (const [index, key] of data.keys?.entries() ?? []) {
      refuseOverlayFields(key, (field) => node.placeOf("keys").at(index, field), report);
    }
    return;
  }
  if (data.pin !== undefined && data.place !== undefined) {
    report.faultInName(node.placeOf("place"), 'A node has "place" or "pin", not both. To shift it, use "translate".');
  }
  if (data.section !== undefined) report.warn(node.placeOf("section"), 'This does nothing in the overlay. Use "clip".');
  for (const field of ["body", "joint"] as const) {
    if (data[field])
      report.faultInName(node.placeOf(field), `The overlay cannot hold a ${field}. Put this node under "nodes".`);
  }
  if (data.particles !== undefined) {
    report.faultInName(node.placeOf("particles"), 'The overlay cannot hold particles. Put this node under "nodes".');
  }
  if (data.shadow !== undefined) report.warn(node.placeOf("shadow"), "This does nothing: the overlay has no shadows.");
}
