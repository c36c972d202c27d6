// What a function of the language is, and the parts that many are made of.
import type { Calculator } from "../calculator.js";
import * as op from "../operators.js";
import { describe, isList, type Single, type Value } from "../values.js";

export interface Builtin {
  /** The names of the function's parameters. Without them, it takes one or more arguments. */
  parameters?: readonly string[];
  /** How many of the parameters must be given. All must by default. */
  required?: number;
  call(calculator: Calculator, args: readonly Value[], name: string): Value;
}

/** A function of numbers, which works on lists item by item. */
export const numeric = (parameters: string, work: (calculator: Calculator, numbers: Single[]) => Value): Builtin => ({
  parameters: parameters.split(" "),
  call: (calculator, args, name) => calculator.itemwise(name, args, (numbers) => work(calculator, numbers)),
});

export const clamp = (c: Calculator, x: Single, low: Single, high: Single): Single =>
  c.apply(op.MIN, [c.apply(op.MAX, [x, low]), high]);

/** Returns a × x + b. */
export const linear = (c: Calculator, a: Single, x: Single, b: Single): Single =>
  c.apply(op.ADD, [c.apply(op.MULTIPLY, [a, x]), b]);

export function listFor(c: Calculator, given: Value, user: string): readonly Value[] {
  const value = c.present(given);
  return isList(value) ? value : c.fail(`${user} needs a list, not ${describe(value)}.`);
}

/** Checks that a value is a number that is known when the script loads. */
export function constantFor(c: Calculator, given: Value, user: string): number {
  const value = c.number(given, user);
  return typeof value === "object" ? c.fail(`${user} cannot take ${describe(value)}.`) : Number(value);
}
