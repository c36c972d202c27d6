// Drives a field by an expression that a program gives as text.
import { InputError } from "../../base/errors.js";
import { valueOfData } from "../../expression/data.js";
import { Evaluator } from "../../expression/evaluate.js";
import { hasExpression } from "../../expression/expression.js";
import { type Origin, parse } from "../../expression/parse.js";
import { nameProblem, Scope } from "../../expression/scope.js";
import * as check from "../../scene/checks.js";
import { canUseTime, type Table } from "../../scene/field.js";
import { MATERIAL_VALUES } from "../../scene/material.js";
import { unknownField } from "../../scene/table-checks.js";
import type { ExpressionVars, NodeRef } from "../types.js";
import type { Database } from "./database.js";
import { setMaterial } from "./edit-materials.js";
import { setFields } from "./edit-nodes.js";
import { FLAT_NODE_FIELDS } from "./fields.js";

export function driveNode(database: Database, node: NodeRef, field: string, text: string, vars: ExpressionVars): void {
  setFields(database, node, { [field]: fieldValue(FLAT_NODE_FIELDS, field, text, vars) });
}

export function driveMaterial(
  database: Database,
  name: string,
  field: string,
  text: string,
  vars: ExpressionVars,
): void {
  setMaterial(database, name, { [field]: fieldValue(MATERIAL_VALUES, field, text, vars) });
}

function fieldValue(table: Table, field: string, text: string, vars: ExpressionVars): unknown {
  if (!Object.hasOwn(table, field)) unknownField(field, Object.keys(table));
  const origin: Origin = {
    text: check.text(text, "An expression"),
    error: (offset, message) => new InputError(`The expression ${check.show(text)}, column ${offset + 1}: ${message}`),
  };
  const value = new Evaluator(origin, scopeOf(vars)).plain(parse(origin));
  if (canUseTime(table[field]) || !hasExpression(value)) return value;
  throw origin.error(0, `${field} cannot change with time, so it cannot use t.`);
}

function scopeOf(vars: ExpressionVars): Scope {
  const scope = Scope.root();
  for (const [name, data] of Object.entries(check.map(vars, "vars"))) {
    const problem = nameProblem(name);
    if (problem) throw new InputError(problem);
    scope.define(name.normalize(), valueOfData(data, { subject: (path) => `The var ${[name, ...path].join(".")}` }));
  }
  return scope;
}
