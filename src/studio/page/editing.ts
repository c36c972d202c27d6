// Sends changes to the server, one at a time. Each is put into words only at its turn, when the page knows the last one's result.
import { InputError } from "../../base/errors.js";
import type { Change, Edit, Value } from "../changes.js";
import type { Subject } from "../protocol.js";
import { SerialQueue } from "../serial-queue.js";
import { editKey, sameValue } from "../values.js";
import { takeTyping } from "./boxes.js";
import { callApi } from "./client.js";
import { catchUp } from "./connection.js";
import { say, state, update } from "./state.js";

/** Changes of one kind that come quicker than this, as from a key that is held, are undone together. */
const BURST_MS = 700;

const queue = new SerialQueue();
let waiting = 0;
let lastBurst = { name: "", time: 0 };

/** Gives whether the task succeeded. If not, the user has been told why. */
export function act(task: () => Promise<unknown>): Promise<boolean> {
  document.body.ariaBusy = String(++waiting > 0);
  return queue.run(async () => {
    try {
      await task();
      await catchUp();
      return true;
    } catch (error) {
      say(error instanceof InputError ? error.message : "The studio does not answer.", true);
      return false;
    } finally {
      document.body.ariaBusy = String(--waiting > 0);
    }
  });
}

/** `burst` names what is being nudged, if the change may be one of many. */
export function change(build: () => Change | undefined, burst = ""): Promise<boolean> {
  const continues = burst !== "" && burst === lastBurst.name && performance.now() - lastBurst.time < BURST_MS;
  lastBurst = { name: burst, time: performance.now() };
  return act(async () => {
    const built = build();
    const note = built && (await callApi("change", { change: built, continues })).note;
    if (note) say(note);
  });
}

export const undo = (): Promise<boolean> => act(async () => say(`Undone: ${(await callApi("undo", {})).label}.`));

export const redo = (): Promise<boolean> => act(async () => say(`Redone: ${(await callApi("redo", {})).label}.`));

export const revert = (): Promise<boolean> => act(() => callApi("revert", {}));

/** What is still being typed or chosen counts. */
export function save(): Promise<boolean> {
  takeTyping();
  for (const edit of state.edits.values()) void setValue(edit, edit.field, edit.value);
  return act(async () => {
    const { files } = await callApi("save", {});
    if (files.length > 0) say(`Saved ${files.join(" and ")}.`);
  });
}

type Target = Pick<Subject, "kind" | "name">;

export const subjectOf = ({ kind, name }: Target): Subject | undefined =>
  state.scene?.subjects.find((subject) => subject.kind === kind && subject.name === name);

export const heldValue = (target: Target, field: string): Value | undefined =>
  state.edits.get(editKey({ ...target, field }))?.value;

function editOf({ kind, name }: Target, field: string, value: Value, word?: string): Edit | undefined {
  const from = subjectOf({ kind, name })?.values[field];
  return from === undefined || (sameValue(value, from) && !word) ? undefined : { kind, name, field, value, from, word };
}

function hold(key: string, edit?: Edit): void {
  if (!edit && !state.edits.has(key)) return;
  const edits = new Map(state.edits);
  if (edit) edits.set(key, edit);
  else edits.delete(key);
  update({ edits });
}

/** Shows a value while its control is held. */
export const tryValue = (target: Target, field: string, value: Value): void =>
  hold(editKey({ ...target, field }), editOf(target, field, value));

export async function setValue(target: Target, field: string, value: Value, word?: string): Promise<void> {
  const key = editKey({ ...target, field });
  tryValue(target, field, value);
  await change(() => {
    const edit = editOf(target, field, value, word);
    return edit && { type: "controls", edits: [edit] };
  }, key);
  if (heldValue(target, field) === value) hold(key);
}
