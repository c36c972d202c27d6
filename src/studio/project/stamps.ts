import { resolve } from "node:path";
import { diskFiles } from "../../assets/disk-files.js";
import { stampOf } from "../../assets/file-stamp.js";
import type { FileSource } from "../../base/files.js";

/** Reads from the disk, and can tell later whether any file that was asked for has changed. */
export class StampedFiles implements FileSource {
  readonly stamps = new Map<string, string>();

  read(path: string): Promise<Uint8Array> {
    // The file is stamped first, so that a write during the read counts as a change.
    if (!this.stamps.has(resolve(path))) this.stamps.set(resolve(path), stampOf(path));
    return diskFiles.read(path);
  }

  include(other: StampedFiles): void {
    for (const [path, stamp] of other.stamps) if (!this.stamps.has(path)) this.stamps.set(path, stamp);
  }

  hasChanged(): boolean {
    return [...this.stamps].some(([path, stamp]) => stampOf(path) !== stamp);
  }
}
