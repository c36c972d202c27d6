// What the particles that are born under one matrix of their source have in common.
import { column, identity, largestStretch, product, transformVector } from "../../math/affine.js";
import { boxCenter, boxRadius } from "../../math/box.js";
import { rotationMatrix } from "../../math/rotation.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { add, cross, length, norm, normalized, perpendicular, scaled, subtract } from "../../math/vector.js";
import { placedBox } from "../../scene/shape-bounds.js";
import { type Content, quickBox } from "./content.js";

/** Its lengths are in the world, for a particle of size 1. */
export interface Birthplace {
  /** From the source's origin to the middle of the content. */
  middle: Vec3;
  /** The axis of the cone in which they are thrown, and two directions at right angles to it. */
  cone: readonly [axis: Vec3, right: Vec3, up: Vec3];
  /** How a particle is turned and scaled before any spin. It has no translation. */
  linear: Affine;
  /** How far the content reaches below its middle under `linear`. */
  depth: number;
  radius: number;
}

export interface BirthplaceOptions {
  direction: Vec3;
  /** Whether `linear` lays the content on its broadest side. */
  liesFlat: boolean;
  /** Whether `depth` may look at each vertex of a mesh. */
  isExact: boolean;
}

export function birthplaceOf(worldFromSource: Affine, content: Content, options: BirthplaceOptions): Birthplace {
  const own = worldFromSource.slice();
  own[3] = own[7] = own[11] = 0;
  const axes = [0, 1, 2].map((axis) => column(own, axis));
  // A scale that squashes the content must not bend the way in which it is thrown.
  const turned = axes.reduce(
    (sum, axis, i) => add(sum, scaled(axis, options.direction[i] / (length(axis) || 1))),
    [0, 0, 0],
  );
  const axis = normalized(length(turned) > 0 ? turned : options.direction);
  const right = normalized(perpendicular(axis));
  const linear = options.liesFlat ? product(layingFlat(axes, content), own) : own;
  const boxOf = options.isExact ? placedBox : quickBox;
  const depth = content.parts.reduce(
    (most, { geometry, particleFromPart }) =>
      Math.max(most, -boxOf(geometry, product(linear, particleFromPart)).min[1]),
    0,
  );
  return {
    middle: transformVector(own, boxCenter(content.box)),
    cone: [axis, right, cross(axis, right)],
    linear,
    depth,
    radius: largestStretch(own) * boxRadius(content.box),
  };
}

/** The least turn that makes the content's thinnest axis upright. Of axes that are as thin, Y is taken. */
function layingFlat(axes: readonly Vec3[], { box }: Content): Affine {
  const sides = subtract(box.max, box.min).map((side, axis) => side * length(axes[axis]));
  const thinnest = [2, 0].reduce((best, axis) => (sides[axis] < 0.999 * sides[best] ? axis : best), 1);
  const normal = cross(axes[(thinnest + 1) % 3], axes[(thinnest + 2) % 3]);
  if (length(normal) === 0) return identity();
  const [x, y, z] = scaled(normalized(normal), normal[1] < -1e-9 * length(normal) ? -1 : 1);
  const size = norm(x, 1 + y, z);
  return rotationMatrix([-z / size, 0, x / size, (1 + y) / size]);
}
