// Slerp between two rotations that both move.
import { quaternionOf, shortestTurn, writeTurned } from "../../math/rotation.js";
import type { Affine } from "../../math/types.js";
import { length, scaled } from "../../math/vector.js";
import { KINK, Rates } from "./rates.js";

/** Writes the rotation that lies `weight` of the way between two others. `out` may be one of the two. */
export function writeSlerp(out: Affine, from: Affine, to: Affine, weight: number): void {
  const start = quaternionOf(from);
  writeTurned(out, start, 0, ...scaled(shortestTurn(start, quaternionOf(to)), weight));
}

export const angleBetween = (from: Affine, to: Affine): number =>
  length(shortestTurn(quaternionOf(from), quaternionOf(to)));

/** The rates of from · exp(weight · log(from⁻¹ · to)), over an interval at whose start the two are `apart` radians. */
export function slerpRates(from: Rates, to: Rates, weight: Rates, apart: number, duration: number): Rates {
  const { speed, acceleration } = new Rates().copy(to).multiply(from);
  const angle = apart + (Math.PI / 2) * speed * duration;
  // Past a half turn, the shortest way changes sides.
  const turn =
    speed > 0 && angle >= Math.PI
      ? new Rates().set(Math.PI, (2 * Math.PI) / duration, KINK)
      : new Rates().set(angle, (Math.PI / 2) * speed, (Math.PI / 2) * acceleration + 3 * speed * speed);
  return turn.multiply(weight).toRotation().multiply(from);
}
