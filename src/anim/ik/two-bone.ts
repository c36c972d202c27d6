// The closed form for two bones: the elbow's angle, by the law of cosines.
import { largestStretch, translationOf } from "../../math/affine.js";
import { isSimilarity } from "../../math/similarity.js";
import type { Vec3 } from "../../math/types.js";
import { clamp, dot, length, scaled, unitOf } from "../../math/vector.js";
import { angleAbout, type Chain, type Joint, rejected, swing } from "./chain.js";
import { findRoot } from "./find-root.js";

const QUARTER = Math.PI / 2;

/** Bends the last joint until the end is a distance from the one above it. Returns false where no closed form holds. */
export function foldElbow(chain: Chain, distance: number): boolean {
  const first = chain.joints.length - 2;
  const elbow = chain.joints[first + 1];
  const upper = scaled(translationOf(elbow.inverseLink), -1);
  const lower = chain.endIn(first + 1);
  if (length(upper) === 0 || length(lower) === 0) return true;
  const axis = elbow.hinge ? elbow.axis : unitOf(rejected(elbow.bendAxis, unitOf(upper)));
  let straight = 0;
  if (elbow.hinge) {
    // The straight angle is taken in the revolution that puts the hinge's folding side inside its range.
    const side = elbow.bendSign * QUARTER;
    straight = elbow.nearRange(elbow.angle + angleAbout(axis, lower, upper) + side) - side;
  } else {
    elbow.turn(swing(lower, upper));
    elbow.angle = 0;
  }
  if (!isSimilarity(elbow.link)) {
    searchBend(chain, axis, straight, distance);
    return false;
  }
  // What lies along a hinge's axis does not turn.
  const upperHeight = dot(upper, axis);
  const lowerHeight = elbow.hinge ? dot(lower, axis) : 0;
  const a = dot(upper, upper) - upperHeight ** 2;
  const b = dot(lower, lower) - lowerHeight ** 2;
  const c = (distance / largestStretch(elbow.link)) ** 2 - (upperHeight + lowerHeight) ** 2;
  if (a * b > 1e-20 * dot(upper, upper) * dot(lower, lower)) {
    bend(elbow, axis, straight, Math.acos(clamp((c - a - b) / (2 * Math.sqrt(a * b)), -1, 1)));
  }
  return true;
}

function bend(elbow: Joint, axis: Vec3, straight: number, angle: number): void {
  if (elbow.hinge) elbow.setAngle(straight + elbow.bendSign * angle);
  else {
    elbow.turn(scaled(axis, angle - elbow.angle));
    elbow.angle = angle;
  }
}

/** Under an uneven scale the lower bone's length changes as it turns, so the limb may be longest when a little bent. */
function searchBend(chain: Chain, axis: Vec3, straight: number, distance: number): void {
  const first = chain.joints.length - 2;
  const spanAt = (angle: number): number => {
    bend(chain.joints[first + 1], axis, straight, angle);
    return chain.span(first);
  };
  const longest = findRoot((angle) => spanAt(angle + 1e-5) - spanAt(angle), 1e-5, QUARTER);
  findRoot((angle) => spanAt(angle) - distance, longest, Math.PI);
}
