import type { AnimationManager } from "../anim/manager.js";
import type { OverlayView } from "../anim/overlay-view.js";
import { particleSystemOf, particlesOf } from "../anim/particles.js";
import { decompose } from "../anim/template.js";
import type { NodeId } from "../anim/types.js";
import type { Quat } from "../math/types.js";

/** A longer label runs past the column, so that one deep branch does not push every line off the screen. */
const MAX_LABEL_WIDTH = 48;

type Bounds = { min: readonly number[]; max: readonly number[] } | false | null | undefined;

interface Row {
  label: string;
  placement: string;
}

/** An overlay at a time on its own clock, and what its nodes' paths start with. */
export interface PosedOverlay {
  view: OverlayView;
  time: number;
  prefix: string;
}

/** The nodes as a tree, and then the overlay's, each with the parts of its template that do something. */
export function poseTree(manager: AnimationManager, overlays: readonly PosedOverlay[], time: number): string {
  // A script does not say how big a model is, or where its underside lies, and a floor swamps the scene's bounds.
  const meshBounds = (id: NodeId): Bounds =>
    (manager.geometry(id)?.type === "mesh" || !!particlesOf(manager, id)) && manager.bounds(time, [id]);
  const rows = [
    ...rowsOf(manager, time, "", meshBounds),
    ...overlays.flatMap(({ view, time, prefix }) => rowsOf(view.manager, time, prefix, (id) => view.bounds(id, time))),
  ];
  const width = rows.reduce((widest, { label }) => Math.max(widest, Math.min(label.length, MAX_LABEL_WIDTH)), 0);
  const bounds = manager.bounds(time);
  const nothing = overlays.length > 0 ? "there is only the overlay to see" : "there is nothing to see";
  const extent = bounds ? `the bounds are ${vector(bounds.min)} to ${vector(bounds.max)}` : nothing;
  const lines = rows.map(({ label, placement }) => `${label.padEnd(width)}  ${placement}`);
  return [`At ${number(time)} s, ${extent}.`, "", ...lines].join("\n").trimEnd();
}

function rowsOf(manager: AnimationManager, time: number, prefix: string, boundsOf: (id: NodeId) => Bounds): Row[] {
  const optics = new Map<NodeId, string>([
    ...manager.cameras().map((id) => [id, "camera"] as const),
    ...manager.lights().map((id) => [id, `${manager.lightAt(id, time).type} light`] as const),
  ]);
  const rows: Row[] = [];

  function visit(id: NodeId, branch: string, indent: string): void {
    const name = manager.path(id).split("/").at(-1);
    const particles = particlesOf(manager, id) && `particles: ${particleSystemOf(manager, id).countDuring(time, time)}`;
    const notes = [optics.get(id) ?? manager.geometry(id)?.type, particles, !manager.isVisible(id, time) && "hidden"];
    const note = notes.filter(Boolean).join(", ");
    const placement = placementOf(manager, id, time) + extentOf(boundsOf(id));
    rows.push({ label: `${branch}${name}${note && ` (${note})`}`, placement });
    manager.children(id).forEach((child, index, { length }) => {
      const isLast = index === length - 1;
      visit(child, indent + (isLast ? "└─ " : "├─ "), indent + (isLast ? "   " : "│  "));
    });
  }
  for (const id of manager.nodes()) if (manager.parent(id) === undefined) visit(id, prefix, "");
  return rows;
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

const extentOf = (bounds: Bounds): string => (bounds ? `  bounds ${vector(bounds.min)} to ${vector(bounds.max)}` : "");

function axisAngle([x, y, z, w]: Quat): string | undefined {
  const sine = Math.hypot(x, y, z);
  const degrees = unless("0", number((Math.atan2(sine, w) * 360) / Math.PI));
  return degrees && `${degrees}° about ${vector([x / sine, y / sine, z / sine])}`;
}

const unless = (neutral: string, text: string): string | undefined => (text === neutral ? undefined : text);
const number = (value: number): string => String(Number(value.toFixed(3)));
const vector = (values: readonly number[]): string => `[${values.map(number).join(", ")}]`;
