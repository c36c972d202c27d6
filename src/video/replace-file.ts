// Windows refuses to rename over a file that a player, an indexer or a virus scanner has open.
import { existsSync } from "node:fs";
import { constants, copyFile, rename } from "node:fs/promises";
import { format, parse } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const IN_USE = ["EPERM", "EBUSY", "EACCES"];
/** Five seconds in all. A scanner lets go well within that, and a player may never. */
const PAUSES_MS = [20, 40, 80, 160, 300, 400, 1000, 1000, 1000, 1000];

const isInUse = (error: unknown): boolean => IN_USE.includes((error as NodeJS.ErrnoException).code ?? "");

/**
 * Renames `from` to `to`, and gives the name that the file has in the end. If `to` stays in use, that is a new name
 * beside it, of which `warn` hears. With no `warn` it throws instead.
 */
export async function replaceFile(from: string, to: string, warn?: (message: string) => void): Promise<string> {
  for (let attempt = 0; ; attempt++) {
    try {
      await rename(from, to);
      return to;
    } catch (error) {
      if (!isInUse(error) || (attempt === PAUSES_MS.length && !warn)) throw error;
      if (attempt === PAUSES_MS.length) break;
      await sleep(PAUSES_MS[attempt]);
    }
  }
  const other = unusedName(to);
  // It may be the new file that is held.
  await rename(from, other).catch(() => copyFile(from, other, constants.COPYFILE_EXCL));
  warn?.(`${to} cannot be replaced, most likely because another program has it open. The new file is ${other}.`);
  return other;
}

function unusedName(path: string): string {
  const { dir, name, ext } = parse(path);
  for (let count = 1; ; count++) {
    const candidate = format({ dir, name: `${name}-new${count > 1 ? count : ""}`, ext });
    if (!existsSync(candidate)) return candidate;
  }
}
