import { readdir, readFile, rm, stat, utimes } from "node:fs/promises";
import { join } from "node:path";
import { PRIVATE } from "../../cache/entries.js";
import { makeFolder, writeAtomically } from "../../video/output-files.js";
import { digest } from "../digest.js";

const MAX_AGE_MS = 30 * 24 * 60 * 60 * 1000;
const ENTRY_NAME = /^[0-9a-f]{64}$/;

/** The files that a worker was sent, each named by its digest. They are all that a worker writes. */
export class FileCache {
  private readonly folder: string;

  constructor(root: string) {
    this.folder = join(root, "files-v1");
  }

  /** Nothing if it is absent or damaged. */
  async get(content: string): Promise<Uint8Array | undefined> {
    if (!ENTRY_NAME.test(content)) return undefined;
    const path = join(this.folder, content);
    const bytes = await readFile(path).catch(() => undefined);
    if (!bytes || digest(bytes) !== content) return undefined;
    await utimes(path, new Date(), new Date()).catch(() => {});
    return bytes;
  }

  async put(bytes: Uint8Array): Promise<void> {
    await makeFolder(this.folder, PRIVATE.folder);
    await writeAtomically(join(this.folder, digest(bytes)), bytes);
  }

  clear(): Promise<void> {
    return rm(this.folder, { recursive: true, force: true });
  }

  /** Removes what no render has used for a month. */
  async prune(): Promise<void> {
    for (const name of await readdir(this.folder).catch(() => [])) {
      const path = join(this.folder, name);
      const status = await stat(path).catch(() => undefined);
      if (status?.isFile() && Date.now() - status.mtimeMs > MAX_AGE_MS) await rm(path, { force: true }).catch(() => {});
    }
  }
}
