import type { Vec3 } from "./types.js";

export const RADIANS_PER_DEGREE = Math.PI / 180;

export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];

export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export const scaled = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];

/** This is many times quicker than `Math.hypot`. */
export const norm = (x: number, y: number, z: number): number => Math.sqrt(x * x + y * y + z * z);

export const length = (a: Vec3): number => norm(a[0], a[1], a[2]);

export function normalized(a: Vec3): Vec3 {
  const size = Math.hypot(...a);
  return [a[0] / size, a[1] / size, a[2] / size];
}

/** This is quicker than `normalized`, and leaves zero as zero. */
export const unitOf = (a: Vec3): Vec3 => scaled(a, 1 / (length(a) || 1));

/** Some unit vector at right angles to `a`, the same for `a` and its opposite. */
export function perpendicular(a: Vec3): Vec3 {
  const unit = normalized(a);
  const axis: Vec3 = Math.abs(unit[1]) < 0.9 ? [0, 1, 0] : [1, 0, 0];
  return normalized(subtract(axis, scaled(unit, dot(axis, unit))));
}

export const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

export const lerp = (from: number, to: number, amount: number): number => from + (to - from) * amount;

export const lerpEach = (from: readonly number[], to: readonly number[], amount: number): number[] =>
  from.map((value, i) => lerp(value, to[i], amount));
