// Controls' values, for the server and the page alike.
import { linearFromSrgb, srgbFromLinear } from "../math/srgb.js";
import type { Vec3 } from "../math/types.js";
import type { Edit, Value } from "./changes.js";

export const editKey = ({ kind, name, field }: Pick<Edit, "kind" | "name" | "field">): string =>
  JSON.stringify([kind, name, field]);

export function sameValue(a: Value | undefined, b: Value | undefined, tolerance = 1e-9): boolean {
  if (a === undefined || b === undefined) return a === b;
  const [left, right] = [[a].flat(), [b].flat()];
  return left.length === right.length && left.every((x, i) => Math.abs(x - right[i]) <= tolerance * Math.abs(x));
}

/** The nearest sRGB colour, as `#rrggbb`. */
export function toHex(linear: Vec3): string {
  const levels = linear.map((x) => Math.round(255 * srgbFromLinear(Math.min(x, 1))));
  return `#${levels.map((level) => level.toString(16).padStart(2, "0")).join("")}`;
}

export function fromHex(hex: string): Vec3 {
  const channel = (at: number): number => linearFromSrgb(Number.parseInt(hex.slice(at, at + 2), 16) / 255);
  return [channel(1), channel(3), channel(5)];
}

/** Values are saved to this many digits, and so to within this fraction of themselves. */
export const DIGITS = 5;
export const ROUNDING = 10 ** (1 - DIGITS);

/** “a”, “b” and 3 others. */
export function someNames(names: readonly string[]): string {
  const shown = names.slice(0, names.length > 3 ? 2 : 3).map((name) => `“${name}”`);
  const last = names.length > 3 ? `${names.length - 2} others` : shown.pop();
  return shown.length > 0 ? `${shown.join(", ")} and ${last}` : (last ?? "");
}
