// Takes the fields that hold expressions out of a script before it is checked. They are checked when their values are known.
import { node } from "../schema/node.js";
import { type ScriptData, script } from "../schema/script.js";
import { isMap, type YamlMap } from "../yaml/values.js";
import type { YamlPath } from "../yaml/yaml-index.js";
import { Cursor } from "./cursor.js";
import { hasEach } from "./each.js";

export const SCRIPT_CURSOR = new Cursor([script]);
export const NODE_CURSOR = new Cursor([node]);

/** Fields that are read before any expression can be, and those whose values are worked out as names. */
const NOT_LIFTED = new Set(["$schema", "version", "include", "vars", "data", "cues", "each", "params", "with"]);

export const isExpression = (value: unknown): value is string => typeof value === "string" && value[0] === "=";

/** YAML reads `[= a ? b : c]` as a list that holds a map. */
export const isSplitConditional = (name: string): boolean => isExpression(name) && name.includes("?");

export function holdsExpression(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return isExpression(value);
  if (Array.isArray(value)) return value.some((item) => hasEach(item) || holdsExpression(item));
  for (const name in value) if (holdsExpression(Reflect.get(value, name)) || isSplitConditional(name)) return true;
  return false;
}

/** For a checked node or script, its fields that were taken out, as they are written. */
export const computedFields = new WeakMap<object, YamlMap>();

/** Checks a script with `validate`, but for the fields that hold expressions, which go to `computedFields`. */
export function validateLifting(data: YamlMap, validate: (rest: YamlMap) => ScriptData): ScriptData {
  const lifted: { path: YamlPath; fields: YamlMap }[] = [];

  // Maps are copied, since an alias may share them.
  function lift(map: YamlMap, cursor: Cursor, path: YamlPath): YamlMap {
    const [rest, fields]: YamlMap[] = [{}, {}];
    for (const [name, value] of Object.entries(map)) {
      if (NOT_LIFTED.has(name) || !cursor.at(name).isKnown || !holdsExpression(value)) rest[name] = value;
      else if (!["nodes", "overlay", "parts", "children"].includes(name)) fields[name] = value;
      else rest[name] = isMap(value) ? liftEach(value, [...path, name]) : value;
    }
    if (Object.keys(fields).length > 0) lifted.push({ path, fields });
    return rest;
  }
  function liftEach(nodes: YamlMap, path: YamlPath): YamlMap {
    const entries = Object.entries(nodes);
    return Object.fromEntries(
      entries.map(([name, each]) => [name, isMap(each) ? lift(each, NODE_CURSOR, [...path, name]) : each]),
    );
  }

  const checked = validate(lift(data, SCRIPT_CURSOR, []));
  for (const { path, fields } of lifted) {
    const holder = path.reduce<unknown>((value, step) => Reflect.get(Object(value), step), checked);
    if (isMap(holder)) computedFields.set(holder, fields);
  }
  return checked;
}
