import { randomUUID } from "node:crypto";
import { access, constants, mkdir, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../base/errors.js";
import { systemReason, writeError } from "../base/file-errors.js";
import { outputError } from "./output.js";
import { replaceFile } from "./replace-file.js";

/** Makes the file's folder, and refuses at once a file that could not be written later. */
export async function prepareOutput(path: string): Promise<void> {
  try {
    await makeFolder(dirname(path));
    await access(dirname(path), constants.W_OK);
    const earlier = await stat(path).catch((error) => (error.code === "ENOENT" ? undefined : Promise.reject(error)));
    if (earlier && !earlier.isFile()) throw outputError(path, "this exists and is not a file. Choose another name.");
    if (earlier) await access(path, constants.W_OK);
  } catch (error) {
    throw unwritable(path, error);
  }
}

export function unwritable(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  return outputError(path, `cannot write here: ${systemReason(error)}. Choose another place.`);
}

/** Node's own recursive mkdir never returns on file systems, such as /proc, that refuse with ENOENT. */
export async function makeFolder(path: string, mode?: number): Promise<void> {
  const make = (): Promise<void> =>
    mkdir(path, { mode }).catch((error) => (error.code === "EEXIST" ? undefined : Promise.reject(error)));
  try {
    await make();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT" || dirname(path) === path) throw error;
    await makeFolder(dirname(path), mode);
    await make();
  }
}

export interface WriteOptions {
  /** A folder on the same disk, for the file while it grows. */
  scratch?: string;
  /** With this, a file that another program holds is not an error: the new one gets a name of its own. */
  warn?(message: string): void;
}

/** The file appears under its name only when whole. */
export async function writeAtomically(path: string, bytes: Uint8Array, options: WriteOptions = {}): Promise<void> {
  const partial = join(options.scratch ?? dirname(path), `.${randomUUID()}.partial`);
  try {
    await writeFile(partial, bytes);
    await replaceFile(partial, path, options.warn);
  } catch (error) {
    await rm(partial, { force: true });
    throw writeError(path, error);
  }
}
