import type { Plane } from "../plane.js";
import type { Development } from "./step.js";

/** Adds the light of small emitters, which was kept from the denoiser. */
export function addPatches(plane: Plane, { arena, steps, film }: Development): Plane {
  if (film.patches) arena.exports.addPatchList(arena.address, steps, film.patches, plane.address);
  return plane;
}
