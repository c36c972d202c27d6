import { adjugate, copy, determinant, IDENTITY, multiply, transformPoint, translationOf } from "../../math/affine.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { clamp, normalized, RADIANS_PER_DEGREE } from "../../math/vector.js";
import { chooseBends, preBend, STRAIGHT, totalBend } from "../ik/bends.js";
import { Branches, type Goal } from "../ik/branch.js";
import { Chain, type Hinge, Joint } from "../ik/chain.js";
import { isSwivel, solve } from "../ik/solve.js";
import type { FieldTracks } from "../rig/field-tracks.js";
import { axisNamed } from "../rig/motion-path.js";
import type { Placement } from "../rig/placement.js";
import type { WorldTransform } from "../rig/world-transform.js";
import { AFTER, type Side } from "../tracks/clock.js";
import { AffineRates, Rates, unknownRates } from "../tracks/rates.js";
import { writeSlerp } from "../tracks/slerp.js";
import type { Track } from "../tracks/track.js";
import type { Constraint } from "./constraint.js";
import type { Target } from "./target.js";

export interface IkInputs {
  /** The space of the first joint's parent. */
  space: WorldTransform | undefined;
  /** The joints are listed from the top of the chain down. */
  joints: readonly { placement: Placement; hinge: Hinge | undefined }[];
  end: Placement;
  target: Target;
  pole: Target | undefined;
  weight: Track | undefined;
  /** The end's keys begin at this time. */
  delay: number;
}

/** A keyed limb is looked at this often, over this many seconds, for the pose in which it is most bent. */
const BEND_SAMPLES = 32;
const BEND_SECONDS = 4;
/** Each node below a chain is sampled at much the same few hundred times in a shutter, so their solutions are kept. */
const KEPT_TIMES = 512;

const scratch = new Float64Array(12);

/** Solves a chain once for each time, and is the constraint of each of its joints. */
export class Ik {
  readonly target: Target;
  private readonly needs: readonly WorldTransform[];
  private readonly tracks: readonly Track[];
  private readonly chain: Chain;
  /** Only a chain with a hinge has them. */
  private readonly branches: Branches | undefined;
  /** Each joint has its keyed rotation and hinge angle, and the parts of its local matrix on each side of those. */
  private readonly keyed: { rotation: Affine; angle: number; centre: Vec3; inner: Affine }[];
  /** Whether only rotations are keyed, as in most limbs. */
  private readonly hasFixedBones: boolean;
  private isSolid: boolean | undefined = undefined;
  private isStraight: boolean | undefined = undefined;
  /** The joints' local matrices at the latest times, in one list for each time. */
  private readonly solved = { after: new Map<number, number[]>(), before: new Map<number, number[]>() };

  constructor(private readonly inputs: IkInputs) {
    const { space, joints, end, target, pole, weight } = inputs;
    this.target = target;
    this.needs = [...(space ? [space] : []), ...target.needs, ...(pole?.needs ?? [])];
    const placed = [...joints.map(({ placement }) => placement), end].flatMap((placement) => placement.movingTracks());
    this.tracks = [...placed, ...target.tracks, ...(pole?.tracks ?? []), ...(weight ? [weight] : [])];
    const onlyTurns = (placement: Placement): boolean =>
      placement.movingTracks().every((track) => track === placement.rotate);
    this.hasFixedBones =
      joints.every(({ placement }) => onlyTurns(placement)) && onlyTurns(end) && !end.pivot && !end.transform;
    this.chain = new Chain(joints.map(({ hinge }) => new Joint(hinge)));
    this.branches = joints.some(({ hinge }) => hinge)
      ? new Branches(
          this.chain,
          (time) => this.readInputs(time, AFTER),
          (goal) => this.solveFor(goal),
        )
      : undefined;
    this.keyed = joints.map(() => ({
      rotation: IDENTITY.slice(),
      angle: 0,
      centre: [0, 0, 0],
      inner: IDENTITY.slice(),
    }));
  }

  constraintOf(index: number): Constraint {
    const { placement } = this.inputs.joints[index];
    return {
      // The joints below hang from the first, so its inputs are theirs too.
      needs: index === 0 ? this.needs : [],
      tracks: index === 0 ? this.tracks : [],
      write: (out, time, side) => this.write(out, index, time, side),
      bound: (affine, from, to) => placement.bound(affine, from, to, this.rotationRates(from, to)),
    };
  }

  private write(out: Affine, index: number, time: number, side: Side): void {
    const solved = side === AFTER ? this.solved.after : this.solved.before;
    let matrices = solved.get(time);
    if (!matrices) {
      this.solveAt(time, side);
      matrices = this.localMatrices();
      if (solved.size === KEPT_TIMES) solved.clear();
      solved.set(time, matrices);
    }
    copy(out, matrices, 12 * index);
  }

  private localMatrices(): number[] {
    const matrices: number[] = [];
    for (const [index, { centre, inner }] of this.keyed.entries()) {
      multiply(scratch, this.chain.joints[index].rotation, inner);
      for (let axis = 0; axis < 3; axis++) scratch[4 * axis + 3] += centre[axis];
      for (let i = 0; i < 12; i++) matrices.push(scratch[i]);
    }
    return matrices;
  }

  /** A limb's joints turn without bound as it comes straight, so nothing is known unless all its inputs rest. */
  private rotationRates(from: number, to: number): Rates | undefined {
    const { weight, target, pole, space, joints, end } = this.inputs;
    const weights = [weight, target.presence].flatMap((track) => track ?? []);
    if (weights.some((track) => track.ranges(from, to).high[0] <= 0)) return undefined;
    const all = new AffineRates();
    for (const { placement } of [{ placement: end }, ...joints]) {
      const own = new AffineRates();
      placement.bound(own, from, to);
      all.translation.add(own.linear).add(own.translation);
    }
    const around = space?.ratesOver(from, to);
    if (around) all.translation.add(around.linear).add(around.translation);
    for (const each of [target, pole]) if (each) all.translation.add(each.rates(from, to));
    const rests = all.translation.speed === 0 && weights.every((track) => track.ranges(from, to).speed[0] === 0);
    return rests ? new Rates().set(1, 0, 0) : unknownRates(from, to);
  }

  private solveAt(time: number, side: Side): void {
    this.isStraight ??= this.settleBends();
    const steps = this.branches?.around(time) ?? [];
    const { weight, target } = this.inputs;
    const amount =
      clamp(weight?.numbers(time, side)[0] ?? 1, 0, 1) * clamp(target.presence?.numbers(time, side)[0] ?? 1, 0, 1);
    const points = this.readInputs(time, side);
    if (!points || amount === 0) return;
    if (this.branches) this.branches.follow(points, steps);
    else this.solveFor(points);
    if (amount === 1) return;
    for (const [i, joint] of this.chain.joints.entries()) {
      const { rotation, angle } = this.keyed[i];
      if (joint.hinge) joint.unboundedTurn((amount - 1) * (joint.angle - angle));
      else writeSlerp(joint.rotation, rotation, joint.rotation, amount);
    }
  }

  private solveFor({ target, pole }: Goal): void {
    if (this.isStraight) preBend(this.chain);
    solve(this.chain, target, pole);
  }

  /** Returns whether the chain has to be bent a little before it can curl. */
  private settleBends(): boolean {
    const { joints, end, delay } = this.inputs;
    const moves = [...joints.slice(1).map(({ placement }) => placement), end].some(
      (each) => each.movingTracks().length > 0,
    );
    let [mostBent, most] = [delay, -1];
    for (let i = 0; i < (moves ? BEND_SAMPLES : 1); i++) {
      const time = delay + (BEND_SECONDS * i) / BEND_SAMPLES;
      const bend = this.readPose(time, AFTER) ? totalBend(this.chain) : -1;
      if (bend > most + STRAIGHT) [mostBent, most] = [time, bend];
    }
    const points = this.readInputs(mostBent, AFTER);
    if (points || this.readPose(mostBent, AFTER)) chooseBends(this.chain, points?.target ?? [0, 0, 0], points?.pole);
    let first = 0;
    while (isSwivel(this.chain, first)) first++;
    this.readPose(mostBent, AFTER);
    return first + 2 < joints.length && totalBend(this.chain, first) <= STRAIGHT;
  }

  /**
   * Gives the chain its keyed pose. Returns the target and pole in the first joint's frame, unless something there is
   * flat.
   */
  private readInputs(time: number, side: Side): Goal | undefined {
    const target = this.target.at(time, side);
    const pole = this.inputs.pole?.at(time, side);
    if (!this.readPose(time, side)) return undefined;
    const { link, inverseLink } = this.chain.joints[0];
    if (!invert(inverseLink, multiply(scratch, this.inputs.space?.worldAt(time, side) ?? IDENTITY, link)))
      return undefined;
    return { target: transformPoint(inverseLink, target), pole: pole && transformPoint(inverseLink, pole) };
  }

  private readPose(time: number, side: Side): boolean {
    for (let i = 0; i < this.keyed.length; i++) {
      const joint = this.chain.joints[i];
      const keyed = this.keyed[i];
      this.inputs.joints[i].placement.writeRotation(keyed.rotation, time, side);
      copy(joint.rotation, keyed.rotation);
      joint.measureAngle();
      keyed.angle = joint.angle;
    }
    if (this.isSolid === undefined || !this.hasFixedBones) this.isSolid = this.readBones(time, side);
    return this.isSolid;
  }

  /** Reads all of the pose but its rotations. Returns whether no joint is flat. */
  private readBones(time: number, side: Side): boolean {
    let above = IDENTITY;
    let isSolid = true;
    for (const [i, { placement }] of this.inputs.joints.entries()) {
      const [joint, keyed] = [this.chain.joints[i], this.keyed[i]];
      keyed.centre = placement.centre(time, side);
      placement.writeInner(keyed.inner, time, side);
      const origin = transformPoint(above, keyed.centre);
      copy(joint.link, above);
      for (let axis = 0; axis < 3; axis++) joint.link[4 * axis + 3] = origin[axis];
      isSolid = (i === 0 || invert(joint.inverseLink, joint.link)) && isSolid;
      above = keyed.inner;
    }
    this.inputs.end.write(scratch, time, side);
    this.chain.end = transformPoint(above, translationOf(scratch));
    return isSolid;
  }
}

/** Inverts a matrix as `inverse` does, but allocates nothing. Returns false if it is flat. */
function invert(out: Affine, m: Affine): boolean {
  const volume = determinant(m);
  if (!(Math.abs(volume) > 1e-60)) return false;
  adjugate(out, m);
  const factor = 1 / volume;
  for (let row = 0; row < 12; row += 4) {
    for (let i = row; i < row + 3; i++) out[i] *= factor;
    out[row + 3] = -(out[row] * m[3] + out[row + 1] * m[7] + out[row + 2] * m[11]);
  }
  return true;
}

/**
 * Reads a node's hinge. If only one limit is given, the other is half a turn from zero, or equal to the first if that
 * lies beyond.
 */
export function hingeOf(fields: FieldTracks): Hinge | undefined {
  const axis = fields.constant<Vec3 | string>("hinge.axis");
  if (!axis) return undefined;
  const [min, max] = [fields.constant<number>("hinge.min"), fields.constant<number>("hinge.max")];
  const isFree = min === undefined && max === undefined;
  return {
    axis: typeof axis === "string" ? axisNamed(axis) : normalized(axis),
    min: isFree ? -Infinity : (min ?? Math.min(-180, max ?? 0)) * RADIANS_PER_DEGREE,
    max: isFree ? Infinity : (max ?? Math.max(180, min ?? 0)) * RADIANS_PER_DEGREE,
  };
}
