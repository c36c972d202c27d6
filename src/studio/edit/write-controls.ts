// Writes the values of controls: vars, lights, materials and the background.
import { dataPath, isModulePath } from "../../script/data-script.js";
import type { ChangeOf, Edit, Value } from "../changes.js";
import type { SceneControls } from "../controls/scene-controls.js";
import { DIGITS, editKey, fromHex, ROUNDING, sameValue, toHex } from "../values.js";
import { refuse } from "./refusal.js";
import { cannotWriteCode } from "./script-texts.js";
import type { Try, Version, Written } from "./version.js";

export async function writeControls({ edits }: ChangeOf<"controls">, now: Version, attempt: Try): Promise<Written> {
  const { controls } = now;
  const titleOf = (edit: Edit): string => {
    const { kind, label = edit.name } = controls.subject(edit) ?? {};
    return kind === "vars" || kind === "world" ? edit.field : `${edit.field} of ${label}`;
  };
  let unsavable: string | undefined;
  const made = await attempt((texts) => {
    for (const edit of edits) {
      const { file, path } =
        (controls.isApplicable(edit) && controls.definitionOf(edit)) ||
        refuse(`the script's ${titleOf(edit)} has changed since its control was moved`);
      // A module's script is data in memory. That can be changed to try a value, though it cannot be saved.
      if (isModulePath(file)) unsavable = `${cannotWriteCode(file)}, so this cannot be saved.`;
      const shortForm = edit.kind === "world" && path.at(-2) === "background" ? "color" : undefined;
      texts.edit(isModulePath(file) ? dataPath(file) : file, (yaml) =>
        yaml.set(path, (old) => (edit.word ? yaml.word(edit.word) : spell(edit.value, old)), shortForm),
      );
    }
  });
  const after = made.after.controls;
  const lost = edits.find((edit) => !sameValue(edit.value, after.subject(edit)?.values[edit.field], ROUNDING));
  if (lost) refuse(`${titleOf(lost)} is decided elsewhere, by a pose or by --set`);
  return {
    ...made,
    label: `Set ${edits.map(titleOf).join(", ")}`,
    note: unsavable,
    alsoChanged: followers(controls, after, edits),
  };
}

/** A colour that was a list stays one. */
function spell(value: Value, old: string): string {
  const number = (x: number): string => String(Number.isInteger(x) ? x : Number(x.toPrecision(DIGITS)));
  if (typeof value === "number") return number(value);
  const hex = toHex(value);
  if (/^[[-]/.test(old) || !sameValue(value, fromHex(hex))) return `[${value.map(number).join(", ")}]`;
  return old.startsWith("'") ? `'${hex}'` : `"${hex}"`;
}

/** The subjects that share a changed value through an anchor. */
function followers(before: SceneControls, after: SceneControls, edits: readonly Edit[]): string[] {
  const edited = new Set(edits.map(editKey));
  const follows = ({ kind, name, values, keyed }: SceneControls["subjects"][number]): boolean =>
    Object.entries(values).some(
      ([field, value]) =>
        !keyed.includes(field) &&
        after.subject({ kind, name }) &&
        !edited.has(editKey({ kind, name, field })) &&
        !sameValue(value, after.subject({ kind, name })?.values[field]),
    );
  return before.subjects.filter(follows).map(({ label }) => label);
}
