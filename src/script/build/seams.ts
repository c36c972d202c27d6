// In a film that loops, what is not the same at its end as at its start.
import type { AnimationManager } from "../../anim/manager.js";
import type { NodeId } from "../../anim/types.js";
import { show } from "../../base/wording.js";
import type { Settings } from "../../scene/settings.js";
import { frameCount, frameTime } from "../../scene/timing.js";
import type { Place } from "../place.js";
import type { Script } from "../read-script.js";
import type { BuildContext } from "./context.js";
import type { BuiltNodes } from "./nodes.js";
import { ownerOf } from "./scene-problems.js";

const MAX_WARNINGS = 10;
/** As a share of a value's size. A clip's ends are seldom the same to the last digit. */
const TOLERANCE = 1e-3;

export function warnOfSeams(
  main: Script,
  built: BuiltNodes,
  materials: ReadonlyMap<string, { place: Place }>,
  settings: Settings,
  { manager, report }: BuildContext,
): void {
  const end = frameTime(frameCount(settings), settings.fps);
  const differs = (valueAt: (time: number) => unknown): boolean => !isClose(valueAt(0), valueAt(end));
  const warned = new Set<unknown>();
  const warn = (place: Place, what: string): void => {
    const line = JSON.stringify(place.path);
    if (warned.has(line) || warned.add(line).size > MAX_WARNINGS) return;
    const advice = "Make its last key the same as its first, or fit a whole number of its repeats into the duration.";
    report.warn(
      place,
      `The loop does not join up: ${what} is not the same at ${+end.toFixed(4)} s as at 0 s. ${advice}`,
    );
  };

  const kinds = { lights: new Set(manager.lights()), cameras: new Set(manager.cameras()) };
  const users = new Map<string | undefined, NodeId>();
  for (const node of manager.nodes()) {
    if (!users.has(manager.materialOf(node))) users.set(manager.materialOf(node), node);
    const part = seamOf(manager, node, kinds, differs, end);
    if (part) warn((ownerOf(node, built, manager) ?? main).place, `the ${part} of ${show(manager.path(node))}`);
  }
  for (const name of manager.materials()) {
    if (manager.isMaterialStill(name) || !differs((time) => manager.materialAt(name, time))) continue;
    const user = ownerOf(users.get(name), built, manager);
    const named = materials.get(name);
    warn(
      (named ?? user ?? main).place,
      named || !user ? `the material ${show(name)}` : `the material of ${show(user.name)}`,
    );
  }
}

function seamOf(
  manager: AnimationManager,
  node: NodeId,
  { lights, cameras }: Record<"lights" | "cameras", ReadonlySet<NodeId>>,
  differs: (valueAt: (time: number) => unknown) => boolean,
  end: number,
): string | undefined {
  if (lights.has(node) && differs((time) => manager.lightAt(node, time))) return "light";
  if (cameras.has(node) && differs((time) => manager.cameraAt(node, time))) return "camera";
  if (manager.sectionsOf(node)[0]?.node === node && differs((time) => manager.sectionAt(node, time))) return "section";
  if (manager.isStill(node)) return undefined;
  // Only the topmost node that is to blame is named.
  const parent = manager.parent(node);
  const isOwn = (sample: (of: NodeId, time: number) => unknown): boolean =>
    differs((time) => sample(node, time)) && (parent === undefined || !differs((time) => sample(parent, time)));
  if (isOwn((of, time) => manager.isVisible(of, time))) return "visibility";
  if (!manager.isVisible(node, 0) && !manager.isVisible(node, end) && !cameras.has(node)) return undefined;
  if (isOwn((of, time) => manager.worldMatrix(of, time))) return "placement";
  const isMorphed = manager.isDeforming(node) && !differs((time) => manager.worldMatrix(node, time));
  return isMorphed && differs((time) => manager.vertices(node, time).positions) ? "shape" : undefined;
}

function isClose(a: unknown, b: unknown): boolean {
  if (typeof a === "number" && typeof b === "number") return Math.abs(a - b) <= TOLERANCE * Math.max(1, Math.abs(a));
  if (typeof a !== "object" || a === null) return a === b;
  return Object.keys(a).every((name) => isClose(Reflect.get(a, name), Reflect.get(Object(b), name)));
}
