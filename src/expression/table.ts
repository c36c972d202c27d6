// A table's rows. A row holds nothing but its number, so that a large table costs little more than its text.
import type { Location } from "../base/errors.js";
import { either, show } from "../base/wording.js";
import type { Row, Value } from "./values.js";

export interface Table {
  /** Each column gives its value in a row. */
  columns: ReadonlyMap<string, (row: number) => Value>;
  /** The workbook's other sheets, one of which may have been meant. */
  otherSheets?: readonly string[];
  /** Names a row's place in its file, as in "line 5 of sales.csv". */
  where(row: number): string;
  locate(row: number): Location;
}

export class TableRow implements Row {
  constructor(
    private readonly table: Table,
    private readonly row: number,
  ) {}

  get size(): number {
    return this.table.columns.size;
  }

  /** Says what to try if the columns are not those that were expected. */
  get advice(): string {
    const { otherSheets = [] } = this.table;
    const header = 'If those are not the headers, give their row as "header" under "data".';
    if (otherSheets.length === 0) return header;
    return `${header} This is the first sheet. For another, give "sheet" as ${either(otherSheets.map((name) => show(name)))}.`;
  }

  get where(): string {
    return this.table.where(this.row);
  }

  get location(): Location {
    return this.table.locate(this.row);
  }

  get(name: string): Value | undefined {
    return this.table.columns.get(name)?.(this.row);
  }

  keys(): Iterable<string> {
    return this.table.columns.keys();
  }

  *[Symbol.iterator](): Iterator<[string, Value]> {
    for (const [name, valueIn] of this.table.columns) yield [name, valueIn(this.row)];
  }
}
