import type { Vec3 } from "../../math/types.js";
import { add, clamp, dot, length, scaled, subtract } from "../../math/vector.js";
import { targetOf } from "../database/fields.js";
import { numbersBlend } from "../tracks/blends.js";
import { KINK, type Rates } from "../tracks/rates.js";
import type { Track } from "../tracks/track.js";
import type { NodeRef } from "../types.js";
import { type PlayedKeys, trackOf } from "./field-tracks.js";
import type { WorldTransform } from "./world-transform.js";

/**
 * The keys of a field that is either `width` plain numbers or a node. Each node gets a weight after those numbers, so that
 * any mix of the two blends, eases and splines like any other numbers.
 */
export function targetTrack(
  field: string,
  played: PlayedKeys,
  fallback: readonly number[],
  transformOf: (ref: NodeRef) => WorldTransform,
): { track: Track; targets: WorldTransform[] } {
  const transformIn = (value: unknown): WorldTransform | undefined => {
    const ref = targetOf(field, value);
    return ref === undefined ? undefined : transformOf(ref);
  };
  const targets = [...new Set(played.keys.flatMap(({ value }) => transformIn(value) ?? []))];
  const numbersOf = (value: unknown): number[] => {
    const transform = transformIn(value);
    const plain = transform ? fallback.map(() => 0) : ([value ?? fallback].flat() as number[]);
    return [...plain, ...targets.map((target) => Number(target === transform))];
  };
  return { track: trackOf(played, numbersOf, numbersBlend), targets };
}

/**
 * Tightens a vector's rates with its values at the interval's ends, and returns its least length. Parts that move together
 * cancel in those values, which they never do in the rates.
 */
export function tighten(rates: Rates, start: Vec3, end: Vec3, duration: number): number {
  const chord = subtract(end, start);
  const longest = Math.max(length(start), length(end));
  if (!(rates.acceleration < Math.sqrt(KINK))) {
    rates.size = Math.min(length(start), length(end)) + rates.speed * duration;
    return longest - rates.speed * duration;
  }
  const sag = (rates.acceleration * duration * duration) / 8;
  rates.size = longest + sag;
  rates.speed = Math.min(rates.speed, length(chord) / duration + (rates.acceleration * duration) / 2);
  const nearest = clamp(-dot(start, chord) / (dot(chord, chord) || 1), 0, 1);
  return length(add(start, scaled(chord, nearest))) - sag;
}

/** From a vector's rates and its values at the interval's ends, to the rates of its direction. */
export function directionRates(rates: Rates, start: Vec3, end: Vec3, duration: number): Rates {
  const least = tighten(rates, start, end, duration);
  return rates.toDirection(least, duration);
}
