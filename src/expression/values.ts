// What expressions work with. None of it is a JavaScript object that a name could reach into.
import { show } from "../base/wording.js";
import { Expression } from "./expression.js";
import type { Kind } from "./operators.js";
import { TableRow } from "./table.js";

/** An empty cell, or the like. It is an error only once it is used. */
export class Missing {
  constructor(readonly reason: string) {}
}

/** An image's brightness, from 0 to 1, in rows from the top. */
export class Brightness {
  constructor(
    readonly width: number,
    readonly height: number,
    readonly levels: Float32Array,
  ) {}
}

export type Single = number | string | boolean | Expression;
export type Value = Single | readonly Value[] | Row | Missing | Brightness | Cell;

export interface Row extends Iterable<[string, Value]> {
  readonly size: number;
  get(name: string): Value | undefined;
  keys(): Iterable<string>;
}

/** The column that a cell is in. */
export interface Column {
  readonly name: string;
  /** Whether it holds headers or words, so that 1.1 and 1.10 are different. */
  readonly isLabel: boolean;
  valueIn(row: number): Exclude<Value, Cell>;
  /** A cell that is chosen as time goes on works its text out only if that is needed. */
  textIn(row: number): string | (() => Value);
  /** Names a row's place in its file, as in "line 5 of sales.csv". It is empty for a cell that has no one place. */
  where(row: number): string;
  /** Gives the column's warning, if it has one, now that one of its numbers is used. */
  warn(): void;
}

/** A table's cell. It is reckoned with as its `value`, and drawn as its `text`. Its column has both, so it is small. */
export class Cell {
  constructor(
    readonly column: Column,
    private readonly row: number,
  ) {}

  /** Makes a cell that has no one place in a file. */
  static alone(value: Cell["value"], text: Cell["text"], isLabel: boolean, warn = (): void => {}): Cell {
    return new Cell({ name: "", isLabel, valueIn: () => value, textIn: () => text, where: () => "", warn }, 0);
  }

  /** Makes the cell that is one of `options` at each time. */
  static among(options: readonly Value[], value: Value, text: () => Value): Cell {
    const columns = [...new Set(options.filter((option) => option instanceof Cell).map(({ column }) => column))];
    const isLabel = columns.some((column) => column.isLabel);
    return Cell.alone(bare(value), text, isLabel, () => {
      for (const column of columns) column.warn();
    });
  }

  get value(): Exclude<Value, Cell> {
    return this.column.valueIn(this.row);
  }

  get text(): string | (() => Value) {
    return this.column.textIn(this.row);
  }

  get isLabel(): boolean {
    return this.column.isLabel;
  }

  get where(): string {
    return this.column.where(this.row);
  }

  /** A sentence that says what the cell holds, and where, for an error about it. */
  get fault(): string {
    if (this.value instanceof Missing) return this.value.reason;
    return `On ${this.where}, ${show(this.column.name)} is ${this.spelling}.`;
  }

  get spelling(): string {
    return typeof this.value === "number" && typeof this.text === "string" ? this.text : describe(this.value);
  }
}

/** Returns a cell's value, and any other value as it is. */
export const bare = (value: Value): Exclude<Value, Cell> => (value instanceof Cell ? value.value : value);

export const isList = (value: Value): value is readonly Value[] => Array.isArray(value);
export const isRow = (value: Value): value is Row => value instanceof Map || value instanceof TableRow;

export function kindOf(value: Value): Kind | undefined {
  if (typeof value === "object") return value instanceof Expression ? value.kind : undefined;
  return typeof value === "number" ? "number" : typeof value === "string" ? "text" : "flag";
}

const ITEMS_SHOWN = 4;

/** Describes a value for a message. The items of a list or a row are shown one level deep. */
export function describe(value: Value, isInner = false): string {
  if (value instanceof Expression)
    return `a ${value.kind === "text" ? "text" : "value"} that uses ${value.variables[0]}`;
  if (value instanceof Cell) return isInner || !value.where ? value.spelling : `${value.spelling} (${value.where})`;
  if (value instanceof Missing) return "nothing";
  if (value instanceof Brightness) return "an image";
  if (typeof value !== "object") return show(value);
  const count = isList(value) ? value.length : value.size;
  if (isInner || (isList(value) && count > ITEMS_SHOWN)) return isList(value) ? `a list of ${count}` : "a row";
  if (isList(value)) return `[${value.map((item) => describe(item, true)).join(", ")}]`;
  const shown = [...value].slice(0, ITEMS_SHOWN).map(([name, item]) => `${name}: ${describe(item, true)}`);
  const where = value instanceof TableRow ? ` (${value.where})` : "";
  return `{${shown.join(", ")}${count > ITEMS_SHOWN ? ", ..." : ""}}${where}`;
}
