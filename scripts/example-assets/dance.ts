// The dance as a BVH file, such as a capture studio gives: an adult in a T pose, in centimetres. It is computed, not captured.
import { Euler, MathUtils, Matrix4, Quaternion, Vector3 } from "three";
import type { Vec3 } from "../../src/math/types.js";
import { BEAT, JUMP, STEPS, type Step } from "./dance-steps.js";
import { mix, smoothStep } from "./paint.js";

const RATE = 30;
const SIDES = [
  { side: "Left", x: 1 },
  { side: "Right", x: -1 },
];

/** Parents come before their children. A joint with no children ends at `tip`. */
const JOINTS: [name: string, parent: string, offset: Vec3, tip?: Vec3][] = [
  ["Hips", "", [0, 96, 0]],
  ["Spine", "Hips", [0, 10, 0]],
  ["Spine1", "Spine", [0, 14, 0]],
  ["Spine2", "Spine1", [0, 14, 0]],
  ["Neck", "Spine2", [0, 16, 0]],
  ["Head", "Neck", [0, 9, 0], [0, 17, 0]],
  ...SIDES.flatMap(({ side, x }): typeof JOINTS => [
    [`${side}Shoulder`, "Spine2", [4 * x, 11, 0]],
    [`${side}Arm`, `${side}Shoulder`, [14 * x, 0, 0]],
    [`${side}ForeArm`, `${side}Arm`, [28 * x, 0, 0]],
    [`${side}Hand`, `${side}ForeArm`, [25 * x, 0, 0], [12 * x, 0, 0]],
  ]),
  ...SIDES.flatMap(({ side, x }): typeof JOINTS => [
    [`${side}UpLeg`, "Hips", [9 * x, -5, 0]],
    [`${side}Leg`, `${side}UpLeg`, [0, -42, 0]],
    [`${side}Foot`, `${side}Leg`, [0, -41, 0]],
    [`${side}ToeBase`, `${side}Foot`, [0, -6, 13], [0, 0, 6]],
  ]),
];

const vector = (values: readonly number[]): Vector3 => new Vector3().fromArray(values);
const turned = (x: number, y: number, z: number): Quaternion =>
  new Quaternion().setFromEuler(new Euler(...([x, y, z].map(MathUtils.degToRad) as [number, number, number])));

function frameOf(along: Vector3, hinge: Vector3): Quaternion {
  return new Quaternion().setFromRotationMatrix(new Matrix4().makeBasis(along, hinge, along.clone().cross(hinge)));
}

/** The turns of two bones that span `reach`, with their joint towards `pole`. At rest they lie along `axis`, and it points to `bend`. */
function limb([upper, lower]: number[], axis: Vec3, bend: Vec3, reach: Vector3, pole: Vector3): Quaternion[] {
  const span = Math.min(reach.length(), upper + lower - 0.05);
  const along = reach.clone().normalize();
  const hinge = along.clone().cross(pole).normalize();
  const angle = (near: number, far: number): number =>
    Math.acos((near ** 2 + span ** 2 - far ** 2) / (2 * near * span));
  const rest = frameOf(vector(axis), vector(axis).cross(vector(bend))).invert();
  return [angle(upper, lower), -angle(lower, upper)].map((by) =>
    frameOf(along.clone().applyAxisAngle(hinge, by), hinge).multiply(rest),
  );
}

/** One part of the steps at a beat, and how fast it changes there, from 0 at a step to 1 between two. */
function stepAt(beat: number, part: keyof Step): { values: number[]; change: number[] } {
  const next = STEPS.findIndex(([at], index) => index > 0 && at >= beat);
  const [[from, before], [to, after]] = STEPS.slice(next - 1);
  const share = smoothStep(from, to, beat);
  const change = after[part].map((value, i) => Math.abs(value - before[part][i]) * 4 * share * (1 - share));
  return { values: mix(before[part], after[part], share), change };
}

/** The values of one frame: the hips' place, and each joint's angles. */
function frame(beat: number): number[] {
  const [x, sink] = stepAt(beat, "hips").values;
  // The chest, the head and the hands trail the hips, as loose parts do.
  const [roll] = stepAt(beat, "body").values;
  const [lean, twist, bend] = stepAt(beat - 0.1, "body").values;
  const [nod, look] = stepAt(beat - 0.25, "body").values;
  const feet = stepAt(beat, "feet");
  const flight = MathUtils.clamp((beat - JUMP[0]) / (JUMP[1] - JUMP[0]), 0, 1);
  const bounce = 2.5 * Math.sin(Math.PI * beat) ** 2 * (1 - smoothStep(7.5, 8, beat));
  const hips = new Vector3(x, 96 - sink + bounce, -0.5 * bend);
  const world: Record<string, Quaternion> = {
    Hips: turned(0.4 * bend, 0.3 * twist, roll),
    Spine: turned(0.6 * bend, 0.5 * twist, 0.2 * lean),
    Spine1: turned(0.8 * bend, 0.8 * twist, -0.5 * lean),
    Spine2: turned(bend, twist, -lean),
    Head: turned(0.7 * bend, 0.7 * look, -1.2 * nod),
  };
  for (const [i, { side, x }] of SIDES.entries()) {
    const socket = new Vector3(9 * x, -5, 0).applyQuaternion(world.Hips).add(hips);
    const ankle = new Vector3(feet.values[i], 8 + 0.3 * feet.change[i], 0);
    const knee = new Vector3(0.25 * x, 0, 1);
    const leg = limb([42, 41], [0, -1, 0], [0, 0, 1], ankle.sub(socket), knee);
    [world[`${side}UpLeg`], world[`${side}Leg`], world[`${side}Foot`]] = [...leg, turned(0, 12 * x, 0)];
    const hand = stepAt(beat - 0.15, i === 0 ? "left" : "right");
    // A hand swings out in front on its way up or down, and does not pass through the shoulder.
    const reach = new Vector3(x * hand.values[0], hand.values[1], hand.values[2] + 0.25 * hand.change[1]);
    const arm = limb([28, 25], [x, 0, 0], [0, 0, -1], reach, new Vector3(x, -0.5, -0.7));
    [world[`${side}Arm`], world[`${side}ForeArm`]] = arm.map((turn) => turn.premultiply(world.Spine2));
  }
  const spin = turned(0, 360 * smoothStep(0, 1, flight), 0);
  const angles = JOINTS.flatMap(([name, parent]) => {
    world[name] ??= world[parent];
    const local = (parent ? world[parent].clone().invert() : spin.clone()).multiply(world[name]);
    const { x, y, z } = new Euler().setFromQuaternion(local, "ZXY");
    return [z, x, y].map(MathUtils.radToDeg);
  });
  return [hips.x, hips.y + 4 * 36 * flight * (1 - flight), hips.z, ...angles];
}

function hierarchy([name, parent, offset, tip]: (typeof JOINTS)[number]): string[] {
  const channels = `${parent ? "3" : "6 Xposition Yposition Zposition"} Zrotation Xrotation Yrotation`;
  const below = tip
    ? ["End Site", "{", `\tOFFSET ${tip.join(" ")}`, "}"]
    : JOINTS.filter((joint) => joint[1] === name).flatMap(hierarchy);
  const inside = [`OFFSET ${offset.join(" ")}`, `CHANNELS ${channels}`, ...below];
  return [`${parent ? "JOINT" : "ROOT"} ${name}`, "{", ...inside.map((line) => `\t${line}`), "}"];
}

export function danceBvh(): string {
  const count = STEPS[STEPS.length - 1][0] * BEAT * RATE + 1;
  const frames = Array.from({ length: count }, (_, i) =>
    frame(i / RATE / BEAT).map((value) => Number(value.toFixed(1))),
  );
  const motion = ["MOTION", `Frames: ${count}`, `Frame Time: ${(1 / RATE).toFixed(7)}`];
  return ["HIERARCHY", ...hierarchy(JOINTS[0]), ...motion, ...frames.map((row) => row.join(" ")), ""].join("\n");
}
