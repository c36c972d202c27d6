import { rotationMatrix } from "../../math/rotation.js";
import type { Quat, Vec3 } from "../../math/types.js";
import { clamp, length, RADIANS_PER_DEGREE, subtract } from "../../math/vector.js";

const degrees = (y: number, x: number): number => Math.atan2(y, x) / RADIANS_PER_DEGREE;

/**
 * Returns the angles that `rotate` could be given for this rotation. Of all such, it takes those nearest to `near`, so
 * that a curve has no false jumps.
 */
export function eulerAngles(rotation: Quat, near: Vec3 = [0, 0, 0]): Vec3 {
  const m = rotationMatrix(rotation);
  const sine = clamp(-m[8], -1, 1);
  const cosine = Math.hypot(m[0], m[4]);
  const y = degrees(sine, cosine);
  // At a quarter turn about Y, only the sum or the difference of the other two counts.
  const isLocked = cosine < 1e-6;
  const x = isLocked ? near[0] : degrees(m[9], m[10]);
  const z = isLocked ? degrees(-m[1], m[5]) + Math.sign(sine) * x : degrees(m[4], m[0]);
  const wind = (angle: number, axis: number): number => angle + 360 * Math.round((near[axis] - angle) / 360);
  const first: Vec3 = [wind(x, 0), wind(y, 1), wind(z, 2)];
  const second: Vec3 = [wind(x + 180, 0), wind(180 - y, 1), wind(z + 180, 2)];
  return length(subtract(first, near)) <= length(subtract(second, near)) ? first : second;
}
