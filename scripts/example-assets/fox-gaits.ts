// The fox's clips. Its paws are placed by inverse kinematics, so they do not slide while it travels at the gait's speed.
import { AnimationManager } from "../../src/anim/manager.js";
import { fromRows, product, translationOf, transposed } from "../../src/math/affine.js";
import { quaternionOf, rotationMatrix } from "../../src/math/rotation.js";
import type { Quat, Vec3 } from "../../src/math/types.js";
import { RADIANS_PER_DEGREE, subtract } from "../../src/math/vector.js";
import { JOINTS, jointIndex, SIDES } from "./fox-shape.js";

export interface Gait {
  seconds: number;
  /** Units a second. */
  speed: number;
  /** The share of a stride for which a paw is down. */
  duty: number;
  lift: number;
  /** When each paw lands, as a share of the stride: left and right in front, then behind. */
  landings: readonly number[];
  /** The hips' rise, and Euler angles for the joints above the legs. `wave` is a sine that lags by a share of a stride. */
  body(wave: (lag: number, beats?: number) => number): { rise: number; turns: Record<string, Vec3> };
}

export const GAITS: Record<string, Gait> = {
  walk: {
    seconds: 0.75,
    speed: 0.6,
    duty: 0.62,
    lift: 0.055,
    landings: [0.22, 0.72, 0, 0.5],
    body: (wave) => ({
      rise: -0.022 + 0.005 * wave(0.15, 2),
      turns: {
        hips: [0, 3 * wave(0.25), 2 * wave(0)],
        spine: [0, -3 * wave(0.25), -2 * wave(0)],
        neck: [8 + 2 * wave(0.25, 2), 0, 0],
        head: [-12 - 2 * wave(0.3, 2), 3 * wave(0.5), 0],
        tail: [-28, 7 * wave(0.4), 0],
        "tail-2": [2, 7 * wave(0.52), 0],
        "tail-3": [14, 8 * wave(0.64), 0],
        "tail-4": [16, 8 * wave(0.76), 0],
      },
    }),
  },
  run: {
    seconds: 0.5,
    speed: 2.7,
    duty: 0.25,
    lift: 0.13,
    landings: [0.54, 0.44, 0, 0.09],
    body: (wave) => ({
      rise: -0.025 + 0.012 * wave(0.25, 2) + 0.02 * wave(0.5),
      turns: {
        hips: [-2 + 13 * wave(0.2), 0, 0],
        spine: [2 - 13 * wave(0.12), 0, 0],
        chest: [3 - 7 * wave(0.05), 0, 0],
        neck: [24 + 5 * wave(0.9), 0, 0],
        head: [-25 + 3 * wave(0.1), 0, 0],
        "left-ear": [-20 + 6 * wave(0.3), 0, 0],
        "right-ear": [-20 + 6 * wave(0.3), 0, 0],
        tail: [2 - 10 * wave(0.2), 0, 0],
        "tail-2": [-8 * wave(0.35), 0, 0],
        "tail-3": [3 - 10 * wave(0.5), 0, 0],
        "tail-4": [3 - 10 * wave(0.65), 0, 0],
      },
    }),
  },
};

/** `toe` is where the paw rolls, ahead of its joint and on the ground. `fold` is the degrees that it curls in the air, and `trail` sets its stride back, by that share of its lift. */
const LEGS = [
  ...SIDES.map(({ side }) => ({ paw: `${side}-wrist`, toe: 0.04, fold: 85, trail: 0 })),
  ...SIDES.map(({ side }) => ({ paw: `${side}-hock`, toe: 0.055, fold: 60, trail: 0.3 })),
];

/** How far ahead and how high a toe is, and how much it is curled, a share of a stride after it lands. */
function step({ seconds, speed, duty, lift }: Gait, phase: number): { ahead: number; height: number; curl: number } {
  const reach = (speed * seconds * duty) / 2;
  if (phase < duty) return { ahead: reach * (1 - (2 * phase) / duty), height: 0, curl: 0.4 * (phase / duty) ** 3 };
  const swing = (phase - duty) / (1 - duty);
  // It goes on back a little as it leaves the ground, and comes back a little to meet it.
  const carry = 0.3 * (1 - duty) * Math.sin(2 * Math.PI * swing);
  const curl = 0.4 * (1 - swing) ** 2 + Math.sin(Math.PI * swing) * (1 - swing) - 0.25 * Math.sin(Math.PI * swing ** 3);
  return { ahead: reach * (-Math.cos(Math.PI * swing) - 3 * carry), height: lift * Math.sin(Math.PI * swing), curl };
}

/** The hips' place and every joint's rotation, a share of the way through a stride. */
export function gaitPose(gait: Gait, phase: number): { hips: Vec3; rotations: Quat[] } {
  const { rise, turns } = gait.body((lag, beats = 1) => Math.sin(2 * Math.PI * beats * (phase - lag)));
  const manager = new AnimationManager();
  for (const { name, parent, at } of JOINTS) {
    const translate = subtract(at, parent === undefined ? [0, -rise, 0] : JOINTS[parent].at);
    manager.addNode(name, { translate, rotate: turns[name] }, parent);
  }
  for (const [i, { paw, toe, fold, trail }] of LEGS.entries()) {
    const { at, parent = 0 } = JOINTS[jointIndex(paw)];
    const { ahead, height, curl } = step(gait, (phase + 1 - gait.landings[i]) % 1);
    const pitch = curl * fold * RADIANS_PER_DEGREE;
    const [cos, sin] = [Math.cos(pitch), Math.sin(pitch)];
    const target: Vec3 = [
      at[0],
      height + at[1] * cos + toe * sin,
      at[2] + toe + ahead - trail * gait.lift + at[1] * sin - toe * cos,
    ];
    manager.set(paw, { ik: { target } });
    const turn = rotationMatrix([Math.sin(pitch / 2), 0, 0, Math.cos(pitch / 2)]);
    manager.set(paw, {
      rotate: { quaternion: quaternionOf(product(transposed(manager.worldAffine(parent, 0)), turn)) },
    });
  }
  const locals = manager.nodes().map((node) => fromRows(manager.localMatrix(node, 0)));
  return { hips: translationOf(locals[0]), rotations: locals.map(quaternionOf) };
}
