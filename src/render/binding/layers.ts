// Which sources get a layer of their own, and how a layer's light is kept.
import type { Color } from "../../scene/material.js";
import type { Layer, LayerPlan, Sampling } from "./contents.js";
import { digestOf } from "./fingerprints.js";
import { FIXED_SOURCES, isShare, type LightSource } from "./sources.js";

export type Sources = ReadonlyMap<string, LightSource>;

const LAYER_COUNTS = { least: 6, most: 32 };
/** In all of a shot's layers. They take 12 bytes of memory each. */
const MAX_PIXELS = 2 ** 25;
/** Light keeps 10 bits after its leading one, as a half float does, but has the range of a single. */
const DROPPED_BITS = 13;
/** The most that this rounding changes a sum of layers by, as a share of it, with room for the sum's own rounding. */
export const STORAGE_ERROR = 2 ** (DROPPED_BITS - 23);

export const isPool = ({ sources }: LayerPlan): boolean => sources.length > 1;

/** Gives each source a layer while there is room. The weakest of the rest share one. */
export function planLayers(sources: readonly LightSource[], { size: [width, height] }: Sampling): LayerPlan[] {
  const affordable = Math.max(
    LAYER_COUNTS.least,
    Math.min(LAYER_COUNTS.most, Math.floor(MAX_PIXELS / (width * height))),
  );
  const room = affordable + sources.filter(({ name }) => isShare(name)).length;
  const own = ({ name, digest, strength }: LightSource): LayerPlan => ({ sources: [name], digest, strength });
  if (sources.length <= room) return sources.map(own);
  const rank = ({ name, strength }: LightSource): number =>
    FIXED_SOURCES.includes(name) ? Number.MAX_VALUE : strength;
  const ranked = sources.toSorted((a, b) => rank(b) - rank(a));
  const pool = ranked.splice(room - 1);
  return [...ranked.map(own), { sources: pool.map(({ name }) => name), digest: poolDigest(pool), strength: 1 }];
}

/** Whether mixing alone can make the layer show its sources as they now are. */
export function stillHolds(layer: LayerPlan, sources: Sources): boolean {
  const present = layer.sources.flatMap((name) => sources.get(name) ?? []);
  if (present.length < layer.sources.length) return false;
  return layer.digest === (isPool(layer) ? poolDigest(present) : present[0].digest);
}

export function tintOf(layer: LayerPlan, sources: Sources): Color {
  return isPool(layer) ? [1, 1, 1] : (sources.get(layer.sources[0])?.color ?? [0, 0, 0]);
}

/**
 * Whether a source was baked so bright that the clamp on bounced light will have cut into it, and is now shown dim
 * enough for that to be seen. Exposures are in stops.
 */
export function wasOverexposed(layer: Layer, sources: Sources, baked: number, present: number): boolean {
  const before = layer.strength * 2 ** baked;
  const now = Math.max(...tintOf(layer, sources)) * 2 ** present;
  if (now === 0 || now > before / 2) return false;
  let sum = 0;
  // What is seen directly may be of any brightness, so no pixel counts for more than twice white.
  for (let i = 0; i < layer.light.length; i++) sum += Math.min(layer.light[i] * before, 2);
  return sum > layer.light.length;
}

/** Rounds to what a file keeps, so that a shot gives the same picture before and after it is stored. */
export function roundForStorage(values: Float32Array): void {
  const bits = new Uint32Array(values.buffer, values.byteOffset, values.length);
  for (let i = 0; i < bits.length; i++)
    bits[i] = ((bits[i] + (1 << (DROPPED_BITS - 1))) >>> DROPPED_BITS) << DROPPED_BITS;
}

function poolDigest(sources: readonly LightSource[]): string {
  // A digest's steps are even, and strengths can be of any size.
  return digestOf(sources.map(({ digest, color }) => [digest, color.map((value) => Math.log(value + 1e-30))]));
}
