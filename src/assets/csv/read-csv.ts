// A CSV file as a list of rows. docs/script/data.md gives the rules.
import { basename } from "node:path";
import { InputError, type Problem } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount, show } from "../../base/wording.js";
import { Missing, type Row, type Value } from "../../expression/values.js";
import { type DecimalMark, evidentMark, type Readings, readingsOf } from "./numbers.js";
import { type CsvRecord, splitRecords } from "./records.js";

/** How far down a title may reach. */
const MAX_TITLE_ROWS = 20;

/** Counts a row's cells up to the last that is not empty. */
const widthOf = ({ cells }: CsvRecord): number => cells.findLastIndex(Boolean) + 1;
const isBlank = (record: CsvRecord): boolean => widthOf(record) === 0;
const isComment = ({ cells }: CsvRecord): boolean => /^(#+ |\/\/|```)/.test(cells[0]);
const hasNumber = ({ cells }: CsvRecord): boolean => cells.some(readingsOf);

export function readCsv(file: string, text: string, warnings: Problem[]): Row[] {
  const { records, delimiter } = splitRecords(file, text);
  const refusal = (line: number, message: string): InputError => new InputError({ message, location: { file, line } });
  const start = headerIndex(records);
  if (start < 0 || !/[^\s,;|"]/.test(text))
    throw refusal(1, "The file has no header: a row with the names of its columns.");
  const header = records[start];
  const names = header.cells.slice(0, widthOf(header)).map((name) => name.replace(/\s+/g, " ").normalize());
  const body = bodyOf(records.slice(start + 1), header, (line, message) =>
    warnings.push({ message, location: { file, line } }),
  );
  if (body.length * names.length > LIMITS.scriptValues) {
    throw refusal(header.line, `The file passes the limit of ${formatCount(LIMITS.scriptValues)} cells.`);
  }
  const wide = body.find((record) => widthOf(record) > names.length);
  if (wide) {
    const advice =
      delimiter === "," ? "Put quotes round a cell that has a comma, a decimal comma too." : "Name each column.";
    throw refusal(
      wide.line,
      `This row has ${widthOf(wide)} cells, but the header on line ${header.line} has ${names.length}. ${advice}`,
    );
  }

  const readings = names.map((_, column) => body.map(({ cells }) => readingsOf(cells[column] ?? "")));
  const fileMark = evidentMark(readings.flat());
  const rows = body.map(() => new Map<string, Value>());
  const seen = new Set<string>();
  for (const [column, name] of names.entries()) {
    const doubled = seen.has(name) && new Missing(`${basename(file)} has two columns named ${show(name)}. Rename one.`);
    seen.add(name);
    const mark = evidentMark(readings[column]) ?? fileMark;
    for (const [i, { line, cells }] of body.entries()) {
      const subject = (): string => `On line ${line} of ${basename(file)}, ${show(name)}`;
      rows[i].set(name, doubled || cellValue(cells[column] ?? "", readings[column][i], mark, delimiter, subject));
    }
  }
  return rows;
}

/**
 * Finds the header, which is the first row that is as wide as most. Narrower ones above it are a title, and so is what
 * an empty row sets apart.
 */
function headerIndex(records: readonly CsvRecord[]): number {
  const widths = records
    .flatMap((record) => (isBlank(record) || isComment(record) ? [] : widthOf(record)))
    .sort((a, b) => a - b);
  const usual = widths[widths.length >> 1];
  const isWide = (record: CsvRecord, width: number): boolean =>
    !isComment(record) && widthOf(record) >= width && record.cells.filter(Boolean).length >= Math.min(2, width - 1);
  const first = records.findIndex((record) => isWide(record, usual));
  if (first < 0) return first;
  // Under a header of words, a first full row with numbers is data that has too many cells.
  const narrow = records.slice(0, first).findLastIndex((record) => usual > 2 && isWide(record, 2));
  if (narrow >= 0 && narrow === first - 1 && hasNumber(records[first]) && !hasNumber(records[narrow])) return narrow;
  const apart = records.slice(0, MAX_TITLE_ROWS).findIndex((record, i) => {
    if (i <= first || !isBlank(records[i - 1]) || !isWide(record, usual) || hasNumber(record)) return false;
    const below = records.slice(i + 1, i + MAX_TITLE_ROWS).filter((each) => !isBlank(each));
    const isFull = record.cells.slice(0, usual).every(Boolean);
    return isFull && below.length > 0 && below.every(hasNumber) && !records.slice(first + 1, i).some(hasNumber);
  });
  return apart >= 0 ? apart : first;
}

/** Returns the rows of data, without empty rows, comments, repeats of the header, or notes under the table. */
function bodyOf(records: CsvRecord[], header: CsvRecord, warn: (line: number, message: string) => void): CsvRecord[] {
  const isNote = (record: CsvRecord): boolean => widthOf(header) > 1 && widthOf(record) === 1 && !hasNumber(record);
  const lastFull = records.findLastIndex((record) => !isBlank(record) && !isNote(record));
  const gap = records.findIndex((record, i) => i > lastFull && isBlank(record));
  const note = gap < 0 || lastFull < 0 ? undefined : records.slice(gap).find(isNote);
  if (note) warn(note.line, "From here on, the file is taken for notes under the table, and left out.");
  const title = header.cells.join();
  const body = (note ? records.slice(0, gap) : records).filter(
    (record) =>
      !isBlank(record) && !(isComment(record) && widthOf(record) < widthOf(header)) && record.cells.join() !== title,
  );
  if (isUnits(body)) warn((body.shift() as CsvRecord).line, "This is taken for a row of units, and left out.");
  const last = body.at(-1);
  if (last && /^(grand )?(total|sum)s?:?$/i.test(last.cells[0])) {
    warn(last.line, "This looks like a row of totals, and it is read like any other. Remove it if it is not data.");
  }
  return body;
}

/** Whether the first row gives units: it has no numbers though the rest do, and has no name or is all in brackets. */
function isUnits([first, ...rest]: readonly CsvRecord[]): boolean {
  if (rest.length === 0 || hasNumber(first) || !rest.every(hasNumber)) return false;
  return first.cells[0] === "" || first.cells.every((cell) => /^([([].*[)\]])?$/.test(cell));
}

function cellValue(
  cell: string,
  readings: Readings | undefined,
  mark: DecimalMark | undefined,
  delimiter: string,
  subject: () => string,
): Value {
  if (cell === "") return new Missing(`${subject()} is empty.`);
  if (!readings) return /^(true|false)$/i.test(cell) ? cell.length === 4 : cell;
  const { ".": point, ",": comma } = readings;
  if (point === undefined || comma === undefined || point === comma) return (point ?? comma) as number;
  if (mark) return readings[mark] as number;
  // Only where semicolons divide the cells does a point commonly group thousands.
  if (cell.includes(".") && delimiter !== ";") return point;
  return new Missing(
    `${subject()} is ${cell}, which could be ${point} or ${comma}, and no other cell tells. Write numbers without marks between thousands, or add a 0 to a fraction.`,
  );
}
