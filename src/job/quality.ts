// The settings by which an unfinished render's frames are judged when another render goes to the same output.
import { DRAFT_SETTINGS, type Settings } from "../scene/settings.js";
import { hasAlpha } from "../video/still.js";

export interface Quality {
  size: readonly [width: number, height: number];
  alpha: boolean;
  /** These are unknown for the frames of a version 1 checkpoint. */
  fps?: number;
  samples?: number;
  bounces?: number;
  denoiseRadius?: number;
}

const EFFORTS = ["samples", "bounces", "denoiseRadius"] as const;

export function qualityOf(settings: Settings): Quality {
  const { size, fps, samples, bounces, denoiseRadius } = settings;
  return { size, alpha: hasAlpha(settings), fps, samples, bounces, denoiseRadius };
}

/** Whether frames of the one can stand among frames of the other. */
export function fits(theirs: Quality, ours: Quality): boolean {
  const isSameSize = theirs.size.every((side, axis) => side === ours.size[axis]);
  return isSameSize && theirs.alpha === ours.alpha && (theirs.fps ?? ours.fps) === ours.fps;
}

/** Whether ours is only a quicker look than theirs, and so must not replace it. */
export function isFiner(theirs: Quality, ours: Quality): boolean {
  if (theirs.size[0] * theirs.size[1] > ours.size[0] * ours.size[1] || (theirs.fps ?? 0) > (ours.fps ?? 0)) return true;
  if (theirs.samples === undefined) return EFFORTS.every((name) => ours[name] === DRAFT_SETTINGS[name]);
  return EFFORTS.some((name) => (theirs[name] ?? 0) > (ours[name] ?? 0));
}
