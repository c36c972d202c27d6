// Glassner, "Template Parameterization for 3d Pose Interpolation": every affine matrix as one fixed list of operations.
import { fromColumns, fromRows, IDENTITY, product, reflection, toRows, transposed } from "../math/affine.js";
import { isMirrored, mirrorNormal, orientationNear, orientationOf, stretchOf } from "../math/polar.js";
import { canonical, NO_ROTATION, quaternionOf, rotationMatrix } from "../math/rotation.js";
import { type Svd, svd } from "../math/svd.js";
import type { Matrix, Quat, Vec3 } from "../math/types.js";
import { cross, normalized, scaled } from "../math/vector.js";
import * as check from "../scene/checks.js";
import { matrixBlend } from "./tracks/blends.js";
import { writeFactors } from "./tracks/factors.js";

/** M = translation · rotation · mirror · scaleAxes · scale · scaleAxesᵀ. */
export interface Template {
  /** The unit normal of the mirror that leaves the least rotation, or null if the matrix is not mirrored. */
  mirror: Vec3 | null;
  rotation: Quat;
  /** Never negative. */
  scale: Vec3;
  /** Turns X, Y and Z to the directions that `scale` acts along. It is no rotation unless there is shear. */
  scaleAxes: Quat;
  translation: Vec3;
}

/** Splits any affine matrix, sheared, mirrored or singular, into its template. */
export function decompose(matrix: Matrix): Template {
  const m = fromRows(check.matrix(matrix, "The matrix"));
  const parts = svd(m);
  const orientation = parts.rank === 0 ? IDENTITY : plainOrientation(parts);
  const mirror = isMirrored(orientation) ? mirrorNormal(orientation) : null;
  return {
    mirror: mirror && [mirror[0] + 0, mirror[1] + 0, mirror[2] + 0],
    rotation: quaternionOf(mirror ? product(orientation, reflection(mirror)) : orientation),
    ...scaleOf(parts),
    translation: [m[3], m[7], m[11]],
  };
}

/** Four rows of four numbers. A part that is left out does nothing. */
export function compose(template: Partial<Template>): number[][] {
  const { mirror, rotation = NO_ROTATION, scaleAxes = NO_ROTATION } = template;
  const [x, y, z] = check.vector(template.scale ?? [1, 1, 1], "scale");
  const axes = rotationMatrix(canonical(check.quaternion(scaleAxes, "scaleAxes")));
  const m = product(
    rotationMatrix(canonical(check.quaternion(rotation, "rotation"))),
    mirror ? reflection(normalized(check.direction(mirror, "mirror"))) : IDENTITY,
    axes,
    fromColumns([x, 0, 0], [0, y, 0], [0, 0, z]),
    transposed(axes),
  );
  [m[3], m[7], m[11]] = check.vector(template.translation ?? [0, 0, 0], "translation");
  return toRows(m);
}

/** The pose that is `amount` of the way from one matrix to another. Past 0 and 1 it carries on, but never flips. */
export function interpolate(from: Matrix, to: Matrix, amount: number): number[][] {
  const start = fromRows(check.matrix(from, "The first matrix"));
  const end = fromRows(check.matrix(to, "The second matrix"));
  if (check.number(amount, "The amount") === 0) return toRows(start);
  if (amount === 1) return toRows(end);
  const blend = matrixBlend(start, end, { low: Math.min(amount, 0), high: Math.max(amount, 1) });
  const values = Float64Array.from(blend.from, (value, i) => value + (blend.to[i] - value) * amount);
  return toRows(writeFactors(new Float64Array(12), blend.factors, values));
}

const plainOrientation = (parts: Svd): Float64Array =>
  parts.rank === 1 ? orientationNear(parts, IDENTITY) : orientationOf(parts);

const ORDERS = [0, 1, 2].flatMap((x) => [1, 2].map((step) => [x, (x + step) % 3, (x + 2 * step) % 3]));

/** The SVD sorts by size. People expect scale [2, 3, 4] back as it is, so the axes go nearest to X, Y and Z. */
function scaleOf(parts: Svd): Pick<Template, "scale" | "scaleAxes"> {
  const { right, values } = parts;
  const [xx, yy, zz, ...shears] = stretchOf(parts);
  if (shears.every((shear) => Math.abs(shear) <= 1e-14 * values[0])) {
    return { scale: [xx, yy, zz], scaleAxes: [...NO_ROTATION] };
  }
  const closeness = (order: number[]): number => order.reduce((sum, k, axis) => sum + Math.abs(right[k][axis]), 0);
  const order = ORDERS.reduce((best, each) => (closeness(each) > closeness(best) ? each : best));
  const [x, y] = order.map((k, axis) => scaled(right[k], right[k][axis] < 0 ? -1 : 1));
  return {
    scale: [values[order[0]], values[order[1]], values[order[2]]],
    scaleAxes: quaternionOf(fromColumns(x, y, cross(x, y))),
  };
}
