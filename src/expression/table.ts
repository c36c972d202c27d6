// A table's rows. A row holds nothing but its number, so that a large table costs little more than its text.
import type { Location } from "../base/errors.js";
import type { Row, Value } from "./values.js";

export interface Table {
  /** Each column gives its value in a row. */
  columns: ReadonlyMap<string, (row: number) => Value>;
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
