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
import { InputError } from "../../base/errors.js";
import { systemReason } from "../../base/file-errors.js";
import { Refusal } from "./refusal.js";
import type { Scripts } from "./script-texts.js";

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
    if (overtaken) throw new Refusal(`${basename(overtaken.file)} has just been edited. Save again`, "saved");
    for (const { partial, target } of partials) renameSync(partial, target);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`The script cannot be written: ${systemReason(error)}.`);
  } finally {
    for (const { partial } of partials) rmSync(partial, { force: true });
  }
}
