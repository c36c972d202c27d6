// The code that each key gives, as clean text with its language.
import { decodeText, withoutEndMark } from "../../assets/text.js";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { type ContentKey, keysOf } from "../changes/keys.js";
import type { FieldPath, Site } from "../kind.js";
import type { CodeFields, CodeOptions } from "./options.js";
import { checkLanguage, guessLanguage, languageOfFile } from "./syntax.js";

export interface Source extends Pick<ContentKey<unknown>, "at" | "ease"> {
  /** Its lines end in a line feed alone, and the last in nothing. */
  code: string;
  language: string;
  file?: string;
  field: FieldPath;
}

export async function readCode(options: CodeOptions, site: Site): Promise<Source[]> {
  const keys = keysOf<CodeFields>(options, ["file", "string"], site);
  if (keys.length === 0) throw new InputError('"code" needs its "file" or its "string".');
  const given = await site.blame("language", () => options.language && checkLanguage(options.language));
  const read: Omit<Source, "language">[] = [];
  for (const { at, ease, values, path } of keys) {
    const field = [...path, values.file === undefined ? "string" : "file"];
    read.push({ at, ease, field, file: values.file, code: await site.blame(field, () => codeOf(values, site)) });
  }
  for (const { file, code, field } of read)
    if (file && !code) site.warn(field, "This file is empty, so nothing is drawn.");
  const named = read.map(({ file }) => given || (file && languageOfFile(file)));
  // All of a node's listings share one guess, so that an edit does not change the colours of what it leaves alone.
  const longest = read.reduce((best, { code }) => (code.length > best.length ? code : best), "");
  const fallback = named.find(Boolean) || guessLanguage(longest) || "text";
  const unknown = read.find(({ file }, i) => file && !named[i]);
  if (unknown) {
    site.warn(
      unknown.field,
      `The file's name tells no language that is known, so it is taken as ${fallback}. Give "language".`,
    );
  }
  return read.map((source, i) => ({ ...source, language: named[i] || fallback }));
}

async function codeOf({ file, string = "" }: CodeFields, { sources }: Site): Promise<string> {
  if (file !== undefined && string) throw new InputError('A listing has "file" or "string", not both.');
  if (file?.includes("\n"))
    throw new InputError("This is taken as a file's name. For code itself, write {string: ...}.");
  const text = file === undefined ? string : decodeText(withoutEndMark(await sources.bytes(file)));
  if (text.length > LIMITS.listing) {
    throw new InputError(`The code passes the limit of ${formatCount(LIMITS.listing)} characters. Show a part of it.`);
  }
  const lines = text.normalize().split(/\r*\n|\r/);
  const line = lines.findIndex((each) => /[^\P{Cc}\t\f]/u.test(each)) + 1;
  if (line > 0) throw faultAt(file, line, "This has a control character, so it is not code that can be shown.");
  return lines
    .map((each) => each.trimEnd())
    .join("\n")
    .trimEnd();
}

/** A file's fault is at its own line. A string's is at the script's, and names its own. */
export const faultAt = (file: string | undefined, line: number, message: string): InputError =>
  new InputError(
    file === undefined ? `In line ${line} of the code: ${message}` : { message, location: { file, line } },
  );
