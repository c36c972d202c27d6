// Which way each joint folds. It is settled once, from one pose: a choice made afresh at each time would flip a knee
// whenever its keys took it through straight.
import type { Vec3 } from "../../math/types.js";
import { add, cross, dot, length, normalized, perpendicular, scaled, subtract } from "../../math/vector.js";
import { angleAbout, type Chain, ORIGIN, rejected, swing } from "./chain.js";
import { bulgeOf, isSwivel, solve } from "./solve.js";

/** Radians. With less bend than this, a limb counts as straight. */
export const STRAIGHT = 1e-3;

/** The radians by which the joints below `first` are bent, in all. */
export function totalBend(chain: Chain, first = 0): number {
  const roots = chain.carry(ORIGIN, first);
  return roots.reduce((sum, root, i) => sum + length(swing(scaled(root, -1), chain.bone(i))), 0);
}

/** The points are in the first joint's frame. It leaves the chain in no particular pose. */
export function chooseBends(chain: Chain, target: Vec3, pole: Vec3 | undefined): void {
  const { joints } = chain;
  const [roots, ends] = [chain.carry(ORIGIN, 0), chain.ends(0)];
  const line: Vec3 = length(ends[0]) > 0 ? normalized(ends[0]) : [0, 1, 0];
  const hasSide = pole && length(rejected(pole, line)) > 1e-6 * length(pole);
  const sides = chain.carry(hasSide ? rejected(pole, line) : perpendicular(line), 0);
  const mayFlip = joints.map((joint, i) => {
    const upper = length(roots[i]) > 0 ? scaled(roots[i], -1) : ends[i];
    const isBent = length(swing(upper, ends[i])) > STRAIGHT;
    const axis = isBent ? cross(upper, ends[i]) : cross(subtract(sides[i], roots[i]), upper);
    if (length(axis) > 0) joint.bendAxis = normalized(axis);
    if (!joint.hinge) return false;
    const straight = joint.nearRange(joint.angle + angleAbout(joint.axis, ends[i], upper));
    const [back, forth] = [straight - joint.hinge.min, joint.hinge.max - straight];
    const isFree = Math.min(back, forth) >= Math.min(Math.PI / 2, Math.max(back, forth) - 1e-9);
    joint.bendSign = (isFree ? dot(axis, joint.axis) >= 0 : forth > back) ? 1 : -1;
    return isFree;
  });

  let first = 0;
  for (; isSwivel(chain, first); first++) chooseFacing(chain, first);
  if (!pole || !joints[first].hinge || first + 2 !== joints.length || !mayFlip[first + 1]) return;
  // Two hinges in one plane cannot roll to the pole, so the elbow takes the nearer of its two sides.
  solve(chain, target, undefined);
  const end = chain.ends(first)[first];
  if (length(end) === 0) return;
  if (dot(bulgeOf(chain, first, normalized(end)), chain.carry(pole, 0)[first]) < 0) joints[first + 1].bendSign *= -1;
}

/** A swivel keeps the front that it has: where the end is, or where the last joint would fold it to. */
function chooseFacing(chain: Chain, index: number): void {
  const { joints } = chain;
  const last = joints.length - 1;
  let folding = cross(scaled(joints[last].axis, joints[last].hinge ? joints[last].bendSign : 1), chain.bone(last));
  for (let i = last - 1; i >= index; i--) folding = chain.lift(folding, i);
  const front = add(chain.ends(index)[index], scaled(folding, STRAIGHT));
  const normal = chain.lift(joints[index + 1].axis, index);
  joints[index].facingSign = angleAbout(joints[index].axis, normal, front) > 0 ? -1 : 1;
}

/** A straight chain has no way to start curling, so it is given one. */
export function preBend({ joints }: Chain): void {
  const angle = 0.3 / joints.length;
  for (const joint of joints.slice(1)) joint.turn(scaled(joint.axis, joint.hinge ? joint.bendSign * angle : angle));
}
