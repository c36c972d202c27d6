// The steps of a short dance, in centimetres and degrees. The dancer faces +Z, so +X is to their left.
import type { Vec3 } from "../../src/math/types.js";

export interface Step {
  /** The hips' place to the side, and how far they have sunk. */
  hips: readonly [x: number, sink: number];
  /** The hips' roll, the chest's twist, and its bend forwards. */
  body: readonly [roll: number, twist: number, bend: number];
  /** The left and right feet's places to the side. */
  feet: readonly [left: number, right: number];
  /** From each shoulder. X is outwards. */
  left: Vec3;
  right: Vec3;
}

export const BEAT = 0.5;
/** The beats between which the dancer is in the air, and turns once round. */
export const JUMP = [9.3, 10.5];

const DOWN: Vec3 = [9, -49, 6];
const ON_HIP: Vec3 = [6, -38, 4];
const [FORWARD, BACK]: Vec3[] = [
  [-2, -4, 33],
  [18, -36, -8],
];
const POINT_UP: Step = { hips: [-9, 7], body: [-9, -14, -5], feet: [22, -24], left: ON_HIP, right: [33, 40, 8] };
const POINT_DOWN: Step = { hips: [8, 13], body: [9, 24, 12], feet: [22, -24], left: ON_HIP, right: [-18, -34, 33] };
const TUCKED: Step = { hips: [0, 2], body: [0, 0, 0], feet: [10, -10], left: [10, -8, 26], right: [10, -8, 26] };
const FINISH: Step = { hips: [0, 3], body: [0, 0, -7], feet: [18, -18], left: [38, 35, 6], right: [38, 35, 6] };

/** Each step, with the beat on which it is reached. */
export const STEPS: [beat: number, step: Step][] = [
  [0, { hips: [0, 3], body: [0, 0, 0], feet: [11, -11], left: DOWN, right: DOWN }],
  [1, { hips: [18, 10], body: [6, 18, 6], feet: [44, -11], left: BACK, right: FORWARD }],
  [2, { hips: [34, 5], body: [-5, -18, 2], feet: [44, 22], left: FORWARD, right: BACK }],
  [3, { hips: [16, 10], body: [-6, 18, 6], feet: [44, -14], left: BACK, right: FORWARD }],
  [4, { hips: [-2, 6], body: [5, -18, 2], feet: [22, -14], left: FORWARD, right: BACK }],
  [5, POINT_UP],
  [6, POINT_DOWN],
  [7, POINT_UP],
  [8, POINT_DOWN],
  [8.9, { hips: [0, 28], body: [0, -30, 26], feet: [22, -24], left: BACK, right: BACK }],
  [JUMP[0], { ...TUCKED, hips: [0, 5], feet: [22, -24] }],
  [9.9, { ...TUCKED, hips: [0, 12] }],
  [JUMP[1], { ...TUCKED, hips: [0, 4], feet: FINISH.feet }],
  [10.95, { hips: [0, 26], body: [0, 8, 22], feet: FINISH.feet, left: [22, -30, 24], right: [22, -30, 24] }],
  [11.8, FINISH],
  [12, FINISH],
];
