// What is done to the selected keys and cues, by pointer, button or keyboard alike.
import type { Ease } from "../../../anim/types.js";
import type { Change } from "../../changes.js";
import { counted } from "../dom.js";
import { change } from "../editing.js";
import { say, state, update } from "../state.js";
import {
  type Retime,
  refOf,
  type SelectedKey,
  type Selection,
  selectedKeys,
  selectWhere,
  shifting,
  spanOf,
} from "./keys.js";
import { rate } from "./time-axis.js";

export const selected = (): SelectedKey[] => selectedKeys(state.sheet, state.selection);

export const select = (selection: Selection): void => update({ selection, cue: undefined });

export const selectCue = (cue: string): void => update({ selection: new Map(), cue });

function changeKeys(build: (keys: SelectedKey[]) => Change | undefined, burst?: string): Promise<boolean> {
  const { selection } = state;
  const counts = new Map(state.sheet?.rows.map(({ id, keys }) => [id, keys.length]));
  return change(() => {
    // A change that was ahead of this one may have added or removed keys, and the indices then mean others.
    const rows = state.sheet?.rows.filter(({ id, keys }) => keys.length === counts.get(id)) ?? [];
    const keys = selectedKeys(state.sheet && { ...state.sheet, rows }, selection);
    return keys.length > 0 ? build(keys) : undefined;
  }, burst);
}

export async function moveKeys(retimeOf: (times: number[]) => Retime, burst?: string): Promise<void> {
  await changeKeys((keys) => {
    const retime = retimeOf(keys.map(({ from }) => from));
    const moved = keys.map((key) => ({ ...refOf(key), to: retime(key.from) }));
    return moved.some(({ from, to }) => Math.abs(to - from) > 1e-9) ? { type: "moveKeys", keys: moved } : undefined;
  }, burst);
  update({ moving: undefined });
}

/** The keys of these rows that are at these times. */
function keysAt(places: readonly { row: string; time: number }[]): Selection {
  const nameOf = (row: string, time: number): string => `${Math.round(4 * time * rate())} ${row}`;
  const wanted = new Set(places.map(({ row, time }) => nameOf(row, time)));
  return selectWhere(state.sheet?.rows ?? [], ({ time }, { id }) => wanted.has(nameOf(id, time)));
}

/** The copies are then the selection. */
export async function copyKeys(retime: Retime): Promise<void> {
  const places = selected().map(({ row, from }) => ({ row, time: retime(from) }));
  const isMade = await changeKeys((keys) => {
    const copies = keys.map((key) => ({ ...refOf(key), to: retime(key.from) }));
    return copies.some(({ from, to }) => Math.abs(to - from) > 1e-9) ? { type: "copyKeys", keys: copies } : undefined;
  });
  update({ moving: undefined, ...(isMade && { selection: keysAt(places) }) });
}

/** The first of the copies goes to the playhead. */
export function copyHere(): void {
  const times = selected().map(({ from }) => from);
  const [first] = spanOf(times);
  if (Math.round(first * rate()) === state.frame) say("Go to the frame that the copy is for first.", true);
  else void copyKeys(shifting(times, first, state.frame / rate()));
}

let remembered: { row: string; time: number }[] = [];

export function rememberKeys(): void {
  remembered = selected().map(({ row, from }) => ({ row, time: from }));
  say(`Go to a frame and press Ctrl+V, to copy ${counted(remembered.length, "key")} there.`);
}

export function pasteKeys(): void {
  select(keysAt(remembered));
  if (state.selection.size > 0) copyHere();
}

export const easeKeys = (ease: Ease, burst?: string): Promise<boolean> =>
  changeKeys((keys) => ({ type: "ease", keys: keys.map(refOf), ease }), burst);

export const tieKeys = (cue: string): Promise<boolean> =>
  changeKeys((keys) => ({ type: "tieKeys", keys: keys.map(refOf), cue }));

export function deleteSelected(): Promise<boolean> {
  const { cue: name } = state;
  return name === undefined
    ? changeKeys((keys) => ({ type: "deleteKeys", keys: keys.map(refOf) }))
    : change(() => ({ type: "deleteCue", name }));
}

export const cueTime = (name: string | undefined): number | undefined =>
  state.scene?.cues.find((cue) => cue.name === name)?.time;

export function nudgeSelected(frames: number): void {
  const { cue: name } = state;
  const goal = (time: number): number => Math.max(0, Math.round(time * rate()) + frames) / rate();
  if (name !== undefined) void change(() => ({ type: "moveCue", name, time: goal(cueTime(name) ?? 0) }), `cue ${name}`);
  else void moveKeys((times) => shifting(times, times[0], goal(times[0])), `keys ${[...state.selection.keys()]}`);
}

/** It goes on playing. */
export async function dropCue(time = state.frame / rate()): Promise<void> {
  if (await change(() => ({ type: "addCue", time }))) {
    const added = state.scene?.cues.findLast((cue) => Math.abs(cue.time - time) < 0.5 / rate());
    if (added) selectCue(added.name);
  }
}
