// The names that a whole script can use, such as its vars, data and cues. And its top-level fields, which use them.
import { InputError } from "../../base/errors.js";
import type { FileSource } from "../../base/files.js";
import { show, suggestion } from "../../base/wording.js";
import { type Binding, nameProblem, type Scope } from "../../expression/scope.js";
import { describe, type Value } from "../../expression/values.js";
import { overlaySize } from "../../scene/picture-frame.js";
import { DEFAULT_SETTINGS } from "../../scene/settings.js";
import { exactRate } from "../../scene/timing.js";
import type { Place, Placed } from "../place.js";
import type { Script } from "../read-script.js";
import type { Report } from "../report.js";
import type { DataEntry } from "../schema/names.js";
import { script as schema } from "../schema/script.js";
import { toSeconds } from "../time.js";
import { isMap } from "../yaml/values.js";
import { Computer } from "./computer.js";
import { readData } from "./data-file.js";
import { computedFields, SCRIPT_CURSOR } from "./lift.js";
import { Literals } from "./literals.js";
import { settleTimes } from "./settle-times.js";

/** The entries of `vars` or `data` over all the scripts. The later wins. */
export function namesIn(scripts: readonly Script[], section: "vars" | "data"): Map<string, Placed<unknown>> {
  const entries = scripts.flatMap(({ value, place }) =>
    Object.entries(value[section] ?? {}).map(
      ([name, each]) => [name.normalize(), { value: each, place: place.at(section, name) }] as const,
    ),
  );
  return new Map(entries);
}

export function isGoodName(name: string, place: Place, report: Report, taken: readonly string[] = []): boolean {
  const problem = nameProblem(name, ["fps", ...taken]);
  if (problem) report.faultInName(place, problem);
  return !problem;
}

/** Worked out when it is first used. If that fails, every use gives the same error, which is then reported once. */
export function lazily(computer: Computer, { value, place }: Placed<unknown>, scope: Scope): Binding {
  let failure: unknown;
  return (): Value => {
    if (failure) throw failure;
    try {
      return computer.value(value, place, scope);
    } catch (error) {
      failure = error;
      throw error;
    }
  };
}

/**
 * Defines the names, and gives each script the top-level fields that were waiting for them. A scene does not read again
 * the data files that its `film` has read.
 */
export async function startComputing(
  scripts: readonly Script[],
  files: FileSource,
  report: Report,
  film?: Computer,
): Promise<Computer> {
  const hasExpressions = scripts.some(({ place }) => place.script.hasExpressions);
  const computer = new Computer(report, hasExpressions ? await Literals.find(scripts, files) : undefined);
  const { scope } = computer;
  const main = scripts[scripts.length - 1];
  defineClipNames(main, computer);
  for (const [path, data] of film?.dataFiles ?? []) computer.dataFiles.set(path, data);
  const vars = namesIn(scripts, "vars");
  for (const [name, each] of vars)
    if (isGoodName(name, each.place, report)) scope.define(name, lazily(computer, each, scope));

  scope.define("fps", () => {
    computeTopLevel(main, "fps", computer);
    const [frames, seconds] = exactRate(main.value.fps ?? DEFAULT_SETTINGS.fps);
    return frames / seconds;
  });
  for (const [name, { value, place }] of namesIn(scripts, "data")) {
    if (vars.has(name)) report.faultInName(place, `${show(name)} is in "vars" too. Give one of them another name.`);
    else if (isGoodName(name, place, report))
      scope.define(name, await dataAt(value as DataEntry, place, computer, files, report));
  }
  await computer.cues.define(scripts, files);
  // A film's var may use the film's cues, and is faulty in a scene only if that uses it.
  const ownVars = namesIn(
    scripts.filter(({ isInherited }) => !isInherited),
    "vars",
  );
  for (const [name, { place }] of ownVars) computer.attempt(place, () => scope.lookUp(name, { fail: refuse }));
  computer.attempt(main.place.at("fps"), () => scope.lookUp("fps", { fail: refuse }));
  for (const script of scripts) {
    settleTimes(script.value, SCRIPT_CURSOR, script.place, computer);
    for (const field of Object.keys(computedFields.get(script.value) ?? {})) {
      if (script !== main || field !== "fps") computeTopLevel(script, field, computer);
    }
  }
  warnOfNewNames(scripts, report);
  return computer;
}

/** These are defined first, so that a var or a data file of the same name takes their place. */
function defineClipNames(main: Script, computer: Computer): void {
  const computed = <Field extends "size" | "duration" | "fps">(field: Field): Script["value"][Field] => {
    computeTopLevel(main, field, computer);
    return main.value[field];
  };
  computer.scope.define("picture", () => {
    const [width, height] = overlaySize(computed("size") ?? DEFAULT_SETTINGS.size);
    return new Map(Object.entries({ width, height, aspect: width / height }));
  });
  computer.scope.define("duration", () => {
    const duration =
      computed("duration") ?? refuse('"duration" has a value only in a script that gives its "duration".');
    return toSeconds(duration, computed("fps") ?? DEFAULT_SETTINGS.fps);
  });
}

function refuse(message: string): never {
  throw new InputError(message);
}

const sheetOf = (value: Value): string | number =>
  typeof value === "string" || typeof value === "number"
    ? value
    : refuse(`"sheet" must be a name or a number, not ${describe(value)}.`);

async function dataAt(
  entry: DataEntry,
  place: Place,
  computer: Computer,
  files: FileSource,
  report: Report,
): Promise<Binding> {
  try {
    const { file: written, ...options }: Exclude<DataEntry, string> =
      typeof entry === "string" ? { file: entry } : entry;
    const path = computer.path(written, typeof entry === "string" ? place : place.at("file"));
    if (typeof path !== "string") return refuse(`This must be the path of a data file, not ${describe(path)}.`);
    if (typeof options.sheet === "string") options.sheet = sheetOf(computer.path(options.sheet, place.at("sheet")));
    const file = place.script.resolve(path);
    const key = JSON.stringify([file, options]);
    const data = computer.dataFiles.get(key) ?? (await readData(files, file, options, report.warnings));
    computer.dataFiles.set(key, data);
    return data;
  } catch (error) {
    report.caught(place, error);
    // Every use of it would be an error too.
    throw report.failure();
  }
}

function computeTopLevel({ value, place }: Script, field: string, computer: Computer): void {
  const written = computedFields.get(value)?.[field];
  if (written === undefined) return;
  const compute = (part: unknown): object =>
    computer.fields({ [field]: part }, schema, SCRIPT_CURSOR, place, computer.scope);
  if (!isMap(written) || (field !== "materials" && field !== "poses")) {
    Object.assign(value, compute(written));
    return;
  }
  // One by one, so that a fault in one leaves the others, and its own name, defined.
  const entries = Object.entries(written).map(([name, each]) => [
    name,
    Reflect.get(compute({ [name]: each }), field)?.[name] ?? {},
  ]);
  value[field] = Object.fromEntries(entries);
}

/** A `--set` of a name that the script has not is most likely misspelt. */
function warnOfNewNames(scripts: readonly Script[], report: Report): void {
  const { script } = scripts[scripts.length - 1].place;
  for (const { flag, path } of script.added) {
    const [section, name] = path;
    if ((section !== "vars" && section !== "data") || typeof name !== "string") continue;
    if (namesIn(scripts.slice(0, -1), section).has(name)) continue;
    const near = suggestion(
      name,
      [...namesIn(scripts, section).keys()].filter((other) => other !== name),
    );
    report.warnings.push({
      message: `This adds ${show(name)} to "${section}". ${near ?? ""}`.trim(),
      location: { file: flag },
    });
  }
}
