// The form of a row in the tables that declare fields. docs/extending.md, "How to add a field", lists what reads them.
import { show } from "../base/wording.js";

interface Common {
  /** For the JSON Schema, which adds the default unless this has the word "default" in it. */
  description: string;
  /** As the library holds it. A function is given the fields beside this one. */
  default?: unknown;
  /** Whether keys, poses and expressions of `t` can change it. `only` is for a field that stands nowhere but in keys. */
  keyed?: true | "only";
  /** For a field that keys and poses may give, but that has one value throughout. */
  constant?: true;
  /** Those that its expression may leave open, as a surface's does u and v. Its user then gets an `Expression`. */
  variables?: readonly string[];
  required?: true;
  /** For a field that just one of the two has. */
  only?: "script" | "library";
}

/** Of a number, or of each number in a list. A keyed value that overshoots is clamped to it. */
export interface Bounds {
  min?: number;
  max?: number;
  /** A least value that is itself left out. */
  above?: number;
  /** A number in the units of axes may pass the limit on a script's numbers, since it is scaled before it is drawn. */
  isUnlimited?: true;
}

export interface MapType {
  type: "map";
  /** The map in a key has this, for the fields that it leaves out. */
  refusal?: Refusal;
  what: string;
  fields: Table;
  /** A value that is no map stands for this field. */
  short?: string;
  /** Names both forms in an error, where a list of all the fields would be too long. */
  expected?: string;
}

export type FieldType =
  /** The studio's `slider` spans the bounds by default. Where there is no `max`, it grows with the value. */
  | ({ type: "number"; whole?: true; slider?: readonly [number, number] } & Bounds)
  /** A list with a number for each of `names`. If it is `uniform`, a script may give one number for all. */
  | ({ type: "vector"; names: readonly string[]; uniform?: true } & Bounds)
  /** Linear RGB, or CSS in a script. It may be given above `max`, as files have it. A `radiance` may be one number. */
  | { type: "color" | "radiance"; max?: number }
  | { type: "flag" }
  | { type: "word"; words: readonly string[] }
  /** `what` ends the sentence "It must be ...", and for a path "... the path of ...". */
  | { type: "text" | "path"; what: string }
  /** Text that is drawn. It may be empty, and a script's number is taken as it is spelt. */
  | { type: "wording" }
  /** Seconds. A script may write 36f or 1500ms. */
  | { type: "time"; min?: 0 }
  /** A node's name, or in the library its id too. */
  | { type: "node" }
  | { type: "texture" }
  | { type: "list"; what: string; item: FieldType }
  /** What a map leaves out is taken from the row's `default`. */
  | MapType
  /** The first of the `forms` that fits. */
  | { type: "either"; what: string; forms: readonly FieldType[] }
  /** Its check and its schema are written by hand, and given where the table is read. */
  | ({ type: "custom" } & Bounds);

export type Field = Common & FieldType;

export type MapField = Common & MapType;

export type Table = Readonly<Record<string, Field>>;

/** A table with a row for each member of a public type, and no others. */
export type TableOf<Values> = { readonly [Name in keyof Values]-?: Field };

export const FRACTION = { type: "number", min: 0, max: 1 } as const;
export const AMOUNT = { type: "number", min: 0 } as const;
export const POSITIVE = { type: "number", above: 0 } as const;
export const SEED = { type: "number", whole: true, min: 0, max: 2 ** 32 - 1, default: 0 } as const;
export const POINT = { type: "vector", names: ["x", "y", "z"] } as const;

/** The rows that pass a test. */
export const rowsWhere = (table: Table, test: (field: Field, name: string) => unknown): Table =>
  Object.fromEntries(Object.entries(table).filter(([name, field]) => test(field, name)));

/** It is asked of a name that a map does not take, and says why, unless there is no such field at all. */
export type Refusal = (name: string) => string | undefined;

/** For a key that takes only some of an owner's fields. The owner has those of `table`, and the `others`. */
export const unkeyedIn =
  (table: Table, others: readonly string[] = []): Refusal =>
  (name) => {
    if (!Object.hasOwn(table, name) && !others.includes(name)) return undefined;
    const start = `${show(name)} cannot be keyed.`;
    if (name === "material") return `${start} To change a material over time, give it "keys" of its own.`;
    if (table[name]?.variables?.includes("t")) return `${start} To change it over time, use t in its expression.`;
    return `${start} Give it once, outside any key or pose.`;
  };

/** `given`, with the default of each field that it leaves out. */
export function withDefaults<Values>(table: Table, given: object = {}): Values {
  const values: Record<string, unknown> = { ...given };
  for (const name in table) {
    const fallback = table[name].default;
    if (fallback !== undefined) values[name] ??= typeof fallback === "function" ? fallback(values) : fallback;
  }
  return values as Values;
}

export function rangeOf(field: FieldType): readonly [low: number, high: number] {
  const { min, above, max = Infinity } = field as Bounds;
  return [min ?? above ?? (field.type === "color" || field.type === "radiance" ? 0 : -Infinity), max];
}

/** Stands in for an expression while the value around it is checked. */
export function sampleValue(field: FieldType): number | boolean {
  const [low, high] = rangeOf(field);
  return field.type === "flag" || Math.min(Math.max(1, low), high);
}

export const canUseTime = ({ keyed, constant }: Field): boolean => keyed === true && !constant;
