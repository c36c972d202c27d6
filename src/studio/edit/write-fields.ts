// Writes a node's fields. One that has keys gets a key at this frame, and one that has none just changes.
import { frameCount, frameTime } from "../../scene/timing.js";
import type { YamlPath } from "../../script/yaml/yaml-index.js";
import type { WrittenField } from "../written/fields.js";
import type { KeyList } from "../written/key-lists.js";
import { isSameTime } from "../written/times.js";
import { atEntry, definitionOf, easeText, itemPath, placeFor } from "./key-items.js";
import { refuse } from "./refusal.js";
import type { ScriptTexts } from "./script-texts.js";
import type { Entry } from "./yaml-source.js";
import type { YamlText } from "./yaml-text.js";

export interface FieldValue {
  field: WrittenField;
  value: readonly number[];
  /** Gives it its first key. With `keepsRest`, the keys on either side get the value that it had. */
  firstKey?: { keepsRest: boolean };
}

/** A number that was typed or dragged stays as it is. One from between two keys is rounded. */
function tidy(number: number): number {
  const short = Number(number.toPrecision(8));
  if (Math.abs(short - number) <= 1e-12 * Math.abs(number)) return short + 0;
  return Number(Math.abs(number) < 1 && Math.abs(number) > 1e-9 ? number.toPrecision(3) : number.toFixed(3)) + 0;
}

export function valueText(yaml: YamlText, data: unknown): string {
  if (typeof data === "number") return String(tidy(data));
  if (typeof data === "string") return yaml.word(data);
  if (Array.isArray(data)) return `[${data.map((each) => valueText(yaml, each)).join(", ")}]`;
  return yaml.flowMap(Object.entries(data as object).map(([name, each]) => [name, valueText(yaml, each)]));
}

/** Where the numbers stand one by one, only those that differ from `old` are written. */
function setValue(yaml: YamlText, holder: YamlPath, { field, value }: FieldValue, old?: readonly number[]): void {
  const path = [...holder, ...field.steps];
  if (field.axis && yaml.sourceAt([...path, "angle"])) yaml.set([...path, "angle"], () => valueText(yaml, value[0]));
  else if (old && value.length === 3 && yaml.isList(path, 3)) {
    for (const [index, number] of value.entries()) {
      if (differs(number, old[index])) yaml.set([...path, index], () => valueText(yaml, number));
    }
  } else yaml.set(path, () => valueText(yaml, field.dataOf(value)));
}

const differs = (a: number, b: number): boolean => Math.abs(a - b) > 1e-9 * (1 + Math.abs(b));

const numbersOf = (data: unknown): number[] | undefined => (Array.isArray(data) ? data : undefined);

export function writeUnkeyed(texts: ScriptTexts, given: FieldValue, old?: readonly number[]): void {
  const { file, path } = given.field.holder ?? refuse("a bare model has no script to hold it");
  texts.edit(file, (yaml) => setValue(yaml, path, given, old));
}

/** The fields must be of one node. */
export function writeFields(texts: ScriptTexts, values: readonly FieldValue[], frame: number): void {
  const { list } = values[0].field;
  const time = frameTime(frame, list.fps);
  for (const given of values) {
    const { field, value, firstKey } = given;
    const now = field.at(time);
    if (value.length !== now.value.length) refuse(`its ${field.name} has another form by now`);
    const getsKey = firstKey || now.keys === "elsewhere";
    const lock = now.locks.find((each, index) => each && (getsKey || differs(value[index], now.value[index])));
    if (lock) refuse(lock);
    if (!field.isKeyed && !firstKey)
      writeUnkeyed(texts, given, field.name === "lookAt" ? numbersOf(field.unkeyed) : now.value);
  }
  const keyed = values.filter(({ field, firstKey }) => field.isKeyed || firstKey);
  if (keyed.length === 0) return;
  const at = list.inFirstRound(time) ?? refuse("its keys extend. Go to a frame of their first round");
  const shared = list.indicesAt(at).findLast((index) => !list.lockOf(index));
  // The keys that there are come first, while their indices hold.
  for (const given of keyed) {
    if (list.keys.length === 0) break;
    texts.edit(definitionOf(list).file, (yaml) => {
      const own = given.field.keyAt(time);
      const target = own ?? shared;
      if (target !== undefined) setValue(yaml, itemPath(list, target), given, numbersOf(given.field.inKey(target)));
      writeNeighbours(yaml, given, at, frame);
    });
  }
  const missing = keyed.filter(({ field }) => (field.keyAt(time) ?? shared) === undefined);
  if (missing.length > 0) addKey(texts, missing, at);
  for (const { field } of keyed.filter(({ firstKey }) => firstKey)) dropUnkeyed(texts, field);
}

/**
 * A clip's end key lies just past its last frame. A key on that frame would be left within a frame of the end key's old
 * value, and the frame would be smeared. So the end key gets the new value too.
 */
function writeNeighbours(yaml: YamlText, given: FieldValue, at: number, frame: number): void {
  const { field, firstKey } = given;
  const { list } = field;
  const { times, fps, scene } = list;
  const others = [...times.keys()]
    .filter((index) => !isSameTime(times[index], at, fps))
    .sort((a, b) => times[a] - times[b]);
  const [before, after] = [others.findLast((index) => times[index] < at), others.find((index) => times[index] > at)];
  const isLastFrame = frame === frameCount(scene.settings) - 1 && isSameTime(at, frameTime(frame, fps), fps);
  const isEndKey = (index: number): boolean =>
    isLastFrame && times[index] > at && times[index] < frameTime(frame + 1.5, fps);
  const seeded = firstKey?.keepsRest ? [before, after].filter((index) => index !== undefined) : [];
  for (const index of new Set([...seeded, ...field.indices.filter(isEndKey)])) {
    const lock = list.lockOf(index);
    if (lock) refuse(`the key beside this frame has to change too, but ${lock}`);
    const rest = field.unkeyed ?? field.dataOf(field.valueAt(at));
    if (isEndKey(index)) setValue(yaml, itemPath(list, index), given);
    else yaml.set([...itemPath(list, index), ...field.steps], () => valueText(yaml, rest));
  }
}

/** It takes the ease of the key before it, so that the motion keeps its character. */
function addKey(texts: ScriptTexts, values: readonly FieldValue[], at: number): void {
  const { field } = values[0];
  const { list } = field;
  const before = placeFor(list, at);
  const earlier = field.indices.filter((index) => list.times[index] < at).sort((a, b) => list.times[a] - list.times[b]);
  const { ease } = list.keys[earlier.at(-1) ?? field.indices[0]] ?? {};
  const { file, path } = list.keys.length > 0 ? definitionOf(list) : (field.entry ?? refuse("it has no entry"));
  texts.edit(file, (yaml) => {
    const entries: Entry[] = [atEntry(yaml, list, at, before), ...values.map((each) => entryOf(yaml, each))];
    if (ease !== undefined) entries.push(["ease", easeText(yaml, ease)]);
    if (list.keys.length === 0) yaml.addList(path, "keys", [entries]);
    else yaml.insertAfter(path, indexInText(list, before), entries);
  });
}

const indexInText = (list: KeyList, index: number): number => (index < 0 ? -1 : list.itemOf(index));

function entryOf(yaml: YamlText, { field, value }: FieldValue): Entry {
  const [name, inner] = field.steps;
  return [name, valueText(yaml, inner ? { [inner]: field.dataOf(value) } : field.dataOf(value))];
}

/** Keys hide the unkeyed value, so it goes, unless an alias may stand for it. */
function dropUnkeyed(texts: ScriptTexts, { entry, steps, unkeyed, node }: WrittenField): void {
  if (!entry || unkeyed === undefined) return;
  const path = [...entry.path, ...steps];
  texts.edit(entry.file, (yaml) => {
    if (yaml.sourceAt(path) === undefined || yaml.hasAnchor(path)) return;
    // An empty `ik` says nothing, unless it hides a part's.
    const map = path.slice(0, -1);
    const isWholeIk = steps[0] === "ik" && yaml.entriesAt(map).length === 1 && node.script.layers.length === 1;
    yaml.remove(isWholeIk && !yaml.hasAnchor(map) ? map : path);
  });
}
