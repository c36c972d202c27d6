// From a script's checked data to the library's values, by the tables of fields.
import { Expression } from "../../expression/expression.js";
import type { FieldType, Table } from "../../scene/field.js";
import { type Time, toSeconds } from "../time.js";
import { isMap } from "../yaml/values.js";

/**
 * The fields of `data` that the table declares, with times in seconds and short forms written out. Paths and textures
 * stay as they are, since files are read elsewhere. A field that only scripts have is left out.
 */
export function libraryValues<Values>(table: Table, data: object, fps: number): Values {
  const values: Record<string, unknown> = {};
  for (const name in data) {
    const value: unknown = Reflect.get(data, name);
    if (value === undefined || !Object.hasOwn(table, name) || table[name].only === "script") continue;
    values[name] = libraryValue(table[name], value, fps);
  }
  return values as Values;
}

const isPlainMap = (value: unknown): boolean => isMap(value) && !(value instanceof Expression);

function libraryValue(field: FieldType, value: unknown, fps: number): unknown {
  if (field.type === "time") return toSeconds(value as Time, fps);
  if (field.type === "vector")
    return typeof value === "number" || value instanceof Expression ? field.names.map(() => value) : value;
  if (field.type === "list" && Array.isArray(value)) return value.map((item) => libraryValue(field.item, item, fps));
  if (field.type === "either" && field.forms[0].type === "time")
    return libraryValue(field.forms[Array.isArray(value) ? 1 : 0], value, fps);
  if (field.type !== "map") return value;
  return libraryValues(field.fields, field.short && !isPlainMap(value) ? { [field.short]: value } : (value ?? {}), fps);
}
