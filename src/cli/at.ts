// The flag --at.
import { InputError } from "../base/errors.js";
import { show } from "../base/wording.js";
import { frameCount, frameTime } from "../scene/timing.js";
import type { LoadedScene } from "../script/loaded-scene.js";
import { CUE_PATTERN, TIME_FORMS, TIME_PATTERN, toSeconds, unknownCue } from "../script/time.js";

type Clock = Pick<LoadedScene, "settings" | "cues">;

export function secondsAt(text: string, { settings, cues }: Clock): number {
  const written = text.trim().normalize();
  const time = TIME_PATTERN.test(written) ? toSeconds(written, settings.fps) : cues?.get(written);
  if (time !== undefined) return time;
  if (cues && CUE_PATTERN.test(written)) throw new InputError(`--at: ${unknownCue("It", text, [...cues.keys()])}`);
  throw new InputError(`--at must be ${TIME_FORMS}, not ${show(text)}.`);
}

/** The nearest frame. The clip's very end has none of its own, and gets the last. */
export function frameAt(text: string, clock: Clock): number {
  const { settings } = clock;
  const [time, count] = [secondsAt(text, clock), frameCount(settings)];
  const end = Math.max(settings.duration, frameTime(count, settings.fps));
  if (time < 0 || time > end) {
    const length = `it runs from 0 to ${Number(end.toFixed(3))} s`;
    throw new InputError(`--at ${text} is outside the clip: ${length}. Choose another time, or lengthen \`duration\`.`);
  }
  return Math.min(Math.round(time / frameTime(1, settings.fps)), count - 1);
}
