// Each check returns its own copy of a caller's value, or throws an InputError that says what `name` must be.
import { InputError } from "../base/errors.js";
import type { Matrix, Quat, Vec3 } from "../math/types.js";

export type Check<Value> = (value: unknown, name: string) => Value;

/** Short enough for a message, and on one line. */
export function show(value: unknown): string {
  const shown = (item: unknown): string => (typeof item === "string" ? JSON.stringify(item) : String(item));
  if (isMap(value)) return `{${Object.keys(value).slice(0, 4).join(", ")}}`;
  const text = isList(value)
    ? `[${Array.from(value, (item) => (isList(item) ? "[...]" : shown(item))).join(", ")}]`
    : shown(value);
  return text.length > 80 ? `${text.slice(0, 36)} ... ${text.slice(-36)}` : text;
}

export function refuse(value: unknown, name: string, wanted: string): never {
  throw new InputError(`${name} must be ${wanted}, not ${show(value)}.`);
}

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

export const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !isList(value);

export const map: Check<Record<string, unknown>> = (value, name) =>
  isMap(value) ? value : refuse(value, name, "an object");

export const number: Check<number> = (value, name) =>
  Number.isFinite(value) ? (value as number) : refuse(value, name, "a finite number");

export const flag: Check<boolean> = (value, name) =>
  typeof value === "boolean" ? value : refuse(value, name, "true or false");

export const text: Check<string> = (value, name) =>
  typeof value === "string" && value !== "" ? value : refuse(value, name, "a string that is not empty");

export const positive: Check<number> = (value, name) =>
  number(value, name) > 0 ? (value as number) : refuse(value, name, "more than 0");

export const between =
  (low: number, high = Infinity): Check<number> =>
  (value, name) => {
    const given = number(value, name);
    if (given >= low && given <= high) return given;
    return refuse(value, name, high === Infinity ? `at least ${low}` : `from ${low} to ${high}`);
  };

export const whole =
  (low: number, high: number): Check<number> =>
  (value, name) =>
    Number.isInteger(value) ? between(low, high)(value, name) : refuse(value, name, "a whole number");

export const oneOf =
  <Word extends string>(...words: Word[]): Check<Word> =>
  (value, name) =>
    words.find((word) => word === value) ?? refuse(value, name, `one of ${words.join(", ")}`);

export const list =
  <Item>(item: Check<Item>, count?: number): Check<Item[]> =>
  (value, name) => {
    if (!isList(value) || (count !== undefined && value.length !== count)) {
      return refuse(value, name, count === undefined ? "a list" : `a list of ${count}`);
    }
    const itemName = `Each item of ${name}`;
    const items = new Array<Item>(value.length);
    for (let i = 0; i < value.length; i++) items[i] = item(value[i], itemName);
    return items;
  };

const tuple = <Tuple>(count: number): Check<Tuple> => list(number, count) as Check<unknown> as Check<Tuple>;

const notZero =
  <Tuple extends readonly number[]>(inner: Check<Tuple>): Check<Tuple> =>
  (value, name) => {
    const items = inner(value, name);
    return items.some((item) => Math.abs(item) > 1e-150) ? items : refuse(value, name, "longer than zero");
  };

export const vector = tuple<Vec3>(3);
export const direction = notZero(vector);
export const quaternion = notZero(tuple<Quat>(4));

export const matrix: Check<Matrix> = (value, name) => {
  const rows = isList(value) ? Array.from(value) : [];
  if (rows.length < 3 || rows.length > 4 || !rows.every((row) => isList(row) && row.length === 4)) {
    refuse(value, name, "three or four rows of four numbers");
  }
  const copy = rows.map((row) => list(number)(row, name));
  if (copy[3]?.some((entry, i) => Math.abs(entry - (i === 3 ? 1 : 0)) > 1e-6)) {
    refuse(copy[3], `${name} has perspective: its fourth row`, "[0, 0, 0, 1]");
  }
  return copy;
};

/** Runs the checks of one message, and puts what it was about in front of their errors. */
export function about<Result>(subject: () => string, checks: () => Result): Result {
  try {
    return checks();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${subject()}: ${error.message}`) : error;
  }
}
