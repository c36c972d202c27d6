// A folder of entries, each named by the fingerprint of what it was made from. The cache is one, and so is an unfinished
// render. An entry's file is the SHA-256 of its name and content, and then that content.
import { createHash, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { makeFolder } from "../video/output-files.js";

/** A picture is from before the overlay, a segment is encoded video with its overlay, and a simulation is bodies' keys. */
export type EntryName = `${string}.${"picture" | "segment" | "simulation"}`;

const CHECKSUM_BYTES = 32;
/** No other user of the machine may read a film's frames. */
export const PRIVATE = { folder: 0o700, file: 0o600 };

/** The name counts too, so that a whole file under another entry's name is refused. */
const checksumOf = (name: EntryName, content: Uint8Array): Buffer =>
  createHash("sha256").update(name).update(content).digest();

export class Entries {
  constructor(readonly folder: string) {}

  pathOf(name: string): string {
    return join(this.folder, name);
  }

  /** Whether there is such a file. Only `read` can tell that it is whole. */
  has(name: EntryName): boolean {
    return existsSync(this.pathOf(name));
  }

  /** Gives nothing for an entry that is absent, damaged or unreadable. */
  async read(name: EntryName): Promise<Uint8Array | undefined> {
    const file = await readFile(this.pathOf(name)).catch(() => undefined);
    const content = file?.subarray(CHECKSUM_BYTES);
    return content && file?.subarray(0, CHECKSUM_BYTES).equals(checksumOf(name, content)) ? content : undefined;
  }

  /** The entry appears only when it is whole. It is not flushed to the disk, since the checksum shows what a power cut loses. */
  async write(name: EntryName, content: Uint8Array): Promise<void> {
    const partial = `${randomUUID()}.partial`;
    try {
      await makeFolder(this.folder, PRIVATE.folder);
      await writeFile(this.pathOf(partial), [checksumOf(name, content), content], { mode: PRIVATE.file });
      await rename(this.pathOf(partial), this.pathOf(name));
    } catch (error) {
      await this.remove(partial);
      throw error;
    }
  }

  /** A file that cannot be removed is left. */
  async remove(name: string): Promise<void> {
    await rm(this.pathOf(name), { force: true }).catch(() => {});
  }
}
