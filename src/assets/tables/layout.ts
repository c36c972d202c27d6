// Tells a sheet's header and its rows of data from titles, comments and notes.
import { readingsOf } from "./numbers.js";
import type { SheetRow } from "./sheet.js";

type Warn = (line: number, message: string) => void;

/** How far down a title may reach. */
const MAX_TITLE_ROWS = 20;

/** Counts a row's cells up to the last that is not empty. */
export function widthOf({ cells, values }: SheetRow): number {
  let width = cells.length;
  while (!values && width > 0 && !cells[width - 1]) width--;
  return width;
}

const isBlank = (row: SheetRow): boolean => !row.cells[0] && widthOf(row) === 0;
const isComment = ({ cells }: SheetRow): boolean => /^(#+ |\/\/|```)/.test(cells[0]);
const hasNumber = ({ cells, values }: SheetRow): boolean =>
  cells.some(readingsOf) || Boolean(values?.some((value) => typeof value === "number"));
const isYear = (cell: string): boolean => /^(1[89]|20)\d\d$/.test(cell);

/** Returns the index of the header, or -1. */
export function findHeader(rows: readonly SheetRow[], warn: Warn): number {
  if (!rows.some(({ cells }) => cells.some((cell) => /[^\s,;|"]/.test(cell)))) return -1;
  const found = headerIndex(rows);
  if (found >= 0) questionGaps(rows.slice(found, found + MAX_TITLE_ROWS), warn);
  const last = rows.slice(0, found < 0 ? undefined : found).findLastIndex((row) => !isBlank(row));
  const [above, header] = [rows[last], rows[found]];
  if (!above?.cells[0]?.startsWith("#") || (header && widthOf(above) !== widthOf(header))) return found;
  // A line such as "# of store,Sales" is the header, and no comment, if the row under it is data.
  if (!header || header.cells.some((cell) => readingsOf(cell) && !isYear(cell))) return last;
  if (hasNumber(header) || !rows.slice(found + 1, found + MAX_TITLE_ROWS).some(hasNumber)) {
    warn(
      above.line,
      `This is taken for a comment. If it is the header, write {file: ..., header: ${above.number}} under "data".`,
    );
  }
  return found;
}

/** A note that is spread over a few cells is as wide as a header. A full row of words below it then casts doubt. */
function questionGaps([header, ...below]: readonly SheetRow[], warn: Warn): void {
  const filled = ({ cells }: SheetRow): number => cells.filter(Boolean).length;
  if (2 * filled(header) > widthOf(header)) return;
  const full = below.find((row) => filled(row) >= widthOf(header));
  if (!full || hasNumber(full)) return;
  const advice = `If row ${full.number} is, write {file: ..., header: ${full.number}} under "data".`;
  warn(header.line, `This is taken for the header, though many of its cells are empty. ${advice}`);
}

/**
 * Finds the header, which is the first row that is as wide as most. Narrower ones above it are a title, and so is what
 * an empty row sets apart.
 */
function headerIndex(rows: readonly SheetRow[]): number {
  const widths = Int32Array.from(rows.filter((row) => !isBlank(row) && !isComment(row)).map(widthOf)).sort();
  const usual = widths[widths.length >> 1];
  const isWide = (row: SheetRow, width: number): boolean =>
    !isComment(row) && widthOf(row) >= width && row.cells.filter(Boolean).length >= Math.min(2, width - 1);
  const first = rows.findIndex((row) => isWide(row, usual));
  if (first < 0) return first;
  // Under a header of words, a first full row with numbers is data that has too many cells.
  const narrow = rows.slice(0, first).findLastIndex((row) => usual > 2 && isWide(row, 2));
  if (narrow >= 0 && narrow === first - 1 && hasNumber(rows[first]) && !hasNumber(rows[narrow])) return narrow;
  const apart = rows.slice(0, MAX_TITLE_ROWS).findIndex((row, i) => {
    if (i <= first || !isBlank(rows[i - 1]) || !isWide(row, usual) || hasNumber(row)) return false;
    const below = rows.slice(i + 1, i + MAX_TITLE_ROWS).filter((each) => !isBlank(each));
    const isFull = row.cells.slice(0, usual).every(Boolean);
    return isFull && below.length > 0 && below.every(hasNumber) && !rows.slice(first + 1, i).some(hasNumber);
  });
  return apart >= 0 ? apart : first;
}

/** Returns the rows of data, without empty rows, comments, repeats of the header, or notes under the table. */
export function bodyOf(rows: SheetRow[], header: SheetRow, warn: Warn): SheetRow[] {
  const isNote = (row: SheetRow): boolean => widthOf(header) > 1 && widthOf(row) === 1 && !hasNumber(row);
  const lastFull = rows.findLastIndex((row) => !isBlank(row) && !isNote(row));
  const gap = rows.findIndex((row, i) => i > lastFull && isBlank(row));
  const note = gap < 0 || lastFull < 0 ? undefined : rows.slice(gap).find(isNote);
  if (note) warn(note.line, "From here on, the file is taken for notes under the table, and left out.");
  const title = header.cells.join();
  const body = (note ? rows.slice(0, gap) : rows).filter(
    (row) =>
      !isBlank(row) &&
      !(isComment(row) && widthOf(row) < widthOf(header)) &&
      !(row.cells[0] === header.cells[0] && row.cells.join() === title),
  );
  if (isUnits(body)) warn((body.shift() as SheetRow).line, "This is taken for a row of units, and left out.");
  const last = body.at(-1);
  if (last && /^(grand )?(total|sum)s?:?$/i.test(last.cells[0])) {
    warn(last.line, "This looks like a row of totals, and it is read like any other. Remove it if it is not data.");
  }
  return body;
}

/** Whether the first row gives units: it has no numbers though the rest do, and has no name or is all in brackets. */
function isUnits(rows: readonly SheetRow[]): boolean {
  const [first] = rows;
  if (rows.length < 2 || hasNumber(first) || !rows.slice(1).every(hasNumber)) return false;
  return first.cells[0] === "" || first.cells.every((cell) => /^([([].*[)\]])?$/.test(cell));
}
