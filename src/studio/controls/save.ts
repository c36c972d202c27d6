// Writes moved controls into the scripts as they are on disk now.
import { randomUUID } from "node:crypto";
import {
  accessSync,
  chmodSync,
  constants,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { decodeText } from "../../assets/text.js";
import { InputError } from "../../base/errors.js";
import { systemReason } from "../../base/file-errors.js";
import { isModulePath } from "../../script/data-script.js";
import type { Project } from "../project/project.js";
import type { Calls, Edit, Value } from "../protocol.js";
import { DIGITS, editKey, fromHex, ROUNDING, sameValue, toHex } from "../values.js";
import { encoderOf } from "./encoding.js";
import { SceneControls } from "./scene-controls.js";
import { setInYaml } from "./yaml-edit.js";

type Scripts = ReadonlyMap<string, Uint8Array>;

/** `controls` and `scripts` are those of the project's newest load. If any edit cannot be written, none is. */
export async function saveEdits(
  project: Project,
  controls: SceneControls,
  scripts: Scripts,
  edits: readonly Edit[],
): Promise<Calls["save"]["response"]> {
  const changed = new Map<string, Uint8Array>();
  for (const edit of edits) {
    const definition = controls.isApplicable(edit) ? controls.definitionOf(edit) : undefined;
    if (definition && isModulePath(definition.file)) {
      const byHand = `${titleOf(controls, edit)} is now ${formatValue(edit.value, "")}`;
      throw saveError(`${cannotWriteCode(definition.file)}. The ${byHand}`);
    }
    const bytes = definition && (changed.get(definition.file) ?? scripts.get(definition.file));
    if (!definition || !bytes)
      throw saveError(`the script's ${titleOf(controls, edit)} has changed since its control was moved`);
    const encode = encoderOf(bytes);
    if (!encode) throw saveError(`${basename(definition.file)} mixes text encodings. Save it as UTF-8 first`);
    const shortForm = edit.kind === "world" && definition.path.at(-2) === "background" ? "color" : undefined;
    changed.set(
      definition.file,
      encode(setInYaml(decodeText(bytes), definition.path, (old) => formatValue(edit.value, old), shortForm)),
    );
  }

  // Loading the result first proves that it says what the controls do.
  const result = new SceneControls(await project.loadWith(new Map([...scripts, ...changed])));
  const lost = edits.find((edit) => !sameValue(edit.value, result.subject(edit)?.values[edit.field], ROUNDING));
  if (lost) throw saveError(`${titleOf(controls, lost)} is decided elsewhere, by a pose or by --set`);

  replaceFiles(scripts, changed);
  return {
    files: [...changed.keys()].map((file) => basename(file)),
    alsoChanged: changedThroughAnchors(controls, result, edits),
  };
}

/** Whether a value's YAML has an expression in it. */
export const hasExpressionText = (yaml: string): boolean => /(^|[\s[,"'])=/.test(yaml);

export const saveError = (reason: string): InputError => new InputError(`Nothing was saved: ${reason}.`);

export const cannotWriteCode = (file: string): string =>
  `${basename(file)} is a module, and the studio cannot write code`;

const titleOf = (controls: SceneControls, edit: Edit): string =>
  `${edit.field} of "${controls.subject(edit)?.label ?? edit.name}"`;

/** Writes a value as YAML. A colour that was a list stays one. */
function formatValue(value: Value, old: string): string {
  if (hasExpressionText(old)) throw saveError("it would replace an expression");
  const number = (x: number): string => String(Number.isInteger(x) ? x : Number(x.toPrecision(DIGITS)));
  if (typeof value === "number") return number(value);
  const hex = toHex(value);
  if (/^[[-]/.test(old) || !sameValue(value, fromHex(hex))) return `[${value.map(number).join(", ")}]`;
  return old.startsWith("'") ? `'${hex}'` : `"${hex}"`;
}

/** The subjects that share a saved value through an anchor. */
function changedThroughAnchors(before: SceneControls, after: SceneControls, edits: readonly Edit[]): string[] {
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

/** Each file is replaced whole, and only if it is still as it was read. Nothing is awaited between that check and the rename. */
export function replaceFiles(read: Scripts, changed: Scripts): void {
  const partials: { file: string; target: string; partial: string }[] = [];
  try {
    for (const [file, bytes] of changed) {
      const target = realpathSync(file);
      const partial = join(dirname(target), `.${randomUUID()}.partial`);
      partials.push({ file, target, partial });
      accessSync(target, constants.W_OK);
      writeFileSync(partial, bytes);
      chmodSync(partial, statSync(target).mode);
    }
    const overtaken = partials.find(({ file }) => !readFileSync(file).equals(read.get(file) ?? new Uint8Array()));
    if (overtaken) throw saveError(`${basename(overtaken.file)} has just been edited. Save again`);
    for (const { partial, target } of partials) renameSync(partial, target);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`The script cannot be written: ${systemReason(error)}.`);
  } finally {
    for (const { partial } of partials) rmSync(partial, { force: true });
  }
}
