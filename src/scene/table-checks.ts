// The library's checks, from the tables of fields.

import { InputError } from "../base/errors.js";
import { suggestion } from "../base/wording.js";
import * as check from "./checks.js";
import { type Bounds, type FieldType, type Refusal, rangeOf, type Table } from "./field.js";
import { MAX_PATTERN_COLORS, PATTERN_FIELDS } from "./pattern.js";
import { isLazyImage } from "./texels.js";

/** Checked values by their track's name. Each has the type that its check gives. */
export type Values = Record<string, unknown>;

export type Checks = ReadonlyMap<string, check.Check<unknown>>;

/** Checks that take the place of those that a table would give. A field in a map is named as `camera.focus` is. */
export type ByHand = Readonly<Record<string, check.Check<unknown>>>;

export function unknownField(name: string, known: Iterable<string>, refusal?: Refusal): never {
  const reason = refusal?.(name);
  if (reason) throw new InputError(reason);
  const names = [...known];
  const advice = suggestion(name, names) ?? `There are: ${names.join(", ")}.`;
  throw new InputError(`There is no field ${check.show(name)} here. ${advice}`);
}

/** Checks each field that is given. An `undefined` one is left out. */
export function checkValues(given: unknown, name: string, known: Checks, refusal?: Refusal): Values {
  const values: Values = {};
  const map = check.map(given, name);
  for (const field of Object.keys(map)) {
    const value = map[field];
    if (value !== undefined)
      values[field] = (known.get(field) ?? unknownField(field, known.keys(), refusal))(value, field);
  }
  return values;
}

export const nodeRef: check.Check<number | string> = (value, name) =>
  Number.isInteger(value) ? (value as number) : check.text(value, name);

export const anyString: check.Check<string> = (value, name) =>
  typeof value === "string" ? value : check.refuse(value, name, "a string");

export function checksOf(table: Table, byHand: ByHand = {}, prefix = ""): Checks {
  const rows = Object.entries(table).filter(([, field]) => field.only !== "script");
  return new Map(rows.map(([name, field]) => [name, checkOf(field, byHand, prefix + name)]));
}

function checkOf(field: FieldType & { default?: unknown }, byHand: ByHand, path: string): check.Check<unknown> {
  if (Object.hasOwn(byHand, path)) return byHand[path];
  switch (field.type) {
    case "number":
      return field.whole ? check.whole(...rangeOf(field)) : within(field);
    case "vector":
      return check.list(within(field), field.names.length);
    case "color":
    case "radiance":
      return check.list(check.between(0), 3);
    case "flag":
      return check.flag;
    case "word":
      return check.oneOf(...field.words);
    case "text":
    case "path":
      return check.text;
    case "wording":
      return anyString;
    case "time":
      return check.number;
    case "node":
      return nodeRef;
    case "texture":
      return texture;
    case "list":
      return check.list(checkOf(field.item, byHand, `${path}[]`));
    case "map":
      return mapCheck(field, checksOf(field.fields, byHand, `${path}.`));
    case "either": {
      const checks = new Map(field.forms.map((form) => [form, checkOf(form, byHand, `${path}|`)]));
      return (value, name) => {
        const form = formOf(value, field.forms);
        return (form && checks.get(form)?.(value, name)) ?? check.refuse(value, name, field.what);
      };
    }
    case "custom":
      throw new Error(`The field ${path} needs a check written by hand.`);
  }
}

function within({ min = -Infinity, max, above }: Bounds): check.Check<number> {
  const between = check.between(min, max);
  if (above === undefined) return min === -Infinity && max === undefined ? check.number : between;
  return (value, name) =>
    between(value, name) > above ? (value as number) : check.refuse(value, name, `more than ${above}`);
}

function mapCheck(field: FieldType & { type: "map"; default?: unknown }, known: Checks): check.Check<Values> {
  const required = [...known].filter(([name]) => field.fields[name].required);
  return (given, name) => {
    const values = checkValues(field.short && !check.isMap(given) ? { [field.short]: given } : given, name, known);
    for (const [each, run] of required) if (!(each in values)) run(undefined, `${name}.${each}`);
    return field.default ? { ...field.default, ...values } : values;
  };
}

/** The form that a value is meant as. A string that is none of a form's words goes on to a later form, if one takes it. */
export function formOf(value: unknown, forms: readonly FieldType[]): FieldType | undefined {
  const fitting = forms.filter((form) => isOfForm(value, form));
  const isExact = (form: FieldType): boolean =>
    form.type === "word"
      ? form.words.includes(value as string)
      : form.type !== "vector" || form.names.length === (value as unknown[]).length;
  return fitting.find(isExact) ?? fitting[0];
}

/** Whether a value is meant as this form, rightly written or not. */
function isOfForm(value: unknown, { type }: FieldType): boolean {
  if (check.isList(value)) return ["vector", "color", "radiance", "list"].includes(type);
  if (typeof value === "number") return ["number", "time", "node"].includes(type);
  if (typeof value === "string") return ["word", "text", "path", "node"].includes(type);
  return typeof value === "boolean" ? type === "flag" : type === "map" || type === "texture";
}

const patternColors: check.Check<unknown> = (value, name) => {
  const colors = check.list(check.list(check.between(0), 3))(value, name);
  const fits = colors.length >= 2 && colors.length <= MAX_PATTERN_COLORS;
  return fits ? colors : check.refuse(value, name, `from 2 to ${MAX_PATTERN_COLORS} colours`);
};

export function checkPattern(pattern: unknown): void {
  mapCheck(
    { type: "map", what: "a pattern", fields: PATTERN_FIELDS },
    checksOf(PATTERN_FIELDS, { colors: patternColors }),
  )(pattern, "pattern");
}

/** A texture is large, and so is kept as it is given and not copied. */
const texture: check.Check<unknown> = (value, name) => {
  const { pattern } = check.map(value, name);
  if (pattern !== undefined) {
    if (/normal/i.test(name))
      throw new InputError(`${name} cannot be a pattern. Give the pattern in "texture" a bump.`);
    checkPattern(pattern);
  }
  const { image, checker, video } = check.map(value, name);
  if (video !== undefined && typeof Reflect.get(Object(video), "frameAt") !== "function") {
    check.refuse(value, name, "what loadVideo gives, if it has a video");
  }
  if (checker !== undefined) check.list(check.vector, 2)(checker, `${name}.checker`);
  else if (!isLazyImage(check.map(image, `${name}.image`))) {
    const { width, height, data } = check.map(image, `${name}.image`);
    const bytes = 4 * check.positive(width, "An image's width") * check.positive(height, "An image's height");
    if (!check.isList(data) || data.length !== bytes)
      throw new InputError(`${name}.image must hold ${bytes} bytes of RGBA.`);
  }
  return value;
};
