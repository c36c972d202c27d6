import type { AnimationManager } from "../anim/manager.js";
import { decompose } from "../anim/template.js";
import type { NodeId } from "../anim/types.js";
import type { Quat } from "../math/types.js";

/** A longer label runs past the column, so that one deep branch does not push every line off the screen. */
const MAX_LABEL_WIDTH = 48;

/** The nodes as a tree, each with the parts of its template that do something. */
export function poseTree(manager: AnimationManager, time: number): string {
  const optics = new Map<NodeId, string>([
    ...manager.cameras().map((id) => [id, "camera"] as const),
    ...manager.lights().map((id) => [id, `${manager.lightAt(id, time).type} light`] as const),
  ]);
  const rows: { label: string; placement: string }[] = [];

  function visit(id: NodeId, branch: string, indent: string): void {
    const name = manager.path(id).split("/").at(-1);
    const notes = [optics.get(id) ?? manager.geometry(id)?.type, !manager.isVisible(id, time) && "hidden"];
    const note = notes.filter(Boolean).join(", ");
    const placement = placementOf(manager, id, time) + extentOf(manager, id, time);
    rows.push({ label: `${branch}${name}${note && ` (${note})`}`, placement });
    manager.children(id).forEach((child, index, { length }) => {
      const isLast = index === length - 1;
      visit(child, indent + (isLast ? "└─ " : "├─ "), indent + (isLast ? "   " : "│  "));
    });
  }
  for (const id of manager.nodes()) if (manager.parent(id) === undefined) visit(id, "", "");

  const width = rows.reduce((widest, { label }) => Math.max(widest, Math.min(label.length, MAX_LABEL_WIDTH)), 0);
  const bounds = manager.bounds(time);
  const extent = bounds ? `the bounds are ${vector(bounds.min)} to ${vector(bounds.max)}` : "there is nothing to see";
  const lines = rows.map(({ label, placement }) => `${label.padEnd(width)}  ${placement}`);
  return [`At ${number(time)} s, ${extent}.`, "", ...lines].join("\n").trimEnd();
}

function placementOf(manager: AnimationManager, id: NodeId, time: number): string {
  const { translation, rotation, mirror, scale, scaleAxes } = decompose(manager.localMatrix(id, time));
  // Single-precision files give a plain scale a trace of shear, along axes that mean nothing.
  const isUniform = new Set(scale.map(number)).size === 1;
  const parts = Object.entries({
    translation: unless("[0, 0, 0]", vector(translation)),
    rotation: axisAngle(rotation),
    mirror: mirror && vector(mirror),
    scale: isUniform ? unless("1", number(scale[0])) : vector(scale),
    scaleAxes: !isUniform && axisAngle(scaleAxes),
  }).flatMap(([name, value]) => (value ? `${name} ${value}` : []));
  const template = parts.join("  ") || "identity";
  if (manager.parent(id) === undefined) return template;
  const world = manager.worldAffine(id, time);
  return `${template}  → world ${vector([world[3], world[7], world[11]])}`;
}

/** A script does not say how big a model is, or where its underside lies, and a floor swamps the scene's bounds. */
function extentOf(manager: AnimationManager, id: NodeId, time: number): string {
  const bounds = manager.geometry(id)?.type === "mesh" && manager.bounds(time, [id]);
  return bounds ? `  bounds ${vector(bounds.min)} to ${vector(bounds.max)}` : "";
}

function axisAngle([x, y, z, w]: Quat): string | undefined {
  const sine = Math.hypot(x, y, z);
  const degrees = unless("0", number((Math.atan2(sine, w) * 360) / Math.PI));
  return degrees && `${degrees}° about ${vector([x / sine, y / sine, z / sine])}`;
}

const unless = (neutral: string, text: string): string | undefined => (text === neutral ? undefined : text);
const number = (value: number): string => String(Number(value.toFixed(3)));
const vector = (values: readonly number[]): string => `[${values.map(number).join(", ")}]`;
