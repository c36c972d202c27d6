// How times are spelt.
import { exactRate } from "../../scene/timing.js";
import { TIME_PATTERN } from "../../script/time.js";

/** The empty unit is that of a plain number of seconds. */
export type Unit = "" | "s" | "ms" | "f";

export function rateOf(fps: number): number {
  const [numerator, denominator] = exactRate(fps);
  return numerator / denominator;
}

/** Times that are no further apart than a spelling may round them count as one. */
export const isSameTime = (a: number, b: number, fps: number): boolean => Math.abs(a - b) <= Math.max(0.01 / fps, 2e-4);

/** The unit of the first of these spellings that has one. A plain 0 has none, and nor has a cue or an expression. */
export function unitOf(spellings: Iterable<string | undefined>): Unit | undefined {
  for (const spelling of spellings) {
    const [, amount, unit = ""] = TIME_PATTERN.exec(spelling ?? "") ?? [];
    if (amount !== undefined && (unit !== "" || Number(amount) !== 0)) return unit as Unit;
  }
  return undefined;
}

/** Seconds are rounded down, so that a step or a jump is never a frame late. */
export function spellTime(seconds: number, unit: Unit, fps: number): string {
  if (unit === "f") return `${Number((seconds * rateOf(fps)).toFixed(2)) + 0}f`;
  const tenthsOfMs = Math.floor(seconds * 1e4 + 1e-4) + 0;
  return `${unit === "ms" ? tenthsOfMs / 10 : tenthsOfMs / 1e4}${unit}`;
}
