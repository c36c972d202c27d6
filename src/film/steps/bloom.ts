import { BLOOM_RADIUS } from "../../scene/settings.js";
import type { Plane } from "../plane.js";
import type { Development } from "./step.js";

/** The standard deviations of the halo's Gaussians, as shares of its radius: a tight core and a long skirt, as a lens has. */
const WIDTHS = [1 / 12, 1 / 5, 1 / 2];

export function bloom(plane: Plane, { arena, steps, settings }: Development): Plane {
  const given = settings.bloom ?? 0;
  const { strength, radius = BLOOM_RADIUS } = typeof given === "number" ? { strength: given } : given;
  if (strength === 0) return plane;
  const widths = arena.copy(Float32Array.from(WIDTHS, (share) => share * radius * plane.size[1]));
  arena.exports.addBloom(arena.address, steps, plane.address, strength, widths, WIDTHS.length);
  return plane;
}
