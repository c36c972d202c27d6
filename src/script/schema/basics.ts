// The schema's small parts. Each error is the rest of a sentence that begins with the field's name.

import { LIMITS } from "../../base/limits.js";
import { either, formatCount, show, suggestion } from "../../base/wording.js";
import * as z from "../../base/zod.js";
import type { Refusal } from "../../scene/field.js";
import { CUE_PATTERN, TIME_FORMS, TIME_PATTERN } from "../time.js";
import { COMMENT_MARK } from "../yaml/events.js";

interface Wording {
  error: (issue: { input?: unknown }) => string;
}

function hintFor(value: unknown): string {
  if (typeof value !== "string") return "";
  if (/^[+-]?\d+,\d+ ?[a-z]*$/.test(value)) return ` Write a decimal point: ${value.replace(",", ".")}.`;
  if (/^-?\d+(\.\d+)?$/.test(value)) return " Write a number without quotes.";
  if (/^[−–]\d/.test(value)) return ` Write the minus sign as a hyphen: -${value.slice(1)}.`;
  if (/^[-\d.]+(,? +[-\d.]+)+$/.test(value)) return " Write a list in brackets, with commas: [1, 2, 3].";
  return "";
}

export function expected(what: string): Wording {
  return {
    error: ({ input }) =>
      input === undefined ? `is missing. Give ${what}.` : `must be ${what}, not ${show(input)}.${hintFor(input)}`,
  };
}

function bounded(what: string, isAllowed: (value: number) => boolean, bounds: z.GlobalMeta): z.ZodNumber {
  const { error } = expected(what);
  const isHuge = (value: unknown): boolean => Number.isFinite(value) && Math.abs(Number(value)) > LIMITS.number;
  // One plain check in place of zod's two: most of a large script is numbers.
  return z
    .number({ error })
    .check((payload) => {
      const input = payload.value;
      if (isAllowed(input) && Math.abs(input) <= LIMITS.number) return;
      const message = isHuge(input)
        ? `is too large: the limit on a number is ${LIMITS.number.toExponential()}.`
        : undefined;
      payload.issues.push({ code: "custom", input, message: message ?? error({ input }) });
    })
    .meta(bounds);
}

export const number = bounded("a number", () => true, {});
export const atLeast = (minimum: number): z.ZodNumber =>
  bounded(`a number, ${minimum} or more`, (value) => value >= minimum, { minimum });

export function above(least: number, maximum?: number): z.ZodNumber {
  const what = `a number above ${least}${maximum === undefined ? "" : `, up to ${maximum}`}`;
  const isAllowed = (value: number): boolean => value > least && value <= (maximum ?? Infinity);
  return bounded(what, isAllowed, { exclusiveMinimum: least, ...(maximum !== undefined && { maximum }) });
}

export const positive = above(0);
export const nonNegative = atLeast(0);

export function between(minimum: number, maximum: number): z.ZodNumber {
  const what = `a number from ${minimum} to ${maximum}`;
  return bounded(what, (value) => value >= minimum && value <= maximum, { minimum, maximum });
}

export const fraction = between(0, 1);

export function whole(minimum: number, maximum: number): z.ZodNumber {
  const what = `a whole number from ${minimum} to the limit of ${formatCount(maximum)}`;
  const isAllowed = (value: number): boolean => Number.isInteger(value) && value >= minimum && value <= maximum;
  return bounded(what, isAllowed, { type: "integer", minimum, maximum });
}

export const flag = z.boolean(expected("true or false"));

/** For a list of a fixed length, which a decimal comma makes too long. */
function expectedList(what: string, length: number): Wording {
  const { error } = expected(what);
  const hint = " If a comma stands for a decimal point, write 0.5, not 0,5.";
  return { error: (issue) => error(issue) + (Array.isArray(issue.input) && issue.input.length > length ? hint : "") };
}

export type Triple = z.ZodTuple<[z.ZodNumber, z.ZodNumber, z.ZodNumber], null>;
export type Pair = z.ZodTuple<[z.ZodNumber, z.ZodNumber], null>;

/** A list of two, three or four, which `names` shows. */
export function numbers(item: z.ZodNumber, count: number, names: string): z.ZodTuple {
  const what = `${["two", "three", "four"][count - 2]} numbers, ${names}`;
  return z.tuple([item, ...new Array<z.ZodNumber>(count - 1).fill(item)], expectedList(what, count));
}

export const pair = (item: z.ZodNumber, names: string): Pair => numbers(item, 2, names) as Pair;

export const vector = numbers(number, 3, "[x, y, z]") as Triple;

export const text = (what: string): z.ZodString => z.string(expected(what)).min(1, expected(what));

export const pathOf = (what: string): z.ZodString =>
  text(`the path of ${what}`).refine(
    (path) => !/^[a-z][a-z\d+.-]+:\/\//i.test(path),
    "is a URL, and nothing is fetched. Save the file beside the script, and give its path.",
  );

/** A reference by name. YAML reads `pose: 2` as a number, but the name that it refers to is kept as text. */
export const nameOf = (kind: string): z.ZodType<string> =>
  z.preprocess((given) => (Number.isInteger(given) ? String(given) : given), text(`a ${kind}'s name`).normalize());

/** A time with its unit, or a cue. Wherever the format has this, a cue's seconds take the place of its name. */
export const timeText = z
  .string()
  .regex(new RegExp(`${TIME_PATTERN.source}|${CUE_PATTERN.source}`), expected(TIME_FORMS));

export const time = z.union([number, timeText], expected(TIME_FORMS));

/** A time that cannot be negative. */
export const length = time.refine((given) => !String(given).startsWith("-"), "cannot be negative.");

export function oneOf<const Words extends readonly string[]>(
  words: Words,
  what: string = either(words),
): z.ZodEnum<z.util.ToEnum<Words[number]>> {
  const { error } = expected(what);
  return z.enum(words, {
    error: (issue) => [error(issue), typeof issue.input === "string" ? suggestion(issue.input, words) : ""].join(" "),
  });
}

export const list = <Item extends z.ZodType>(item: Item, what: string): z.ZodArray<Item> =>
  z.array(item, expected(`a list of ${what}`));

export const named = <Item extends z.ZodType>(item: Item, what: string): z.ZodRecord<z.ZodString, Item> =>
  z.record(z.string(), item, expected(`a map from names to ${what}`));

/** An optional field, with what the JSON Schema says of it. */
export const field = <Type extends z.ZodType>(type: Type, description: string): z.ZodOptional<Type> =>
  type.optional().describe(description);

/** Other programs' words for our fields, which are too far from ours to be found by spelling. */
const SYNONYMS: Readonly<Record<string, string>> = {
  position: "translate",
  location: "translate",
  translation: "translate",
  rotation: "rotate",
  target: "lookAt",
  time: "at",
  frame: "at",
  easing: "ease",
  keyframes: "keys",
  objects: "nodes",
  cube: "box",
  mesh: "model",
  metalness: "metallic",
  emissive: "emission",
  resolution: "size",
  loop: "repeat",
};

function adviceForUnknownField(name: string, value: unknown, known: readonly string[]): string {
  if (name === "attach" && known.includes("keys")) return 'Put it in a key: "keys: [{at: 0, attach: NAME}]".';
  if (/^\/[/*]/.test(name)) return COMMENT_MARK;
  if (value === null && /^\d/.test(name)) return "If the comma before it is a decimal point, write 0.5, not 0,5.";
  if (value === null && name.includes(":")) return `Put a space after the colon: ${name.replace(":", ": ")}.`;
  if (known.includes(SYNONYMS[name])) return `Did you mean "${SYNONYMS[name]}"?`;
  return suggestion(name, known) ?? `Use ${either(known)}.`;
}

/** A map of known fields. Its message for unknown ones has a whole line for each. */
export function fields<Shape extends z.ZodRawShape>(
  what: string,
  shape: Shape,
  refusal?: Refusal,
): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape);
  const { error } = expected(`a map with ${known.length > 6 ? `the fields of ${what}` : either(known)}`);
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== "unrecognized_keys") return error(issue);
      const line = (name: string): string =>
        refusal?.(name) ??
        `${show(name)} is not a field of ${what}. ${adviceForUnknownField(name, issue.input?.[name], known)}`;
      return issue.keys.map(line).join("\n");
    },
  });
}
