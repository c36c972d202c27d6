// What `each` means on a node and on an item of a list alike: the names that each copy has.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { nameProblem, Scope } from "../../expression/scope.js";
import { bare, describe, isList, type Value } from "../../expression/values.js";
import type { Note, Place } from "../place.js";
import { isMap, type YamlMap } from "../yaml/values.js";

/** A name, and its count or its list. */
export type Range = readonly [name: string, over: number | readonly Value[]];

/** What `each` needs of the computer. */
export interface Valuer {
  value(written: unknown, place: Place, scope: Scope): Value;
}

const lengthOf = ([, over]: Range): number => (typeof over === "number" ? over : over.length);

export const countOf = (ranges: readonly Range[]): number =>
  ranges.reduce((product, range) => product * lengthOf(range), 1) || 0;

export const whereText = (values: Iterable<[string, Value]>): string =>
  [...values].map(([name, value]) => `${name} is ${describe(value)}`).join(" and ");

export const within = (own: Note, outer: Note | undefined): Note =>
  outer ? (): string => `${own()}, in ${outer()}` : own;

function refuse(place: Place, message: string, part: "name" | "value" = "value"): never {
  throw new InputError({ message: place.explained(message), location: place.locate(part) });
}

/** Works out one name of an `each`. It throws. */
export function rangeOf(computer: Valuer, name: string, written: unknown, place: Place, scope: Scope): Range {
  const problem = nameProblem(name, ["fps", "index"]);
  if (problem) refuse(place, problem, "name");
  const value = computer.value(written, place, scope);
  const over = bare(value);
  if (isList(over) || (typeof over === "number" && Number.isInteger(over) && over >= 0))
    return [name.normalize(), over];
  const isName = typeof written === "string" && scope.names().includes(written);
  const advice = isName ? ` To use the name, write "= ${written}".` : "";
  return refuse(place, `"each" needs a whole number, 0 or more, or a list, not ${describe(value)}.${advice}`);
}

/** The names of one copy. The last range changes fastest. */
export function bindingsOf(ranges: readonly Range[], index: number): Map<string, Value> {
  const bindings = new Map<string, Value>();
  let stride = countOf(ranges);
  for (const range of ranges) {
    const [name, over] = range;
    stride /= lengthOf(range);
    const item = Math.floor(index / stride) % lengthOf(range);
    bindings.set(name, typeof over === "number" ? item : over[item]);
  }
  return bindings.set("index", index);
}

export const copyNote =
  (what: string, ranges: readonly Range[], index: number): Note =>
  () =>
    `copy ${index} of ${what}, where ${whereText([...bindingsOf(ranges, index)].slice(0, -1))}`;

export const hasEach = (item: unknown): item is YamlMap & { each: YamlMap } => isMap(item) && isMap(item.each);

/** The fields that hold the item itself, where that is no map. */
export const ITEM_FIELDS = ["value", "point"] as const;

/** Making a copy counts for this many steps, so that copies of plain items are within the limit too. */
const STEPS_PER_COPY = 10;

/**
 * Converts each item of a list, and each copy of an item that has `each`. `isOwnField` tells whether the list's items
 * have a field of that name.
 */
export function mapCopies<Result>(
  computer: Valuer,
  { list, place, scope }: { list: readonly unknown[]; place: Place; scope: Scope },
  isOwnField: (name: string) => boolean,
  convert: (item: unknown, place: Place, scope: Scope, index: number) => Result,
): Result[] {
  const results: Result[] = [];
  for (const [step, written] of list.entries()) {
    const at = place.at(step);
    if (!hasEach(written)) {
      results.push(convert(written, at, scope, results.length));
      continue;
    }
    const { each, ...fields } = written;
    const ranges = Object.entries(each).map(([name, over]) =>
      rangeOf(computer, name, over, at.at("each", name), scope),
    );
    const count = countOf(ranges);
    scope.budget.steps += STEPS_PER_COPY * Math.min(count, LIMITS.expressionItems);
    if (results.length + count > LIMITS.expressionItems || scope.budget.steps > LIMITS.expressionSteps) {
      const limits = `${formatCount(LIMITS.expressionItems)} items in a list, or ${formatCount(LIMITS.expressionSteps)} steps in all`;
      refuse(at.at("each"), `These copies pass the limit of ${limits}.`, "name");
    }
    const names = Object.keys(fields);
    const holder = names.length === 1 && ITEM_FIELDS.find((name) => name === names[0] && !isOwnField(name));
    const [item, itemPlace] = holder ? [fields[holder], at.at(holder)] : [fields, at];
    for (let index = 0; index < count; index++) {
      const copy = itemPlace.noting(within(copyNote("this item", ranges, index), at.note));
      results.push(convert(item, copy, new Scope(bindingsOf(ranges, index), scope), results.length));
    }
  }
  return results;
}
