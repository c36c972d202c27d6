import type { AnimationManager } from "../../anim/manager.js";
import { OVERLAY_PREFIX } from "../../anim/overlay-fields.js";
import type { Cut, NodeFields } from "../../anim/types.js";
import { unknownName } from "../../base/wording.js";
import type { Place, Placed } from "../place.js";
import type { Script } from "../read-script.js";
import type { AnimatedData } from "../schema/node.js";
import { toSeconds } from "../time.js";
import { type BuildContext, timingOf } from "./context.js";
import { warnOfDroppedTurns } from "./dropped-turns.js";
import { nodeFields } from "./fields.js";
import type { BuiltNodes } from "./nodes.js";
import { refuseOverlayFields } from "./tree-fields.js";

export type Poses = ReadonlyMap<string, Placed<Record<string, AnimatedData | null>>>;

/** Gives the manager the poses, the keys that play them, and the cuts. */
export function addPosesAndCuts(
  main: Script,
  poses: Poses,
  nodes: BuiltNodes,
  { manager, report, fps }: BuildContext,
  overlay?: AnimationManager,
): void {
  const managers = overlay ? [manager, overlay] : [manager];
  const keys = main.value.keys ?? [];
  const played = new Set(keys.map((key) => key.pose));
  const added = new Set<string>();
  for (const [name, { value, place }] of poses) {
    // An included script may have poses for nodes that this scene lacks.
    if (place.script !== main.place.script && !played.has(name)) continue;
    const [pose, overlayPose]: Record<string, NodeFields>[] = [{}, {}];
    for (const [node, fields] of Object.entries(value)) {
      const inOverlay = posedInOverlay(node, manager, overlay);
      if (inOverlay === undefined) refuseOverlayFields(fields ?? {}, (field) => place.at(node, field), report);
      (inOverlay === undefined ? pose : overlayPose)[inOverlay ?? node] = nodeFields(fields ?? {}, fps);
    }
    try {
      manager.addPose(name, pose);
      overlay?.addPose(name, overlayPose);
      added.add(name);
    } catch (error) {
      report.caught(place, error, "name");
    }
  }
  for (const [index, { at, pose, ease }] of keys.entries()) {
    if (added.has(pose)) for (const each of managers) each.playPose(pose, { at: toSeconds(at, fps), ease });
    else if (!poses.has(pose)) {
      report.fault(main.place.at("keys", index, "pose"), unknownName("pose", pose, "poses", poses.keys()));
    }
  }
  for (const node of new Set([...played].flatMap((name) => Object.keys(poses.get(name)?.value ?? {})))) {
    const placed = keys.flatMap(({ at, ease, pose }) => {
      const { value, place } = poses.get(pose) ?? {};
      const fields = value?.[node];
      return fields && place ? { at: toSeconds(at, fps), ease, fields, place: (): Place => place.at(node) } : [];
    });
    warnOfDroppedTurns(placed, report);
  }
  const timing = timingOf(main.value, fps);
  if (keys.length > 0) for (const each of managers) each.setPoseTiming(timing);
  else {
    for (const name of Object.keys(timing)) {
      report.warn(
        main.place.at(name),
        `This does nothing: here, "${name}" acts only on the top-level "keys", which play poses. Put it on a node or a material.`,
      );
    }
  }
  const cuts: Cut[] = (main.value.cuts ?? []).map(({ at, camera }) => ({ at: toSeconds(at, fps), camera }));
  // A camera that came with a model is not the first one of a script that has its own.
  const [firstId] = nodes.byId.keys();
  const cameras = manager.cameras().filter((id) => id >= firstId);
  const own = cameras.find((id) => nodes.byId.has(id));
  if (own !== undefined && own !== cameras[0]) cuts.push({ at: -Number.MAX_VALUE, camera: own });
  if (main.value.cuts || cuts.length > 0) manager.setCuts(cuts);
}

/** Gives a pose's name for a node as the overlay knows it, or nothing if it is not the overlay's. The scene's come first. */
function posedInOverlay(name: string, scene: AnimationManager, overlay?: AnimationManager): string | undefined {
  if (!overlay || scene.has(name)) return undefined;
  if (name.startsWith(OVERLAY_PREFIX) && !overlay.has(name)) return name.slice(OVERLAY_PREFIX.length);
  return overlay.has(name) || scene.nodes().length === 0 ? name : undefined;
}
