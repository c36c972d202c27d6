// Bends the joints below one joint until the end is a given distance from it. The poses that it may choose from lie along
// one line of motion that does not depend on that distance, which is why a moving target cannot make it pop.
import { largestStretch } from "../../math/affine.js";
import { isSimilarity } from "../../math/similarity.js";
import type { Vec3 } from "../../math/types.js";
import { clamp, cross, dot, length, scaled } from "../../math/vector.js";
import { angleAbout, type Chain, type Joint, ORIGIN, rejected, swing } from "./chain.js";

const HALVINGS = 40;
const MAX_CURL_STEPS = 96;
/** Radians, of all the joints together. */
const CURL_STEP = 0.3;

export function foldTo(chain: Chain, first: number, distance: number): void {
  if (first + 2 === chain.joints.length) foldElbow(chain, first, distance);
  else if (chain.span(first) < distance) straighten(chain, first, distance);
  else curl(chain, first, distance);
}

/** A hinge's angle when the limb is straight, with the side that it folds to inside its range. */
export function straightAngle(joint: Joint, root: Vec3, end: Vec3): number {
  const quarter = (joint.bendSign * Math.PI) / 2;
  return joint.nearRange(joint.angle + angleAbout(joint.axis, end, scaled(root, -1)) + quarter) - quarter;
}

/** Two bones, by the law of cosines. */
function foldElbow(chain: Chain, first: number, distance: number): void {
  const elbow = chain.joints[first + 1];
  const root = chain.carry(ORIGIN, first)[first + 1];
  const end = chain.bone(first + 1);
  if (length(root) === 0 || length(end) === 0) return;
  let axis = elbow.axis;
  let bendBy: (angle: number) => void;
  if (elbow.hinge) {
    const straight = straightAngle(elbow, root, end);
    bendBy = (angle) => elbow.setAngle(straight + elbow.bendSign * angle);
  } else {
    const across = rejected(axis, scaled(root, 1 / length(root)));
    axis = scaled(across, 1 / (length(across) || 1));
    elbow.turn(swing(end, scaled(root, -1)));
    let bent = 0;
    bendBy = (angle) => {
      elbow.turn(scaled(axis, angle - bent));
      bent = angle;
    };
  }
  if (!isSimilarity(elbow.link)) {
    // The lower bone's length changes as it turns, so the limb may be longest when it is a little bent.
    const spanAt = (angle: number): number => {
      bendBy(angle);
      return chain.span(first);
    };
    const quarter = Math.PI / 2;
    const longest = quarter * bisect((amount) => spanAt(quarter * amount) < spanAt(quarter * amount + 1e-6));
    bisect((amount) => spanAt(longest + (Math.PI - longest) * amount) > distance);
    return;
  }
  const [rootHeight, endHeight] = elbow.hinge ? [dot(root, axis), dot(end, axis)] : [0, 0];
  const [upper, lower] = [dot(root, root) - rootHeight ** 2, dot(end, end) - endHeight ** 2];
  if (!(upper * lower > 1e-20 * dot(root, root) * dot(end, end))) return;
  const level = (distance / largestStretch(elbow.link)) ** 2 - (rootHeight - endHeight) ** 2;
  bendBy(Math.acos(clamp((level - upper - lower) / (2 * Math.sqrt(upper * lower)), -1, 1)));
}

/** Each joint goes the same share of its way to straight. */
function straighten(chain: Chain, first: number, distance: number): void {
  const restore = chain.save();
  const turns = chain.joints.map((joint, i): Vec3 => {
    if (i <= first) return ORIGIN;
    const turn = joint.turnBetween(chain.bone(i), scaled(chain.carry(ORIGIN, first)[i], -1));
    joint.turn(turn);
    return turn;
  });
  if (chain.span(first) <= distance) return;
  bisect((amount) => spanAfter(chain, first, restore, turns, amount) < distance);
}

/** Steepest descent on the distance, so that the joints with most leverage bend most. */
function curl(chain: Chain, first: number, distance: number): void {
  let size = CURL_STEP;
  let span = chain.span(first);
  for (let step = 0; step < MAX_CURL_STEPS && size > 1e-9; step++) {
    const [ends, roots] = [chain.ends(first), chain.carry(ORIGIN, first)];
    const turns = chain.joints.map((joint, i) => (i > first ? joint.allowed(cross(ends[i], roots[i])) : ORIGIN));
    const total = turns.reduce((sum, turn) => sum + length(turn), 0);
    if (!(total > 1e-12 * span * span)) return;
    const restore = chain.save();
    const next = spanAfter(chain, first, restore, turns, size / total);
    if (next >= span) {
      restore();
      size /= 2;
    } else if (next > distance) span = next;
    else {
      bisect((amount) => spanAfter(chain, first, restore, turns, (amount * size) / total) > distance);
      return;
    }
  }
}

function spanAfter(chain: Chain, first: number, restore: () => void, turns: readonly Vec3[], amount: number): number {
  restore();
  for (let i = first + 1; i < turns.length; i++) chain.joints[i].turn(scaled(turns[i], amount));
  return chain.span(first);
}

/** Closes in on the amount, from 0 to 1, at which `isShort` turns false. Its last call is with that amount. */
function bisect(isShort: (amount: number) => boolean): number {
  let amount = 0.5;
  for (let step = 2; step <= HALVINGS; step++) amount += (isShort(amount) ? 1 : -1) * 2 ** -step;
  return amount;
}
