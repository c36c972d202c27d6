// Rapier knows only places and bearings. These take them from a node's matrix, whatever its scale, shear and mirror.
import type { AnimationManager } from "../anim/manager.js";
import type { NodeId } from "../anim/types.js";
import { inverse, product, translationOf, transposed } from "../math/affine.js";
import { rigidPart } from "../math/rigid-frame.js";
import { quaternionOf, rotationMatrix } from "../math/rotation.js";
import type { Affine, Quat, Vec3 } from "../math/types.js";
import type { Frame } from "./setup.js";

/** Speeds are measured over three such times, in seconds. */
const MOMENT = 1e-5;

export const frameOf = (m: Affine): Frame => ({ origin: translationOf(m), rotation: quaternionOf(rigidPart(m)) });

export function matrixOfFrame({ origin, rotation }: Frame): Affine {
  const m = rotationMatrix(rotation);
  [m[3], m[7], m[11]] = origin;
  return m;
}

/** From the world to the frame of a matrix. */
export const intoFrameOf = (m: Affine): Affine => inverse(rigidPart(m)) as Affine;

/** How fast a node moves and turns just before a time. The time itself is left out, since a key may jump there. */
export function speedBefore(manager: AnimationManager, node: NodeId, time: number): { velocity: Vec3; spin: Vec3 } {
  const [a, b, c] = [1, 2, 3].map((count) => rigidPart(manager.worldAffine(node, time - count * MOMENT)));
  const rates = a.map((value, i) => (5 * (value - b[i]) - 3 * (b[i] - c[i])) / (2 * MOMENT));
  const turn = product(rates, transposed(a));
  return { velocity: translationOf(rates), spin: [turn[9], turn[2], turn[4]] };
}

export const toVector = ([x, y, z]: Vec3): { x: number; y: number; z: number } => ({ x, y, z });
export const toRotation = ([x, y, z, w]: Quat): { x: number; y: number; z: number; w: number } => ({ x, y, z, w });
