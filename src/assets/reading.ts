import { basename } from "node:path";
import { InputError, type Problem } from "../base/errors.js";
import type { FileSource } from "../base/files.js";
import { suggestion } from "../base/wording.js";
import type { Image } from "../scene/material.js";

/** What a model's reader needs in order to follow the model to its other files. */
export interface ReadContext {
  files: FileSource;
  /** Cached by path. */
  image(path: string): Promise<Image>;
  warn(problem: Problem): void;
}

/** Lets a reader carry on without an optional file, while a damaged one still stops it. */
export class UnreadableFile extends InputError {
  constructor(
    file: string,
    readonly reason: string,
    readonly isMissing = false,
  ) {
    super({ message: `cannot be read: ${reason}`, location: { file } });
  }
}

export function fileError(file: string, message: string): InputError {
  return new InputError({ message, location: { file } });
}

export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).trim().split("\n")[0].slice(0, 200);
}

/** A URL or a Windows share. A single letter before the colon is a drive. */
export function isRemote(name: string): boolean {
  return /^([a-z][a-z\d+.-]+:)?[\\/]{2}/i.test(name);
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  ENAMETOOLONG: "there is no such file",
  ERR_INVALID_ARG_VALUE: "there is no such file",
  EACCES: "permission is denied",
  EISDIR: "it is a folder, not a file",
  ERR_FS_FILE_TOO_LARGE: "it is larger than 2 GB",
};

export async function readBytes(files: FileSource, path: string): Promise<Uint8Array> {
  try {
    return await files.read(path);
  } catch (error) {
    if (error instanceof InputError || !(error instanceof Error && "code" in error)) throw error;
    const reason = REASONS[String(error.code)] ?? messageOf(error);
    if (reason !== REASONS.ENOENT) throw new UnreadableFile(path, reason);
    const neighbours = "neighbours" in error && Array.isArray(error.neighbours) ? error.neighbours : [];
    const advice = suggestion(basename(path), neighbours) ?? "Check its name and folder.";
    throw new UnreadableFile(path, `${reason}. ${advice}`, true);
  }
}
