import { InputError, type Problem } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { formatCount, show } from "../base/wording.js";
import { TOO_DEEP, YAML_DEPTH } from "./yaml/events.js";
import { isMap, type YamlMap } from "./yaml/values.js";
import type { YamlPath } from "./yaml/yaml-index.js";

const MOST_PROBLEMS = 20;

/** Writes a path as `--set` takes it, such as `nodes.ball.keys[0].at`. */
export function fieldName(path: YamlPath): string | undefined {
  const steps = path.map((step, index) => (typeof step === "number" ? `[${step}]` : index > 0 ? `.${step}` : step));
  return steps.join("") || undefined;
}

/** Copies a program's script, without its undefined fields. It refuses any value that JSON cannot hold exactly. */
export function plainData(file: string, script: unknown): YamlMap {
  const problems: Problem[] = [];
  const path: (string | number)[] = [];
  const holders = new Set<unknown>();
  let count = 0;

  function refuse(message: string): null {
    problems.push({ message, location: { file, field: fieldName(path) } });
    if (problems.length >= MOST_PROBLEMS) throw new InputError(problems);
    return null;
  }

  function stop(message: string): never {
    throw new InputError({ message, location: { file } });
  }

  function copyAt(step: string | number, value: unknown): unknown {
    path.push(step);
    const copied = step === "__proto__" ? refuse("This cannot be a name.") : copy(value);
    path.pop();
    return copied;
  }

  function copy(value: unknown): unknown {
    if (++count > LIMITS.scriptValues)
      stop(`The script passes the limit of ${formatCount(LIMITS.scriptValues)} values.`);
    if (path.length > YAML_DEPTH) stop(TOO_DEEP);
    const fault = holders.has(value) ? "This is inside itself, so it would never end." : faultOf(value);
    if (fault) return refuse(fault);
    if (typeof value !== "object" || value === null) return value;
    holders.add(value);
    const copied = Array.isArray(value)
      ? Array.from(value, (item, index) => copyAt(index, item))
      : Object.fromEntries(
          Object.entries(value)
            .filter(([, field]) => field !== undefined)
            .map(([name, field]) => [name, copyAt(name, field)]),
        );
    holders.delete(value);
    return copied;
  }

  if (!isMap(script)) {
    const given = typeof script === "function" ? "a function" : typeof script === "bigint" ? "a bigint" : show(script);
    stop(`A script is an object with fields such as "nodes", not ${given}.`);
  }
  const data = copy(script);
  if (problems.length > 0) throw new InputError(problems);
  return data as YamlMap;
}

function faultOf(value: unknown): string | undefined {
  const notData = (what: string, advice: string): string => `This is ${what}, which is not plain data. ${advice}`;
  switch (typeof value) {
    case "string":
    case "boolean":
      return undefined;
    case "number":
      return Number.isFinite(value) ? undefined : `This is ${value}, and a script's numbers must be finite.`;
    case "undefined":
      return "This item of the list is undefined. Give it a value, or leave it out.";
    case "function":
      return notData("a function", 'Call it, or for a value that changes over time write an expression: "= sin(t)".');
    case "object": {
      const prototype = value && !Array.isArray(value) && Object.getPrototypeOf(value);
      if (!prototype || (prototype.constructor?.name === "Object" && !Object.getPrototypeOf(prototype)))
        return undefined;
      if (value instanceof Promise) return notData("a promise", "Await it.");
      return notData(`an instance of ${prototype.constructor?.name || "a class"}`, "Use a plain object or an array.");
    }
    default:
      return notData(`a ${typeof value}`, "Use a number or a string.");
  }
}
