import { NODE_FIELDS } from "../anim/node-fields.js";
import { InputError, type Problem } from "../base/errors.js";
import { show, suggestion } from "../base/wording.js";
import { CONTENT } from "../content/list.js";
import type { Field } from "../scene/field.js";
import { SETTINGS_FIELDS } from "../scene/settings.js";
import type { Place } from "./place.js";
import type { Report } from "./report.js";
import { sceneFields } from "./schema/film.js";
import { parseYaml } from "./yaml/events.js";
import { isMap, readValues, type YamlMap } from "./yaml/values.js";

/** The field that a short form stands for: `shutter: 90` is `shutter: {angle: 90}`. */
const SHORT_FORMS = new Map([
  ...Object.entries<Field>({ ...SETTINGS_FIELDS, ...NODE_FIELDS, ...CONTENT }).flatMap(([name, field]) =>
    field.type === "map" && field.short ? [[name, field.short] as const] : [],
  ),
  ["texture", "image"],
]);

/** The words of an assignment's path. */
export const stepsOf = (assignment: string): string[] =>
  assignment
    .split("=")[0]
    .trim()
    .replaceAll(/\[(\d+)\]/g, ".$1")
    .split(".");

/** For a `--set` that goes into the script of one of a film's scenes, finds that scene and how many words name it. */
export function sceneChange({ scenes }: YamlMap, assignment: string): { scene: string; skipped: number } | undefined {
  const [section, ...words] = stepsOf(assignment);
  if (section !== "scenes" || !isMap(scenes)) return undefined;
  const count = words.length;
  const scene = takeName(scenes, words);
  const isInScript = Object.hasOwn(scenes, scene) && words.length > 0 && !Object.hasOwn(sceneFields, words[0]);
  return isInScript ? { scene, skipped: 1 + count - words.length } : undefined;
}

/**
 * Applies one `--set a.b.c=VALUE`, less the first `skipped` words of its path. Maps and lists on its path are copied, since
 * an alias may share them.
 */
export function applyOverride(data: YamlMap, assignment: string, root: Place, report: Report, skipped = 0): void {
  const flag = `--set ${assignment}`;
  try {
    const [, target, text] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
    if (target === undefined) throw new InputError("Write it as PATH=VALUE, such as render.samples=16.");
    const value = readValue(text.trim());
    const words = stepsOf(assignment).slice(skipped);
    const path: (string | number)[] = [];
    let written: number | undefined;
    let holder: object = data;
    for (;;) {
      const step = takeStep(holder, words);
      path.push(step);
      const old: unknown = Object.hasOwn(holder, step) ? Reflect.get(holder, step) : undefined;
      if (old === undefined) written ??= path.length;
      if (words.length === 0) {
        Reflect.set(holder, step, value);
        break;
      }
      const warning = old === undefined && newNameWarning(path, holder);
      if (warning) report.warnings.push({ message: warning, location: { file: flag } });
      const copy = opened(old, step, words[0]);
      Reflect.set(holder, step, copy);
      holder = copy;
    }
    const place = root.at(...path.slice(0, written));
    place.script.overrides.push({ path: place.path, flag });
    if (written && written <= 2) root.script.added.push({ path, flag });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const { message } of error.problems) report.add({ message, location: { file: flag } });
  }
}

/** A path that goes on into a name that is not there is most likely misspelt. A child may still come from a part. */
function newNameWarning(path: readonly (string | number)[], holder: object): string | undefined {
  const [map, name] = path.slice(-2).map(String);
  const isTop = path.length === 2 && ["nodes", "overlay", "materials", "parts", "poses", "scenes"].includes(map);
  if (!isTop && (map !== "children" || path.length < 4)) return undefined;
  const near = suggestion(name, Object.keys(holder));
  return isTop || near ? `This adds ${show(name)} to "${map}". ${near ?? ""}`.trim() : undefined;
}

function readValue(text: string): unknown {
  // The shell has taken the quotes off a hex colour or an expression, and nobody puts a comment here.
  if (text.startsWith("#") || text.startsWith("=")) return text;
  const problems: Problem[] = [];
  const value = readValues(parseYaml("", text, problems), problems);
  if (problems.length > 0) throw new InputError(problems);
  return value;
}

/** Takes the next step off `words`: an index, or a name, which may itself have dots in it. */
function takeStep(holder: object, words: string[]): string | number {
  if (Array.isArray(holder)) {
    const word = words.shift() ?? "";
    if (/^\d+$/.test(word) && Number(word) <= holder.length) return Number(word);
    throw new InputError(`${show(word)} is not an index of this list of ${holder.length}. Indices count from 0.`);
  }
  const name = takeName(holder, words);
  if (name === "" || name === "__proto__") throw new InputError(`${show(name)} cannot be a name.`);
  return name;
}

function takeName(holder: object, words: string[]): string {
  const known = (typed: string): string | undefined =>
    [typed, typed.normalize("NFC"), typed.normalize("NFD")].find((spelling) => Object.hasOwn(holder, spelling));
  const length = words.findLastIndex((_, last) => known(words.slice(0, last + 1).join(".")) !== undefined) + 1;
  const typed = words.splice(0, Math.max(1, length)).join(".");
  return known(typed) ?? typed;
}

/** A copy of a value that the path goes on into. */
function opened(value: unknown, step: string | number, next: string): object {
  if (isMap(value)) return { ...value };
  if (value === undefined || value === null) return {};
  const field = SHORT_FORMS.get(String(step));
  if (Array.isArray(value) && (!field || /^\d+$/.test(next))) return [...value];
  if (field) return { [field]: value };
  throw new InputError(`${show(step)} is ${show(value)}, which has no field ${show(next)}.`);
}
