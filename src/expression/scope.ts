import { show } from "../base/wording.js";
import { Budget } from "./calculator.js";
import { isName } from "./parse.js";
import type { Value } from "./values.js";

/** A name's value, or how to work it out when it is first used. */
export type Binding = Value | (() => Value);

/** Says why a value cannot be given this name, if it cannot. */
export function nameProblem(name: string, taken: readonly string[] = []): string | undefined {
  if (["t", "pi", "tau", ...taken].includes(name)) return `The name ${show(name)} is taken. Choose another.`;
  if (isName(name)) return undefined;
  return `An expression cannot use the name ${show(name)}. Use letters, digits and _, with no digit first, and none of and, or, not, true and false.`;
}

/** A scope holds the names that an expression can use. Its own names hide its parent's. */
export class Scope {
  readonly budget: Budget;
  private open: string[] | undefined = undefined;

  constructor(
    private readonly bindings: Map<string, Binding>,
    private readonly parent?: Scope,
  ) {
    this.budget = parent?.budget ?? new Budget();
  }

  static root(): Scope {
    return new Scope(new Map(Object.entries({ pi: Math.PI, tau: 2 * Math.PI })));
  }

  names(): string[] {
    return [...this.bindings.keys(), ...(this.parent?.names() ?? [])];
  }

  define(name: string, binding: Binding): void {
    this.bindings.set(name, binding);
  }

  /** Returns a name's value, and calls `user.fail` if that value depends on itself. */
  lookUp(name: string, user: { fail(message: string): never }): Value | undefined {
    const binding = this.bindings.get(name);
    if (binding === undefined) return this.parent?.lookUp(name, user);
    if (typeof binding !== "function") return binding;
    this.open ??= [];
    if (this.open.includes(name)) {
      const cycle = [...this.open.slice(this.open.indexOf(name)), name].join(" -> ");
      user.fail(`These names use each other in a cycle: ${cycle}. Give one of them a value of its own.`);
    }
    this.open.push(name);
    try {
      const value = binding();
      this.bindings.set(name, value);
      return value;
    } finally {
      this.open.pop();
    }
  }
}
