// What lies between two keys of each kind of field.
import { fromRows, product, reflection, translationOf, transposed } from "../../math/affine.js";
import {
  isMirrored,
  isProperStretch,
  mirrorNormal,
  orientationPair,
  type Stretch,
  stretchOf,
} from "../../math/polar.js";
import { canonical, quaternionOf, shortestTurn } from "../../math/rotation.js";
import { svd } from "../../math/svd.js";
import type { Affine, Quat, Vec3 } from "../../math/types.js";
import { cross, length, normalized, RADIANS_PER_DEGREE, scaled } from "../../math/vector.js";
import type { Operation, Rotation } from "../types.js";
import type { Overshoot } from "./ease.js";
import * as factors from "./factors.js";

/** Numbers that blend from one list to another, and the matrix that they mean. Plain numbers have no factors. */
export interface Blend {
  factors: readonly factors.Factor[];
  from: readonly number[];
  to: readonly number[];
  /** Where two lists are blended operation by operation: the operations' names, and each one's blend. */
  list?: { names: string; parts: readonly Blend[] };
  /** Whether the blend is a slerp or a template, which can set out in any direction. */
  isFree?: boolean;
}

/** A key that holds is blended with itself. */
export type Blender<Value> = (from: Value, to: Value, overshoot: Overshoot) => Blend;

const [PLAIN, TRANSLATE, SCALE, EULER, ROTATION_VECTOR, SLERP] = [
  [],
  [factors.TRANSLATE],
  [factors.SCALE],
  [factors.EULER],
  [factors.ROTATION_VECTOR],
  [factors.SLERP],
];

export const numbersBlend = (from: readonly number[], to: readonly number[]): Blend => ({ factors: PLAIN, from, to });

export const translationBlend = (from: Vec3, to: Vec3): Blend => ({ factors: TRANSLATE, from, to });

const triple = (scale: number | Vec3): Vec3 => (typeof scale === "number" ? [scale, scale, scale] : scale);

export const scaleBlend = (from: number | Vec3, to: number | Vec3): Blend => ({
  factors: SCALE,
  from: triple(from),
  to: triple(to),
});

const rotationVectorOf = ({ axis, angle }: { axis: Vec3; angle: number }): Vec3 =>
  scaled(normalized(axis), angle * RADIANS_PER_DEGREE);

export function rotationBlend(from: Rotation, to: Rotation): Blend {
  if ("length" in from && "length" in to) {
    return { factors: EULER, from: scaled(from, RADIANS_PER_DEGREE), to: scaled(to, RADIANS_PER_DEGREE) };
  }
  if ("axis" in from && "axis" in to && length(cross(normalized(from.axis), normalized(to.axis))) < 1e-9) {
    return { factors: ROTATION_VECTOR, from: rotationVectorOf(from), to: rotationVectorOf(to) };
  }
  return slerpBlend(asQuaternion(from), asQuaternion(to));
}

function asQuaternion(rotation: Rotation): Quat {
  if ("quaternion" in rotation) return canonical(rotation.quaternion);
  return quaternionOf(startOf(rotationBlend(rotation, rotation)));
}

function slerpBlend(from: Quat, to: Quat): Blend {
  const [x, y, z, w] = from;
  const turn = shortestTurn(from, to);
  return { factors: SLERP, from: [x, y, z, w, 0, 0, 0], to: [x, y, z, w, turn[0], turn[1], turn[2]], isFree: true };
}

export const startOf = (blend: Blend): Affine => factors.matrixOf(blend.factors, blend.from);

const joined = (parts: readonly Blend[]): Blend => ({
  factors: parts.flatMap((part) => part.factors),
  from: parts.flatMap((part) => part.from),
  to: parts.flatMap((part) => part.to),
});

/**
 * Blends two matrices through the template (a polar decomposition): the stretch, then the mirror, the rotation and the
 * translation.
 */
export function matrixBlend(from: Affine, to: Affine, overshoot: Overshoot): Blend {
  if (from.every((value, i) => value === to[i])) return { factors: [factors.FIXED], from: [...from], to: [...from] };
  const keys = [svd(from), svd(to)];
  const orientations = orientationPair(keys[0], keys[1]);
  const mirrored = orientations.map(isMirrored);
  const parts = [stretchBlend(stretchOf(keys[0]), stretchOf(keys[1]), overshoot)];
  const normal: Vec3 =
    mirrored[0] === mirrored[1] ? [1, 0, 0] : mirrorNormal(product(transposed(orientations[0]), orientations[1]));
  if (mirrored.includes(true)) {
    const [start, end] = mirrored.map((is) => [...normal, is ? -1 : 1]);
    parts.push({ factors: [factors.MIRROR], from: start, to: end });
  }
  const [start, end] = orientations.map((each, i) =>
    quaternionOf(mirrored[i] ? product(each, reflection(normal)) : each),
  );
  parts.push(slerpBlend(start, end), translationBlend(translationOf(from), translationOf(to)));
  return { ...joined(parts), isFree: true };
}

/** An overshoot may use up this share of the way to a flat object. */
const SAFE_SHARE = 0.9;

function stretchBlend(from: Stretch, to: Stretch, { low, high }: Overshoot): Blend {
  const plain = { factors: [factors.STRETCH], from, to };
  if (low >= 0 && high <= 1) return plain;
  const before = SAFE_SHARE * roomPast(from, to);
  const after = SAFE_SHARE * roomPast(to, from);
  if (-low <= before && high - 1 <= after) return plain;
  const fixed = [...from, ...to.map((value, i) => value - from[i]), before, after];
  return { factors: [factors.SOFT_CLAMPED_STRETCH], from: [...fixed, 0], to: [...fixed, 1] };
}

/** How far a blend can go on past `key`, away from `other`, before the object is flat. */
function roomPast(key: Stretch, other: Stretch): number {
  const size = Math.max(...key, ...other);
  const fits = (excess: number): boolean =>
    isProperStretch(
      key.map((value, i) => value + excess * (value - other[i])),
      size * (1 + excess),
    );
  let [least, most] = [1e-12, 1e6];
  if (!fits(least)) return 0;
  for (let step = 0; step < 40; step++) {
    const middle = Math.sqrt(least * most);
    if (fits(middle)) least = middle;
    else most = middle;
  }
  return least;
}

const MIRRORS: Record<string, Vec3> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };
export const SHEARS = ["xy", "xz", "yx", "yz", "zx", "zy"] as const;

function operationBlend(from: Operation, to: Operation, overshoot: Overshoot): Blend {
  if ("translate" in from && "translate" in to) return translationBlend(from.translate, to.translate);
  if ("rotate" in from && "rotate" in to) return rotationBlend(from.rotate, to.rotate);
  if ("scale" in from && "scale" in to) return scaleBlend(from.scale, to.scale);
  if ("shear" in from && "shear" in to) {
    const [start, end] = [from, to].map(({ shear }) => SHEARS.map((pair) => shear[pair] ?? 0));
    return { factors: [factors.SHEAR], from: start, to: end };
  }
  return matrixBlend(operationMatrix(from), operationMatrix(to), overshoot);
}

function operationMatrix(operation: Operation): Affine {
  if ("matrix" in operation) return fromRows(operation.matrix);
  if (!("mirror" in operation)) return startOf(operationBlend(operation, operation, { low: 0, high: 1 }));
  const { mirror } = operation;
  return reflection(typeof mirror === "string" ? MIRRORS[mirror] : normalized(mirror));
}

const listMatrix = (operations: readonly Operation[]): Affine =>
  operations.reduce((m: Affine, operation) => product(operationMatrix(operation), m), product());

export function transformBlend(from: readonly Operation[], to: readonly Operation[], overshoot: Overshoot): Blend {
  const [names, others] = [from, to].map((list) => list.map((operation) => Object.keys(operation)[0]).join());
  if (names !== others || from.length === 0) return matrixBlend(listMatrix(from), listMatrix(to), overshoot);
  const parts = from.map((operation, i) => operationBlend(operation, to[i], overshoot));
  return { ...joined(parts), list: { names, parts }, isFree: parts.length === 1 && parts[0].isFree };
}
