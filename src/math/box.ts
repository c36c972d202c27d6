import type { Affine, Box, Vec3 } from "./types.js";
import { add, length, scaled, subtract } from "./vector.js";

export const boxCenter = ({ min, max }: Box): Vec3 => scaled(add(min, max), 0.5);
export const boxRadius = ({ min, max }: Box): number => length(subtract(max, min)) / 2;

export function transformBox(m: Affine, box: Box): Box {
  const min: [number, number, number] = [m[3], m[7], m[11]];
  const max: [number, number, number] = [m[3], m[7], m[11]];
  for (let row = 0; row < 3; row++) {
    for (let axis = 0; axis < 3; axis++) {
      const a = m[4 * row + axis] * box.min[axis];
      const b = m[4 * row + axis] * box.max[axis];
      min[row] += Math.min(a, b);
      max[row] += Math.max(a, b);
    }
  }
  return { min, max };
}

/** Returns the box around some points, which have three `coordinates` each. */
export function boxOfPoints(coordinates: ArrayLike<number>): Box {
  let left = Infinity;
  let bottom = Infinity;
  let back = Infinity;
  let right = -Infinity;
  let top = -Infinity;
  let front = -Infinity;
  for (let i = 0; i < coordinates.length; i += 3) {
    const x = coordinates[i];
    const y = coordinates[i + 1];
    const z = coordinates[i + 2];
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < bottom) bottom = y;
    if (y > top) top = y;
    if (z < back) back = z;
    if (z > front) front = z;
  }
  return { min: [left, bottom, back], max: [right, top, front] };
}

export function distanceToBox(point: Vec3, { min, max }: Box): number {
  const beyond = (axis: number): number => Math.max(min[axis] - point[axis], point[axis] - max[axis], 0);
  return length([beyond(0), beyond(1), beyond(2)]);
}
