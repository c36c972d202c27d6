import { RENDER_FIELDS } from "../../scene/settings.js";
import { Plane } from "../plane.js";
import type { Development } from "./step.js";

export function toneMap(linear: Plane, { arena, steps, film, settings, keepsLinear }: Development): Plane {
  const display = keepsLinear ? new Plane(arena, linear.size) : linear;
  const curve = RENDER_FIELDS.tonemap.words.indexOf(settings.tonemap);
  arena.exports.addToneMapping(
    arena.address,
    steps,
    linear.address,
    display.address,
    film.planes.exactShare?.address ?? 0,
    curve,
  );
  return display;
}
