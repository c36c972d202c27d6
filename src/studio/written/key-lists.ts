// Every list of keys in a script, as the rows of the dope sheet.
import type { Ease, Repeat } from "../../anim/types.js";
import { isModulePath } from "../../script/data-script.js";
import type { LoadedScene } from "../../script/index.js";
import { originsOf } from "../../script/origins.js";
import type { Place } from "../../script/place.js";
import { TIME_PATTERN, type Time, toSeconds } from "../../script/time.js";
import { cannotWriteCode } from "../edit/script-texts.js";
import type { Sheet, SheetKey } from "../protocol.js";
import { delayOf, type WrittenNode, writtenNodes } from "./nodes.js";
import { isSameTime } from "./times.js";

export interface KeyData {
  at: Time;
  after?: Time;
  ease?: Ease;
}

interface Keyed {
  keys?: readonly KeyData[] | null;
  repeat?: Repeat;
  delay?: Time;
}

/** No more keys than this are sent to the page. */
const MAX_KEYS = 200_000;
const NOT_FIELDS = ["at", "after", "ease"];

/** Indices are those of the keys as they were loaded, where `each` has made its copies. */
export class KeyList {
  /** When each key is first played. */
  readonly times: number[];
  readonly fps: number;

  constructor(
    readonly scene: LoadedScene,
    readonly id: string,
    readonly label: string,
    readonly keys: readonly KeyData[],
    readonly place: Place,
    readonly timing: { delay: number; repeat: Repeat },
    readonly node?: WrittenNode,
  ) {
    this.fps = scene.settings.fps;
    this.times = keys.map(({ at }) => toSeconds(at, this.fps) + timing.delay);
  }

  /** A key's place among the items that the text has. */
  itemOf(index: number): number {
    return Number(this.place.at(index).path.at(-1));
  }

  timeField(index: number): "at" | "after" {
    return this.keys[index].after === undefined ? "at" : "after";
  }

  spelling(index: number): string | undefined {
    return this.place.at(index, this.timeField(index)).spelling();
  }

  /** The spellings of all the times, those nearest to a key first. */
  *spellingsNear(index: number): Generator<string | undefined> {
    for (let step = 0; step < this.keys.length; step++) {
      for (const each of new Set([index - step, index + step])) if (this.keys[each]) yield this.spelling(each);
    }
  }

  cueOf(index: number): string | undefined {
    const name = this.scene.cues && this.spelling(index)?.normalize();
    return name && !TIME_PATTERN.test(name) && this.scene.cues?.has(name) ? name : undefined;
  }

  /** Why nothing of a key can be changed, if that is so. */
  lockOf(index: number): string | undefined {
    const { script } = this.place;
    if (isModulePath(script.file)) return cannotWriteCode(script.file);
    if (!script.hasExpressions) return undefined;
    const item = this.place.at(index);
    if (item.spelling() !== undefined || this.place.spelling() !== undefined) return "an expression makes this key";
    return item.note !== this.place.at(this.keys.length).note
      ? "this key is one of those that “each” makes"
      : undefined;
  }

  /** Why a key's time cannot be changed, if that is so. */
  timeLockOf(index: number): string | undefined {
    const field = this.timeField(index);
    if (this.lockOf(index)) return this.lockOf(index);
    if (this.place.at(index, field).isComputed) return "an expression gives this key's time";
    return field === "after" && this.cueOf(index) ? "a cue gives this key's “after”" : undefined;
  }

  /** The keys at a time, in the script's order. */
  indicesAt(time: number): number[] {
    return [...this.times.keys()].filter((index) => isSameTime(this.times[index], time, this.fps));
  }

  /** The time in the first round that is played at `time`. A later round of `extend` has none, since it adds to it. */
  inFirstRound(time: number): number | undefined {
    const start = this.times.reduce((a, b) => Math.min(a, b), Infinity);
    const end = this.times.reduce((a, b) => Math.max(a, b), -Infinity);
    const { repeat } = this.timing;
    if (repeat === "hold" || end <= start || time <= end || isSameTime(time, end, this.fps)) return time;
    if (repeat === "extend") return undefined;
    const round = Math.floor((time - start) / (end - start) + 1e-9);
    const into = time - start - round * (end - start);
    return repeat === "pingpong" && round % 2 === 1 ? end - into : start + into;
  }
}

/** A node's own keys, which may be none. */
export function keysOf(node: WrittenNode): KeyList {
  const { scene, script, path } = node;
  const timing = { delay: delayOf(node), repeat: script.layerOf("repeat")?.value.repeat ?? "hold" };
  const keys = script.layerOf("keys")?.value.keys ?? [];
  return new KeyList(scene, `node ${path}`, path, keys, script.placeOf("keys"), timing, node);
}

const lists = new WeakMap<LoadedScene, Map<string, KeyList>>();

/** The lists that have keys, by their ids. */
export function keyLists(scene: LoadedScene): Map<string, KeyList> {
  const found = lists.get(scene) ?? new Map(findLists(scene).map((list) => [list.id, list]));
  lists.set(scene, found);
  return found;
}

function findLists(scene: LoadedScene): KeyList[] {
  const found: KeyList[] = [];
  function add(id: string, label: string, holder: Keyed | undefined, place: Place, node?: WrittenNode): void {
    if (!holder?.keys?.length) return;
    const delay = toSeconds(holder.delay ?? 0, scene.settings.fps) + (node ? delayOf(node) : 0);
    const timing = { delay, repeat: holder.repeat ?? "hold" };
    found.push(new KeyList(scene, id, label, holder.keys, place.at("keys"), timing, node));
  }
  const origins = originsOf(scene);
  if (origins) add("poses", "poses", origins.top, origins.root);
  for (const node of writtenNodes(scene)) {
    const { path, script } = node;
    if (script.layerOf("keys")?.value.keys?.length) found.push(keysOf(node));
    for (const field of ["letters", "material"] as const) {
      const holder = script.layerOf(field)?.value[field];
      if (typeof holder === "object")
        add(`${field} of ${path}`, `${path} · ${field}`, holder, script.placeOf(field), node);
    }
  }
  for (const [name, { value, place }] of origins?.materials ?? [])
    add(`material ${name}`, `${name} · material`, value, place);
  return found;
}

export function sheetOf(scene: LoadedScene): Sheet {
  const all = [...keyLists(scene).values()];
  let count = 0;
  const shown = all.filter(({ keys }) => {
    count += keys.length;
    return count <= MAX_KEYS;
  });
  const rows = shown.map((list) => {
    const keys = list.keys.map(
      (key, index): SheetKey => ({
        time: list.times[index],
        ease: key.ease,
        fields: Object.keys(key).filter((field) => !NOT_FIELDS.includes(field)),
        cue: key.after === undefined ? list.cueOf(index) : undefined,
        isAfter: key.after !== undefined || undefined,
        locked: list.timeLockOf(index),
      }),
    );
    return { id: list.id, label: list.label, node: list.node?.path, repeat: list.timing.repeat, keys };
  });
  return { rows, leftOut: all.length - shown.length, wraps: originsOf(scene)?.top.loop === true };
}
