// A chain of joints as plain data, and what the solvers do to it. Each joint's vectors are in the frame that it turns
// in: centred on the joint, and before its own rotation. So scale, shear and mirrors above a joint do not matter to it.
import { identity, multiply, transformPoint, transformVector } from "../../math/affine.js";
import { NO_ROTATION, quaternionOf, writeTurned } from "../../math/rotation.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { clamp, cross, dot, length, perpendicular, scaled } from "../../math/vector.js";

/**
 * A hinge turns about a unit axis in the joint's own space. Its limits are radians, and infinite if it turns freely.
 */
export interface Hinge {
  axis: Vec3;
  min: number;
  max: number;
}

export const ORIGIN: Vec3 = [0, 0, 0];
const turning = identity();

export class Joint {
  /**
   * This maps the joint's frame to the rotated frame of the joint above, or for the first joint, to the chain's space.
   */
  readonly link = identity();
  readonly inverseLink = identity();
  readonly rotation = identity();
  /** Only a hinge keeps its angle here. */
  angle = 0;
  /** A joint that is no hinge folds about this axis, in its own frame. */
  bendAxis: Vec3 = [0, 0, 1];
  /** Which way a hinge folds from straight. */
  bendSign = 1;
  /** Which of its two answers a hinge takes when it turns the next hinge's plane to the target. */
  facingSign = 1;

  constructor(readonly hinge: Hinge | undefined) {}

  /** The hinge's axis, or else the one that it folds about. */
  get axis(): Vec3 {
    return this.hinge ? transformVector(this.rotation, this.hinge.axis) : this.bendAxis;
  }

  /** Reads a hinge's angle from the rotation: the twist of its swing-twist decomposition. */
  measureAngle(): void {
    if (!this.hinge) return;
    const [x, y, z, w] = quaternionOf(this.rotation);
    this.angle = 0;
    this.angle = this.nearRange(2 * Math.atan2(dot([x, y, z], this.hinge.axis), w));
  }

  /** Returns the same angle in the revolution that is nearest to the hinge's range, or else to its present angle. */
  nearRange(angle: number): number {
    const middle = this.hinge && Number.isFinite(this.hinge.min) ? (this.hinge.min + this.hinge.max) / 2 : this.angle;
    return angle - 2 * Math.PI * Math.round((angle - middle) / (2 * Math.PI));
  }

  /** Turns the joint to an angle, as far as a hinge's limits allow. */
  setAngle(angle: number): void {
    const kept = this.hinge ? clamp(angle, this.hinge.min, this.hinge.max) : angle;
    this.unboundedTurn(kept - this.angle);
    this.angle = kept;
  }

  unboundedTurn(angle: number): void {
    rotate(this.rotation, scaled(this.axis, angle));
    this.angle += angle;
  }

  /** Turns the joint by an axis times an angle, or by as much of that as a hinge allows. */
  turn(by: Vec3): void {
    if (this.hinge) this.setAngle(this.angle + dot(by, this.axis));
    else rotate(this.rotation, by);
  }

  /** Returns the part of a turn that the joint is free to begin. */
  allowed(by: Vec3): Vec3 {
    if (!this.hinge) return by;
    const { axis } = this;
    const angle = dot(by, axis);
    const isStopped = angle > 0 ? this.angle >= this.hinge.max : this.angle <= this.hinge.min;
    return isStopped ? ORIGIN : scaled(axis, angle);
  }

  /**
   * Says how free the joint is: 0 for a hinge that the turn presses on its limit, rising to 1 at `margin` from it. The
   * measure is continuous, so that the solution is too.
   */
  freedom(by: Vec3, margin: number): number {
    if (!this.hinge) return 1;
    const [back, forth] = [this.angle - this.hinge.min, this.hinge.max - this.angle];
    const inwards = dot(by, this.axis) * (back < forth ? 1 : -1);
    return clamp((Math.min(back, forth) + Math.max(0, inwards)) / margin, 0, 1);
  }

  /** The least turn that takes one direction as near to another as it can go. */
  turnBetween(from: Vec3, to: Vec3): Vec3 {
    if (!this.hinge) return swing(from, to);
    const { axis, hinge, angle } = this;
    return scaled(axis, clamp(this.nearRange(angle + angleAbout(axis, from, to)), hinge.min, hinge.max) - angle);
  }
}

export class Chain {
  /** The end's origin, in the last joint's rotated frame. */
  end: Vec3 = ORIGIN;

  constructor(readonly joints: readonly Joint[]) {}

  /** Where the end is in each joint's frame, from `first` on. */
  ends(first: number): Vec3[] {
    const ends = new Array<Vec3>(this.joints.length);
    for (let i = this.joints.length - 1, point = this.end; i >= first; i--) {
      ends[i] = transformVector(this.joints[i].rotation, point);
      if (i > first) point = transformPoint(this.joints[i].link, ends[i]);
    }
    return ends;
  }

  /** Returns where the end is in one joint's frame. */
  endIn(index: number): Vec3 {
    const { joints } = this;
    let point = transformVector(joints[joints.length - 1].rotation, this.end);
    for (let i = joints.length - 2; i >= index; i--)
      point = transformVector(joints[i].rotation, transformPoint(joints[i + 1].link, point));
    return point;
  }

  /** Takes a point in joint `first`'s frame, and returns it in that frame and in each one below. */
  carry(point: Vec3, first: number): Vec3[] {
    const points = new Array<Vec3>(this.joints.length);
    points[first] = point;
    for (let i = first + 1; i < points.length; i++) {
      points[i] = transformPoint(this.joints[i].inverseLink, unrotated(this.joints[i - 1].rotation, points[i - 1]));
    }
    return points;
  }

  /** Takes a direction from the frame below joint `index` into that joint's frame. */
  lift(direction: Vec3, index: number): Vec3 {
    return transformVector(this.joints[index].rotation, transformVector(this.joints[index + 1].link, direction));
  }

  /** Returns the vector from a joint to the next one, or to the end. */
  bone(index: number): Vec3 {
    const next = this.joints[index + 1];
    return transformVector(this.joints[index].rotation, next ? transformPoint(next.link, ORIGIN) : this.end);
  }

  /** Returns the distance from joint `first` to the end. */
  span(first: number): number {
    return length(this.endIn(first));
  }

  /** Returns each joint's rotation and then its angle, for `restore`. */
  save(): number[] {
    const saved: number[] = [];
    for (const { rotation, angle } of this.joints) {
      for (let i = 0; i < 12; i++) saved.push(rotation[i]);
      saved.push(angle);
    }
    return saved;
  }

  restore(saved: readonly number[]): void {
    for (let at = 0; at < saved.length; at += 13) {
      const joint = this.joints[at / 13];
      for (let i = 0; i < 12; i++) joint.rotation[i] = saved[at + i];
      joint.angle = saved[at + 12];
    }
  }
}

function rotate(rotation: Affine, by: Vec3): void {
  writeTurned(turning, NO_ROTATION, 0, by[0], by[1], by[2]);
  multiply(rotation, turning, rotation);
}

/** Multiplies a vector by the transpose of the matrix's linear part, which undoes a rotation. */
export const unrotated = (m: Affine, v: Vec3): Vec3 => [
  m[0] * v[0] + m[4] * v[1] + m[8] * v[2],
  m[1] * v[0] + m[5] * v[1] + m[9] * v[2],
  m[2] * v[0] + m[6] * v[1] + m[10] * v[2],
];

/** The part of a vector that is at right angles to a unit axis. */
export function rejected(v: Vec3, axis: Vec3): Vec3 {
  const along = dot(v, axis);
  return [v[0] - along * axis[0], v[1] - along * axis[1], v[2] - along * axis[2]];
}

/** Returns the counter-clockwise angle between two vectors about a unit axis, or 0 if either lies along the axis. */
export function angleAbout(axis: Vec3, from: Vec3, to: Vec3): number {
  const sine = dot(axis, cross(from, to));
  const cosine = dot(from, to) - dot(from, axis) * dot(to, axis);
  return Math.abs(sine) + Math.abs(cosine) > 1e-12 * length(from) * length(to) ? Math.atan2(sine, cosine) : 0;
}

/** The shortest rotation from one direction to another, as an axis times an angle. */
export function swing(from: Vec3, to: Vec3): Vec3 {
  const normal = cross(from, to);
  const sine = length(normal);
  const cosine = dot(from, to);
  if (sine > 1e-12 * Math.abs(cosine)) return scaled(normal, Math.atan2(sine, cosine) / sine);
  return cosine < 0 ? scaled(cross(from, perpendicular(from)), Math.PI / length(from)) : ORIGIN;
}
