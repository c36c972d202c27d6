// One body while Rapier runs: it is led by its keys, let go, and then watched. Each of those three returns its stride,
// which is about how far a point of it goes in a step.
import { transformPoint } from "../math/affine.js";
import type { Quat, Vec3 } from "../math/types.js";
import { add, cross, length, norm, scaled, subtract } from "../math/vector.js";
import { matrixOfFrame, toRotation, toVector } from "./frames.js";
import { KeyFitter } from "./key-fitter.js";
import { FLAT_THICKNESS } from "./parts.js";
import type { RapierCollider, RigidBody } from "./rapier.js";
import type { BodyKeys, BodySetup, Release, Setup } from "./setup.js";

/** Rapier's default: each step is solved in this many equal parts. */
const SUBSTEPS = 4;
/** Rapier looks no farther ahead than a body goes in a step, so this only lifts the bound. */
const FAR = 1e9;
/** A body may hardly move in the step in which it bounces, so this share of its last speed still counts. */
const MEMORY = 0.9;
const ALL_GROUPS = 0xffffffff;

const center = { x: 0, y: 0, z: 0 };
const rotation = { x: 0, y: 0, z: 0, w: 1 };

export class RunningBody {
  readonly index: number;
  readonly thickness: number;
  private fitter: KeyFitter | undefined;
  private nextJump = 0;
  /** The step that it will take next, unless it sleeps. */
  private nextStep = 0;
  private readonly lastPose = new Float64Array(7);
  private readonly radius: number;
  /** How far its centre has lately gone in a step. */
  private travel = 0;
  private isFast = false;

  constructor(
    readonly rigidBody: RigidBody,
    readonly setup: BodySetup,
    private readonly world: Setup,
  ) {
    this.index = rigidBody.userData as number;
    this.radius = length(setup.size) / 2;
    const [least, longest] = [Math.min(...setup.size), Math.max(...setup.size)];
    const isFlat = least < 1e-6 * longest;
    this.thickness = isFlat && setup.release ? FLAT_THICKNESS * longest : least;
  }

  get keyCount(): number {
    return this.fitter?.keyCount ?? 0;
  }

  colliders(): RapierCollider[] {
    return Array.from({ length: this.rigidBody.numColliders() }, (_, i) => this.rigidBody.collider(i));
  }

  /** Rapier works out its speed from where it is to be next, and it pushes others with that speed. A jump has none. */
  followKeys(step: number): number {
    const { rigidBody } = this;
    const { path, jumps } = this.setup;
    const jump = jumps[this.nextJump]?.step === step ? jumps[this.nextJump++] : undefined;
    if (jump) this.setSolid(jump.isSolid);
    const at = 7 * (step - this.world.firstStep);
    if (!path || at >= path.length) return 0;
    const next = path.subarray(at, at + 7);
    // A body that is told to move, even to where it is, keeps all that it touches awake.
    if (at > 0 && next.every((value, i) => value === path[at - 7 + i])) return 0;
    const [x, y, z, ...turn] = next;
    if (jump) {
      rigidBody.setTranslation({ x, y, z }, true);
      rigidBody.setRotation(toRotation(turn as unknown as Quat), true);
    }
    const last = rigidBody.translation(center);
    rigidBody.setNextKinematicTranslation({ x, y, z });
    rigidBody.setNextKinematicRotation(toRotation(turn as unknown as Quat));
    return this.watchSpeed(norm(x - last.x, y - last.y, z - last.z));
  }

  /** It may be let go between two steps. It then flies freely until the next one starts. */
  release(): number {
    const { rigidBody } = this;
    const { gravity, rate } = this.world;
    const release = this.setup.release as Release;
    const { at, step, frame } = release;
    const { x, y, z } = rigidBody.localCom();
    const start = transformPoint(matrixOfFrame(frame), [x, y, z]);
    this.fitter = new KeyFitter(this.radius, at, [...start, ...frame.rotation]);

    const wait = step / rate - at;
    const velocity = add(release.velocity, cross(release.spin, subtract(start, frame.origin)));
    const spin = add(release.spin, release.addedSpin);
    const moved = add(start, scaled(add(velocity, scaled(gravity, wait / 2)), wait));
    const turned = turnedBy(frame.rotation, scaled(spin, wait));
    const origin = transformPoint(matrixOfFrame({ origin: moved, rotation: turned }), [-x, -y, -z]);
    rigidBody.setTranslation(toVector(origin), true);
    rigidBody.setRotation(toRotation(turned), true);
    // Rapier adds a substep's gravity before it moves a body. Starting half a substep behind makes a fall exact.
    rigidBody.setLinvel(toVector(add(velocity, scaled(gravity, wait - 0.5 / (SUBSTEPS * rate)))), true);
    rigidBody.setAngvel(toVector(spin), true);
    this.setSolid(true);
    this.lastPose.set([...moved, ...turned]);
    this.nextStep = step;
    return this.watchSpeed(length(velocity) / rate) + (this.radius * length(spin)) / rate;
  }

  /** Takes its pose at the end of a step in which it was awake. */
  record(step: number): number {
    const { fitter, lastPose: last } = this;
    if (!fitter) return 0;
    const { rate } = this.world;
    if (step > this.nextStep) fitter.restUntil(step / rate);
    this.nextStep = step + 1;
    this.rigidBody.worldCom(center);
    this.rigidBody.rotation(rotation);
    const travel = this.watchSpeed(norm(center.x - last[0], center.y - last[1], center.z - last[2]));
    const cosine = rotation.x * last[3] + rotation.y * last[4] + rotation.z * last[5] + rotation.w * last[6];
    last[0] = center.x;
    last[1] = center.y;
    last[2] = center.z;
    last[3] = rotation.x;
    last[4] = rotation.y;
    last[5] = rotation.z;
    last[6] = rotation.w;
    fitter.add((step + 1) / rate, last);
    return travel + 2 * this.radius * Math.sqrt(Math.max(0, 1 - cosine * cosine));
  }

  finish(): BodyKeys | null {
    return this.fitter?.finish() ?? null;
  }

  /**
   * A fast body has its contacts sought a whole step ahead, so that it passes through nothing. A slow one has not, since
   * looking ahead can make a body glance off an edge that it would have missed.
   */
  private watchSpeed(travel: number): number {
    this.travel = Math.max(travel, MEMORY * this.travel);
    const isFast = this.travel > this.thickness / 2;
    if (isFast !== this.isFast) this.rigidBody.setSoftCcdPrediction(isFast ? FAR : 0);
    this.isFast = isFast;
    return this.travel;
  }

  private setSolid(isSolid: boolean): void {
    if (this.setup.jumps.length === 0) return;
    for (const collider of this.colliders()) collider.setCollisionGroups(isSolid ? ALL_GROUPS : 0);
  }
}

/** Turns a rotation by a small angle about the world's axes. */
function turnedBy([x, y, z, w]: Quat, angle: Vec3): Quat {
  const half = scaled(angle, 0.5);
  const vector = add([x, y, z], add(scaled(half, w), cross(half, [x, y, z])));
  const scalar = w - half[0] * x - half[1] * y - half[2] * z;
  const size = norm(length(vector), scalar, 0);
  return [...scaled(vector, 1 / size), scalar / size];
}
