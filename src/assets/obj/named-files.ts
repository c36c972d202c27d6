import { dirname, isAbsolute, join, posix } from "node:path";
import type { Location } from "../../base/errors.js";
import { isRemote, UnreadableFile } from "../reading.js";

/**
 * Loads a file that an OBJ or MTL names, or says why it cannot. Exporters write paths from their own machine, so a file
 * that is not where it is said to be is looked for beside the one that names it, and in the letter cases that
 * Windows takes to be the same.
 */
export async function loadNamedFile<Value>(
  written: string,
  from: Location,
  load: (path: string) => Promise<Value>,
): Promise<{ value: Value } | { reason: string }> {
  const name = written.replace(/^"(.*)"$/, "$1").replaceAll("\\", "/");
  const folder = dirname(from.file);
  const paths = [name, name.normalize("NFD"), ...otherCases(name)].flatMap((spelling) => [
    ...(isRemote(name) ? [] : [isAbsolute(name) ? spelling : join(folder, spelling)]),
    join(
      folder,
      ...spelling
        .split("/")
        .slice(-2)
        .filter((part) => part !== ".."),
    ),
    join(folder, posix.basename(spelling)),
  ]);
  let reason = isRemote(name) ? "nothing is fetched from a network" : undefined;
  let absence: string | undefined;
  for (const path of new Set(paths)) {
    try {
      return { value: await load(path) };
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      if (error.isMissing) absence ??= error.reason;
      else reason ??= error.reason;
    }
  }
  return { reason: reason ?? absence ?? "there is no such file" };
}

/**
 * Returns other spellings from a fixed list. It must not search the folder: a farm's worker must come to the same file,
 * and has no folder.
 */
function otherCases(name: string): string[] {
  const ending = posix.extname(name);
  const stem = name.slice(0, name.length - ending.length);
  return [stem + ending.toLowerCase(), stem + ending.toUpperCase(), name.toLowerCase()];
}
