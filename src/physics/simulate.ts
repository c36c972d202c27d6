// Simulates a scene's bodies once, and gives the manager their keys.
import { asKeyed, type FreeMotion, setFreeMotions } from "../anim/free-motion.js";
import type { AnimationManager } from "../anim/manager.js";
import type { NodeId } from "../anim/types.js";
import { InputError } from "../base/errors.js";
import { fingerprintOf, fingerprintOnce } from "../base/fingerprint.js";
import { product } from "../math/affine.js";
import type { Quat, Vec3 } from "../math/types.js";
import { PHYSICS_FIELDS, type Physics } from "../scene/body.js";
import { withDefaults } from "../scene/field.js";
import type { Bodies, WarnOfBody } from "./bodies.js";
import { Description } from "./describe.js";
import { intoFrameOf, matrixOfFrame } from "./frames.js";
import type { Collider, Setup, Simulation, SimulationStore } from "./setup.js";

/** So many pairs of bodies that start inside each other are named. */
const MOST_NAMED = 5;
/** A process remembers the simulations that it used last, for the studio and a film's scenes, up to so many keys. */
const REMEMBERED_KEYS = 200_000;

/** By fingerprint, with the last used last. Managers share their arrays, and never change them. */
const remembered = new Map<string, Simulation>();

/** It replaces the keys of any earlier simulation. A fault leaves the manager as it was. */
export async function simulateBodies(
  manager: AnimationManager,
  bodies: Bodies,
  { duration, store, ...physics }: Physics & { duration: number; store?: SimulationStore },
  warn: WarnOfBody,
): Promise<void> {
  const keyed = asKeyed(manager);
  // The order in which Rapier is given its bodies changes its results.
  const ordered = new Map([...bodies].sort(([a], [b]) => a - b));
  const given = { ...withDefaults<Required<Physics>>(PHYSICS_FIELDS, physics), duration };
  const description = new Description(keyed, ordered, given, warn);
  const { setup, nodes } = description;
  const motions = new Map<NodeId, FreeMotion>();
  if (setup.firstStep < setup.endStep) {
    const simulation = await simulationOf(setup, store);
    for (const [index, keys] of simulation.keys.entries()) {
      if (!keys) continue;
      const { times, centers, rotations } = keys;
      const first = {
        origin: centers.slice(3, 6) as unknown as Vec3,
        rotation: rotations.slice(4, 8) as unknown as Quat,
      };
      const bodyFromNode = product(intoFrameOf(matrixOfFrame(first)), keyed.worldAffine(nodes[index], times[0]));
      motions.set(nodes[index], { ...keys, bodyFromNode });
    }
    warnOfOverlaps(simulation, description);
  }
  setFreeMotions(manager, motions);
}

async function simulationOf(setup: Setup, store?: SimulationStore): Promise<Simulation> {
  const fingerprint = fingerprintOf({
    ...setup,
    bodies: setup.bodies.map((body) => ({ ...body, colliders: body.colliders.map(withDigests) })),
  });
  const stored = await store?.read(fingerprint);
  const simulation: Simulation =
    remembered.get(fingerprint) ?? (stored ? JSON.parse(new TextDecoder().decode(stored)) : await runChecked(setup));
  if (!stored) await store?.write(fingerprint, new TextEncoder().encode(JSON.stringify(simulation)));
  remembered.delete(fingerprint);
  let size = keyCountOf(simulation);
  for (const [name, other] of [...remembered].reverse()) {
    size += keyCountOf(other);
    if (size > REMEMBERED_KEYS) remembered.delete(name);
  }
  remembered.set(fingerprint, simulation);
  return simulation;
}

const keyCountOf = ({ keys }: Simulation): number => keys.reduce((sum, each) => sum + (each?.times.length ?? 1), 0);

/** Copies of a model share its arrays, which are then digested only once. */
function withDigests(collider: Collider): object {
  if (collider.type === "exact") return collider;
  const { positions, indices } = collider.triangles;
  return { ...collider, triangles: [fingerprintOnce(positions), fingerprintOnce(indices)] };
}

/** JSON keeps every number but -0 and those that are not finite. With none of those, a stored result is the fresh one to the bit. */
async function runChecked(setup: Setup): Promise<Simulation> {
  const simulation = (await import("./run.js")).run(setup);
  for (const numbers of simulation.keys.flatMap((keys) => (keys ? [keys.times, keys.centers, keys.rotations] : []))) {
    for (let i = 0; i < numbers.length; i++) {
      if (numbers[i] === 0) numbers[i] = 0;
      else if (!Number.isFinite(numbers[i])) {
        throw new InputError(
          "The simulation's numbers grew past all bounds. Bring its sizes, masses and speeds nearer to 1.",
        );
      }
    }
  }
  return simulation;
}

function warnOfOverlaps({ overlaps }: Simulation, description: Description): void {
  const { nodes, setup } = description;
  const pairOf = (bodies: readonly (number | undefined)[]): string => bodies.toSorted().join();
  const joined = new Set(
    setup.joints
      .filter(({ type }) => type !== "rope" && type !== "spring")
      .map(({ ends }) => pairOf(ends.map(({ body }) => body))),
  );
  const pairs = overlaps.filter((pair) => !joined.has(pairOf(pair)));
  for (const [index, pair] of pairs.slice(0, MOST_NAMED).entries()) {
    const names = pair.map((body) => description.name(nodes[body])).join(" and ");
    const more = index === MOST_NAMED - 1 && pairs.length > MOST_NAMED ? ` There are ${pairs.length} such pairs.` : "";
    description.warn(nodes[pair[0]], "body", `${names} start inside each other, and are pushed apart.${more}`);
  }
}
