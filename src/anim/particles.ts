// What other layers need of a manager's particles, beyond its public questions.
import type { Particles } from "../scene/particles.js";
import type { AnimationManager } from "./manager.js";
import { boxOfCopies, type ParticlePart, placePart } from "./particles/scene.js";
import type { ParticleSystem } from "./particles/system.js";
import { internals } from "./rig/internals.js";
import type { NodeId } from "./types.js";

export { boxOfCopies, type ParticlePart, type ParticleSystem, placePart };

/** As they were given. */
export const particlesOf = (manager: AnimationManager, node: NodeId): Particles | undefined =>
  internals.databaseOf(manager).tree.get(node).values.particles as Particles | undefined;

/** The nearest node at or above this one that has `particles`. */
export function particleSourceOf(manager: AnimationManager, node: NodeId): NodeId | undefined {
  const { particles, database } = internals.rigOf(manager);
  return particles.sources.size > 0 ? particles.sourceOf(database.tree.get(node))?.id : undefined;
}

export function particlePartOf(manager: AnimationManager, node: NodeId): ParticlePart | undefined {
  const { particles, database } = internals.rigOf(manager);
  return particles.sources.size > 0 ? particles.partOf(database.tree.get(node)) : undefined;
}

/** The node must have `particles`. */
export function particleSystemOf(manager: AnimationManager, source: NodeId): ParticleSystem {
  const { particles, database } = internals.rigOf(manager);
  return particles.systemOf(database.tree.get(source));
}

/** All that decides how a part's copies move, as plain data. It is small, unless their source moves as they are born. */
export function flightOf({ system, particleFromPart }: ParticlePart): unknown {
  // The other parts' shapes decide the height at which a particle rests, and so when it stops.
  return [system.fields, system.sources, system.content.box, system.depths, particleFromPart];
}
