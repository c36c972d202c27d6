import type { Plane } from "../plane.js";
import type { Development } from "./step.js";

/** Puts back the flat exact colours that denoising has disturbed. */
export function restoreExactColors(plane: Plane, { arena, steps, film }: Development): Plane {
  if (film.planes.exactShare && plane !== film.color)
    arena.exports.addExactColors(arena.address, steps, film.address, plane.address);
  return plane;
}
