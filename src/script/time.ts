import { either, show, suggestion } from "../base/wording.js";
import { frameTime } from "../scene/timing.js";

/** Seconds, or text with a unit: `1.5s`, `1500ms`, `36f`. */
export type Time = number | string;

export const TIME_PATTERN = /^([+-]?(?:\d{1,12}(?:\.\d*)?|\.\d+)(?:[eE]-\d+)?) ?(s|ms|f)?$/;

/** A cue's name has a letter. A number with a unit is a time, even if it is mistyped, as `1,5s` and `2 seconds` are. */
export const CUE_PATTERN =
  /^(?![=\s]|[-+−–.,:\d ]*\d[.,]? *(?:[eE][-+]?\d+)? *(?:ms|s|secs?|seconds?|f|frames?|m|min)?$).*[^-+−–.,:\d ]/;

export const TIME_FORMS = "a time such as 1.5, 1.5s, 1500ms or 36f";

/** NaN for text that is no time. */
export function toSeconds(time: Time, fps: number): number {
  if (typeof time === "number") return time;
  const [, amount, unit] = TIME_PATTERN.exec(time) ?? [];
  if (unit === "f") return frameTime(Number(amount), fps);
  if (unit !== "ms") return Number(amount);
  // Dividing would round twice, and put 4.1ms a hair before 0.0041.
  const [digits, exponent = 0] = amount.split(/e/i);
  return Number(`${digits}e${Math.max(Number(exponent), -999) - 3}`);
}

/** Words the error for text that is neither a time nor one of the cues. */
export function unknownCue(subject: string, text: string, cues: readonly string[]): string {
  if (cues.length === 0)
    return `${subject} must be ${TIME_FORMS}, not ${show(text)}. To name a time, define it under "cues".`;
  const isSum = cues.some((cue) => text.includes(cue)) && /[+*/]| - |-\d/.test(text);
  const advice =
    (isSum
      ? 'To compute with a cue, start with "=" and give seconds, as in "= NAME + 0.5".'
      : suggestion(text, cues)) ??
    `Use ${TIME_FORMS}, or ${cues.length > 8 ? "a name from the cues" : either(cues.map(show))}.`;
  return `No cue is named ${show(text)}. ${advice}`;
}
