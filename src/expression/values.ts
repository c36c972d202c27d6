// What expressions work with. None of it is a JavaScript object that a name could reach into.
import { show } from "../base/wording.js";
import { Expression } from "./expression.js";
import type { Kind } from "./operators.js";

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
export type Row = ReadonlyMap<string, Value>;
export type Value = Single | readonly Value[] | Row | Missing | Brightness;

export const isList = (value: Value): value is readonly Value[] => Array.isArray(value);
export const isRow = (value: Value): value is Row => value instanceof Map;

export function kindOf(value: Value): Kind | undefined {
  if (typeof value === "object") return value instanceof Expression ? value.kind : undefined;
  return typeof value === "number" ? "number" : typeof value === "string" ? "text" : "flag";
}

const ITEMS_SHOWN = 4;

/** Describes a value for a message. The items of a list or a row are shown one level deep. */
export function describe(value: Value, isInner = false): string {
  if (value instanceof Expression)
    return `a ${value.kind === "text" ? "text" : "value"} that uses ${value.variables[0]}`;
  if (value instanceof Missing) return "nothing";
  if (value instanceof Brightness) return "an image";
  if (typeof value !== "object") return show(value);
  const count = isList(value) ? value.length : value.size;
  if (isInner || (isList(value) && count > ITEMS_SHOWN)) return isList(value) ? `a list of ${count}` : "a row";
  if (isList(value)) return `[${value.map((item) => describe(item, true)).join(", ")}]`;
  const shown = [...value].slice(0, ITEMS_SHOWN).map(([name, item]) => `${name}: ${describe(item, true)}`);
  return `{${shown.join(", ")}${count > ITEMS_SHOWN ? ", ..." : ""}}`;
}
