// Where a joint is in each of its two bodies. It is tied when the first of them is let go, as they then stand.
import type { AnimationManager } from "../anim/manager.js";
import type { NodeId } from "../anim/types.js";
import { InputError } from "../base/errors.js";
import { determinant, fromColumns, IDENTITY, product, transformPoint, transformVector } from "../math/affine.js";
import type { Vec3 } from "../math/types.js";
import { cross, length, normalized, perpendicular, RADIANS_PER_DEGREE, scaled, subtract } from "../math/vector.js";
import type { Joint } from "../scene/body.js";
import { BodyError, type WarnOfBody } from "./bodies.js";
import { frameOf, intoFrameOf } from "./frames.js";
import { type Frame, type JointSetup, type Setup, stepAt } from "./setup.js";

const ORIGIN: Vec3 = [0, 0, 0];
const AXES = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] } as const;

/** The types of joint that use each of these fields. */
const USERS = { axis: ["hinge"], min: ["hinge"], max: ["hinge"], length: ["rope", "spring"], stiffness: ["spring"] };

/** What a joint asks about the bodies. `Description` explains each member. */
interface Described {
  manager: AnimationManager;
  setup: Setup;
  warn: WarnOfBody;
  name(node: NodeId): string;
  releaseOf(node: NodeId): number;
  carrierOf(node: NodeId): NodeId;
  indexOf(node: NodeId): number;
}

/** Gives nothing for a joint that has nothing to hold. */
export function describeJoint(scene: Described, node: NodeId, joint: Joint): JointSetup | undefined {
  const { manager } = scene;
  const refuse = (message: string): never => {
    throw new BodyError(node, "joint", message);
  };
  const { type = (joint.axis ?? joint.min ?? joint.max) === undefined ? "ball" : "hinge", axis = "z" } = joint;
  for (const [field, users] of Object.entries(USERS)) {
    if (Reflect.get(joint, field) === undefined || users.includes(type)) continue;
    scene.warn(node, "joint", `"${field}" does nothing: it is for a ${users.join(" or a ")}, and this is a ${type}.`);
  }
  const target = joint.to === undefined ? undefined : find(manager, joint.to, refuse);
  const other = target === undefined ? undefined : scene.carrierOf(target);
  if (other === node) refuse(`${scene.name(node)} cannot be tied to itself, or to a part of itself.`);
  const time = Math.min(scene.releaseOf(node), other === undefined ? Infinity : scene.releaseOf(other));
  if (time === Infinity) {
    scene.warn(node, "joint", "This does nothing: both of its ends are fixed.");
    return undefined;
  }

  const world = manager.worldAffine(node, time);
  const origin = transformPoint(world, ORIGIN);
  const isLine = type === "rope" || type === "spring";
  const point =
    isLine && !joint.at && target !== undefined
      ? transformPoint(manager.worldAffine(target, time), ORIGIN)
      : transformPoint(world, joint.at ?? ORIGIN);
  const span = joint.length ?? length(subtract(point, origin));
  if (type === "rope" && span === 0) refuse('This rope has no length. Give it "at", "to" or "length".');
  const { min = -180, max = 180 } = joint;
  if (min > max) refuse(`A hinge's "min" cannot be above its "max", as ${min} is above ${max}.`);
  // A mirror reverses the sense of a turn.
  const way = scaled(
    transformVector(world, typeof axis === "string" ? AXES[axis] : axis),
    Math.sign(determinant(world)),
  );
  if (length(way) === 0) refuse("A hinge's axis cannot be all zeros: it needs a direction, such as [0, 1, 0].");

  const x = normalized(way);
  const y = normalized(perpendicular(x));
  function frameIn(body: NodeId | undefined, place: Vec3): Frame {
    const worldFromJoint = fromColumns(x, y, cross(x, y));
    [worldFromJoint[3], worldFromJoint[7], worldFromJoint[11]] = place;
    return frameOf(
      product(body === undefined ? IDENTITY : intoFrameOf(manager.worldAffine(body, time)), worldFromJoint),
    );
  }
  const isLimited = type === "hinge" && (joint.min ?? joint.max) !== undefined;
  return {
    type,
    step: stepAt(time, scene.setup.rate),
    ends: [
      { body: other === undefined ? undefined : scene.indexOf(other), frame: frameIn(other, point) },
      { body: scene.indexOf(node), frame: frameIn(node, isLine ? origin : point) },
    ],
    limits: isLimited ? [min * RADIANS_PER_DEGREE, max * RADIANS_PER_DEGREE] : undefined,
    length: span,
    stiffness: joint.stiffness,
  };
}

function find(manager: AnimationManager, name: number | string, refuse: (message: string) => never): NodeId {
  try {
    return manager.find(name);
  } catch (error) {
    if (error instanceof InputError) refuse(error.message);
    throw error;
  }
}
