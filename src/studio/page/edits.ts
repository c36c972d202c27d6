// Controls that have been moved. They live in the page until they are saved.
import { InputError } from "../../base/errors.js";
import type { Edit, SceneSummary, Subject, Value } from "../protocol.js";
import { editKey, ROUNDING, sameValue } from "../values.js";
import { callApi } from "./client.js";
import { type State, state, update } from "./state.js";

export const editOf = (subject: Subject, field: string): Edit | undefined =>
  state.edits.get(editKey({ ...subject, field }));

export const shownValue = (subject: Subject, field: string): Value =>
  editOf(subject, field)?.value ?? subject.values[field];

export function setValue({ kind, name, values }: Subject, field: string, value: Value): void {
  const edit: Edit = { kind, name, field, value, from: values[field] };
  const edits = new Map(state.edits);
  if (sameValue(value, edit.from)) edits.delete(editKey(edit));
  else edits.set(editKey(edit), edit);
  update({ edits });
}

export function revert(): void {
  update({ edits: new Map() });
}

/** The values that the last save wrote. A control that was moved again meanwhile carries on from there. */
let sent: State["edits"] = new Map();

/** Where the script and a control have both changed one value, the script wins. */
export function editsAfterLoad({ subjects }: SceneSummary): Partial<State> {
  const edits = new Map<string, Edit>();
  const overtaken: string[] = [];
  for (const [key, edit] of state.edits) {
    const subject = subjects.find(({ kind, name }) => kind === edit.kind && name === edit.name);
    const now = subject?.keyed.includes(edit.field) ? undefined : subject?.values[edit.field];
    if (!sameValue(now, edit.from) && sameValue(now, edit.value, ROUNDING)) continue;
    const isOurs = sameValue(now, edit.from) || sameValue(now, sent.get(key)?.value, ROUNDING);
    if (now !== undefined && isOurs) edits.set(key, { ...edit, from: now });
    else overtaken.push(`${edit.field} of “${subject?.label ?? edit.name}”`);
  }
  if (overtaken.length === 0) return { edits };
  return { edits, message: { text: `The script changed ${overtaken.join(", ")}, so the control follows it.` } };
}

export async function save(): Promise<void> {
  if (state.edits.size === 0 || sent === state.edits) return;
  sent = state.edits;
  try {
    const { files, alsoChanged } = await callApi("save", { edits: [...sent.values()] });
    const others = alsoChanged.length > 3 ? [...alsoChanged.slice(0, 3), "others"] : alsoChanged;
    const also = others.length > 0 ? ` Through an anchor, this also changed ${others.join(", ")}.` : "";
    update({ message: { text: `Saved ${files.join(" and ")}.${also}` } });
  } catch (error) {
    sent = new Map();
    update({ message: failedSave(error) });
  }
}

export function failedSave(error: unknown): State["message"] {
  const text = error instanceof InputError ? error.message : "Nothing was saved: the studio does not answer.";
  return { text, isBad: true };
}
