// Operations on values. What is constant is worked out at once, and the rest becomes an `Expression`.
import { LIMITS } from "../base/limits.js";
import { formatCount } from "../base/wording.js";
import { Expression, noValue } from "./expression.js";
import { itemOf } from "./indexing.js";
import { modulo } from "./numeric.js";
import * as op from "./operators.js";
import type { Origin } from "./parse.js";
import { bare, Cell, describe, isList, isRow, kindOf, Missing, type Single, type Value } from "./values.js";

/** The work that one script's expressions have done. */
export class Budget {
  steps = 0;
  depth = 0;
}

/** An `Expression` takes memory for as long as its scene lasts, so it counts for more than a step that is folded. */
const STEPS_PER_TERM = 8;
/** An error can name this many of the cells that were used last. */
const CELLS_KEPT = 4;

/** Each list's columns and totals are kept here, so that the copies of a node share them. */
const columns = new WeakMap<object, Map<string, unknown>>();

const isFlag = (value: Single): value is boolean => typeof value === "boolean";
const isOpen = (value: Single): boolean => typeof value === "object";

export class Calculator {
  /** The operation at hand is at this offset in the origin's text, where an error will point. */
  offset = 0;
  /** The cells that were used last, and how many there have been, so that an error can name their lines. */
  private readonly cells: Cell[] = [];
  private cellCount = 0;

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
    this.descend();
    try {
      return work();
    } finally {
      this.budget.depth--;
    }
  }

  /** Goes one level down. The caller must take that off the budget's depth again. */
  protected descend(): void {
    this.spend(1);
    if (this.budget.depth >= LIMITS.expressionDepth) {
      this.fail(`With the names that it uses, this passes the limit on nesting, ${LIMITS.expressionDepth} levels.`);
    }
    this.budget.depth++;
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
    if (typeof value === "number" && !Number.isFinite(value)) {
      const cause = this.cells.findLast((cell) => cell.value === constants.at(-1) && cell.where);
      const message = `${noValue(operator, constants)}.`;
      if (cause) this.failIn(cause, `${message} `);
      this.fail([message, ...this.fewCells().map((cell) => cell.fault)].join(" "));
    }
    return kind === "flag" ? Boolean(value) : typeof value === "number" ? value + 0 : value;
  }

  /** Checks that a value is a number. `user` names what needs it, for the error. True and false count as 1 and 0. */
  number(given: Value, user: string): Single {
    const value = this.present(given);
    const kind = kindOf(value);
    if (kind === "number" || kind === "flag") return value as Single;
    if (given instanceof Cell && given.where) this.failIn(given, `${user} needs a number. `);
    return this.fail(`${user} needs a number, not ${typeof value === "string" ? "the text " : ""}${describe(value)}.`);
  }

  /** Returns the value that is reckoned with. It fails if there is none. */
  present(given: Value): Exclude<Value, Missing | Cell> {
    if (!(given instanceof Cell)) return given instanceof Missing ? this.fail(given.reason) : given;
    const { value } = given;
    if (value instanceof Missing) return this.failIn(given);
    this.cells[this.cellCount++ % CELLS_KEPT] = given;
    if (kindOf(value) === "number") given.column.warn();
    return value;
  }

  /** Returns a value as text, and a cell as it is spelt. */
  spelt(value: Value): Single {
    if (!(value instanceof Cell) || value.text === "") {
      const part = this.present(value);
      return kindOf(part) === "text" ? (part as Single) : this.join("", part);
    }
    this.cells[this.cellCount++ % CELLS_KEPT] = value;
    return typeof value.text === "string" ? value.text : (this.present(value.text()) as Single);
  }

  /** Returns the cells of files that have been used, unless there are too many to say which is at fault. */
  fewCells(): Cell[] {
    return this.cellCount > CELLS_KEPT ? [] : this.cells.filter((cell) => cell.where);
  }

  private failIn(cell: Cell, start = ""): never {
    throw this.origin.error(this.offset, start + cell.fault, cell.where);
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

  arithmetic(operator: op.Operator, a: Value, b: Value, user = operator.name): Value {
    // Most arithmetic is on two plain numbers.
    const value = typeof a === "number" && typeof b === "number" ? (operator.value(a, b, a) as number) : Number.NaN;
    if (Number.isFinite(value)) return value + 0;
    if (kindOf(a) === "number" && kindOf(b) === "number") return this.apply(operator, [a as Single, b as Single]);
    return this.itemwise(user, [a, b], (numbers) => this.apply(operator, numbers));
  }

  remainder(a: Single, b: Single): Single {
    if (b === 0) this.fail(`${describe(a)} % 0 has no finite value.`);
    if (typeof a !== "object" && typeof b !== "object") return modulo(Number(a), Number(b));
    return this.apply(op.REMAINDER, [a, b, this.apply(op.FLOOR, [this.apply(op.DIVIDE, [a, b])])]);
  }

  join(a: Value, b: Value): Single {
    const parts = [a, b].map((part) => {
      if (part instanceof Cell) return this.spelt(part);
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
    const [first, second] = [bare(a), bare(b)];
    if (typeof first === "string" && typeof second === "string") return first < second;
    return this.apply(op.LESS, [this.number(a, user), this.number(b, user)]);
  }

  equal(a: Value, b: Value): Single {
    if (a instanceof Cell || b instanceof Cell) return this.equalCells(a, b);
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

  /** A cell equals a text or a label that is spelt as it is. Otherwise its value counts. */
  private equalCells(a: Value, b: Value): Single {
    const [first, second] = [bare(a), bare(b)];
    if (
      [a, b].some(
        (each) => each === "" || (bare(each) instanceof Missing && (!(each instanceof Cell) || each.text === "")),
      )
    ) {
      return this.equal(first, second);
    }
    if (typeof first === "string" && first === second) return true;
    const isSpelt = (one: Value, other: Value): boolean =>
      kindOf(bare(one)) === "text" || (one instanceof Cell && one.isLabel && other instanceof Cell);
    if (isSpelt(a, b) || isSpelt(b, a)) return this.equal(this.spelt(a), this.spelt(b));
    return this.equal(this.present(a), this.present(b));
  }

  /** Chooses `a` or `b` by a test. Where the test changes with time, both values must have one shape. */
  select(test: Value, a: Value, b: Value): Value {
    if (!(test instanceof Expression)) return test ? a : b;
    const inner = (x: Value, y: Value): Value => this.deeper(() => this.select(test, x, y));
    if (a instanceof Cell || b instanceof Cell)
      return Cell.among([a, b], inner(bare(a), bare(b)), () => inner(this.spelt(a), this.spelt(b)));
    if (a instanceof Missing || b instanceof Missing) return a instanceof Missing ? a : b;
    if (isList(a) && isList(b) && a.length === b.length) return a.map((item, i) => inner(item, b[i]));
    if (isRow(a) && isRow(b)) {
      return new Map(
        [...a].flatMap(([name, item]) =>
          b.get(name) !== undefined ? [[name, inner(item, b.get(name) as Value)]] : [],
        ),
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
  index(of: Value, index: Value): Value {
    return itemOf(this, of, index);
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
