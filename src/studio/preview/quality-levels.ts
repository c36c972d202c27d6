// How good each of a frame's pictures is.
import { DRAFT_SETTINGS, type Settings } from "../../scene/settings.js";

export type QualityLevel = Pick<Settings, "size" | "samples" | "noise" | "bounces">;

const THUMBNAIL_PIXELS = 256 * 144;
const FIRST_FULL_SAMPLES = 2;
/** Each level has this many times the samples of the one before, so all but the last cost a third of it at most. */
const GROWTH = 4;

export function shrunk([width, height]: Settings["size"], scale: number): Settings["size"] {
  const side = (length: number): number => Math.max(1, Math.round(length * Math.min(scale, 1)));
  return [side(width), side(height)];
}

/** From a thumbnail up to the scene's own settings. */
export function qualityLevels({ size, samples, noise, bounces }: Settings): QualityLevel[] {
  const levels: QualityLevel[] = [{ size, samples, noise, bounces }];
  for (let fewer = samples / GROWTH; fewer >= FIRST_FULL_SAMPLES; fewer /= GROWTH) {
    levels.unshift({ size, samples: Math.round(fewer), noise, bounces });
  }
  const scale = Math.sqrt(THUMBNAIL_PIXELS / (size[0] * size[1]));
  if (scale < 1) levels.unshift({ size: shrunk(size, scale), samples: 1, noise: 0, bounces: Math.min(bounces, 1) });
  return levels;
}

/** As `--draft`, but never better than the scene's own settings. */
export function draftLevel(settings: Settings, width: number): QualityLevel {
  const { samples, noise, bounces } = { ...settings, ...DRAFT_SETTINGS };
  return {
    size: shrunk(settings.size, width / settings.size[0]),
    samples: Math.min(samples, settings.samples),
    noise,
    bounces: Math.min(bounces, settings.bounces),
  };
}
