// The functions that make, cut and order lists.
import { LIMITS } from "../../base/limits.js";
import { append } from "../../base/lists.js";
import { formatCount } from "../../base/wording.js";
import type { Calculator } from "../calculator.js";
import * as op from "../operators.js";
import { Cell, describe, isList, isRow, type Single, type Value } from "../values.js";
import { type Builtin, constantFor, listFor } from "./builtin.js";

export const range: Builtin = {
  parameters: ["from", "to", "step"],
  required: 1,
  call(c, args, name) {
    const numbers = args.map((arg) => constantFor(c, arg, name));
    const [from, to, step = 1] = numbers.length === 1 ? [0, numbers[0]] : numbers;
    if (step === 0) c.fail("range needs a step that is not 0.");
    // 2.1 / 0.7 is a hair more than 3, and the end must still be left out.
    const length = Math.max(0, Math.ceil((to - from) / step - 1e-9));
    if (length > LIMITS.expressionItems)
      c.fail(`This range passes the limit of ${formatCount(LIMITS.expressionItems)} items.`);
    c.spend(length);
    return Array.from({ length }, (_, i) => from + i * step);
  },
};

export const slice: Builtin = {
  parameters: ["list", "from", "to"],
  required: 2,
  call(c, [given, ...places], name) {
    const [from, to] = places.map((place) => constantFor(c, place, name));
    const fraction = [from, to ?? 0].find((place) => !Number.isInteger(place));
    if (fraction) c.fail(`slice needs whole numbers, not ${fraction}. Round it with floor.`);
    const of = given instanceof Cell ? c.spelt(given) : c.present(given);
    c.spend(typeof of === "string" ? of.length >> 2 : 0);
    if (typeof of === "string") return [...of].slice(from, to).join("");
    const part = listFor(c, of, name).slice(from, to);
    c.spend(part.length);
    return part;
  },
};

type Key = number | string | boolean;

function keyOf(c: Calculator, given: Value, user: string): Key {
  const key = user === "group" && given instanceof Cell && given.isLabel ? c.spelt(given) : c.present(given);
  if (typeof key !== "object") return key;
  const advice = isRow(key) ? ` Name a column, as in ${user}(rows, "name").` : "";
  return c.fail(`${user} goes by numbers or texts that never change, not by ${describe(key)}.${advice}`);
}

/** Makes a function of a list and a key for each item. The keys are a column, another list, or the items themselves. */
const byKeys = (work: (items: readonly Value[], keys: Key[]) => Value): Builtin => ({
  parameters: ["list", "by"],
  required: 1,
  call(c, [given, second], name) {
    const items = listFor(c, given, name);
    const by = c.present(second ?? items);
    const keys = typeof by === "string" || typeof by === "number" ? c.index(items, String(by)) : by;
    if (!isList(keys) || keys.length !== items.length) {
      return c.fail(`${name} goes by a column's name, or by a list of ${items.length}, not by ${describe(by)}.`);
    }
    const results = c.cached(keys, name, () => new WeakMap<object, Value>());
    if (!results.has(items)) {
      c.spend(items.length);
      results.set(
        items,
        work(
          items,
          keys.map((key) => keyOf(c, key, name)),
        ),
      );
    }
    return results.get(items) as Value;
  },
});

/** Numbers come before texts, and texts are in the order that `<` gives them. */
function compare(a: Key, b: Key): number {
  return Number(typeof a === "string") - Number(typeof b === "string") || (a < b ? -1 : Number(a > b));
}

export const sort = byKeys((items, keys) =>
  [...keys.keys()].sort((a, b) => compare(keys[a], keys[b])).map((i) => items[i]),
);

export const group = byKeys((items, keys) => {
  const groups = new Map<Key, Value[]>();
  for (const [i, item] of items.entries()) append(groups, keys[i], item);
  return [...groups.values()];
});

/** Each item's rank, unless an item changes. */
function ranksOf(numbers: readonly Single[]): number[] | undefined {
  if (numbers.some((number) => typeof number === "object")) return undefined;
  const order = [...numbers.keys()].sort((a, b) => Number(numbers[b]) - Number(numbers[a]));
  const ranks = order.map(() => 0);
  for (const [place, item] of order.entries()) ranks[item] = place;
  return ranks;
}

export const rank: Builtin = {
  parameters: ["list", "i"],
  call(c, [given, which], name) {
    const list = listFor(c, given, name);
    const numbers = c.cached(list, "numbers", () => list.map((item) => c.number(item, name)));
    const ranks = c.cached(list, name, () => ranksOf(numbers));
    return c.itemwise(name, [which], ([i]) => {
      if (ranks) return c.index(ranks, i);
      const own = c.index(numbers, i) as Single;
      c.spend(numbers.length);
      return numbers.reduce<Single>((count, other, j) => {
        if (j === i) return count;
        const winsTie = c.apply(op.LESS, [j, i]);
        const atLeast = (): Single => c.not(c.apply(op.LESS, [other, own]));
        const greater = (): Single => c.apply(op.LESS, [own, other]);
        const isAhead =
          typeof winsTie === "object" ? c.select(winsTie, atLeast(), greater()) : winsTie ? atLeast() : greater();
        return c.apply(op.ADD, [count, isAhead as Single]);
      }, 0);
    });
  },
};

/** A header such as 2020 names its column, and is a number too. */
const headerOf = (name: string): Value => (/^-?\d+(\.\d+)?$/.test(name) ? Cell.alone(Number(name), name, true) : name);

export const columns: Builtin = {
  parameters: ["rows"],
  call(c, [given]) {
    const of = c.present(given);
    const rows = isList(of) ? of : [of];
    return c.cached(rows, "columns", () => {
      if (!rows.every(isRow)) return c.fail(`columns needs a row or a list of rows, not ${describe(of)}.`);
      const names = new Set<string>();
      for (const row of rows) for (const name of row.keys()) names.add(name);
      return [...names].map(headerOf);
    });
  },
};
