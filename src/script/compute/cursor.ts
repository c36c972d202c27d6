// Follows a path through the schema, to the row of the table that declares the field there.
import type * as z from "../../base/zod.js";
import type { Field } from "../../scene/field.js";
import { timeText } from "../schema/basics.js";
import { rowOf } from "../schema/tables.js";

type Schema = z.core.$ZodType;

/** The schemas that may stand in a wrapper's place, and the wrapper itself. */
function unwrapped(schema: Schema): Schema[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const inner = (): readonly Schema[] => {
    if (def.type === "lazy") return [def.getter()];
    if (def.type === "pipe") return [def.in, def.out];
    if (def.type === "union") return def.options;
    return "innerType" in def ? [def.innerType] : [];
  };
  return [schema, ...inner().flatMap(unwrapped)];
}

function partsOf(schema: Schema, step: string | number): Schema[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (typeof step === "number")
    return def.type === "array" ? [def.element] : def.type === "tuple" ? [def.items[0]] : [];
  if (def.type === "object") return Object.hasOwn(def.shape, step) ? [def.shape[step]] : [];
  return def.type === "record" ? [def.valueType] : [];
}

/** A place in the script format. */
export class Cursor {
  /** The row that declares a number or a text here. */
  readonly row: Field | undefined;
  /** Whether a value here is the whole of that row's, and not an item of it. */
  readonly isWhole: boolean;
  readonly isTime: boolean;
  /** Whether a value here can only be a number, or is always taken as text. */
  readonly takes: "text" | "number" | undefined;
  readonly takesMap: boolean;
  private readonly schemas: readonly Schema[];
  private readonly children = new Map<string | number, Cursor>();

  /** `name` is that of the nearest field at or above it. */
  constructor(
    schemas: readonly Schema[],
    readonly name = "",
    readonly isInKey = false,
    above?: Field,
  ) {
    this.schemas = schemas.flatMap(unwrapped);
    const own = schemas.map(rowOf).find((row) => row !== undefined);
    this.row = own?.type === "map" ? (own.short === undefined ? undefined : own.fields[own.short]) : (own ?? above);
    this.isWhole = own !== undefined;
    this.isTime = this.schemas.includes(timeText);
    const has = (...types: string[]): boolean => this.schemas.some((schema) => types.includes(schema._zod.def.type));
    this.takesMap = has("object", "record", "unknown");
    const [isText, isNumber] = [has("string", "enum"), has("number")];
    if (this.row?.type === "wording" || (isText && !isNumber && !has("boolean"))) this.takes = "text";
    else if (isNumber && !isText) this.takes = "number";
  }

  /** For a field of a map that has one form. */
  get schema(): z.ZodType {
    return this.schemas[0] as z.ZodType;
  }

  /** False under a field that the format does not have, such as one that starts with `x-`. */
  get isKnown(): boolean {
    return this.schemas.length > 0;
  }

  at(given: string | number): Cursor {
    const step = typeof given === "number" ? 0 : given;
    let child = this.children.get(step);
    if (!child) {
      const isField = typeof step === "string" && !this.schemas.some((schema) => schema._zod.def.type === "record");
      const isInKey = this.isInKey || (isField && (step === "keys" || step === "poses"));
      const parts = this.schemas.flatMap((schema) => partsOf(schema, step));
      child = new Cursor(parts, isField ? step : this.name, isInKey, this.row);
      this.children.set(step, child);
    }
    return child;
  }
}
