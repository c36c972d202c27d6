import { Arena, create } from "../../../base/kernel/arena";

/** A plan says how a frame is sampled. render/sampling-plan.ts works it out. */
@unmanaged
export class SamplingPlan {
  samples: i32;
  /** Every pixel takes this many samples first. The sampling map reads them to decide where more go. */
  firstSamples: i32;
  /** The sampling map gives no pixel more samples than this in all. */
  mostSamples: i32;
  usesMap: bool;
  /** With no map, a pixel stops once its standard error is under this. */
  noise: f32;
  /** The denoiser will blend this many frames. It is 0 if the samples will be shown as they are. */
  period: i32;
  gaussian: bool;
  /** Whether each sample is weighed into the pixels around it. */
  usesFilmTiles: bool;
  /** Each sample filters textures over this share of a pixel's width. */
  footprint: f32;
  /** This multiplies the least number of samples that are added where a texture or a wire moves in the picture. */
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
