// What a CSV file and a workbook's sheet have in common, before any of it is understood.
import type { Location } from "../../base/errors.js";
import type { Missing } from "../../expression/values.js";
import type { DecimalMark } from "./numbers.js";

/** The fields that settle how a table is read. */
export interface TableOptions {
  decimal?: DecimalMark;
  /** This is the header's row, from 1. */
  header?: number;
  /** This is a sheet's name, or its number from 1. */
  sheet?: string | number;
}

export type CellValue = number | string | boolean | Missing;

export interface SheetRow {
  /** Rows count from 1, as in a spreadsheet. */
  number: number;
  /** This differs from `number` below a cell that has line breaks. */
  line: number;
  /** The cells are as they are spelt, and trimmed. */
  cells: string[];
  /** A workbook knows the values of the cells that are not text. */
  values?: (CellValue | undefined)[];
}

export interface Sheet {
  rows: SheetRow[];
  /** Only a CSV file has one. */
  delimiter?: string;
  /** These are the names of a workbook's other sheets, unless this one was asked for. */
  otherSheets?: readonly string[];
  /** Names a line in a sentence, as in "line 5 of sales.csv". */
  where(line: number): string;
  locate(line: number): Location;
}
