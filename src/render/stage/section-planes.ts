// A section's plane in world space, from its numbers and its node's motion.
import type { Linear } from "../../base/timeline.js";
import { column } from "../../math/affine.js";
import type { Affine } from "../../math/types.js";
import { add, cross, dot, length, scaled, subtract } from "../../math/vector.js";
import type { SectionValues } from "../../scene/section.js";

/** A unit normal, and the offset along it. */
export type Plane = readonly [x: number, y: number, z: number, offset: number];

/** It stands in where a normal is zero or a node is flat, and cuts nothing. */
const NO_PLANE: Plane = [0, 0, 0, 1];

/** The kernel blends planes linearly, so each piece is kept to about this turn, in radians. */
const MAX_TURN = 0.015;
const MAX_PARTS = 256;

/** Both lists, and the result, are in the shutter's time. */
export function planesOf(
  matrices: readonly Linear<Affine>[],
  values: readonly Linear<SectionValues>[],
): Linear<Plane>[] {
  return matrices.flatMap((matrix) =>
    values.flatMap((value) => {
      const [from, to] = [Math.max(matrix.from, value.from), Math.min(matrix.to, value.to)];
      if (from >= to) return [];
      const planeAt = (time: number): Plane => worldPlane(matrixAt(matrix, time), valuesAt(value, time));
      const [start, end] = [planeAt(from), planeAt(to)];
      if (matrix.start === matrix.end && value.start === value.end) return { from, to, start, end: start };
      const turn = length(subtract([end[0], end[1], end[2]], [start[0], start[1], start[2]]));
      // A scale and an offset that both change move the plane along a curve, even if it does not turn.
      const parts = Math.min(Math.max(Math.ceil(turn / MAX_TURN), matrix.start === matrix.end ? 1 : 4), MAX_PARTS);
      const times = Array.from({ length: parts + 1 }, (_, i) => (i === parts ? to : from + ((to - from) * i) / parts));
      const planes = times.map(planeAt);
      return times.slice(1).map((time, i) => ({ from: times[i], to: time, start: planes[i], end: planes[i + 1] }));
    }),
  );
}

function worldPlane(matrix: Affine, { normal, offset }: SectionValues): Plane {
  const [x, y, z, origin] = [0, 1, 2, 3].map((index) => column(matrix, index));
  // The cofactors carry a normal as the inverse transpose does, times the determinant.
  const across = add(
    add(scaled(cross(y, z), normal[0]), scaled(cross(z, x), normal[1])),
    scaled(cross(x, y), normal[2]),
  );
  const determinant = dot(x, cross(y, z));
  const factor = (determinant < 0 ? -1 : 1) / length(across);
  if (!Number.isFinite(factor)) return NO_PLANE;
  const unit = scaled(across, factor);
  return [...unit, dot(unit, origin) + offset * length(normal) * determinant * factor];
}

const shareOf = ({ from, to }: Linear<unknown>, time: number): number => (time - from) / (to - from);

function matrixAt(piece: Linear<Affine>, time: number): Affine {
  return piece.start.map((value, i) => value + (piece.end[i] - value) * shareOf(piece, time));
}

function valuesAt(piece: Linear<SectionValues>, time: number): SectionValues {
  const [{ start, end }, share] = [piece, shareOf(piece, time)];
  return {
    normal: add(start.normal, scaled(subtract(end.normal, start.normal), share)),
    offset: start.offset + (end.offset - start.offset) * share,
  };
}
