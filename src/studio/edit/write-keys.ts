// The dope sheet's changes: keys are moved, copied, deleted, eased and tied to cues.
import { append } from "../../base/lists.js";
import { counted } from "../../base/wording.js";
import type { LoadedScene } from "../../script/index.js";
import type { ChangeOf, KeyRef } from "../changes.js";
import { type KeyList, keyLists } from "../written/key-lists.js";
import { isSameTime } from "../written/times.js";
import { atEntry, cueAt, definitionOf, easeText, itemPath, placeFor, removeKeys, setTime } from "./key-items.js";
import { refuse } from "./refusal.js";
import type { ScriptTexts } from "./script-texts.js";
import type { Attempt, Try, Version, Written } from "./version.js";
import { isCueComputed, setCue } from "./write-cues.js";
import type { YamlText } from "./yaml-text.js";

/** The chosen keys of one list, by their indices. */
type Chosen<Ref> = readonly [list: KeyList, refs: Map<number, Ref>];

const ELSEWHERE = "those keys are decided elsewhere, as by --set";

/** Rows that share one list in the text, as copies do, count as the first of them. */
function choose<Ref extends KeyRef>(scene: LoadedScene, refs: readonly Ref[], movesThem: boolean): Chosen<Ref>[] {
  const rows = new Map<string, Ref[]>();
  for (const ref of refs) append(rows, ref.row, ref);
  const chosen = new Map<string, Chosen<Ref>>();
  for (const [row, own] of rows) {
    const list = keyLists(scene).get(row);
    if (!list || own.some(({ index, from }) => !isSameTime(list.times[index], from, list.fps))) {
      refuse("the script's keys have changed meanwhile");
    }
    for (const { index } of own) {
      const lock = movesThem ? list.timeLockOf(index) : list.lockOf(index);
      if (lock) refuse(lock);
    }
    const written = JSON.stringify(definitionOf(list));
    if (!chosen.has(written)) chosen.set(written, [list, new Map(own.map((ref) => [ref.index, ref]))]);
  }
  return [...chosen.values()];
}

/** Each file is parsed once, however many of its lists change. */
function editLists<Ref>(
  texts: ScriptTexts,
  chosen: readonly Chosen<Ref>[],
  edit: (yaml: YamlText, list: KeyList, refs: Map<number, Ref>) => void,
): void {
  const files = new Map<string, Chosen<Ref>[]>();
  for (const each of chosen) append(files, definitionOf(each[0]).file, each);
  for (const [file, own] of files) {
    texts.edit(file, (yaml) => {
      for (const [list, refs] of own) edit(yaml, list, refs);
    });
  }
}

/** `holds` is asked of each list, with what has become of it. */
function checked<Ref>(
  made: Attempt,
  chosen: readonly Chosen<Ref>[],
  verb: string,
  holds: (after: KeyList | undefined, before: KeyList, refs: Map<number, Ref>) => boolean,
  reason = ELSEWHERE,
): Written {
  const lists = keyLists(made.after.scene);
  if (!chosen.every(([list, refs]) => holds(lists.get(list.id), list, refs))) refuse(reason);
  const jumps = (list?: KeyList): number =>
    list?.times.toSorted((a, b) => a - b).filter((time, i, all) => isSameTime(time, all[i - 1], list.fps)).length ?? 0;
  const count = chosen.reduce((sum, [, refs]) => sum + refs.size, 0);
  return {
    ...made,
    label: `${verb} ${counted(count, "key")}`,
    meant: chosen.flatMap(([{ node }]) => node?.path ?? []),
    note: chosen.some(([list]) => jumps(lists.get(list.id)) > jumps(list))
      ? "Two keys are now at one time. Where both give a field, it jumps."
      : undefined,
  };
}

/** A key that hangs on a cue moves that cue, unless it is dropped on another. One that has `after` follows its leader. */
export async function moveKeys({ keys }: ChangeOf<"moveKeys">, { scene }: Version, attempt: Try): Promise<Written> {
  const chosen = choose(scene, keys, true);
  const dragged = new Set(chosen.flatMap(([list, refs]) => [...refs.keys()].map((index) => list.cueOf(index))));
  const otherCue = (list: KeyList, to: number): string | undefined =>
    dragged.has(cueAt(list, to)) ? undefined : cueAt(list, to);
  const cues = new Map<string, number>();
  for (const [list, refs] of chosen) {
    for (const [index, { to }] of refs) {
      const cue = list.cueOf(index);
      if (cue && !otherCue(list, to)) cues.set(cue, to - list.timing.delay);
    }
  }
  const computed = [...cues.keys()].find((name) => isCueComputed(scene, name));
  const made = await attempt((texts) => {
    editLists(texts, chosen, (yaml, list, refs) => {
      const { delay } = list.timing;
      let [oldBefore, before] = [delay, delay];
      for (const [index, old] of list.times.entries()) {
        const [cue, isAfter] = [list.cueOf(index), list.timeField(index) === "after"];
        const carried = isAfter ? before + old - oldBefore : (cues.get(cue ?? "") ?? old - delay) + delay;
        const time = refs.get(index)?.to ?? carried;
        const other = cue && refs.has(index) && otherCue(list, time);
        if (other) yaml.set([...itemPath(list, index), "at"], (spelt) => yaml.word(other, spelt));
        else if (!cue && !isSameTime(time, carried, list.fps))
          setTime(yaml, list, index, time - (isAfter ? before : delay));
        [oldBefore, before] = [old, time];
      }
    });
    // A cue that an expression gives may follow another that is moved.
    for (const [name, time] of cues) if (!isCueComputed(scene, name)) setCue(texts, scene, name, time);
  });
  const written = checked(
    made,
    chosen,
    "Move",
    (after, _, refs) => [...refs].every(([index, { to }]) => isNear(after, index, to)),
    computed ? `a key hangs on the cue “${computed}”, which an expression gives` : ELSEWHERE,
  );
  const moved = [...cues.keys()].map((name) => `The cue “${name}” has moved with its key.`);
  return { ...written, note: [...moved.slice(0, 3), written.note].filter(Boolean).join(" ") };
}

/** Each `after` in a run may round by a little. */
const isNear = (list: KeyList | undefined, index: number, time: number): boolean =>
  list !== undefined && Math.abs(list.times[index] - time) < 0.25 / list.fps;

export async function copyKeys({ keys }: ChangeOf<"copyKeys">, { scene }: Version, attempt: Try): Promise<Written> {
  const chosen = choose(scene, keys, false);
  const made = await attempt((texts) =>
    editLists(texts, chosen, (yaml, list, refs) => {
      for (const { index, to } of [...refs.values()].sort((a, b) => a.to - b.to)) {
        const entries = yaml.entriesAt(itemPath(list, index)).filter(([name]) => name !== "at" && name !== "after");
        const before = placeFor(list, to);
        yaml.insertAfter(definitionOf(list).path, before < 0 ? -1 : list.itemOf(before), [
          atEntry(yaml, list, to, index),
          ...entries,
        ]);
      }
    }),
  );
  return checked(made, chosen, "Copy", (after, { keys: old }, refs) => after?.keys.length === old.length + refs.size);
}

export async function deleteKeys({ keys }: ChangeOf<"deleteKeys">, { scene }: Version, attempt: Try): Promise<Written> {
  const chosen = choose(scene, keys, false);
  const made = await attempt((texts) =>
    editLists(texts, chosen, (yaml, list, refs) => removeKeys(yaml, list, new Set(refs.keys()))),
  );
  return checked(
    made,
    chosen,
    "Delete",
    (after, old, refs) => (after?.keys.length ?? 0) === old.keys.length - refs.size,
  );
}

export async function setEase({ keys, ease }: ChangeOf<"ease">, { scene }: Version, attempt: Try): Promise<Written> {
  const chosen = choose(scene, keys, false);
  const isSet = (list: KeyList | undefined, index: number): boolean =>
    JSON.stringify(list?.keys[index]?.ease ?? "linear") === JSON.stringify(ease);
  const made = await attempt((texts) =>
    editLists(texts, chosen, (yaml, list, refs) => {
      for (const index of [...refs.keys()].filter((each) => !isSet(list, each))) {
        const [item, path] = [itemPath(list, index), [...itemPath(list, index), "ease"]];
        const isOwn = !yaml.entriesAt(item).some(([name]) => name === "<<") && !yaml.hasAnchor(path);
        if (ease === "linear" && isOwn) yaml.remove(path);
        else yaml.set(path, (old) => easeText(yaml, ease, old));
      }
    }),
  );
  return checked(made, chosen, "Ease", (after, _, refs) => [...refs.keys()].every((index) => isSet(after, index)));
}

export async function tieKeys({ keys, cue }: ChangeOf<"tieKeys">, { scene }: Version, attempt: Try): Promise<Written> {
  const chosen = choose(scene, keys, true);
  const made = await attempt((texts) =>
    editLists(texts, chosen, (yaml, list, refs) => {
      for (const index of refs.keys()) {
        const item = itemPath(list, index);
        if (list.timeField(index) === "after") yaml.rename([...item, "after"], "at", yaml.word(cue));
        else yaml.set([...item, "at"], () => yaml.word(cue));
      }
    }),
  );
  return checked(made, chosen, "Tie", (after, _, refs) =>
    [...refs.keys()].every((index) => after?.cueOf(index) === cue),
  );
}
