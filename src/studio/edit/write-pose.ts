// The changes of the handles and the inspector.
import { counted } from "../../base/wording.js";
import { hasExpression } from "../../expression/expression.js";
import { frameTime } from "../../scene/timing.js";
import type { LoadedScene } from "../../script/index.js";
import type { ChangeOf, FieldAt } from "../changes.js";
import { fieldOf, type WrittenField } from "../written/fields.js";
import { findNode, isWritten } from "../written/nodes.js";
import { definitionOf, itemPath, removeKeys } from "./key-items.js";
import { refuse } from "./refusal.js";
import type { Attempt, Try, Version, Written } from "./version.js";
import { writeFields, writeUnkeyed } from "./write-fields.js";

export function fieldAt(scene: LoadedScene, { node: path, field }: Omit<FieldAt, "frame">): WrittenField {
  const node = findNode(scene, path) ?? refuse(`the script no longer has “${path}”`);
  return isWritten(node) ? fieldOf(node, field) : refuse(`the script has no entry for “${path}”`);
}

/** `holds` is asked of the field as the new load has it. */
function checked(
  made: Attempt,
  change: FieldAt,
  label: string,
  holds: (field: WrittenField, time: number) => boolean,
): Written {
  const { scene } = made.after;
  if (!holds(fieldAt(scene, change), frameTime(change.frame, scene.settings.fps))) {
    refuse(`the ${change.field} of “${change.node}” is decided elsewhere, as by --set`);
  }
  return { ...made, label: `${label} ${change.field} of ${change.node}`, meant: [change.node] };
}

export async function pose(change: ChangeOf<"pose">, { scene }: Version, attempt: Try): Promise<Written> {
  const { value, frame } = change;
  const before = fieldAt(scene, change);
  const made = await attempt((texts) => writeFields(texts, [{ field: before, value }], frame));
  const written = checked(made, change, "Set", (field, time) => {
    const key = field.keyAt(time);
    // The key's own numbers count, since its time may be spelt a hair away from the frame's.
    const data = key === undefined ? (field.isKeyed ? undefined : field.unkeyed) : field.inKey(key);
    const numbers = value.map((_, i) => Object(data).angle ?? (Array.isArray(data) ? data[i] : data));
    const isNear = (got: unknown, i: number): boolean =>
      typeof got === "object" || Math.abs(Number(got) - value[i]) <= 5e-3 * Math.max(Math.abs(value[i]), 0.1);
    return numbers.every(isNear);
  });
  const others = otherKeysChanged(before, fieldAt(made.after.scene, change), frameTime(frame, scene.settings.fps));
  return { ...written, note: others > 0 ? `This also changed ${counted(others, "other key")} of it.` : undefined };
}

/** Keys may share a value through an anchor, and the end key goes with the last frame. */
function otherKeysChanged(before: WrittenField, after: WrittenField, time: number): number {
  const valuesOf = (field: WrittenField): string[] => {
    const own = field.keyAt(time);
    const others = field.indices.filter((index) => index !== own).map((index) => field.inKey(index));
    return others.map((value) => (hasExpression(value) ? "" : JSON.stringify(value)));
  };
  const now = valuesOf(after);
  return valuesOf(before).filter((value, index) => value !== now[index]).length;
}

export async function addKey(change: ChangeOf<"addKey">, { scene }: Version, attempt: Try): Promise<Written> {
  const field = fieldAt(scene, change);
  const value = field.valueAt(frameTime(change.frame, scene.settings.fps));
  const firstKey = field.isKeyed ? undefined : { keepsRest: false };
  const made = await attempt((texts) => writeFields(texts, [{ field, value, firstKey }], change.frame));
  return checked(made, change, "Key", (after, time) => after.keyAt(time) !== undefined);
}

/** A field that loses its last key stays at that key's value. */
export async function removeKey(change: ChangeOf<"removeKey">, { scene }: Version, attempt: Try): Promise<Written> {
  const field = fieldAt(scene, change);
  const { list, steps, indices } = field;
  const time = frameTime(change.frame, list.fps);
  const index = field.keyAt(time) ?? refuse("it has no key at this frame");
  const lock = field.at(time).locks.find(Boolean);
  if (lock) refuse(lock);
  const { at, after, ease, ...fields } = list.keys[index];
  const isWholeField = steps.length === 1 || Object.keys(Object(fields)[steps[0]]).length === 1;
  const made = await attempt((texts) => {
    if (indices.length === 1) writeUnkeyed(texts, { field, value: field.valueAt(time) });
    texts.edit(definitionOf(list).file, (yaml) => {
      if (isWholeField && Object.keys(fields).length === 1) removeKeys(yaml, list, new Set([index]));
      else yaml.remove([...itemPath(list, index), ...(isWholeField ? steps.slice(0, 1) : steps)]);
    });
  });
  return checked(made, change, "Unkey", (now) => now.indices.length === indices.length - 1);
}
