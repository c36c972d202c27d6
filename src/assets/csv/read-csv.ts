// Splits a CSV file's text into records, by the delimiter that fits it best.
import { createRequire } from "node:module";
import { basename } from "node:path";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import type { Sheet, SheetRow } from "../tables/sheet.js";

/** Where two delimiters fit alike, the earlier wins: a file with semicolons has commas in its numbers. */
const DELIMITERS = ["\t", ";", "|", ","];
/** A file has a header too, and the parser finds an empty record after its last line. */
const MOST_RECORDS = LIMITS.dataRows + 1;
const TRIAL_LENGTH = 64 * 1024;
/** This stands for no delimiter. No cell has it, since a file with a zero byte is not read. */
const NO_DELIMITER = "\0";

export function readCsv(file: string, saved: string): Sheet {
  const lines = saved.replace(/\r\r?\n|\r/g, "\n");
  // Excel names the delimiter on a first line of "sep=".
  const [hint = "", named] = /^"?sep=(.)"?.*/i.exec(lines) ?? [];
  const text = lines.slice(hint.length);
  const delimiter = named ?? bestDelimiter(text.slice(0, TRIAL_LENGTH));
  const { records, brokenLine } = split(text, delimiter);
  if (brokenLine === undefined) {
    return {
      rows: records,
      delimiter,
      where: (line) => `line ${line} of ${basename(file)}`,
      locate: (line) => ({ file, line }),
    };
  }
  const message =
    records.length > MOST_RECORDS
      ? `The file passes the limit of ${formatCount(LIMITS.dataRows)} rows.`
      : 'A quote in this row is not closed where its cell ends. Inside quotes, write a quote twice: "".';
  throw new InputError({ message, location: { file, line: brokenLine } });
}

function bestDelimiter(text: string): string {
  const [, ...body] = text.split("\n").filter((line) => line.trim() !== "");
  const first = text.trimStart().split("\n", 1)[0];
  // A file that is one column of numbers with decimal commas must not be split at them.
  if (!/[\t;|,]/.test(first) && body.every((line) => /^\s*[+-]?[\d.]+(,\d+)?\s*$/.test(line))) return NO_DELIMITER;
  let [best, most] = [NO_DELIMITER, 0];
  for (const delimiter of DELIMITERS.filter((each) => text.includes(each))) {
    const counts = split(text, delimiter).records.flatMap(({ cells }) => (cells.some(Boolean) ? cells.length : []));
    const tally = new Map<number, number>();
    for (const count of counts) if (count > 1) tally.set(count, (tally.get(count) ?? 0) + 1);
    const divided = counts.filter((count) => count > 1).length;
    // Rows that the delimiter divides at all count, and those that it divides alike count again.
    const score = 2 * divided >= counts.length ? divided + Math.max(0, ...tally.values()) : 0;
    if (score > most) [best, most] = [delimiter, score];
  }
  return best;
}

function trimmed(cells: string[]): string[] {
  for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
  return cells;
}

function split(given: string, delimiter: string): { records: SheetRow[]; brokenLine?: number } {
  const papa = createRequire(import.meta.url)("papaparse") as typeof import("papaparse");
  if (!given.includes('"')) {
    // With no quotes, each line is a record, and the parser is twice as quick if it need not stop after each.
    const { data } = papa.parse<string[]>(given, { delimiter, newline: "\n", preview: MOST_RECORDS + 2 });
    const records = data.map((cells, i) => ({ number: i + 1, line: i + 1, cells: trimmed(cells) }));
    return { records, brokenLine: records.length > MOST_RECORDS + 1 ? records.length : undefined };
  }
  // People put a space after a comma, and the parser then takes the quote for a letter.
  const text = given.replace(/"[^"]*"| +/g, (found: string, at: number) =>
    found[0] === " " && given[at - 1] === delimiter && given[at + found.length] === '"' ? "" : found,
  );
  const records: SheetRow[] = [];
  let [line, start] = [1, text.indexOf("\n")];
  let brokenLine: number | undefined;
  papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }, parser): void {
      if (errors.length > 0 || records.length > MOST_RECORDS) {
        brokenLine = line;
        parser.abort();
        return;
      }
      records.push({ number: records.length + 1, line, cells: trimmed(data) });
      for (; start >= 0 && start < meta.cursor; start = text.indexOf("\n", start + 1)) line++;
    },
  });
  return { records, brokenLine };
}
