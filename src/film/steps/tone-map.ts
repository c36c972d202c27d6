import { Plane } from "../plane.js";
import type { Development } from "./step.js";

export function toneMap(linear: Plane, { arena, steps, settings, keepsLinear }: Development): Plane {
  const display = keepsLinear ? new Plane(arena, linear.size) : linear;
  arena.exports.addToneMapping(arena.address, steps, linear.address, display.address, settings.tonemap === "neutral");
  return display;
}
