// Angles are radians here. A "turn" is a rotation as one vector: its axis times its angle.
import type { Affine, Quat, Vec3 } from "./types.js";
import { norm } from "./vector.js";

export const NO_ROTATION: Quat = [0, 0, 0, 1];

/** Nearer to zero than this, a quaternion's component is taken for rounding noise. */
const TIE = 1e-9;

/** Writes a quaternion's rotation matrix. The quaternion may have any length, and one of length 0 is no rotation. */
export function writeQuaternion(out: Affine, x: number, y: number, z: number, w: number): Affine {
  const square = x * x + y * y + z * z + w * w;
  const s = square > 0 ? 2 / square : 0;
  out[0] = 1 - s * (y * y + z * z);
  out[1] = s * (x * y - z * w);
  out[2] = s * (x * z + y * w);
  out[4] = s * (x * y + z * w);
  out[5] = 1 - s * (x * x + z * z);
  out[6] = s * (y * z - x * w);
  out[8] = s * (x * z - y * w);
  out[9] = s * (y * z + x * w);
  out[10] = 1 - s * (x * x + y * y);
  out[3] = out[7] = out[11] = 0;
  return out;
}

export const rotationMatrix = (q: Quat): Affine => writeQuaternion(new Float64Array(12), q[0], q[1], q[2], q[3]);

/** Writes the rotation Rz · Ry · Rx. */
export function writeEuler(out: Affine, x: number, y: number, z: number): void {
  const cx = Math.cos(x);
  const sx = Math.sin(x);
  const cy = Math.cos(y);
  const sy = Math.sin(y);
  const cz = Math.cos(z);
  const sz = Math.sin(z);
  out[0] = cz * cy;
  out[1] = cz * sy * sx - sz * cx;
  out[2] = cz * sy * cx + sz * sx;
  out[4] = sz * cy;
  out[5] = sz * sy * sx + cz * cx;
  out[6] = sz * sy * cx - cz * sx;
  out[8] = -sy;
  out[9] = cy * sx;
  out[10] = cy * cx;
  out[3] = out[7] = out[11] = 0;
}

/** Writes the matrix of the quaternion at `q[at]`, turned further in its own space by the turn (x, y, z). */
export function writeTurned(out: Affine, q: ArrayLike<number>, at: number, x: number, y: number, z: number): void {
  const angle = norm(x, y, z);
  // The quaternion may have any length, so one tangent does for a sine and a cosine.
  const s = angle > 0 ? Math.tan(angle / 2) / angle : 0;
  const qx = q[at];
  const qy = q[at + 1];
  const qz = q[at + 2];
  const qw = q[at + 3];
  writeQuaternion(
    out,
    qx + s * (qw * x + qy * z - qz * y),
    qy + s * (qw * y + qz * x - qx * z),
    qz + s * (qw * z + qx * y - qy * x),
    qw - s * (qx * x + qy * y + qz * z),
  );
}

/** Returns the quaternion at unit length, with a sign that is the same for `q` and `-q`. */
export function canonical([x, y, z, w]: Quat): Quat {
  const size = Math.sqrt(x * x + y * y + z * z + w * w);
  const noise = TIE * size;
  const leading = Math.abs(w) > noise ? w : ([x, y, z].find((value) => Math.abs(value) > noise) ?? 1);
  const divisor = leading < 0 ? -size : size;
  return [x / divisor + 0, y / divisor + 0, z / divisor + 0, w / divisor + 0];
}

/** Finds a rotation's quaternion by Shepperd's method, which starts from the largest component, so nothing cancels. */
export function quaternionOf(m: Affine): Quat {
  const candidates: Quat[] = [
    [1 + m[0] - m[5] - m[10], m[1] + m[4], m[2] + m[8], m[9] - m[6]],
    [m[1] + m[4], 1 - m[0] + m[5] - m[10], m[6] + m[9], m[2] - m[8]],
    [m[2] + m[8], m[6] + m[9], 1 - m[0] - m[5] + m[10], m[4] - m[1]],
    [m[9] - m[6], m[2] - m[8], m[4] - m[1], 1 + m[0] + m[5] + m[10]],
  ];
  let best = 0;
  for (let i = 1; i < 4; i++) if (candidates[i][i] > candidates[best][best]) best = i;
  return canonical(candidates[best]);
}

/**
 * The shortest turn, in `a`'s space, from one canonical quaternion to another. Both ways round a half turn are as short;
 * there the signs stay as they are, so that the way back retraces the way there.
 */
export function shortestTurn([ax, ay, az, aw]: Quat, [bx, by, bz, bw]: Quat): Vec3 {
  const x = aw * bx - ax * bw - (ay * bz - az * by);
  const y = aw * by - ay * bw - (az * bx - ax * bz);
  const z = aw * bz - az * bw - (ax * by - ay * bx);
  const w = aw * bw + ax * bx + ay * by + az * bz;
  const sine = norm(x, y, z);
  if (sine === 0) return [0, 0, 0];
  const sign = w < -TIE ? -1 : 1;
  const factor = (2 * sign * Math.atan2(sine, sign * w)) / sine;
  return [x * factor, y * factor, z * factor];
}
