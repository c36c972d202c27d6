import { hasExpression, replaceExpressions } from "../../expression/expression.js";
import * as check from "../../scene/checks.js";
import { canUseTime, type Field, sampleValue, type Table } from "../../scene/field.js";
import type { Checks } from "../../scene/table-checks.js";

/** Lets expressions stand for the numbers in each field that can change with time. */
export const withExpressions = (table: Table, checks: Checks): Checks =>
  new Map([...checks].map(([name, plain]) => [name, canUseTime(table[name]) ? driven(table[name], plain) : plain]));

const driven =
  (field: Field, plain: check.Check<unknown>): check.Check<unknown> =>
  (value, name) => {
    if (!hasExpression(value)) return plain(value, name);
    const sample = replaceExpressions(value, ({ kind }) =>
      kind === "text" ? check.refuse("text", name, "made of numbers") : sampleValue(field),
    );
    plain(sample, name);
    return value;
  };
