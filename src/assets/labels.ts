// Audacity's labels. Each line has a start, an end and a name, with tabs between them.
import { InputError, type Problem } from "../base/errors.js";
import type { FileSource } from "../base/files.js";
import { LIMITS } from "../base/limits.js";
import { formatCount } from "../base/wording.js";
import { quote } from "./text.js";
import { readLines } from "./text-lines.js";

export interface Label {
  name: string;
  /** The seconds at which it starts. */
  at: number;
  line: number;
}

/** Audacity writes the decimal mark of the system's language. */
const SECONDS = /^[+-]?(?:\d{1,9}(?:[.,]\d*)?|[.,]\d+)(?:e-\d+)?$/i;
const MOST_PROBLEMS = 20;

/** Reads the labels in the file's order. One InputError lists the lines that are not labels. */
export async function readLabels(files: FileSource, file: string, warnings: Problem[]): Promise<Label[]> {
  const labels: Label[] = [];
  const problems: Problem[] = [];
  let unnamed: number | undefined;
  for (const [index, text] of (await readLines(files, file, "a file of labels")).entries()) {
    // A line that starts with a backslash holds the frequencies of the label above it.
    if (/^\s*($|\\|#)/.test(text)) continue;
    const line = index + 1;
    const label = labelOf(text);
    if (typeof label === "string") problems.push({ message: label, location: { file, line } });
    else if (label.name === "") unnamed ??= line;
    else if (labels.push({ ...label, line }) > LIMITS.cues) {
      const message = `The file passes the limit of ${formatCount(LIMITS.cues)} cues.`;
      throw new InputError({ message, location: { file, line } });
    }
    if (problems.length >= MOST_PROBLEMS) break;
  }
  if (problems.length > 0) throw new InputError(problems);
  if (unnamed) warnings.push({ message: "A label with no name gives no cue.", location: { file, line: unnamed } });
  return labels;
}

/** Returns a line's label, or what is wrong with it. Editors turn tabs into spaces, and old versions write no end. */
export function labelOf(text: string): Omit<Label, "line"> | string {
  const [start, ...rest] = text.trim().split(/\s+/).map(unquoted);
  const cells = text.trim().split(/\s*\t\s*/);
  if (!SECONDS.test(start)) {
    return `A label is its start and its end in seconds, and then its name, with tabs between them. This line is ${quote(text)}.`;
  }
  // In "1.5<tab>2 apples", the 2 is part of the name.
  const hasEnd = SECONDS.test(cells.length > 1 && !/\s/.test(cells[0]) ? unquoted(cells[1]) : (rest[0] ?? ""));
  if (!hasEnd && cells.length > 2) return `A label's end must be a number of seconds, not ${quote(cells[1])}.`;
  const at = secondsOf(start);
  if (hasEnd && secondsOf(rest[0]) < at) return `This label ends at ${rest[0]}, before its start at ${start}.`;
  const words = text
    .trim()
    .split(/\s+/)
    .slice(hasEnd ? 2 : 1);
  return { name: unquoted(words.join(" ")).normalize(), at };
}

const secondsOf = (text: string): number => Number(text.replace(",", "."));

/** A spreadsheet may save a cell in quotes. */
const unquoted = (cell: string): string => /^"((?:[^"]|"")*)"$/.exec(cell)?.[1].replaceAll('""', '"') ?? cell;
