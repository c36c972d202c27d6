// Steps Rapier through a setup, and gives each body's keys.
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { append } from "../base/lists.js";
import { formatCount } from "../base/wording.js";
import { RigidBodyType, type World } from "./rapier.js";
import { RunningBody } from "./running-body.js";
import type { Setup, Simulation } from "./setup.js";
import { addJoint, type BuiltWorld, buildWorld } from "./world.js";

/** Bodies are inside each other when they overlap by this share of the thinner one's thickness. */
const OVERLAP = 0.05;

export function run(setup: Setup): Simulation {
  const built = buildWorld(setup);
  try {
    return stepThrough(setup, built);
  } finally {
    built.world.free();
  }
}

function stepThrough(setup: Setup, built: BuiltWorld): Simulation {
  const { world } = built;
  const bodies = built.bodies.map((body, index) => new RunningBody(body, setup.bodies[index], setup));
  const keyed = bodies.filter(({ setup: { path, jumps } }) => path || jumps.length > 0);
  const releases = new Map<number, RunningBody[]>();
  for (const body of bodies) if (body.setup.release) append(releases, body.setup.release.step, body);
  const overlaps: Simulation["overlaps"] = [];
  const free: RunningBody[] = [];
  let stride = 0;
  for (let step = setup.firstStep; step < setup.endStep; step++) {
    for (const body of keyed) stride = Math.max(stride, body.followKeys(step));
    const released = releases.get(step) ?? [];
    for (const body of released) {
      body.rigidBody.setBodyType(RigidBodyType.Dynamic, true);
      stride = Math.max(stride, body.release());
      free.push(body);
    }
    if (released.length > 0) for (const joint of setup.joints) if (joint.step === step) addJoint(built, joint);
    built.tolerances.allowFor(stride);
    stride = 0;
    advance(world);
    for (const body of released) {
      for (const other of overlapsOf(body, bodies, world)) {
        const isMetTwice = bodies[other].setup.release?.step === step && other < body.index;
        if (!isMetTwice) overlaps.push([body.index, other]);
      }
    }
    // Asking each body whether it sleeps is quicker than Rapier's own visit of those that do not, which calls back slowly.
    for (const body of free) if (!body.rigidBody.isSleeping()) stride = Math.max(stride, body.record(step));
    if (step % 256 === 0 && bodies.reduce((sum, { keyCount }) => sum + keyCount, 0) > LIMITS.keys) {
      const advice = "Use fewer bodies, or a shorter duration.";
      throw new InputError(`The bodies' motion passes the limit of ${formatCount(LIMITS.keys)} keys. ${advice}`);
    }
  }
  return { keys: bodies.map((body) => body.finish()), overlaps };
}

/** This is `world.step()` without its search for soft bodies' new pieces, which visits every body at every step. */
export function advance(world: World): void {
  world.physicsPipeline.step(
    world.gravity,
    world.integrationParameters,
    world.islands,
    world.broadPhase,
    world.narrowPhase,
    world.bodies,
    world.colliders,
    world.softBodies,
    world.impulseJoints,
    world.multibodyJoints,
    world.ccdSolver,
  );
}

/** The indices of the bodies that this one was inside at the start of the last step. */
function overlapsOf(body: RunningBody, bodies: readonly RunningBody[], world: World): number[] {
  const found = new Set<number>();
  for (const collider of body.colliders()) {
    world.contactPairsWith(collider, (near) => {
      const other = bodies[near.parent()?.userData as number];
      const thickness = Math.min(body.thickness, other.setup.release ? other.thickness : Infinity);
      world.contactPair(collider, near, (manifold) => {
        for (let i = 0; i < manifold.numContacts(); i++) {
          if (manifold.contactDist(i) < -OVERLAP * thickness) found.add(other.index);
        }
      });
    });
  }
  return [...found].sort((a, b) => a - b);
}
