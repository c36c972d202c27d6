import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { Missing, type Value } from "./values.js";

export type DataPath = readonly (string | number)[];

export interface DataReader {
  /** Returns the value that a text stands for. Without this method, a text stands for itself. */
  text?(text: string, path: DataPath): Value;
  /** Returns the value of a list that is more than its items. */
  list?(items: readonly unknown[], path: DataPath): Value | undefined;
  /** Names a place in the data, to begin a sentence. */
  subject(path: DataPath): string;
}

/** Turns lists and maps of plain data into a value. Only a map's own fields are taken. */
export function valueOfData(data: unknown, reader: DataReader, path: DataPath = []): Value {
  if (path.length > 3 * LIMITS.nesting)
    throw new InputError(`${reader.subject(path.slice(0, 1))} is nested too deeply.`);
  const inner = (item: unknown, step: string | number): Value => valueOfData(item, reader, [...path, step]);
  if (typeof data === "string") return reader.text?.(data, path) ?? data;
  if (typeof data === "boolean" || Number.isFinite(data)) return data as boolean | number;
  if (typeof data === "number") return new Missing(`${reader.subject(path)} is not a finite number.`);
  if (typeof data !== "object" || data === null) return new Missing(`${reader.subject(path)} has no value.`);
  const list = Array.isArray(data) && reader.list?.(data, path);
  if (list) return list;
  if (Array.isArray(data) || ArrayBuffer.isView(data)) return Array.from(data as unknown[], inner);
  return new Map(Object.entries(data).map(([name, item]) => [name.normalize(), inner(item, name)]));
}
