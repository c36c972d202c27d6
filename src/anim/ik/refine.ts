// Damped least squares (Buss, "Introduction to Inverse Kinematics", 2004), for what limits and skew hinges leave over.
// The damping grows with the error, so a target that is out of reach causes no shaking, and a near one is met quickly.
import { adjugate, copy, determinant, IDENTITY, multiply, transformVector } from "../../math/affine.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { cross, length, scaled, subtract } from "../../math/vector.js";
import { type Chain, unrotated } from "./chain.js";

const MAX_STEPS = 100;
const DAMPING = 0.6;
/** A hinge slows as it comes this near to a limit, in radians for each radian that the end has yet to go. */
const MARGIN = 0.1;
const AXES: readonly Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const frames: Affine[] = [];
const normal = new Float64Array(12);
const solver = new Float64Array(12);

/** `target` is in the first joint's frame. */
export function refine(chain: Chain, target: Vec3): void {
  const { joints } = chain;
  for (let step = 0; step < MAX_STEPS; step++) {
    const ends = chain.ends(0);
    const error = subtract(target, ends[0]);
    if (length(error) <= 1e-10 * length(target)) return;
    setFrames(chain);
    const leverage = ends.reduce((sum, end, i) => sum + length(transformVector(frames[i], end)), 0);
    if (leverage === 0) return;
    const margin = (MARGIN * length(error)) / leverage;
    const weights = joints.map((joint, i) => joint.freedom(scaled(turnFor(i, ends[i], error), leverage ** -2), margin));

    normal.fill(0);
    for (const [i, joint] of joints.entries()) {
      for (const axis of joint.hinge ? [joint.axis] : AXES)
        addSquare(transformVector(frames[i], cross(axis, ends[i])), weights[i]);
    }
    for (let i = 0; i < 3; i++) normal[5 * i] += DAMPING * leverage * (length(error) + 1e-9 * leverage);
    if (!(determinant(normal) > 0)) return;
    const pull = scaled(transformVector(adjugate(solver, normal), error), 1 / determinant(normal));

    let largest = 0;
    for (const [i, joint] of joints.entries()) {
      const turn = joint.allowed(scaled(turnFor(i, ends[i], pull), weights[i]));
      largest = Math.max(largest, length(turn));
      joint.turn(turn);
    }
    if (largest < 1e-8) return;
  }
}

/** Applies one joint's part of the Jacobian's transpose to a pull on the end. */
const turnFor = (index: number, end: Vec3, pull: Vec3): Vec3 => cross(end, unrotated(frames[index], pull));

/** Fills `frames` with the matrices from each joint's frame to the first one's. */
function setFrames({ joints }: Chain): void {
  for (const [i, { link }] of joints.entries()) {
    frames[i] ??= new Float64Array(12);
    if (i === 0) copy(frames[0], IDENTITY);
    else multiply(frames[i], multiply(frames[i], frames[i - 1], joints[i - 1].rotation), link);
  }
}

function addSquare(column: Vec3, weight: number): void {
  for (let row = 0; row < 3; row++) for (let i = 0; i < 3; i++) normal[4 * row + i] += weight * column[row] * column[i];
}
