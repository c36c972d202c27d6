// Builds Rapier's world from a setup.
import { length } from "../math/vector.js";
import { toRotation, toVector } from "./frames.js";
import {
  CoefficientCombineRule,
  JointData,
  type RevoluteImpulseJoint,
  type RigidBody,
  RigidBodyDesc,
  World,
} from "./rapier.js";
import type { BodySetup, JointSetup, Setup } from "./setup.js";
import { Shapes, volumeOverCore } from "./shapes.js";
import { Tolerances } from "./tolerances.js";

export interface BuiltWorld {
  world: World;
  /** In the setup's order. */
  bodies: RigidBody[];
  /** What all masses and forces are multiplied by, to keep them near 1 in single precision. */
  massScale: number;
  tolerances: Tolerances;
}

export function buildWorld(setup: Setup): BuiltWorld {
  const { gravity, rate } = setup;
  const sizes = setup.bodies.flatMap(({ release, size }) => (release ? length(size) : [])).sort((a, b) => a - b);
  const small = sizes[sizes.length >> 2];
  const world = new World(toVector(gravity));
  const parameters = world.integrationParameters;
  parameters.dt = 1 / rate;
  // At Rapier's own 30 Hz contacts are so soft that a stack of small things sinks into itself and falls.
  parameters.contact_natural_frequency = rate;

  const massScale = 1 / (small * small * small);
  const shapes = new Shapes();
  const jointed = new Set(setup.joints.flatMap(({ ends }) => ends.map(({ body }) => body)));
  const bodies = setup.bodies.map((body, index) => {
    const { frame, release, path } = body;
    const description = (release || path ? RigidBodyDesc.kinematicPositionBased() : RigidBodyDesc.fixed())
      .setTranslation(...frame.origin)
      .setRotation(toRotation(frame.rotation))
      // What swings or drifts slowly has not come to rest.
      .setCanSleep(!jointed.has(index) && length(gravity) > 0)
      .setUserData(index);
    const made = world.createRigidBody(description);
    addColliders(world, made, body, shapes, massScale);
    return made;
  });
  return { world, bodies, massScale, tolerances: new Tolerances(parameters, setup, small) };
}

function addColliders(world: World, made: RigidBody, body: BodySetup, shapes: Shapes, massScale: number): void {
  const colliders = body.colliders.flatMap((collider) =>
    shapes.describe(collider, !body.release).map((description, index) => {
      description
        .setFriction(Math.sqrt(body.friction))
        .setFrictionCombineRule(CoefficientCombineRule.Multiply)
        .setRestitution(body.bounce)
        .setRestitutionCombineRule(CoefficientCombineRule.Max);
      const added = world.createCollider(description, made);
      return { added, volume: body.release && index === 0 ? added.volume() * volumeOverCore(collider) : 0 };
    }),
  );
  if (!body.release) return;
  const total = colliders.reduce((sum, { volume }) => sum + volume, 0);
  for (const { added, volume } of colliders) added.setMass((massScale * (body.mass ?? total) * volume) / total);
  made.recomputeMassPropertiesFromColliders();
}

export function addJoint({ world, bodies, massScale }: BuiltWorld, joint: JointSetup): void {
  const { type, ends, limits } = joint;
  const [to, own] = ends.map(({ body }) =>
    body === undefined ? world.createRigidBody(RigidBodyDesc.fixed()) : bodies[body],
  );
  const [toPoint, ownPoint] = ends.map(({ frame }) => toVector(frame.origin));
  const [toTurn, ownTurn] = ends.map(({ frame }) => toRotation(frame.rotation));
  const mass = (own.isDynamic() ? own : to).mass();
  const stiffness = joint.stiffness === undefined ? 4 * Math.PI * Math.PI * mass : massScale * joint.stiffness;
  const data = {
    hinge: () => JointData.revolute(toPoint, ownPoint, toVector([1, 0, 0])),
    ball: () => JointData.spherical(toPoint, ownPoint),
    weld: () => JointData.fixed(toPoint, toTurn, ownPoint, ownTurn),
    rope: () => JointData.rope(joint.length, toPoint, ownPoint),
    spring: () => JointData.spring(joint.length, stiffness, 0, toPoint, ownPoint),
  }[type]();
  const made = world.createImpulseJoint(data, to, own, true);
  made.setLocalFrame1(toPoint, toTurn);
  made.setLocalFrame2(ownPoint, ownTurn);
  if (limits) (made as RevoluteImpulseJoint).setLimits(...limits);
  // Bodies that share a point usually overlap there.
  made.setContactsEnabled(type === "rope" || type === "spring");
}
