// These functions take a ray into an instance's own space.

import { dotAll, translationOf } from "../../math/kernel/transform";
import { along, combine, cross, minus, over } from "../../math/kernel/vector";
import { DEFORMING_MESH, Piece, StillPiece } from "./instance";
import { Ray } from "./ray";

export function localizeStill(ray: Ray, piece: StillPiece): void {
  ray.localOrigin = combine(piece.inverseX, piece.inverseY, piece.inverseZ, minus(ray.origin, piece.origin));
  ray.localDirection = combine(piece.inverseX, piece.inverseY, piece.inverseZ, ray.direction);
}

/**
 * Sets the ray's local origin and direction for a moving instance. It interpolates the instance's matrix to the ray's
 * time, and inverts it. A singular matrix gives NaN, so the ray hits nothing.
 */
export function localizeMoving(ray: Ray, piece: Piece): void {
  if (piece.kind === DEFORMING_MESH) {
    ray.localOrigin = ray.origin;
    ray.localDirection = ray.direction;
    return;
  }
  const amount = piece.amountAt(ray.time);
  const row0 = along(piece.row0, piece.row0Change, amount);
  const row1 = along(piece.row1, piece.row1Change, amount);
  const row2 = along(piece.row2, piece.row2Change, amount);
  const x = cross(row1, row2);
  const y = cross(row2, row0);
  const z = cross(row0, row1);
  const determinant = dotAll(row0, x);
  ray.localOrigin = over(combine(x, y, z, minus(ray.origin, translationOf(row0, row1, row2))), determinant);
  ray.localDirection = over(combine(x, y, z, ray.direction), determinant);
}

export function prepareInverse(piece: StillPiece): void {
  const determinant = dotAll(piece.row0, cross(piece.row1, piece.row2));
  piece.inverseX = over(cross(piece.row1, piece.row2), determinant);
  piece.inverseY = over(cross(piece.row2, piece.row0), determinant);
  piece.inverseZ = over(cross(piece.row0, piece.row1), determinant);
  piece.origin = translationOf(piece.row0, piece.row1, piece.row2);
}
