// Operations on values. What is constant is worked out at once, and the rest becomes an `Expression`.
import { LIMITS } from "../base/limits.js";
import { either, formatCount, show, suggestion } from "../base/wording.js";
import { Expression, noValue } from "./expression.js";
import { modulo } from "./numeric.js";
import * as op from "./operators.js";
import type { Origin } from "./parse.js";
import { describe, isList, isRow, kindOf, Missing, type Row, type Single, type Value } from "./values.js";

/** The work that one script's expressions have done. */
export class Budget {
  steps = 0;
  depth = 0;
}

/** An `Expression` takes memory for as long as its scene lasts, so it counts for more than a step that is folded. */
const STEPS_PER_TERM = 8;
const NAMES_LISTED = 12;

/** Each list's columns and totals are kept here, so that the copies of a node share them. */
const columns = new WeakMap<object, Map<string, unknown>>();

const isFlag = (value: Single): value is boolean => typeof value === "boolean";
const isOpen = (value: Single): boolean => typeof value === "object";

export class Calculator {
  /** The operation at hand is at this offset in the origin's text, where an error will point. */
  offset = 0;

  constructor(
    readonly origin: Origin,
    readonly budget: Budget = new Budget(),
  ) {}

  fail(message: string): never {
    throw this.origin.error(this.offset, message);
  }

  spend(steps: number): void {
    this.budget.steps += steps;
    if (this.budget.steps <= LIMITS.expressionSteps) return;
    const limit = formatCount(LIMITS.expressionSteps);
    this.fail(`Here the expressions pass the limit of ${limit} steps. Put what is the same for each copy in "vars".`);
  }

  /** Runs what may call itself, to a depth that the stack can take. */
  deeper<Result>(work: () => Result): Result {
    this.spend(1);
    if (this.budget.depth >= LIMITS.expressionDepth) {
      this.fail(`With the names that it uses, this passes the limit on nesting, ${LIMITS.expressionDepth} levels.`);
    }
    this.budget.depth++;
    try {
      return work();
    } finally {
      this.budget.depth--;
    }
  }

  /** Applies an operator now, or makes an `Expression` if an argument is one. Each must be of a kind that it takes. */
  apply(operator: op.Operator, args: readonly Single[], kind: op.Kind = operator.gives ?? "number"): Single {
    const scalars = (args.some(isFlag) ? args.map((arg) => (isFlag(arg) ? Number(arg) : arg)) : args) as (
      | op.Scalar
      | Expression
    )[];
    if (scalars.some(isOpen)) {
      this.spend(STEPS_PER_TERM);
      return new Expression(operator, scalars, kind, this.origin, this.offset);
    }
    const constants = scalars as op.Scalar[];
    const value = operator.value(constants[0], constants[1], constants[2]);
    if (typeof value === "number" && !Number.isFinite(value)) this.fail(`${noValue(operator, constants)}.`);
    return kind === "flag" ? Boolean(value) : typeof value === "number" ? value + 0 : value;
  }

  /** Checks that a value is a number. `user` names what needs it, for the error. True and false count as 1 and 0. */
  number(value: Value, user: string): Single {
    const kind = kindOf(this.present(value));
    if (kind === "number" || kind === "flag") return value as Single;
    return this.fail(`${user} needs a number, not ${typeof value === "string" ? "the text " : ""}${describe(value)}.`);
  }

  present(value: Value): Exclude<Value, Missing> {
    return value instanceof Missing ? this.fail(value.reason) : value;
  }

  /** Works on numbers, and on lists item by item. A number beside a list goes with each item. */
  itemwise(user: string, args: readonly Value[], work: (numbers: Single[]) => Value): Value {
    const lead = args.find(isList);
    if (!lead) return work(args.map((arg) => this.number(arg, user)));
    const other = args.find((arg) => isList(arg) && arg.length !== lead.length) as readonly Value[] | undefined;
    if (other) this.fail(`${user} needs lists of one length, not of ${lead.length} and ${other.length}.`);
    const itemsAt = (i: number): Value[] => args.map((arg) => (isList(arg) ? arg[i] : arg));
    return lead.map((_, i) => this.deeper(() => this.itemwise(user, itemsAt(i), work)));
  }

  arithmetic(operator: op.Operator, ...args: [Value, Value]): Value {
    const [a, b] = args;
    // Most arithmetic is on two plain numbers.
    const value = typeof a === "number" && typeof b === "number" ? (operator.value(a, b, a) as number) : Number.NaN;
    if (Number.isFinite(value)) return value + 0;
    if (kindOf(a) === "number" && kindOf(b) === "number") return this.apply(operator, args as Single[]);
    return this.itemwise(operator.name, args, (numbers) => this.apply(operator, numbers));
  }

  remainder(a: Single, b: Single): Single {
    if (b === 0) this.fail(`${describe(a)} % 0 has no finite value.`);
    if (typeof a !== "object" && typeof b !== "object") return modulo(Number(a), Number(b));
    return this.apply(op.REMAINDER, [a, b, this.apply(op.FLOOR, [this.apply(op.DIVIDE, [a, b])])]);
  }

  join(a: Value, b: Value): Single {
    const parts = [a, b].map((part) => {
      if (!kindOf(this.present(part))) this.fail(`+ cannot join text and ${describe(part)}.`);
      return (kindOf(part) === "flag" ? this.select(part, "true", "false") : part) as Single;
    });
    const length = parts.reduce<number>((sum, part) => sum + this.longest(part), 0);
    if (length > LIMITS.expressionText)
      this.fail(`This text passes the limit of ${formatCount(LIMITS.expressionText)} characters.`);
    this.spend(length >> 4);
    const text = this.apply(op.JOIN, parts);
    if (typeof text === "object") textLengths.set(text, length);
    return text;
  }

  /** Turns a value into true or false. A number is true unless it is 0. */
  flag(value: Value, user: string): Single {
    const number = this.number(value, user);
    return kindOf(number) === "flag" ? number : this.not(this.apply(op.EQUAL, [number, 0]));
  }

  not(flag: Single): Single {
    return this.apply(op.SUBTRACT, [1, flag], "flag");
  }

  less(a: Value, b: Value, user: string): Single {
    if (typeof a === "string" && typeof b === "string") return a < b;
    return this.apply(op.LESS, [this.number(a, user), this.number(b, user)]);
  }

  equal(a: Value, b: Value): Single {
    if (isList(a) && isList(b)) {
      const both = (all: Single, item: Value, i: number): Single =>
        this.apply(op.MULTIPLY, [all, this.deeper(() => this.equal(item, b[i]))], "flag");
      return a.length === b.length && a.reduce(both, true);
    }
    // An empty cell equals "", so that a script can ask whether a cell is empty.
    if (a instanceof Missing || b instanceof Missing) return a === "" || b === "";
    if (!kindOf(a) || !kindOf(b)) this.fail(`${describe(a)} cannot be compared with ${describe(b)}.`);
    return this.apply(op.EQUAL, [a as Single, b as Single]);
  }

  /** Chooses `a` or `b` by a test. Where the test changes with time, both values must have one shape. */
  select(test: Value, a: Value, b: Value): Value {
    if (!(test instanceof Expression)) return test ? a : b;
    const inner = (x: Value, y: Value): Value => this.deeper(() => this.select(test, x, y));
    if (a instanceof Missing || b instanceof Missing) return a instanceof Missing ? a : b;
    if (isList(a) && isList(b) && a.length === b.length) return a.map((item, i) => inner(item, b[i]));
    if (isRow(a) && isRow(b)) {
      return new Map(
        [...a].flatMap(([name, item]) => (b.has(name) ? [[name, inner(item, b.get(name) as Value)]] : [])),
      );
    }
    const [first, second] = [kindOf(a), kindOf(b)];
    if (!first || !second || (first === "text") !== (second === "text")) {
      return new Missing(
        `A value cannot change with time from ${describe(a)} to ${describe(b)}: they are of different kinds.`,
      );
    }
    const chosen = this.apply(
      op.SELECT,
      [test, a as Single, b as Single],
      first === second ? first : "number",
    ) as Expression;
    if (first === "text") textLengths.set(chosen, Math.max(this.longest(a as Single), this.longest(b as Single)));
    return chosen;
  }

  /** Returns an item of a list, a field of a row, or a column of a list of rows. */
  index(given: Value, index: Value): Value {
    const of = this.present(given);
    if (typeof index === "string") {
      if (isRow(of)) return this.field(of, index);
      if (!isList(of) || !of.every(isRow))
        return this.fail(`${describe(of)} has no field ${show(index)}: only a row has fields.`);
      return this.cached(of, `.${index}`, () => of.map((row) => this.field(row, index)));
    }
    if (isRow(of) && typeof index === "number") return this.field(of, String(index));
    if (!isList(of)) return this.fail(`Only a list has items, and this is ${describe(of)}.`);
    const place = this.number(index, "An index");
    if (typeof place === "object") return this.pick(of, place);
    const advice = Number.isInteger(Number(place)) ? "Items count from 0." : "Round it with floor.";
    return of[Number(place)] ?? this.fail(`A list of ${of.length} has no item ${place}. ${advice}`);
  }

  /** What is worked out from a whole list is kept with it. */
  cached<Result>(list: readonly Value[], key: string, work: () => Result): Result {
    const known = columns.get(list) ?? new Map<string, unknown>();
    if (!known.has(key)) {
      this.spend(list.length);
      columns.set(list, known.set(key, work()));
    }
    return known.get(key) as Result;
  }

  private field(row: Row, name: string): Value {
    const value = row.get(name) ?? row.get(name.normalize());
    if (value !== undefined) return value;
    const names = [...row.keys()];
    const listed = names.length > 0 ? ` Use ${either(names.slice(0, NAMES_LISTED).map(show))}.` : "";
    const near = suggestion(name, names);
    return this.fail(`There is no column or field ${show(name)}.${near ? ` ${near}` : listed}`);
  }

  private pick(items: readonly Value[], index: Expression): Value {
    if (index.isContinuous) this.fail("An index must be a whole number at all times. Round it with floor.");
    if (items.length === 0) this.fail("An empty list has no items.");
    return this.pickFrom(items, this.apply(op.INDEX, [index, items.length]));
  }

  private pickFrom(items: readonly Value[], index: Single): Value {
    this.spend(items.length);
    const [first] = items;
    const part = (of: (item: Value) => Value): Value => this.deeper(() => this.pickFrom(items.map(of), index));
    if (items.every((item) => typeof item !== "object" && typeof item === typeof first)) {
      const scalars = items.map((item) => (typeof item === "string" ? item : Number(item)));
      return this.apply(op.tableOf(scalars, kindOf(first) as op.Kind), [index]);
    }
    if (isList(first) && items.every((item) => isList(item) && item.length === first.length)) {
      return first.map((_, i) => part((item) => (item as readonly Value[])[i]));
    }
    if (isRow(first) && items.every(isRow)) {
      const lacking = (name: string): Missing => new Missing(`Not every row has ${show(name)}.`);
      return new Map([...first.keys()].map((name) => [name, part((item) => (item as Row).get(name) ?? lacking(name))]));
    }
    const start = this.select(this.apply(op.EQUAL, [index, 0]), first, first);
    return items.reduce(
      (rest, item, i) => (i === 0 ? rest : this.select(this.apply(op.EQUAL, [index, i]), item, rest)),
      start,
    );
  }

  private longest(part: Single): number {
    return typeof part === "string"
      ? part.length
      : (typeof part === "object" && textLengths.get(part)) || NUMBER_LENGTH;
  }
}

/**
 * Each text expression's greatest length is kept here, so that joining texts to themselves cannot fill the memory
 * later.
 */
const textLengths = new WeakMap<Expression, number>();
const NUMBER_LENGTH = 24;
