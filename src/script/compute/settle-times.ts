// Puts seconds in the place of each cue, and gives an `at` to each key that has `after`. What is built later meets neither.
import { InputError } from "../../base/errors.js";
import { show } from "../../base/wording.js";
import { frameTime } from "../../scene/timing.js";
import type { Place } from "../place.js";
import { TIME_PATTERN, type Time } from "../time.js";
import type { CueComputer, Cues } from "./cues.js";
import type { Cursor } from "./cursor.js";

type Computer = CueComputer & { cues: Cues };

/**
 * Changes checked data in place, and tells whether all of it was sound. A faulty field is reported and taken out, and so
 * is a list that has a faulty item.
 */
export function settleTimes(data: object, cursor: Cursor, place: Place, computer: Computer): boolean {
  const isList = Array.isArray(data);
  let isSound = true;
  for (const step of isList ? data.keys() : Object.keys(data)) {
    const value: unknown = Reflect.get(data, step);
    if (!value || (typeof value !== "object" && typeof value !== "string")) continue;
    const inner = cursor.at(step);
    let settled: unknown = value;
    if (typeof value === "object") {
      const isWhole = !inner.isKnown || settleTimes(value, inner, place.at(step), computer);
      if (!isWhole && (isList || Array.isArray(value))) settled = undefined;
    } else if (inner.isTime && !TIME_PATTERN.test(value)) {
      settled = computer.attempt(place.at(step), () => cueSeconds(value, inner, computer));
    }
    if (settled === undefined) isSound = false;
    if (settled === undefined && !isList) Reflect.deleteProperty(data, step);
    else if (settled !== value) Reflect.set(data, step, settled);
  }
  if (isSound && isList && data.some((item) => item?.after !== undefined) && cursor.at(0).at("after").isTime) {
    computer.attempt(place, () => followOn(data, computer));
  }
  return isSound;
}

function cueSeconds(name: string, { row, name: field }: Cursor, { cues }: Computer): number {
  const seconds = cues.seconds(name, field);
  if (seconds >= 0 || !(field === "after" || (row?.type === "time" && row.min === 0))) return seconds;
  throw new InputError(`${show(field)} cannot be negative, and the cue ${show(name)} is ${seconds} s.`);
}

/** The first key's `after` counts from 0. */
function followOn(keys: { at?: Time; after?: Time }[], { cues }: Computer): void {
  let before: Time = 0;
  for (const key of keys) {
    key.at ??= withoutRounding(cues.seconds(before, "at") + cues.seconds(key.after ?? 0, "after"), cues.fps);
    before = key.at;
  }
}

/** 0.1 + 0.2 is a hair more than 0.3, and a step at that time would come a frame late. */
function withoutRounding(seconds: number, fps: number): number {
  const onFrame = frameTime(Math.round(seconds * fps), fps);
  return Math.abs(onFrame - seconds) < 1e-9 ? onFrame : Number(seconds.toPrecision(15));
}
