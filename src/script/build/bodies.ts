import { delayOf } from "../../anim/free-motion.js";
import type { NodeId } from "../../anim/types.js";
import { type Bodies, BodyError } from "../../physics/bodies.js";
import type { SimulationStore } from "../../physics/setup.js";
import { BODY_FIELDS, type Body, type Joint } from "../../scene/body.js";
import type { Settings } from "../../scene/settings.js";
import { frameCount, shutterInterval } from "../../scene/timing.js";
import type { Place } from "../place.js";
import type { Script } from "../read-script.js";
import type { BuiltTree } from "./nodes.js";
import { ownerOf } from "./scene-problems.js";
import { libraryValues } from "./table-values.js";

/** A script that gives no duration runs for at least so many seconds after its last body is let go. */
const SECONDS_AFTER_RELEASE = 5;

export function bodiesOf({ nodes, context: { fps, report } }: BuiltTree): Bodies {
  const bodies = new Map<NodeId, Body & { joint?: Joint }>();
  for (const [id, node] of nodes.byId) {
    const [body, joint] = [node.layerOf("body")?.value.body, node.layerOf("joint")?.value.joint];
    if (body) {
      const fields = typeof body === "object" ? body : { fixed: body === "fixed" };
      bodies.set(id, { ...libraryValues<Body>(BODY_FIELDS, fields, fps), joint });
    } else if (joint && body === undefined) {
      report.faultInName(node.placeOf("joint"), 'Only a body has a joint. Give this node "body: true".');
    }
  }
  return bodies;
}

/** The least that a clip with these bodies lasts by default. The manager must have no problems. */
export function durationFor(bodies: Bodies, { context: { manager } }: BuiltTree): number {
  let duration = 0;
  for (const [node, { fixed, at = 0 }] of bodies) {
    if (!fixed) duration = Math.max(duration, at + delayOf(manager, node) + SECONDS_AFTER_RELEASE);
  }
  return duration;
}

/** Simulates the bodies until the last shutter has closed. All else in the scene must have been built. */
export async function addBodies(
  bodies: Bodies,
  main: Script,
  settings: Settings,
  { nodes, context: { manager, report } }: BuiltTree,
  store?: SimulationStore,
): Promise<void> {
  if (bodies.size === 0) return;
  const { simulateBodies } = await import("../../physics/simulate.js");
  const placeOf = (node: NodeId, field: string): Place => ownerOf(node, nodes, manager)?.placeOf(field) ?? main.place;
  const duration = Math.max(settings.duration, shutterInterval(frameCount(settings) - 1, settings).close);
  try {
    await simulateBodies(manager, bodies, { ...main.value.physics, duration, store }, (node, field, message) =>
      report.warn(placeOf(node, field), message),
    );
  } catch (error) {
    const [node] = bodies.keys();
    report.caught(error instanceof BodyError ? placeOf(error.node, error.field) : placeOf(node, "body"), error, "name");
  }
}
