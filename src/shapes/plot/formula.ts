// One coordinate of a plot, as a function of its parameter and the time.
import { InputError } from "../../base/errors.js";
import { Evaluator } from "../../expression/evaluate.js";
import { Expression } from "../../expression/expression.js";
import { Interval } from "../../expression/interval.js";
import { type Origin, parse } from "../../expression/parse.js";
import { Program } from "../../expression/program.js";
import { Scope } from "../../expression/scope.js";
import * as check from "../../scene/checks.js";

export interface Formula {
  usesTime: boolean;
  /** Whether its bounds are only estimates from samples, which can be trusted over a short span alone. */
  isSampled?: true;
  /** It is not finite where it has no value. */
  at(parameter: number, time: number): number;
  /** The result is overwritten by the next question. */
  bounds(from: number, to: number, time: number): Interval;
}

const scratch = new Interval();

function steady(low: number, high: number, speed: number): Interval {
  scratch.set(low, high, speed, 0);
  scratch.mayFail = scratch.mayJump = false;
  return scratch;
}

export const PARAMETER: Formula = { usesTime: false, at: (value) => value, bounds: (from, to) => steady(from, to, 1) };

/** Takes a number, an expression or its text, or a function of the parameter and then the time. */
export function formulaIn(variable: string): check.Check<Formula> {
  return (given, name) => {
    if (typeof given === "function") return sampled(given as Formula["at"]);
    const value = typeof given === "string" ? parsed(given, variable) : given;
    if (value instanceof Expression && value.kind !== "text") return bounded(value, variable);
    if (typeof value !== "number")
      return check.refuse(given, name, `a number, or an expression or a function of ${variable}`);
    return { usesTime: false, at: () => value, bounds: () => steady(value, value, 0) };
  };
}

function parsed(text: string, variable: string): unknown {
  const origin: Origin = {
    text,
    error: (offset, message) => new InputError(`The expression ${check.show(text)}, column ${offset + 1}: ${message}`),
  };
  return new Evaluator(origin, Scope.root(), [variable]).plain(parse(origin));
}

function bounded(expression: Expression, variable: string): Formula {
  const program = new Program(expression);
  const variables = { [variable]: 0 };
  function at(value: number, time: number): number {
    variables[variable] = value;
    return Number(program.run(time, variables));
  }
  function bounds(from: number, to: number, time: number): Interval {
    variables[variable] = (from + to) / 2;
    return program.boundAlong(variable, from, to, time, variables);
  }
  return { usesTime: expression.uses("t"), at, bounds };
}

const SHARES = [0, 0.25, 0.5, 0.75, 1];

function sampled(at: Formula["at"]): Formula {
  function bounds(from: number, to: number, time: number): Interval {
    const values = SHARES.map((share) => at(from + share * (to - from), time));
    const [first, second] = [differences(values), differences(differences(values))];
    const [step, rise, bend] = [(to - from) / 4, largest(first), largest(second)];
    const finite = values.filter(Number.isFinite);
    const margin = bend / 4 || 0;
    scratch.set(Math.min(...finite) - margin, Math.max(...finite) + margin, rise / step, (2 * bend) / (step * step));
    if (finite.length < values.length) scratch.set(-Infinity, Infinity, Infinity, Infinity);
    scratch.mayFail = finite.length < values.length;
    // On a smooth stretch the steps are alike. At a jump or a pole, one of them stands out.
    scratch.mayJump = bend > 0.75 * rise;
    return scratch;
  }
  return { usesTime: at.length > 1, isSampled: true, at, bounds };
}

const differences = (values: readonly number[]): number[] => values.slice(1).map((value, i) => value - values[i]);

const largest = (values: readonly number[]): number => Math.max(...values.map(Math.abs));
