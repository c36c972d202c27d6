// A sheet as a list of rows, by their headers. docs/script/data.md gives the rules.
import { basename } from "node:path";
import { InputError, type Problem } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount, show } from "../../base/wording.js";
import { type Table, TableRow } from "../../expression/table.js";
import { Cell, Missing, type Row, type Value } from "../../expression/values.js";
import { type Body, TableColumn } from "./column.js";
import { bodyOf, findHeader, widthOf } from "./layout.js";
import type { Sheet, TableOptions } from "./sheet.js";

export function readTable(sheet: Sheet, options: TableOptions, warnings: Problem[]): Row[] {
  const refusal = (line: number, message: string): InputError =>
    new InputError({ message, location: sheet.locate(line) });
  const warn = (line: number, message: string): unknown => warnings.push({ message, location: sheet.locate(line) });
  const start = options.header
    ? sheet.rows.findIndex((row) => row.number === options.header && widthOf(row) > 0)
    : findHeader(sheet.rows, warn);
  if (start < 0 && options.header) throw refusal(1, `"header" is ${options.header}, and that row is empty.`);
  if (start < 0) throw refusal(1, "The file has no header: a row with the names of its columns.");
  const header = sheet.rows[start];
  const names = header.cells.slice(0, widthOf(header)).map((name) => name.replace(/\s+/g, " ").normalize());
  const rows = bodyOf(sheet.rows.slice(start + 1), header, warn);
  if (rows.length * names.length > LIMITS.scriptValues) {
    throw refusal(header.line, `The file passes the limit of ${formatCount(LIMITS.scriptValues)} cells.`);
  }
  const wide = rows.find((row) => widthOf(row) > names.length);
  if (wide) {
    const fault = `This row has ${widthOf(wide)} cells, but the header on ${sheet.delimiter ? "line" : "row"} ${header.line} has ${names.length}.`;
    const advice =
      sheet.delimiter === "," ? "Put quotes round a cell that has a comma, a decimal comma too" : "Name each column";
    const otherwise = 'or give the right row as "header" under "data"';
    // A workbook's cells cannot have slipped into the next column, as those of a CSV file can.
    if (sheet.delimiter) throw refusal(wide.line, `${fault} ${advice}, ${otherwise}.`);
    warn(wide.line, `${fault} The rest are left out. ${advice}, ${otherwise}.`);
  }

  const all: TableColumn[] = [];
  const body: Body = { sheet, rows, columns: all, decimal: options.decimal, warnings };
  const columns = new Map<string, (row: number) => Value>();
  for (const [index, name] of names.entries()) {
    if (name === "" && !rows.some(({ cells }) => cells[index])) continue;
    const column = new TableColumn(name, index, body);
    all.push(column);
    const doubled =
      columns.has(name) &&
      new Missing(`${basename(sheet.locate(1).file)} has two columns named ${show(name)}. Rename one.`);
    columns.set(name, (row) => doubled || new Cell(column, row));
  }
  const table: Table = {
    columns,
    otherSheets: sheet.otherSheets,
    where: (row) => sheet.where(rows[row].line),
    locate: (row) => sheet.locate(rows[row].line),
  };
  return rows.map((_, row) => new TableRow(table, row));
}
