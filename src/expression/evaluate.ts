// The evaluator turns a syntax tree into a value. Variables such as `t` stay open, and all else is folded.
import { LIMITS } from "../base/limits.js";
import { formatCount, show, suggestion } from "../base/wording.js";
import { Calculator } from "./calculator.js";
import { Expression } from "./expression.js";
import { FUNCTIONS } from "./functions.js";
import * as op from "./operators.js";
import type { Origin, Syntax } from "./parse.js";
import type { Scope } from "./scope.js";
import { Brightness, bare, Cell, isList, isRow, kindOf, type Single, type Value } from "./values.js";

const ARITHMETIC = new Map([op.ADD, op.SUBTRACT, op.MULTIPLY, op.DIVIDE, op.POWER].map((each) => [each.name, each]));

/** The place that a result is for. It decides whether a cell there is its number or its spelling. */
export interface Destination {
  readonly takes: "text" | "number" | undefined;
  readonly name: string;
  at(step: string | number): Destination;
}

/** `+` joins two values if one is text, or both are labels. */
const isJoined = (a: Value, b: Value): boolean =>
  kindOf(bare(a)) === "text" ||
  kindOf(bare(b)) === "text" ||
  (a instanceof Cell && b instanceof Cell && a.isLabel && b.isLabel);

export class Evaluator extends Calculator {
  /** `variables` are left open if the scope has no such name. `t` always is. */
  constructor(
    origin: Origin,
    private readonly scope: Scope,
    private readonly variables: readonly string[] = [],
  ) {
    super(origin, scope.budget);
  }

  value(syntax: Syntax): Value {
    if (syntax.type === "constant") return syntax.value;
    // This is `deeper` written out, since a closure for each operation of each copy keeps the collector busy.
    this.descend();
    try {
      return this.compound(syntax);
    } finally {
      this.budget.depth--;
    }
  }

  /** Returns the value as lists and maps, with an `Expression` for each part that is still open. */
  plain(syntax: Syntax, destination?: Destination): unknown {
    let count = 0;
    const convert = (given: Value, to: Destination | undefined): unknown => {
      const value = given instanceof Cell && to?.takes ? this.cellFor(given, to) : this.present(given);
      if (++count > LIMITS.expressionItems)
        this.fail(`This value passes the limit of ${formatCount(LIMITS.expressionItems)} items.`);
      if (isList(value)) return this.deeper(() => value.map((item, i) => convert(item, to?.at(i))));
      if (value instanceof Brightness) this.fail('An image from "data" is only for sample(image, u, v).');
      if (!isRow(value)) return value;
      return this.deeper(() =>
        Object.fromEntries([...value].map(([name, item]) => [name, convert(item, to?.at(name))])),
      );
    };
    const result = convert(this.value(syntax), destination);
    this.spend(4 * count);
    return result;
  }

  private cellFor(cell: Cell, { takes, name }: Destination): Single {
    if (takes === "text") return this.spelt(cell);
    return this.number(cell, typeof cell.value === "number" ? name : show(name));
  }

  private compound(syntax: Exclude<Syntax, { type: "constant" }>): Value {
    switch (syntax.type) {
      case "name":
        return this.name(syntax.name, syntax.at);
      case "list":
        return syntax.items.map((item) => this.value(item));
      case "call":
        return this.call(syntax);
      case "index": {
        const [of, index] = this.operands(syntax, syntax.of, syntax.index);
        return this.index(of, index);
      }
      case "unary": {
        const [of] = this.operands(syntax, syntax.of);
        if (syntax.operator === "not") return this.not(this.flag(of, "not"));
        return this.arithmetic(syntax.operator === "-" ? op.SUBTRACT : op.ADD, 0, of);
      }
      case "binary":
        return syntax.operator === "and" || syntax.operator === "or" ? this.logical(syntax) : this.binary(syntax);
      case "conditional": {
        const test = this.flag(this.operands(syntax, syntax.test)[0], "?");
        if (typeof test === "boolean") return this.value(test ? syntax.ifTrue : syntax.ifFalse);
        const [a, b] = this.operands(syntax, syntax.ifTrue, syntax.ifFalse);
        return this.present(this.select(test, a, b));
      }
    }
  }

  /** Evaluates the operands, and then points `offset` back at the operation that takes them. */
  private operands({ at }: Syntax, ...operands: Syntax[]): Value[] {
    const values = operands.map((operand) => this.value(operand));
    this.offset = at;
    return values;
  }

  private name(name: string, at: number): Value {
    this.offset = at;
    const value = name === "t" ? undefined : this.scope.lookUp(name, this);
    if (value !== undefined) return value;
    if (name === "t" || this.variables.includes(name)) return Expression.variable(name, this.origin, at);
    if (FUNCTIONS.has(name)) this.fail(`${name} is a function. Call it, as in ${name}(...).`);
    const near = name === "time" ? 'The time is "t".' : suggestion(name, [...this.scope.names(), "t"]);
    return this.fail(`Nothing is named ${show(name)}. ${near ?? 'Define it under "vars", or put text in quotes.'}`);
  }

  private call(syntax: Syntax & { type: "call" }): Value {
    const { name, args, at } = syntax;
    this.offset = at;
    const builtin = FUNCTIONS.get(name);
    if (!builtin) {
      const advice = suggestion(name, FUNCTIONS.keys()) ?? `There are: ${[...FUNCTIONS.keys()].join(", ")}.`;
      return this.fail(`No function is named ${show(name)}. ${name === "pow" ? "Write a ^ b." : advice}`);
    }
    const { parameters, required = parameters?.length ?? 1 } = builtin;
    if (args.length < required || args.length > (parameters?.length ?? Infinity)) {
      this.fail(`Write ${name}(${parameters?.join(", ") ?? "a, b, ..."}): it is given ${args.length} here.`);
    }
    return builtin.call(this, this.operands(syntax, ...args), name);
  }

  private logical(syntax: Syntax & { type: "binary" }): Value {
    const { operator } = syntax;
    const side = (operand: Syntax): Value => this.flag(this.operands(syntax, operand)[0], operator);
    const [left, decisive] = [side(syntax.left), operator === "or"];
    if (left === decisive) return left;
    const right = side(syntax.right);
    return decisive ? this.select(left, true, right) : this.select(left, right, false);
  }

  private binary(syntax: Syntax & { type: "binary" }): Value {
    const { operator } = syntax;
    const a = this.value(syntax.left);
    const b = this.value(syntax.right);
    this.offset = syntax.at;
    if (operator === "+" && isJoined(a, b)) return this.join(a, b);
    const arithmetic = ARITHMETIC.get(operator);
    if (arithmetic) return this.arithmetic(arithmetic, a, b);
    switch (operator) {
      case "%":
        return this.itemwise("%", [a, b], ([x, y]) => this.remainder(x, y));
      case "==":
        return this.equal(a, b);
      case "!=":
        return this.not(this.equal(a, b));
      case "<":
        return this.less(a, b, operator);
      case ">":
        return this.less(b, a, operator);
      default:
        return this.not(operator === "<=" ? this.less(b, a, operator) : this.less(a, b, operator));
    }
  }
}
