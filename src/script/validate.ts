import { show } from "../base/wording.js";
import type * as z from "../base/zod.js";
import type { Place } from "./place.js";
import type { Report } from "./report.js";
import { SCRIPT_VERSION, type ScriptData, script } from "./schema/script.js";
import { isMap, type YamlMap } from "./yaml/values.js";
import type { YamlPath } from "./yaml/yaml-index.js";

interface Fault {
  path: YamlPath;
  /** For an unknown field, a whole sentence. Otherwise it follows the field's name. */
  message: string;
  isUnknownField: boolean;
}

const isExtension = (name: unknown): boolean => typeof name === "string" && name.startsWith("x-");

/** Maps whose entries stay when they are faulty, so that what refers to them is not reported as well. */
const NAME_MAPS: readonly unknown[] = ["nodes", "overlay", "children", "parts", "materials", "poses"];

/**
 * Checks a script against the schema. Faulty fields are reported and taken out of `data`, and the rest is returned, so
 * that its names and files can be checked in the same run.
 */
export function validate(data: YamlMap, root: Place, report: Report): ScriptData {
  if (typeof data.version === "number" && data.version > SCRIPT_VERSION) {
    const known = `this keyray reads up to version ${SCRIPT_VERSION}. Update keyray.`;
    report.stop(root.at("version"), `The script is of version ${show(data.version)}, and ${known}`);
  }
  for (const name of Object.keys(data)) if (isExtension(name)) delete data[name];
  return validateAgainst(script, data, root, report);
}

/** The same for any map whose fields may all be left out. */
export function validateAgainst<Data>(schema: z.ZodType<Data>, data: YamlMap, root: Place, report: Report): Data {
  const pruned = new Set<unknown>();
  for (;;) {
    const result = schema.safeParse(data);
    if (result.success) return result.data;
    const faults = result.error.issues.flatMap((issue) => faultsOf(issue, []));
    const real = faults.filter(({ path, isUnknownField }) => !(isUnknownField && isExtension(path.at(-1))));
    for (const fault of real) {
      // What is wrong only because something was taken out of it is no news.
      if (
        !valuesAlong(data, fault.path)
          .slice(-2)
          .some((value) => pruned.has(value))
      )
        reportFault(fault, root, report);
    }
    const isReal = new Set(real);
    const removals = faults.map((fault) => ({ fault, ...removalFor(data, fault.path) }));
    for (const { fault, holder, step, emptied } of removals) {
      if (isReal.has(fault)) pruned.add(holder);
      if (emptied) Object.assign(holder, { [step]: emptied });
      else Reflect.deleteProperty(holder, step);
    }
  }
}

function reportFault({ path, message, isUnknownField }: Fault, root: Place, report: Report): void {
  const place = root.at(...path);
  if (isUnknownField) report.faultInName(place, message);
  else {
    const last = path.findLastIndex((step) => typeof step === "string");
    const name = show(path[last]);
    const subject = last === path.length - 1 ? name : `Item ${Number(path.at(-1)) + 1} of ${name}`;
    report.fault(place, `${subject} ${asSpelt(message.trim(), place)}`);
  }
}

/** YAML reads `1030e0` and `001122` as numbers, whose usual spelling is nowhere in the file. */
function asSpelt(message: string, place: Place): string {
  const refused = /, not (-?\.inf|-?\d[\d.e+-]*?)\.(?= |$)/.exec(message);
  const spelling = refused && place.spelling();
  if (!spelling || !/^[\d.+-]/.test(spelling)) return message;
  const isHex = message.includes("a colour") && /^([\da-f]{3}){1,2}$/i.test(spelling);
  const advice = isHex ? ` For a hex colour, write "#${spelling}", with its quotes.` : "";
  return message.replace(refused[0], () => `, not ${spelling}.${advice}`);
}

function faultsOf(issue: z.core.$ZodIssue, base: YamlPath): Fault[] {
  const path = [...base, ...(issue.path as YamlPath)];
  if (issue.code === "unrecognized_keys") {
    const lines = issue.message.split("\n");
    return issue.keys.map((name, index) => ({ path: [...path, name], message: lines[index], isUnknownField: true }));
  }
  if (issue.code === "invalid_union") {
    // Of a field's forms, the one that the user meant is of the right type and has the least wrong with it.
    // zod refuses a map as a word for its value, and not for its type. A form that looked inside the map was meant instead.
    const isOpened = issue.errors.flat().some(({ code, path }) => path.length > 0 || code === "unrecognized_keys");
    const isOtherType = ({ code, path }: z.core.$ZodIssue): boolean =>
      path.length === 0 && (code === "invalid_type" || (isOpened && code === "invalid_value"));
    const weight = (faults: Fault[]): number =>
      faults.filter((fault) => fault.isUnknownField && !isExtension(fault.path.at(-1))).length + faults.length;
    const [meant] = issue.errors
      .filter((issues) => !issues.some(isOtherType))
      .map((issues) => issues.flatMap((inner) => faultsOf(inner, path)))
      .sort((a, b) => weight(a) - weight(b));
    if (meant) return meant;
  }
  return [{ path, message: issue.message, isUnknownField: false }];
}

/** The values along a path, from `data` to the last that exists. */
function valuesAlong(data: YamlMap, path: YamlPath): unknown[] {
  const values: unknown[] = [data];
  for (const step of path) {
    const holder = values.at(-1);
    if (typeof holder !== "object" || holder === null || !Object.hasOwn(holder, step)) break;
    values.push(Reflect.get(holder, step));
  }
  return values;
}

/** The least that can be taken out to be rid of a fault. Items are never taken out of lists, so indices stay true. */
function removalFor(data: YamlMap, path: YamlPath): { holder: object; step: string | number; emptied?: object } {
  const values = valuesAlong(data, path);
  for (let depth = values.length - 2; ; depth--) {
    const [holder, step, value] = [values[depth], path[depth], values[depth + 1]];
    if (isMap(holder)) {
      const isNamed = NAME_MAPS.includes(path[depth - 1]) && !isMap(value);
      return { holder, step, emptied: isNamed ? {} : undefined };
    }
  }
}
