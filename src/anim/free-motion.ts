// What a simulation needs of a manager, beyond its public questions.
import type { Shape } from "../scene/geometry.js";
import { dependenciesOf } from "./database/dependencies.js";
import type { FreeMotion } from "./database/records.js";
import { roundedShapeOf } from "./database/shapes.js";
import type { AnimationManager } from "./manager.js";
import { internals } from "./rig/internals.js";
import { Rig } from "./rig/rig.js";
import type { Geometry, NodeId } from "./types.js";

export type { FreeMotion };

/** Replaces the simulated keys of the whole scene. */
export function setFreeMotions(manager: AnimationManager, motions: ReadonlyMap<NodeId, FreeMotion>): void {
  const database = internals.databaseOf(manager);
  for (const node of database.tree.byId.values()) {
    if (node.freeMotion === motions.get(node.id)) continue;
    node.freeMotion = motions.get(node.id);
    database.touch(node);
  }
}

/** Gives the same scene as its author keyed it, with no body let go. */
export const asKeyed = (manager: AnimationManager): AnimationManager =>
  internals.withRig(manager, (database) => new KeyedRig(database)) as AnimationManager;

class KeyedRig extends Rig {
  override readonly playsFreeMotion = false;
}

/** A node's delay, with all that it inherits. */
export const delayOf = (manager: AnimationManager, node: NodeId): number => internals.rigOf(manager).node(node).delay;

/** The nodes that have a part in placing a node: its parent, the targets of its constraints, and so on from those. */
export function placersOf(manager: AnimationManager, node: NodeId): NodeId[] {
  const { database, drivers } = internals.rigOf(manager);
  const found = new Set([database.tree.get(node)]);
  for (const record of found) {
    if (record.parent) found.add(record.parent);
    for (const { ref } of dependenciesOf(record, drivers)) found.add(database.tree.get(ref));
  }
  return [...found].slice(1).map(({ id }) => id);
}

/** The exact shape that a geometry is, or whose rounded edges its mesh stands for. */
export const exactShapeOf = (geometry: Geometry): Shape | undefined =>
  geometry.type === "mesh" ? roundedShapeOf(geometry.mesh) : geometry;
