import type { FileSource } from "../base/files.js";
import { LIMITS } from "../base/limits.js";
import { fileError, readBytes } from "./reading.js";
import { decodeText, withoutEndMark } from "./text.js";

/** Reads the lines of a text file, whatever its encoding and line ends. `what` names its kind, as "a file of labels". */
export async function readLines(files: FileSource, path: string, what: string): Promise<string[]> {
  const bytes = await readBytes(files, path);
  if (bytes.length > LIMITS.dataBytes) {
    throw fileError(path, `passes the limit on ${what}, ${LIMITS.dataBytes / 2 ** 20} MB.`);
  }
  // Some programs pad a file with zeros, and files that were joined have a byte-order mark in the middle.
  const text = decodeText(withoutEndMark(bytes))
    .replace(/(?<!\0)\0+$/, "")
    .replaceAll("\ufeff", "");
  if (text.includes("\0")) throw fileError(path, `is not text, so it is not ${what}.`);
  if (text.trim() === "") throw fileError(path, "is empty.");
  return text.split(/\r\r?\n|\r|\n/);
}
