import { LIMITS } from "../base/limits.js";
import { show } from "../base/wording.js";
import type { Interval } from "./interval.js";
import { ADD, INDEX, type Kind, type Operator, type Scalar, SELECT } from "./operators.js";
import type { Origin } from "./parse.js";
import { Program, type Variables } from "./program.js";
import { findFailure, findJumps, isUsable } from "./search.js";
import type { Term } from "./steps.js";

const tidy = (value: Scalar): string => show(typeof value === "number" ? Number(value.toPrecision(6)) : value);

/** Says why an operator has no value for these arguments, as a sentence without its full stop. */
export function noValue({ name, fault }: Operator, [a, b]: readonly Scalar[]): string {
  if (fault) return fault(a);
  if (name === INDEX.name) return `A list of ${b} has no item ${tidy(a)}`;
  if (/^\w/.test(name)) return `${name}(${tidy(a)}) has no finite value`;
  return `${Number(a) < 0 ? `(${tidy(a)})` : tidy(a)} ${name} ${tidy(b)} has no finite value`;
}

/** Two times that are closer than this count as the same, as on any track. */
const epsilonAt = (time: number): number => 1e-12 * (1 + Math.abs(time));

/** The engine does not optimise a much longer function. */
const MOST_COMPILED_STEPS = 1000;

/** Joins two lists of variables. It reuses the first if it can, so that most expressions share one list of `t`. */
const union = (a: readonly string[], b: readonly string[]): readonly string[] =>
  a === b || b.every((name) => a.includes(name)) ? a : [...new Set([...a, ...b])];

/** A script may have a million mentions of `t`, which all share these lists. */
const [NO_ARGS, ONLY_TIME]: readonly (readonly string[])[] = [[], ["t"]];

/** One number, flag or text that depends on `t` or on another variable. All else in it has been folded. */
export class Expression implements Term {
  readonly variables: readonly string[];
  /** Whether the value changes with `t` other than by jumps. */
  readonly isContinuous: boolean;
  place = 0;
  private compiled: Program | undefined = undefined;

  /** `operator` is a variable's name if there are no `args`. `origin` and `offset` say where it is written. */
  constructor(
    readonly operator: Operator | string,
    readonly args: readonly (Expression | Scalar)[],
    readonly kind: Kind,
    readonly origin: Origin,
    readonly offset: number,
  ) {
    let variables: readonly string[] | undefined;
    let isContinuous = operator === "t";
    for (const arg of args) {
      if (typeof arg !== "object") continue;
      isContinuous ||= arg.isContinuous && !(operator as Operator).isStep;
      variables = variables ? union(variables, arg.variables) : arg.variables;
    }
    this.variables = variables ?? (operator === "t" ? ONLY_TIME : [operator as string]);
    this.isContinuous = isContinuous;
  }

  static variable(name: string, origin: Origin, offset: number): Expression {
    return new Expression(name, NO_ARGS, "number", origin, offset);
  }

  private get program(): Program {
    this.compiled ??= new Program(this);
    return this.compiled;
  }

  uses(variable: string): boolean {
    return this.variables.includes(variable);
  }

  plus(number: number): Expression {
    return new Expression(ADD, [this, number], "number", this.origin, this.offset);
  }

  error(message: string): Error {
    return this.origin.error(this.offset, message);
  }

  evaluate(variables: Variables): number | string | boolean {
    const time = variables.t ?? 0;
    const value = this.at(time, epsilonAt(time), variables);
    return this.kind === "flag" ? Boolean(value) : value;
  }

  /** Gives what `evaluate` does, as a number, for a formula that is asked for millions of points. */
  functionOf(first: string, second: string): (a: number, b: number, t: number) => number {
    const slowly = (a: number, b: number, t: number): number => Number(this.evaluate({ [first]: a, [second]: b, t }));
    if (this.kind !== "number" || this.program.length > MOST_COMPILED_STEPS) return slowly;
    return this.program.compile([first, second], { stepTimeOf: (t) => t + epsilonAt(t), isUsable, otherwise: slowly });
  }

  /** Returns the value at a time. At a jump, it takes the side that `epsilon` steps to, unless that has no value. */
  at(time: number, epsilon: number, variables?: Variables): Scalar {
    const value = this.sided(time, epsilon, variables);
    if (isUsable(value)) return value;
    const other = this.sided(time, -epsilon, variables);
    if (isUsable(other)) return other;
    throw this.failure(time, epsilon, variables);
  }

  /** Bounds the value over a span of `t`. The result is overwritten by the next question to any expression. */
  bounds(from: number, to: number, variables?: Variables): Interval {
    return this.program.bound(from, to, variables);
  }

  /** Bounds the value over a span with no jump inside it, though there may be one at either end. */
  boundsBetweenJumps(from: number, to: number): Interval {
    return this.program.bound(from, to, undefined, true);
  }

  /** Returns the values of `t` at which the expression may jump, more than `epsilon` inside a span. */
  jumps(from: number, to: number, epsilon: number): readonly number[] {
    if (!this.program.hasSteps || to - from <= 2 * epsilon) return [];
    const jumps = findJumps(this.program, from + epsilon, to - epsilon, epsilon / 8);
    if (jumps) return jumps;
    throw this.error(`This jumps too often to follow between t = ${tidy(from)} and ${tidy(to)}. Slow it down.`);
  }

  /** Throws if the expression has no value somewhere in a span of `t`. */
  checkFinite(from: number, to: number): void {
    const fails = (time: number): boolean =>
      !isUsable(this.sided(time, epsilonAt(time))) && !isUsable(this.sided(time, -epsilonAt(time)));
    const time = findFailure(this.program, from, to, fails);
    if (time !== undefined) throw this.failure(time, epsilonAt(time));
  }

  /** Returns the texts that the expression chooses between, if choosing is all that it does. */
  choices(): Set<string> | undefined {
    const branches = new Set<Expression | Scalar>([this]);
    const texts = new Set<string>();
    // A set's iterator also visits what is added on the way.
    for (const branch of branches) {
      if (typeof branch !== "object") texts.add(String(branch));
      else {
        const options = branch.operator === SELECT ? branch.args.slice(1) : (branch.operator as Operator).items;
        if (!options) return undefined;
        for (const option of options) branches.add(option);
      }
    }
    return texts;
  }

  private sided(time: number, epsilon: number, variables?: Variables): Scalar {
    const { program } = this;
    if (program.hasSteps) program.run(time + epsilon, variables);
    const value = program.run(time, variables, true);
    // Rounding may put a time just outside a function's domain, as at the jumps of `sqrt(t % 1)`.
    return Number.isNaN(value) ? program.run(time + epsilon, variables) : value;
  }

  private failure(time: number, epsilon: number, variables?: Variables): Error {
    const when = this.variables.map((name) => `${name} = ${tidy(name === "t" ? time : (variables?.[name] ?? 0))}`);
    const at = `at ${when.join(", ")}`;
    if (
      Number.isFinite(this.program.run(time, variables)) &&
      Number.isFinite(this.program.run(time + epsilon, variables))
    ) {
      return this.error(`This is not finite, or passes the limit of ${LIMITS.number.toExponential()}, ${at}.`);
    }
    const { term, args } = this.program.blame();
    const { operator } = term;
    if (typeof operator === "string") return this.error(`${operator} has no value here.`);
    return (term as Expression).error(`${noValue(operator, args)}, ${at}.`);
  }
}

/** Whether an expression stands anywhere in a value of lists and maps. */
export function hasExpression(value: unknown): boolean {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return false;
  return value instanceof Expression || (Array.isArray(value) ? value : Object.values(value)).some(hasExpression);
}

/** Each expression in a value of lists and maps. */
export function expressionsIn(value: unknown, found: Expression[] = []): Expression[] {
  if (value instanceof Expression) found.push(value);
  else if (typeof value === "object" && value !== null && !ArrayBuffer.isView(value)) {
    for (const item of Array.isArray(value) ? value : Object.values(value)) expressionsIn(item, found);
  }
  return found;
}

/** A copy of a value of lists and maps, with something else in each expression's place. */
export function replaceExpressions(value: unknown, replace: (expression: Expression) => unknown): unknown {
  if (value instanceof Expression) return replace(value);
  if (!hasExpression(value)) return value;
  if (Array.isArray(value)) return value.map((item) => replaceExpressions(item, replace));
  const entries = Object.entries(value as object);
  return Object.fromEntries(entries.map(([name, item]) => [name, replaceExpressions(item, replace)]));
}
