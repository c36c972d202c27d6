// How a frame is sampled follows from its settings alone. It is worked out here, and the kernel only reads it.
import type { Address } from "../base/address.js";
import { LIMITS } from "../base/limits.js";
import type { Settings } from "../scene/settings.js";
import type { RenderArena } from "./arena.js";
import type * as kernel from "./kernel-types.js";

/**
 * The sampling map gives a pixel at most `base` samples and `factor` times `samples`, or `ofFew` times `samples` if that
 * is less. With a limit that does not grow, the hardest pixels gain nothing from more `samples`.
 */
const MOST = { ofFew: 48, base: 96, factor: 8 };
/** Up to this many `samples`, a render is for speed, and moving detail takes no more than the map gives it. */
const QUICK_SAMPLES = 2;
/** Moving detail needs only this share of its samples where each is weighed into the pixels around it too. */
const FILTERED_DETAIL_SHARE = 0.5;
/** A sample filters textures over at least this share of a pixel's width. */
const MIN_FOOTPRINT = 0.125;

/** kernel/sampling/plan.ts says what each field means. */
export interface SamplingPlan {
  samples: number;
  firstSamples: number;
  mostSamples: number;
  usesMap: boolean;
  noise: number;
  period: number;
  gaussian: boolean;
  usesFilmTiles: boolean;
  footprint: number;
  detailFactor: number;
}

export interface SamplingOptions extends Pick<Settings, "samples" | "noise" | "filter"> {
  /** The denoiser will blend this many frames. It is 0 if the samples will be shown as they are. */
  period: number;
  /** The sampling map gives no pixel more than this. */
  maxSamples?: number;
}

export function planSampling(options: SamplingOptions): SamplingPlan {
  const { samples, noise, filter, period, maxSamples = LIMITS.samples } = options;
  // With one sample a pixel, weighing it into the pixels around would blur the picture.
  const usesFilmTiles = filter === "gaussian" && period > 0 && samples > 1;
  return {
    samples,
    firstSamples: period > 0 ? Math.min(samples, Math.max(2, Math.ceil(samples / 2), 2 * samples - 16)) : samples,
    mostSamples: Math.min(MOST.ofFew * samples, MOST.base + MOST.factor * samples, maxSamples),
    // One sample in a frame alone is for speed, and stays one.
    usesMap: period * samples > 1,
    noise,
    period,
    gaussian: filter === "gaussian",
    usesFilmTiles,
    // The samples themselves filter textures, so each needs to cover less of the pixel as there are more of them.
    footprint: Math.max(1 / Math.fround(Math.sqrt(samples * Math.max(period, 1))), MIN_FOOTPRINT),
    detailFactor: Math.max(samples - QUICK_SAMPLES, 0) * (usesFilmTiles ? FILTERED_DETAIL_SHARE : 1),
  };
}

export function uploadPlan(arena: RenderArena, plan: SamplingPlan): Address<kernel.SamplingPlan> {
  return arena.exports.newSamplingPlan(
    arena.address,
    plan.samples,
    plan.firstSamples,
    plan.mostSamples,
    plan.usesMap,
    plan.noise,
    plan.period,
    plan.gaussian,
    plan.usesFilmTiles,
    plan.footprint,
    plan.detailFactor,
  );
}
