import type { Calculator } from "../calculator.js";
import type { Operator } from "../operators.js";
import { describe, type Value } from "../values.js";
import type { Builtin } from "./builtin.js";
import { formatSpecifier, format as formatter } from "./d3-format.js";

const MAX_WIDTH = 100;

/** d3-format would take an unknown type for its default, and so hide a slip. */
function isPattern(text: string): boolean {
  try {
    const { type, width } = formatSpecifier(text);
    return /^[efgrs%pbodxXcn]?$/.test(type) && !(Number(width) > MAX_WIDTH);
  } catch {
    return false;
  }
}

function operatorOf(c: Calculator, pattern: Value): Operator {
  if (typeof pattern !== "string" || !isPattern(pattern)) {
    return c.fail(`format needs a pattern of d3-format, such as ",.1f", ".0%" or "$,d", not ${describe(pattern)}.`);
  }
  const write = formatter(pattern);
  return {
    name: "format",
    gives: "text",
    isStep: true,
    value: (x: number) => (Number.isFinite(x) ? write(x) : Number.NaN),
  };
}

export const format: Builtin = {
  parameters: ["x", "pattern"],
  call(c, [x, pattern], name) {
    const operator = operatorOf(c, c.present(pattern));
    return c.itemwise(name, [x], (numbers) => c.apply(operator, numbers));
  },
};
