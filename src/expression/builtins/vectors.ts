import type { Calculator } from "../calculator.js";
import * as op from "../operators.js";
import { kindOf, type Single, type Value } from "../values.js";
import { type Builtin, listFor } from "./builtin.js";

function vectorFor(c: Calculator, value: Value, user: string): Single[] {
  const list = listFor(c, value, user);
  c.spend(list.length);
  return list.map((item) => c.number(item, user));
}

const sumOfProducts = (c: Calculator, a: Single[], b: Single[]): Single =>
  a.reduce((sum, item, i) => c.apply(op.ADD, [sum, c.apply(op.MULTIPLY, [item, b[i]])]), 0);

export const length: Builtin = {
  parameters: ["vector"],
  call(c, [given], name) {
    if (kindOf(c.present(given)) === "text") c.fail("length is a vector's. To count letters or items, use len.");
    const vector = vectorFor(c, given, name);
    return c.apply(op.SQRT, [sumOfProducts(c, vector, vector)]);
  },
};

export const dot: Builtin = {
  parameters: ["a", "b"],
  call(c, args, name) {
    const [a, b] = args.map((arg) => vectorFor(c, arg, name));
    if (a.length !== b.length) c.fail(`dot needs lists of one length, not of ${a.length} and ${b.length}.`);
    return sumOfProducts(c, a, b);
  },
};

export const cross: Builtin = {
  parameters: ["a", "b"],
  call(c, args, name) {
    const [a, b] = args.map((arg) => vectorFor(c, arg, name));
    if (a.length !== 3 || b.length !== 3) c.fail(`cross needs two lists of 3, not of ${a.length} and ${b.length}.`);
    const term = (i: number, j: number): Single => c.apply(op.MULTIPLY, [a[i % 3], b[j % 3]]);
    return [1, 2, 3].map((i) => c.apply(op.SUBTRACT, [term(i, i + 1), term(i + 1, i)]));
  },
};
