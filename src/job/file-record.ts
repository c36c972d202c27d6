// What was in each file that a script's loading read.
import { resolve } from "node:path";
import { fileError } from "../assets/reading.js";
import type { FileSource } from "../base/files.js";
import { digest } from "./digest.js";

/** Files by absolute path, each with the path that it was asked for by, and its digest. */
export type ReadFiles = Map<string, { named: string; content: string }>;

const CHANGED = "changed after the film was loaded, and one film must not mix two versions. Start again.";

export class FileRecord {
  /** It has each file as that was first read. */
  readonly all: ReadFiles = new Map();
  /** The path of a file that was not the same each time. */
  changed?: string;
  private readonly missing = new Set<string>();

  constructor(private readonly source: FileSource) {}

  /** Returns a source that also notes its files in `files`. */
  into(files: ReadFiles, onChange?: (path: string) => void): FileSource {
    const note = (path: string): void => {
      if (onChange) onChange(path);
      else this.changed = path;
    };
    return {
      read: async (path) => {
        const absolute = resolve(path);
        const bytes = await this.source.read(path).catch((error) => {
          if (this.all.has(absolute)) note(path);
          else this.missing.add(absolute);
          throw error;
        });
        const file = { named: path, content: digest(bytes) };
        const first = this.all.get(absolute) ?? file;
        if (first.content !== file.content || this.missing.has(absolute)) note(path);
        this.all.set(absolute, first);
        files.set(absolute, file);
        return bytes;
      },
    };
  }

  /** Runs a loading, and refuses it if a file is not as it was. That is then the cause of any error too. */
  async unlessChanged<Result>(files: ReadFiles, load: (source: FileSource) => Promise<Result>): Promise<Result> {
    const changed = this.changed === undefined ? [] : [this.changed];
    return load(this.into(files, (path) => changed.push(path))).finally(() => {
      if (changed.length > 0) throw fileError(changed[0], CHANGED);
    });
  }
}
