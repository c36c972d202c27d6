// Controls' values, for the server and the page alike.
import type { Vec3 } from "../math/types.js";
import type { Edit, Value } from "./protocol.js";

export const editKey = ({ kind, name, field }: Pick<Edit, "kind" | "name" | "field">): string =>
  JSON.stringify([kind, name, field]);

export function sameValue(a: Value | undefined, b: Value | undefined, tolerance = 1e-9): boolean {
  if (a === undefined || b === undefined) return a === b;
  const [left, right] = [[a].flat(), [b].flat()];
  return left.length === right.length && left.every((x, i) => Math.abs(x - right[i]) <= tolerance * Math.abs(x));
}

/** The nearest sRGB colour, as `#rrggbb`. */
export function toHex(linear: Vec3): string {
  const encode = (x: number): number => (x <= 0.0031308 ? 12.92 * x : 1.055 * Math.min(x, 1) ** (1 / 2.4) - 0.055);
  const levels = linear.map((x) => Math.round(255 * encode(x)));
  return `#${levels.map((level) => level.toString(16).padStart(2, "0")).join("")}`;
}

export function fromHex(hex: string): Vec3 {
  const channel = (at: number): number => {
    const x = Number.parseInt(hex.slice(at, at + 2), 16) / 255;
    return x <= 0.04045 ? x / 12.92 : ((x + 0.055) / 1.055) ** 2.4;
  };
  return [channel(1), channel(3), channel(5)];
}

/** Values are saved to this many digits, and so to within this fraction of themselves. */
export const DIGITS = 5;
export const ROUNDING = 10 ** (1 - DIGITS);
