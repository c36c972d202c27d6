// A fox that faces +Z and stands on Y = 0: its joints, and the rounded cones that melt together into its body.
import type { Vec3 } from "../../src/math/types.js";
import { add, clamp, dot, length, scaled, subtract } from "../../src/math/vector.js";
import { mix, type Paint, smoothStep } from "./paint.js";

export const SIDES = [
  { side: "left", x: 1 },
  { side: "right", x: -1 },
];

const REST: [name: string, parent: string, at: Vec3][] = [
  ["hips", "", [0, 0.39, -0.19]],
  ["spine", "hips", [0, 0.4, -0.02]],
  ["chest", "spine", [0, 0.39, 0.14]],
  ["neck", "chest", [0, 0.43, 0.22]],
  ["head", "neck", [0, 0.55, 0.32]],
  ["tail", "hips", [0, 0.43, -0.26]],
  ["tail-2", "tail", [0, 0.42, -0.39]],
  ["tail-3", "tail-2", [0, 0.41, -0.52]],
  ["tail-4", "tail-3", [0, 0.41, -0.64]],
  ...SIDES.flatMap(({ side, x }): typeof REST => [
    [`${side}-ear`, "head", [0.058 * x, 0.635, 0.335]],
    [`${side}-shoulder`, "chest", [0.06 * x, 0.37, 0.19]],
    [`${side}-elbow`, `${side}-shoulder`, [0.062 * x, 0.23, 0.125]],
    [`${side}-wrist`, `${side}-elbow`, [0.058 * x, 0.07, 0.18]],
    [`${side}-hip`, "hips", [0.06 * x, 0.38, -0.19]],
    [`${side}-knee`, `${side}-hip`, [0.07 * x, 0.24, -0.115]],
    [`${side}-hock`, `${side}-knee`, [0.065 * x, 0.125, -0.245]],
  ]),
];

export const jointIndex = (name: string): number => REST.findIndex(([each]) => each === name);

export const JOINTS = REST.map(([name, parent, at]) => ({ name, parent: parent ? jointIndex(parent) : undefined, at }));

const at = (name: string): Vec3 => JOINTS[jointIndex(name)].at;

interface Cone {
  joint: number;
  from: Vec3;
  to: Vec3;
  radii: readonly [number, number];
  /** How far it melts into what came before. */
  fillet: number;
  /** It is this many times thinner along Z. */
  flat: number;
}

const cone = (joint: string, from: Vec3, to: Vec3, radii: Cone["radii"], fillet = 0.03, flat = 1): Cone => ({
  joint: jointIndex(joint),
  from,
  to,
  radii,
  fillet,
  flat,
});

const bone = (from: string, to: string, radii: Cone["radii"], fillet?: number): Cone =>
  cone(from, at(from), at(to), radii, fillet);

export const NOSE: Vec3 = [0, 0.543, 0.528];
const EAR_TIP: Vec3 = [0.1, 0.765, 0.335];

export const CONES: Cone[] = [
  cone("hips", at("hips"), [0, 0.395, -0.09], [0.085, 0.078]),
  cone("spine", [0, 0.395, -0.07], [0, 0.38, 0.06], [0.078, 0.095], 0.01),
  cone("chest", [0, 0.378, 0.08], [0, 0.372, 0.19], [0.097, 0.1], 0.01),
  cone("neck", [0, 0.41, 0.235], at("head"), [0.088, 0.064]),
  cone("head", [0, 0.575, 0.345], [0, 0.575, 0.365], [0.078, 0.076], 0.02),
  cone("head", [0, 0.548, 0.41], [0, 0.535, 0.51], [0.043, 0.018], 0.04),
  bone("tail", "tail-2", [0.028, 0.058]),
  bone("tail-2", "tail-3", [0.058, 0.076], 0.004),
  bone("tail-3", "tail-4", [0.076, 0.06], 0.004),
  cone("tail-4", at("tail-4"), [0, 0.42, -0.78], [0.06, 0.012], 0.004),
  ...SIDES.flatMap(({ side, x }) => [
    cone("head", [0.035 * x, 0.55, 0.36], [0.112 * x, 0.525, 0.33], [0.05, 0.011]),
    cone(`${side}-ear`, at(`${side}-ear`), [EAR_TIP[0] * x, EAR_TIP[1], EAR_TIP[2]], [0.048, 0.014], 0.015, 1.3),
    bone(`${side}-shoulder`, `${side}-elbow`, [0.048, 0.03]),
    bone(`${side}-elbow`, `${side}-wrist`, [0.029, 0.02], 0.004),
    cone(`${side}-wrist`, at(`${side}-wrist`), [0.058 * x, 0.024, 0.19], [0.02, 0.022], 0.004),
    cone(`${side}-wrist`, [0.058 * x, 0.023, 0.19], [0.058 * x, 0.022, 0.218], [0.022, 0.022], 0.01),
    bone(`${side}-hip`, `${side}-knee`, [0.066, 0.036]),
    bone(`${side}-knee`, `${side}-hock`, [0.034, 0.02], 0.01),
    cone(`${side}-hock`, at(`${side}-hock`), [0.065 * x, 0.024, -0.225], [0.02, 0.021], 0.004),
    cone(`${side}-hock`, [0.065 * x, 0.023, -0.222], [0.065 * x, 0.022, -0.192], [0.022, 0.022], 0.01),
  ]),
];

export function coneDistance({ from, to, radii, flat }: Cone, point: Vec3): number {
  const [axis, [x, y, z]] = [subtract(to, from), subtract(point, from)];
  const offset: Vec3 = [x, y, z * flat];
  const along = clamp(dot(offset, axis) / dot(axis, axis), 0, 1);
  return length(add(offset, scaled(axis, -along))) - (radii[0] + (radii[1] - radii[0]) * along);
}

export function foxDistance(point: Vec3): number {
  let distance = 1;
  for (const each of CONES) {
    const own = coneDistance(each, point);
    const overlap = Math.max(0, 1 - Math.abs(own - distance) / each.fillet);
    distance = Math.min(distance, own) - (overlap * overlap * each.fillet) / 4;
  }
  return distance;
}

const [ORANGE, RUST, CREAM, SOOT] = [
  [235, 118, 38],
  [205, 84, 26],
  [252, 244, 230],
  [52, 36, 32],
];

export function paintFox([signedX, y, z]: Vec3, normal: Vec3): Paint {
  const x = Math.abs(signedX);
  const inRange = (value: number, low: number, high: number): number =>
    smoothStep(low - 0.015, low + 0.015, value) * smoothStep(high + 0.015, high - 0.015, value);
  const belly = smoothStep(-0.45, -0.8, normal[1]) * inRange(z, -0.15, 0.3) * smoothStep(0.06, 0.035, x);
  const bib = smoothStep(0.25, 0.5, normal[2] - 0.5 * normal[1]) * inRange(y, 0.29, 0.53) * smoothStep(0.22, 0.25, z);
  const jaw =
    smoothStep(0.008, -0.008, y - 0.552 + 0.14 * (z - 0.37)) * smoothStep(0.3, 0.33, z) * smoothStep(0.44, 0.47, y);
  const brush = smoothStep(-0.625, -0.65, z + 0.012 * Math.cos(5 * Math.atan2(signedX, y - 0.41)));
  const innerEar = smoothStep(0.8, 0.95, normal[2]) * inRange(y, 0.655, 0.73);
  const dark = Math.max(smoothStep(0.2, 0.13, y), smoothStep(0.69, 0.73, y));
  const coat = mix(mix(ORANGE, RUST, smoothStep(0.5, 1, normal[1]) * smoothStep(0.3, 0.2, z)), SOOT, dark);
  return mix(coat, CREAM, Math.max(belly * smoothStep(0.24, 0.27, y), bib, jaw, brush, innerEar));
}
