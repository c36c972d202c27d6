// A glTF node is translation · rotation · scale, which cannot shear. With one more rotation below it, it is the singular
// value decomposition, and can be any affine matrix. Of the many such decompositions, each key takes the one nearest to
// the key before, so that blending the factors follows the matrix.
import { column, fromColumns, IDENTITY, product, translationOf, transposed } from "../math/affine.js";
import { NO_ROTATION, quaternionOf, rotationMatrix } from "../math/rotation.js";
import type { Affine, Quat, Vec3 } from "../math/types.js";
import { add, cross, dot, length, lerpEach, normalized, perpendicular, scaled, subtract } from "../math/vector.js";
import type { Numbers } from "./keyframes.js";

/** M = translation · rotation · scale · innerRotation. Scales may be negative. */
export interface Factorization {
  translation: Numbers;
  rotation: Numbers;
  scale: Numbers;
  innerRotation: Numbers;
}

/** Columns whose angle has a cosine below this are at right angles: imported matrices are single precision. */
const ORTHOGONAL = 1e-6;
const NEGLIGIBLE = 1e-12;
const MAX_SWEEPS = 12;
const AXES = [0, 1, 2];
const PAIRS = AXES.map((axis) => [axis, (axis + 1) % 3]);
const SIGNS = [1, -1].flatMap((first) => [1, -1].map((second) => [first, second]));

const columnsOf = (m: Affine): Vec3[] => AXES.map((axis) => column(m, axis));
const matrixOf = (rotation: Numbers): Affine => rotationMatrix(rotation as Quat);
const quaternionDot = (a: Numbers, b: Numbers): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];

/** Of the two quaternions of a rotation, the one that a player reaches from `previous` the short way. */
export const nearSide = (rotation: Numbers, previous: Numbers): Numbers =>
  quaternionDot(rotation, previous) < 0 ? rotation.map((value) => -value) : rotation;

/** With nothing to be near, it has no inner rotation unless `m` is sheared, and no negative scale unless it is mirrored. */
export function factorize(m: Affine, near: Partial<Factorization> = {}): Factorization {
  const { innerRotation = NO_ROTATION } = near;
  const axes = transposed(matrixOf(innerRotation));
  const [images, turnedAxes] = [columnsOf(product(m, axes)), columnsOf(axes)];
  const hasTurned = orthogonalize(images, turnedAxes);
  const frame = nearestFrame(images, near.rotation, near.scale?.some(Boolean) ?? false);
  const [x, y, z] = turnedAxes;
  return {
    translation: translationOf(m),
    rotation: quaternionOf(fromColumns(frame[0], frame[1], frame[2])),
    scale: AXES.map((axis) => dot(images[axis], frame[axis])),
    innerRotation: hasTurned ? quaternionOf(transposed(fromColumns(x, y, z))) : innerRotation,
  };
}

/** One-sided Jacobi (Hestenes). Each step is the least turn that works, and none where the scales leave a free choice. */
function orthogonalize(images: Vec3[], axes: Vec3[]): boolean {
  const floor = NEGLIGIBLE * Math.max(...images.map(length));
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let hasTurned = false;
    for (const [i, j] of PAIRS) {
      const [a, b, overlap] = [length(images[i]), length(images[j]), dot(images[i], images[j])];
      if (Math.min(a, b) <= floor || Math.abs(overlap) <= ORTHOGONAL * a * b) continue;
      const angle = Math.atan((2 * overlap) / (a * a - b * b)) / 2;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      for (const v of [images, axes]) {
        [v[i], v[j]] = [add(scaled(v[i], cos), scaled(v[j], sin)), subtract(scaled(v[j], cos), scaled(v[i], sin))];
      }
      hasTurned = true;
    }
    if (!hasTurned) return sweep > 0;
  }
  return true;
}

/**
 * A right-handed frame along the images, or against them. `near` also gives the directions that a flat matrix has lost.
 * Unless `mustBeNear`, having few negative scales comes first.
 */
function nearestFrame(images: Vec3[], near: Numbers | undefined, mustBeNear: boolean): Vec3[] {
  const guide = columnsOf(near ? matrixOf(near) : IDENTITY);
  const [i, j, k] = AXES.toSorted((a, b) => length(images[b]) - length(images[a]));
  if (length(images[i]) === 0) return guide;
  const first = normalized(images[i]);
  const wanted = length(images[j]) > NEGLIGIBLE * length(images[i]) ? normalized(images[j]) : guide[j];
  const rest = subtract(wanted, scaled(first, dot(wanted, first)));
  const second = length(rest) > ORTHOGONAL ? normalized(rest) : perpendicular(first);
  const candidates = SIGNS.map(([firstSign, secondSign]) => {
    const frame: Vec3[] = [];
    [frame[i], frame[j]] = [scaled(first, firstSign), scaled(second, secondSign)];
    frame[k] = cross(frame[(k + 1) % 3], frame[(k + 2) % 3]);
    const closeness = AXES.reduce((sum, axis) => sum + dot(frame[axis], guide[axis]), 0);
    const negatives = AXES.filter((axis) => dot(frame[axis], images[axis]) < 0).length;
    return { frame, score: mustBeNear ? closeness : closeness - 10 * negatives };
  });
  return candidates.reduce((best, each) => (each.score > best.score ? each : best)).frame;
}

export function slerp(from: Numbers, to: Numbers, amount: number): Numbers {
  const cosine = quaternionDot(from, to);
  const angle = Math.acos(Math.min(Math.abs(cosine), 1));
  const weight = (share: number): number => (angle < 1e-6 ? share : Math.sin(share * angle) / Math.sin(angle));
  const [a, b] = [weight(1 - amount), (cosine < 0 ? -1 : 1) * weight(amount)];
  return from.map((value, i) => a * value + b * to[i]);
}

/** In radians. It is taken from the chord, since the cosine of a small angle has no precision left. */
export function angleBetween(a: Numbers, b: Numbers): number {
  const chord = Math.hypot(...nearSide(b, a).map((value, i) => value - a[i]));
  return 4 * Math.asin(chord / 2);
}

/** The matrix that a player shows between two keys. */
export function blendedMatrix(from: Factorization, to: Factorization, amount: number): Affine {
  const [x, y, z] = lerpEach(from.scale, to.scale, amount);
  const m = product(
    matrixOf(slerp(from.rotation, to.rotation, amount)),
    fromColumns([x, 0, 0], [0, y, 0], [0, 0, z]),
    matrixOf(slerp(from.innerRotation, to.innerRotation, amount)),
  );
  [m[3], m[7], m[11]] = lerpEach(from.translation, to.translation, amount);
  return m;
}
