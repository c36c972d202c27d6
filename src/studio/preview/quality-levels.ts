// How good each of a frame's pictures is.
import { denoiseRadiusOf, samplesAlone } from "../../film/denoise-window.js";
import type { TraceOptions } from "../../render/trace-film.js";
import { DRAFT_SETTINGS, type Settings } from "../../scene/settings.js";

export type QualityLevel = Pick<Settings, "size" | "samples" | "noise" | "bounces" | "denoiseRadius"> &
  Pick<TraceOptions, "maxSamples"> & {
    /** Whether the cache keeps its pictures. The levels on the way to the last are seen once, and are not worth the room. */
    isKept?: boolean;
  };

/** Each of a film's scenes has settings of its own, so a level is worked out from them. All must get one size. */
export type SceneQuality = (settings: Settings) => Partial<QualityLevel>;

const THUMBNAIL_PIXELS = 256 * 144;
/** A picture with over three times these pixels is first shown clean at this size, so that the wait does not grow with it. */
const SMALL_PIXELS = 480 * 270;
/** That picture's hardest pixels would take half of its time, and are clean with this many samples. */
const SMALL_MAX_SAMPLES = 12;
/** The first picture at full size has as many samples as a draft. */
const FIRST_FULL_SAMPLES = 2;
/** Each level has this many times the samples of the one before, so all but the last cost a third of it at most. */
const GROWTH = 4;

export function shrunk([width, height]: Settings["size"], scale: number): Settings["size"] {
  const side = (length: number): number => Math.max(1, Math.round(length * Math.min(scale, 1)));
  return [side(width), side(height)];
}

/**
 * Lists the levels, from a thumbnail up to the scene's own settings. Only the last draws on other frames, and not in a
 * free view.
 */
export function qualityLevels(settings: Settings, isFreeView = false): SceneQuality[] {
  const { size, noise, bounces } = settings;
  const denoiseRadius = isFreeView ? 0 : denoiseRadiusOf(settings);
  const samples = isFreeView ? samplesAlone(settings) : settings.samples;
  const levels: QualityLevel[] = [];
  const scale = Math.sqrt(THUMBNAIL_PIXELS / (size[0] * size[1]));
  if (scale < 1)
    levels.push({ size: shrunk(size, scale), samples: 1, noise: 0, bounces: Math.min(bounces, 1), denoiseRadius: 0 });
  if (size[0] * size[1] > 3 * SMALL_PIXELS) {
    const small = shrunk(size, Math.sqrt(SMALL_PIXELS / (size[0] * size[1])));
    const fewer = Math.min(FIRST_FULL_SAMPLES, samples);
    levels.push({ size: small, samples: fewer, maxSamples: SMALL_MAX_SAMPLES, noise, bounces, denoiseRadius: 0 });
  }
  const most = Math.min(samples, (samples * (1 + 2 * denoiseRadius)) / GROWTH);
  for (let fewer = FIRST_FULL_SAMPLES; fewer <= most; fewer *= GROWTH) {
    levels.push({ size, samples: fewer, noise, bounces, denoiseRadius: 0 });
  }
  const last = isFreeView ? { samples, denoiseRadius } : { isKept: true };
  return [...levels, last].map((level) => () => level);
}

/** Returns the quality of `--draft`, but never better than the scene's own settings. */
export function draftLevel(settings: Settings, width: number): QualityLevel {
  const { samples, noise, bounces } = { ...settings, ...DRAFT_SETTINGS };
  return {
    size: shrunk(settings.size, width / settings.size[0]),
    samples: Math.min(samples, settings.samples),
    noise,
    bounces: Math.min(bounces, settings.bounces),
    denoiseRadius: 0,
    isKept: true,
  };
}
