// The number of frames that the denoiser blends depends on the settings alone, so a frame is the same however it is
// rendered.
import type { Settings } from "../scene/settings.js";

/** A film takes 40 bytes a pixel. These are the largest pictures whose windows have room, for each radius from 1. */
const MAX_PIXELS = [4096 * 2176, 2048 * 1088, 1280 * 800];
const ALONE = { factor: 8, most: 64 };

/** Returns the number of frames on each side. */
export function denoiseRadiusOf({ denoise, denoiseRadius = 0, size }: Settings): number {
  if (!denoise) return 0;
  const fitting = MAX_PIXELS.filter((pixels) => size[0] * size[1] <= pixels).length;
  return Math.min(denoiseRadius, fitting);
}

/** Returns the samples with which a frame that has no neighbours, such as a bake, is about as clean as one that has. */
export function samplesAlone(settings: Settings): number {
  const { samples } = settings;
  return denoiseRadiusOf(settings) === 0 ? samples : Math.max(samples, Math.min(ALONE.factor * samples, ALONE.most));
}
