import { Arena, create } from "../../../base/kernel/arena";

/** A plan says how many samples a frame's pixels take, and how they are filtered. render/sampling-plan.ts makes it. */
@unmanaged
export class SamplingPlan {
  samples: i32;
  /**
   * Every pixel takes this many samples first. If `usesMap`, a small neural network (the sampling map) then reads them
   * and chooses how many more each pixel takes.
   */
  firstSamples: i32;
  /** The sampling map gives no pixel more samples than this in all. */
  mostSamples: i32;
  usesMap: bool;
  /**
   * If `usesMap` is false, a pixel takes no more samples once the standard error of its displayed value is under this.
   */
  noise: f32;
  /** The denoiser will blend this many frames. It is 0 if the samples will be shown as they are. */
  period: i32;
  gaussian: bool;
  /** Whether each sample also counts in the eight pixels around its own, by the pixel filter's weights. */
  usesFilmTiles: bool;
  /** Each sample filters textures over this share of a pixel's width. */
  footprint: f32;
  /**
   * Pixels where a texture or a thin object moves get a minimum number of added samples. This multiplies that minimum.
   */
  detailFactor: f32;
}

export function newSamplingPlan(
  arena: Arena,
  samples: i32,
  firstSamples: i32,
  mostSamples: i32,
  usesMap: bool,
  noise: f32,
  period: i32,
  gaussian: bool,
  usesFilmTiles: bool,
  footprint: f32,
  detailFactor: f32,
): SamplingPlan {
  const plan = create<SamplingPlan>(arena);
  plan.samples = samples;
  plan.firstSamples = firstSamples;
  plan.mostSamples = mostSamples;
  plan.usesMap = usesMap;
  plan.noise = noise;
  plan.period = period;
  plan.gaussian = gaussian;
  plan.usesFilmTiles = usesFilmTiles;
  plan.footprint = footprint;
  plan.detailFactor = detailFactor;
  return plan;
}
