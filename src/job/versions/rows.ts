// The rows that tell one version of a film from another.
import { InputError, type Location, type Problem } from "../../base/errors.js";
import type { FileSource } from "../../base/files.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { TableRow } from "../../expression/table.js";
import { Cell, Missing } from "../../expression/values.js";
import * as check from "../../scene/checks.js";
import { readData } from "../../script/compute/data-file.js";

/** A CSV or .xlsx file, or the rows themselves. */
export type VersionRows = string | readonly Readonly<Record<string, unknown>>[];

export interface RowCell {
  /** It is as it is spelt, and is empty for a cell that is. */
  text: string;
  /** Gives the cell as a number or a flag, if it is one. It throws an InputError if it could be two numbers. */
  value(): unknown;
  /** Whether a program gave it, so that its type is not in doubt. */
  isTyped?: boolean;
}

export interface VersionRow {
  cells: ReadonlyMap<string, RowCell>;
  location: Location;
}

export async function readRows(given: VersionRows, files: FileSource, warnings: Problem[]): Promise<VersionRow[]> {
  const rows =
    typeof given === "string"
      ? await rowsOfFile(given, files, warnings)
      : check.list(check.map)(given, "The rows").map(rowOfData);
  if (rows.length > 0 && rows.length <= LIMITS.versions) return rows;
  const message = `Give from 1 to ${formatCount(LIMITS.versions)} rows, under a header that names their columns.`;
  throw new InputError({ message, location: typeof given === "string" ? { file: given } : undefined });
}

async function rowsOfFile(file: string, files: FileSource, warnings: Problem[]): Promise<VersionRow[]> {
  const rows = await readData(files, file, {}, warnings);
  if (!Array.isArray(rows) || !rows.every((row) => row instanceof TableRow)) {
    throw new InputError({ message: "Give a CSV or .xlsx file, with a row for each version.", location: { file } });
  }
  return rows.map((row) => {
    const cells = [...row].map(([name, cell]): [string, RowCell] => {
      if (cell instanceof Cell) return [name, { text: String(cell.text), value: () => valueOfCell(cell) }];
      throw new InputError({ message: "Two columns have one name. Rename one.", location: { file } });
    });
    return { cells: new Map(cells), location: row.location };
  });
}

function valueOfCell({ value, text, column, isLabel }: Cell): unknown {
  if (value instanceof Missing)
    throw new InputError(`${text} could be two numbers. Write it with no mark between thousands.`);
  if (typeof value === "number" && !isLabel) column?.warn();
  return value;
}

function rowOfData(row: Readonly<Record<string, unknown>>, index: number): VersionRow {
  const cells = Object.entries(row).map(([name, value]): [string, RowCell] => [
    name,
    { text: String(value ?? ""), value: () => value, isTyped: true },
  ]);
  return { cells: new Map(cells), location: { file: `rows[${index}]` } };
}
