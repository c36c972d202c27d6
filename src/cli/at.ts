// The flag --at.
import { InputError } from "../base/errors.js";
import { show } from "../base/wording.js";
import type { Settings } from "../scene/settings.js";
import { frameCount, frameTime } from "../scene/timing.js";
import { TIME_FORMS, toSeconds } from "../script/time.js";

export function secondsAt(text: string, { fps }: Settings): number {
  const time = toSeconds(text.trim(), fps);
  if (Number.isNaN(time)) throw new InputError(`--at must be ${TIME_FORMS}, not ${show(text)}.`);
  return time;
}

/** The nearest frame. The clip's very end has none of its own, and gets the last. */
export function frameAt(text: string, settings: Settings): number {
  const [time, count] = [secondsAt(text, settings), frameCount(settings)];
  const end = Math.max(settings.duration, frameTime(count, settings.fps));
  if (time < 0 || time > end) {
    const length = `it runs from 0 to ${Number(end.toFixed(3))} s`;
    throw new InputError(`--at ${text} is outside the clip: ${length}. Choose another time, or lengthen \`duration\`.`);
  }
  return Math.min(Math.round(time / frameTime(1, settings.fps)), count - 1);
}
