// Adds keys to a list in a script's text, and takes them out, so that the other keys keep their times.
import type { Ease } from "../../anim/types.js";
import type { Definition } from "../../script/place.js";
import type { YamlPath } from "../../script/yaml/yaml-index.js";
import type { KeyList } from "../written/key-lists.js";
import { isSameTime, rateOf, spellTime, type Unit, unitOf } from "../written/times.js";
import { refuse } from "./refusal.js";
import type { Entry } from "./yaml-source.js";
import type { YamlText } from "./yaml-text.js";

export const definitionOf = ({ place }: KeyList): Definition =>
  place.definition() ?? refuse("a bare model has no script to hold keys");

export const itemPath = (list: KeyList, index: number): YamlPath => [...definitionOf(list).path, list.itemOf(index)];

export const timeText = (yaml: YamlText, text: string, old = ""): string =>
  /^-?[\d.]+$/.test(text) && !/^["']/.test(old) ? text : yaml.word(text, old);

export function easeText(yaml: YamlText, ease: Ease, old = ""): string {
  if (typeof ease === "string") return yaml.word(ease, old);
  if (!("spring" in ease)) return `[${ease.join(", ")}]`;
  const { bounce } = ease.spring;
  return bounce === undefined
    ? yaml.word("spring")
    : yaml.flowMap([["spring", yaml.flowMap([["bounce", `${bounce}`]])]]);
}

/** The cue at which a key of this list would be played at `time`. */
export function cueAt({ scene, timing, fps }: KeyList, time: number): string | undefined {
  return [...(scene.cues ?? [])].find(([, at]) => isSameTime(at + timing.delay, time, fps))?.[0];
}

/** Spells a time that is new to the script: in the unit of those near it, but in frames where only they are exact. */
export function spellNewTime(seconds: number, unit: Unit | undefined, fps: number): string {
  const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) < 1e-6;
  if (seconds === 0) return "0";
  const isOnFrame = isWhole(seconds * rateOf(fps));
  return spellTime(seconds, isOnFrame && (unit === undefined || !isWhole(seconds * 1000)) ? "f" : (unit ?? "s"), fps);
}

/** The key that a new one follows in the list, or -1. It never parts a key that has `after` from the one before it. */
export function placeFor({ times, keys }: KeyList, time: number): number {
  let index = -1;
  for (const [other, at] of times.entries()) if (at <= time && (index < 0 || at >= times[index])) index = other;
  while (keys[index + 1]?.after !== undefined) index++;
  return index;
}

/** The `at` of a new key, which is a cue if there is one at that time. */
export function atEntry(yaml: YamlText, list: KeyList, time: number, near: number): Entry {
  const unit = unitOf(list.spellingsNear(Math.max(near, 0)));
  return ["at", timeText(yaml, cueAt(list, time) ?? spellNewTime(time - list.timing.delay, unit, list.fps))];
}

/** Writes a key's `at` or `after`, in the unit that it had. */
export function setTime(yaml: YamlText, list: KeyList, index: number, seconds: number): void {
  const field = list.timeField(index);
  if (field === "after" && seconds < -1e-9) refuse("a key that has “after” cannot come before the key above it");
  const text = spellTime(Math.abs(seconds) < 1e-9 ? 0 : seconds, unitOf(list.spellingsNear(index)) ?? "f", list.fps);
  yaml.set([...itemPath(list, index), field], (old) => timeText(yaml, text, old));
}

export function removeKeys(yaml: YamlText, list: KeyList, indices: ReadonlySet<number>): void {
  const { path } = definitionOf(list);
  const hidesOthers = (list.node?.script.layers.filter(({ value }) => value.keys).length ?? 0) > 1;
  if (indices.size === list.keys.length && path.at(-1) === "keys" && !hidesOthers && !yaml.hasAnchor(path)) {
    yaml.remove(path);
    return;
  }
  yaml.removeItems(path, new Set([...indices].map((index) => list.itemOf(index))));
  let before = list.timing.delay;
  for (const [index, time] of list.times.entries()) {
    if (indices.has(index)) continue;
    if (indices.has(index - 1) && list.timeField(index) === "after") {
      const lock = list.timeLockOf(index);
      if (lock) refuse(`the next key counts from this one, and ${lock}`);
      setTime(yaml, list, index, time - before);
    }
    before = time;
  }
}
