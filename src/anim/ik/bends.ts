// This file settles which way each joint folds. It does so once, from one pose: a choice made afresh at each time would
// flip a knee whenever its keys took it through straight.
import type { Vec3 } from "../../math/types.js";
import { add, cross, dot, length, normalized, perpendicular, scaled, subtract } from "../../math/vector.js";
import { angleAbout, type Chain, ORIGIN, rejected, swing } from "./chain.js";
import { bulgeOf, isSwivel, leverOf, solve } from "./solve.js";

/** A limb that is bent by fewer radians than this counts as straight. */
export const STRAIGHT = 1e-3;

/** The radians by which the joints below `first` are bent, in all. */
export function totalBend(chain: Chain, first = 0): number {
  const roots = chain.carry(ORIGIN, first);
  return roots.reduce((sum, root, i) => sum + length(swing(scaled(root, -1), chain.bone(i))), 0);
}

/** Chooses which way each joint folds. The points are in the first joint's frame. It leaves the chain in any pose. */
export function chooseBends(chain: Chain, target: Vec3, pole: Vec3 | undefined): void {
  const { joints } = chain;
  const [roots, ends] = [chain.carry(ORIGIN, 0), chain.ends(0)];
  const line: Vec3 = length(ends[0]) > 0 ? normalized(ends[0]) : [0, 1, 0];
  const hasSide = pole && length(rejected(pole, line)) > 1e-6 * length(pole);
  const sides = chain.carry(hasSide ? rejected(pole, line) : perpendicular(line), 0);
  const isSettled: boolean[] = [];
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
    isSettled[i] = isBent || !isFree;
    return isFree;
  });

  let first = 0;
  while (isSwivel(chain, first)) first++;
  // A hinge that could fold either way curls with one that cannot.
  const leader = isSettled.findIndex((is, i) => is && i > first);
  for (let i = first + 1; leader >= 0 && i < joints.length; i++) {
    if (isSettled[i] === false && dot(foldOf(chain, i, first), foldOf(chain, leader, first)) < 0)
      joints[i].bendSign *= -1;
  }
  for (let i = 0; i < first; i++) chooseFacing(chain, i, Math.min(first + 1, joints.length - 1));
  const top = joints.length - 2;
  if (!pole || top < 0 || first < top || !joints[top].hinge) return;
  // A hinge cannot roll to the pole, so the elbow takes the nearer of its two sides.
  solve(chain, target, undefined);
  const end = chain.ends(top)[top];
  if (length(end) === 0 || dot(bulgeOf(chain, top, normalized(end)), chain.carry(pole, 0)[top]) >= 0) return;
  if (!joints[top + 1].hinge) joints[top].facingSign *= -1;
  else if (first === top && mayFlip[top + 1]) joints[top + 1].bendSign *= -1;
}

/** Which way the end moves as one joint folds, in the frame of one above it. */
function foldOf(chain: Chain, index: number, above: number): Vec3 {
  const { axis, hinge, bendSign } = chain.joints[index];
  let direction = cross(scaled(axis, hinge ? bendSign : 1), chain.ends(index)[index]);
  for (let i = index - 1; i >= above; i--) direction = chain.lift(direction, i);
  return direction;
}

/** A swivel keeps the front that it has: where the end is, or where the elbow would fold it to. */
function chooseFacing(chain: Chain, index: number, elbow: number): void {
  const { joints } = chain;
  const front = add(chain.ends(index)[index], scaled(foldOf(chain, elbow, index), STRAIGHT));
  const lever = leverOf(chain, index) ?? ORIGIN;
  joints[index].facingSign = angleAbout(joints[index].axis, lever, front) > 0 ? -1 : 1;
}

/** A straight chain has no way to start curling, so it is given one. */
export function preBend({ joints }: Chain): void {
  const angle = 0.3 / joints.length;
  for (const joint of joints.slice(1)) joint.turn(scaled(joint.axis, joint.hinge ? joint.bendSign * angle : angle));
}
