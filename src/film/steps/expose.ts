import type { Plane } from "../plane.js";
import type { Development } from "./step.js";

export function expose(plane: Plane, { arena, steps, settings }: Development): Plane {
  if (settings.exposure !== 0) arena.exports.addExposure(arena.address, steps, plane.address, 2 ** settings.exposure);
  return plane;
}
