// Schemas, from the tables of fields.
import * as z from "../../base/zod.js";
import { type Bounds, type Field, type FieldType, type Table, unkeyedIn } from "../../scene/field.js";
import type { Color } from "../../scene/material.js";
import type { Time } from "../time.js";
import * as basic from "./basics.js";
import { color, expectedColor, radiance } from "./color.js";
import { type TextureData, texture } from "./texture.js";

type Numbers<Names> = { readonly [Index in keyof Names]: number };

interface PlainData {
  number: number;
  color: Color;
  radiance: Color;
  flag: boolean;
  text: string;
  path: string;
  node: string;
  time: Time;
  texture: TextureData;
}

/** What the schema gives for a field. */
export type DataOf<Row> = Row extends { type: infer Type extends keyof PlainData }
  ? PlainData[Type]
  : Row extends { names: infer Names }
    ? Numbers<Names> | (Row extends { uniform: true } ? number : never)
    : Row extends { words: readonly (infer Word)[] }
      ? Word
      : Row extends { item: infer Item }
        ? DataOf<Item>[]
        : Row extends { forms: readonly (infer Form)[] }
          ? DataOf<Form>
          : Row extends { fields: infer Rows }
            ? TableData<Rows> | (Row extends { short: infer Short extends keyof Rows } ? DataOf<Rows[Short]> : never)
            : unknown;

export type TableData<Rows> = { [Name in keyof Rows]?: DataOf<Rows[Name]> } & {
  [Name in keyof Rows as Rows[Name] extends { required: true } ? Name : never]: DataOf<Rows[Name]>;
};

/** Schemas that take the place of those that a table would give. A field in a map is named as `camera.focus` is. */
export type ByHand = Readonly<Record<string, z.ZodType>>;

type Shape<Rows, Hand extends ByHand> = {
  -readonly [Name in keyof Rows as Rows[Name] extends { only: "library" } ? never : Name]: z.ZodOptional<
    Name extends keyof Hand ? Hand[Name] : z.ZodType<DataOf<Rows[Name]>>
  >;
};

const declarations = new WeakMap<object, Field>();

/** The row that a schema was made from. */
export const rowOf = (schema: object): Field | undefined => declarations.get(schema);

/** A schema for each of a table's fields that scripts have. */
export function schemasOf<Rows extends Table, Hand extends ByHand = Record<never, never>>(
  table: Rows,
  byHand?: Hand,
  prefix = "",
): Shape<Rows, Hand> {
  const rows = Object.entries(table).filter(([, field]) => field.only !== "library");
  const schemas = rows.map(([name, field]) => {
    const schema = schemaOf(field, byHand ?? {}, prefix + name);
    const described = (field.required ? schema : schema.optional()).describe(descriptionOf(field));
    declarations.set(described, field);
    return [name, described];
  });
  return Object.fromEntries(schemas);
}

/** The rows that a key may have. */
export function keyedRows<Rows extends Table>(table: Rows): Rows {
  const rows = Object.entries(table).flatMap(([name, { required: _, ...field }]): [string, Field][] => {
    if (!field.keyed) return [];
    if (field.type !== "map") return [[name, field]];
    const fields = keyedRows(field.fields);
    const isWhole = Object.keys(fields).length === Object.keys(field.fields).length;
    const description = `Values of the node's ${name}.`;
    const what = isWhole ? field.what : `${field.what}'s key`;
    return [[name, { ...field, fields, description, what, refusal: unkeyedIn(field.fields) }]];
  });
  return Object.fromEntries(rows) as Rows;
}

function descriptionOf({ description, default: fallback }: Field): string {
  if (fallback === undefined || typeof fallback === "function" || /default/i.test(description)) return description;
  return `${description} Default: ${Array.isArray(fallback) ? `[${fallback.join(", ")}]` : fallback}.`;
}

function schemaOf(field: FieldType, byHand: ByHand, path: string): z.ZodType {
  if (Object.hasOwn(byHand, path)) return byHand[path];
  switch (field.type) {
    case "number":
      return field.whole ? basic.whole(field.min ?? 0, field.max ?? 2 ** 32 - 1) : within(field);
    case "vector": {
      const names = `[${field.names.join(", ")}]`;
      const list = basic.numbers(within(field), field.names.length, names);
      return field.uniform ? z.union([list, within(field)], basic.expected(`${names} or a number`)) : list;
    }
    case "color":
      return color;
    case "radiance":
      return radiance;
    case "flag":
      return basic.flag;
    case "word":
      return basic.oneOf(field.words);
    case "text":
      return basic.text(field.what);
    case "path":
      return basic.pathOf(field.what);
    case "wording":
      // YAML reads `text: 2030` as a number.
      return z.union([z.string(), z.number(), z.boolean()], basic.expected("some text"));
    case "time":
      return field.min === undefined ? basic.time : basic.length;
    case "node":
      return basic.nameOf("node");
    case "texture":
      return texture;
    case "list":
      return basic.list(schemaOf(field.item, byHand, `${path}[]`), field.what);
    case "map": {
      const map = basic.fields(field.what, schemasOf(field.fields, byHand, `${path}.`), field.refusal);
      if (!field.short) return map;
      const short = field.fields[field.short];
      const long = `{${Object.keys(field.fields).join(", ")}}`;
      const wording =
        short.type === "color"
          ? expectedColor(`, or ${long}`)
          : basic.expected(field.expected ?? `its ${field.short}, or ${long}`);
      return z.union([...formsOf(schemaOf(short, byHand, `${path}.${field.short}`)), map], wording);
    }
    case "either":
      return z.union(
        field.forms.flatMap((form) => formsOf(schemaOf(form, byHand, `${path}|`))),
        basic.expected(field.what),
      );
    case "custom":
      throw new Error(`The field ${path} needs a schema written by hand.`);
  }
}

/** A union is kept flat, so that the form that the user meant can be told from the others. */
const formsOf = (schema: z.ZodType): readonly z.ZodType[] =>
  schema.def.type === "union" ? (schema as z.ZodUnion<z.ZodType[]>).options : [schema];

function within({ min, max, above, isUnlimited }: Bounds): z.ZodNumber {
  if (isUnlimited) return z.number(basic.expected("a number"));
  if (above !== undefined) return basic.above(above, max);
  if (max !== undefined) return basic.between(min ?? -max, max);
  return min === undefined ? basic.number : basic.atLeast(min);
}
