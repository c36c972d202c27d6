// Inverse kinematics as an animator does it: fold the limb to the right length, aim it, and roll it to the pole.
import { transformPoint, transformVector } from "../../math/affine.js";
import type { Vec3 } from "../../math/types.js";
import { clamp, cross, dot, length, norm, scaled, unitOf } from "../../math/vector.js";
import { angleAbout, type Chain, ORIGIN, rejected } from "./chain.js";
import { foldTo } from "./fold.js";
import { refine } from "./refine.js";

/** Turns the joints from the pose that they have. The points are in the first joint's frame. */
export function solve(chain: Chain, target: Vec3, pole: Vec3 | undefined): void {
  const { joints } = chain;
  for (const joint of joints) if (joint.hinge) joint.setAngle(joint.angle);
  let first = 0;
  for (; isSwivel(chain, first); first++) swivel(chain, first, chain.carry(target, 0)[first]);

  const joint = joints[first];
  const goal = first === 0 ? target : chain.carry(target, 0)[first];
  const hasElbow = first + 1 < joints.length;
  const distance = joint.hinge
    ? norm(length(rejected(goal, joint.axis)), dot(chain.endIn(first), joint.axis), 0)
    : length(goal);
  const isClosed = hasElbow && foldTo(chain, first, distance);
  joint.turn(joint.turnBetween(chain.endIn(first), goal));
  if (pole) rollToPole(chain, first, goal, first === 0 ? pole : chain.carry(pole, 0)[first]);
  if (!isClosed || first > 0 || joint.hinge) refine(chain, target);
}

/** Rolls a limb about the line to its goal, unless its top joint is a hinge. The points are in that joint's frame. */
export function rollToPole(chain: Chain, first: number, goal: Vec3, pole: Vec3): void {
  const joint = chain.joints[first];
  if (joint.hinge || first + 1 === chain.joints.length) return;
  const axis = unitOf(goal);
  joint.turn(scaled(axis, angleAbout(axis, bulgeOf(chain, first, axis), pole)));
}

/** A swivel is a hinge that does not turn in the same plane as the next joint, as the base of a robot arm. */
export function isSwivel(chain: Chain, index: number): boolean {
  const joint = chain.joints[index];
  const next = chain.joints[index + 1];
  if (!joint.hinge || !next) return false;
  return !next.hinge || length(cross(joint.axis, unitOf(chain.lift(next.axis, index)))) > 0.1;
}

/** Turns a swivel until the joints below can reach the goal. */
function swivel(chain: Chain, index: number, goal: Vec3): void {
  const [joint, next] = [chain.joints[index], chain.joints[index + 1]];
  const { axis } = joint;
  const end = chain.endIn(index);
  const lever = leverOf(chain, index);
  if (!lever) {
    joint.turn(joint.turnBetween(end, goal));
    return;
  }
  // Either the next hinge's plane has to hold the goal, or the next joint has to be one bone's length from it.
  const wanted = dot(lever, end) + (next.hinge ? 0 : (dot(goal, goal) - dot(end, end)) / 2);
  const size = length(rejected(lever, axis)) * length(rejected(goal, axis));
  if (!(size > 1e-12 * length(lever) * length(goal))) return;
  const offset = Math.acos(clamp((wanted - dot(lever, axis) * dot(goal, axis)) / size, -1, 1));
  joint.setAngle(joint.nearRange(joint.angle + angleAbout(axis, lever, goal) + joint.facingSign * offset));
}

/**
 * Returns what a swivel has to put in place: the next hinge's axis, or a last joint. Without one, it need only face the
 * goal.
 */
export function leverOf(chain: Chain, index: number): Vec3 | undefined {
  const { joints } = chain;
  if (joints[index + 1].hinge) return chain.lift(joints[index + 1].axis, index);
  const bone = chain.bone(index);
  const swings = length(rejected(bone, joints[index].axis)) > 1e-6 * length(bone);
  return swings && index + 2 === joints.length ? bone : undefined;
}

/** The side to which the joints below `first` stand out from a line through it; or would, if they are straight. */
export function bulgeOf(chain: Chain, first: number, line: Vec3): Vec3 {
  const { joints } = chain;
  let mean = ORIGIN;
  for (let i = joints.length - 1, count = 1; i > first; i--, count++) {
    mean = transformVector(joints[i - 1].rotation, transformPoint(joints[i].link, scaled(mean, 1 - 1 / count)));
  }
  const next = joints[first + 1];
  const offset = rejected(mean, line);
  if (length(offset) > 1e-6 * length(mean)) return offset;
  return cross(line, chain.lift(scaled(next.axis, next.hinge ? next.bendSign : 1), first));
}
