// Parts as figures. A flat mesh has one outline however it is turned, and a solid one has another from each direction.
import { largestStretch, pooledAffine, translated } from "../math/affine.js";
import type { Affine, Vec3 } from "../math/types.js";
import { cross, length, perpendicular, scaled } from "../math/vector.js";
import type { Mesh } from "../scene/geometry.js";
import { instancesIn } from "../scene/instanced-mesh.js";
import type { ImageTexture } from "../scene/material.js";
import { geometryBox } from "../scene/shape-bounds.js";
import { type Figure, type Fill, tinted, WHITE } from "./display-list.js";
import { type MeshView, type Patch, patchesOf } from "./mesh-outlines.js";
import type { Part } from "./plan.js";

export const FACE_ON: Vec3 = [0, 0, 1];

/** Each mesh as it is seen along its Z axis, by its texture. */
const faceOn = new WeakMap<Mesh, Map<ImageTexture | undefined, Patch[]>>();

export function isFlat(mesh: Mesh): boolean {
  const { min, max } = geometryBox({ type: "mesh", mesh });
  return min[2] === max[2];
}

/** The direction that a matrix takes to the Z axis. Either way along it gives the same outline, so its z is never negative. */
export function viewDirection(m: ArrayLike<number>): Vec3 {
  const normal = cross([m[0], m[1], m[2]], [m[4], m[5], m[6]]);
  if (!(length(normal) > 0)) return FACE_ON;
  const unit = scaled(normal, (normal[2] < 0 ? -1 : 1) / length(normal));
  // It is rounded, so that a turn within the picture's plane gives one direction, and so one outline.
  return unit.map((value) => Math.round(value * 1e6) / 1e6 + 0) as unknown as Vec3;
}

/** The width of a pixel at its narrowest, in the space that is moved. It is a power of two, so that a zoom seldom changes it. */
export function pixelDuring(motion: Fill["motion"]): number {
  const stretch = motion.reduce(
    (most, { start, end }) => Math.max(most, largestStretch(start), largestStretch(end)),
    0,
  );
  let pixel = 1;
  while (pixel * stretch > 1 && pixel > 0) pixel /= 2;
  while (pixel * stretch <= 0.5 && pixel < 1e12) pixel *= 2;
  return pixel;
}

/** `toward` points at the eye, and `pixel` is a pixel's width, both in the carrier's space. */
export function figureOf(parts: readonly Part[], toward: Vec3, pixel: number): Figure {
  return parts.flatMap(separated).flatMap((part) => {
    const { curve, carrierFromMesh } = part;
    const { texture } = part.paint;
    const { mesh } = curve?.cut(curve.values, curve.values, pixel / largestStretch(carrierFromMesh)) ?? part;
    const own = isFlat(mesh) ? FACE_ON : directionWithin(carrierFromMesh, toward);
    if (own[2] < 1) return painted(part, patchesOf(mesh, { toward: own, texture }), carrierFromMesh);
    const byTexture = faceOn.get(mesh) ?? new Map<ImageTexture | undefined, Patch[]>();
    const patches = byTexture.get(texture) ?? patchesOf(mesh, { toward: FACE_ON, texture });
    faceOn.set(mesh, byTexture.set(texture, patches));
    return painted(part, patches, carrierFromMesh);
  });
}

/** Gives a part for each of an instanced mesh's instances, so that they share their outlines. */
const separated = (part: Part): Part | Part[] =>
  instancesIn(part.mesh)?.map(({ mesh, translate }) => ({
    ...part,
    mesh,
    carrierFromMesh: translated(pooledAffine(), part.carrierFromMesh, translate),
  })) ?? part;

/** The figure of a mesh whose vertices are given. */
export function deformedFigure(part: Part, view: Omit<MeshView, "texture">, figureFromOutline: Affine): Figure {
  return painted(part, patchesOf(part.mesh, { ...view, texture: part.paint.texture }), figureFromOutline);
}

/** A direction in a matrix's outer space, in its inner one. It needs no inverse, so the matrix may be flat. */
function directionWithin(m: Affine, toward: Vec3): Vec3 {
  const across = perpendicular(toward);
  const rows = [across, cross(toward, across)].flatMap(([x, y, z]) =>
    [0, 1, 2, 3].map((column) => x * m[column] + y * m[4 + column] + z * m[8 + column]),
  );
  return viewDirection(rows);
}

function painted(
  { slot, paint, usesVertexColors }: Part,
  patches: readonly Patch[],
  figureFromOutline: Affine,
): Figure {
  const figure: Figure[number][] = [];
  for (const patch of patches) {
    const tint = usesVertexColors && patch.tint !== WHITE ? tinted(paint.tint, patch.tint) : paint.tint;
    if ((slot ?? patch.slot) === patch.slot && tint[3] > 0)
      figure.push({ outline: patch.outline, figureFromOutline, tint });
  }
  return figure;
}
