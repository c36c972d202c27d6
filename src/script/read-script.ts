import { basename, resolve } from "node:path";
import { isModelPath } from "../assets/model.js";
import { fileError, readBytes } from "../assets/reading.js";
import { decodeText, withoutEndMark } from "../assets/text.js";
import { InputError, type Problem } from "../base/errors.js";
import type { FileSource } from "../base/files.js";
import { LIMITS } from "../base/limits.js";
import { formatCount, show } from "../base/wording.js";
import { holdsExpression, validateLifting } from "./compute/lift.js";
import { isDataPath, isModulePath, readData, scriptName } from "./data-script.js";
import { applyOverride, sceneChange } from "./overrides.js";
import { Place, type Placed, ScriptFile } from "./place.js";
import type { Report } from "./report.js";
import type { ScriptData } from "./schema/script.js";
import { validate } from "./validate.js";
import { parseYaml } from "./yaml/events.js";
import { isMap, readValues, type YamlMap } from "./yaml/values.js";

/** The top-level fields that hold trees of nodes. */
export const TREES = ["nodes", "overlay"] as const;

/** A script's fields as they are written, before any check. */
export type Document = Placed<YamlMap>;

export interface Script extends Placed<ScriptData> {
  /** Its fields before the check. Only here does a film have its `scenes`, each of which is checked as a script. */
  written: YamlMap;
  /** Whether it holds what a film gives one of its scenes. */
  isInherited?: boolean;
}

const NEVER_RUN =
  "A module is run only when it is named on the command line. To use this one, import it from your own code.";

/** Reads and checks a script. */
export async function readScript(
  file: string,
  files: FileSource,
  report: Report,
  overrides: readonly string[] = [],
): Promise<Script> {
  const document = await readDocument(file, files, report);
  for (const assignment of overrides) {
    if (!sceneChange(document.value, assignment)) applyOverride(document.value, assignment, document.place, report);
  }
  return checkDocument(document, report);
}

/** A bare model is read as the script that would place it, as the node `model`. */
export async function readDocument(file: string, files: FileSource, report: Report): Promise<Document> {
  if (isModulePath(file)) throw fileError(file, NEVER_RUN);
  const document = isModelPath(file)
    ? { value: { nodes: { model: { model: basename(file) } } }, place: new Place(new ScriptFile(file)) }
    : parseDocument(file, await readBytes(files, file), report);
  document.place.script.hasExpressions = holdsExpression(document.value);
  return document;
}

export function checkDocument({ value: written, place }: Document, report: Report): Script {
  const { scenes: _, ...value } = written;
  // Expanding would find this too, but only after the schema had spent seconds on them all.
  for (const tree of TREES) {
    if (countNodes(value[tree]) <= LIMITS.nodes) continue;
    report.stop(place.at(tree), `With aliases expanded, these pass the limit of ${formatCount(LIMITS.nodes)} nodes.`);
  }
  const check = (data: YamlMap): ScriptData => validate(data, place, report);
  const hasExpressions = holdsExpression(value);
  place.script.hasExpressions ||= hasExpressions;
  return { value: hasExpressions ? validateLifting(value, check) : check(value), written, place };
}

function countNodes(nodes: unknown): number {
  if (!isMap(nodes)) return 0;
  return Object.values(nodes).reduce<number>((sum, node) => sum + 1 + (isMap(node) ? countNodes(node.children) : 0), 0);
}

function parseDocument(file: string, bytes: Uint8Array, report: Report): Document {
  const location = isDataPath(file) ? { file: scriptName(file) } : { file, line: 1, column: 1 };
  const refusal = (message: string): InputError => new InputError({ message, location });
  if (bytes.length > LIMITS.scriptBytes) {
    throw refusal(
      `The script passes the limit of ${LIMITS.scriptBytes / 2 ** 20} MB. Put baked motion in a glTF file.`,
    );
  }
  const text = decodeText(withoutEndMark(bytes));
  if (isDataPath(file)) return readData(file, text);
  const problems: Problem[] = [];
  const parsed = parseYaml(file, text, problems);
  const value = readValues(parsed, problems);
  if (value === null) throw refusal('The script is empty. Start with "nodes:", or run "keyray init" for an example.');
  if (!isMap(value)) throw refusal(`A script is a map with fields such as "nodes:", not ${show(value)}.`);
  for (const problem of problems) report.add(problem);
  return { value, place: new Place(new ScriptFile(file, text, parsed)) };
}

/** A script and all that it includes, each once. Of two in this list that define one name, the later wins. */
export async function withIncludes(
  main: Script,
  files: FileSource,
  report: Report,
  overridesOf?: (file: string) => readonly string[],
): Promise<Script[]> {
  const scripts: Script[] = [];
  const seen = new Set<string>();

  async function visit(script: Script, above: readonly string[]): Promise<void> {
    const { include = [] } = script.value;
    const chain = [...above, script.place.script.file];
    for (const [index, name] of [include].flat().entries()) {
      const place = Array.isArray(include) ? script.place.at("include", index) : script.place.at("include");
      const file = place.script.resolve(name);
      const start = chain.findIndex((other) => resolve(other) === resolve(file));
      if (start >= 0) {
        const cycle = [...chain.slice(start), file].map((path) => basename(path)).join(" -> ");
        report.fault(place, `These scripts include each other in a cycle: ${cycle}. Remove one include.`);
      } else if (chain.length > LIMITS.nesting) {
        report.stop(place, `Includes pass the limit on nesting, ${LIMITS.nesting} levels.`);
      } else if (isModelPath(file)) {
        report.fault(place, `Only scripts can be included. To place a model, give a node "model: ${name}".`);
      } else if (!seen.has(resolve(file))) {
        seen.add(resolve(file));
        const included = await readScript(file, files, report, overridesOf?.(file)).catch((error) =>
          report.caught(place, error),
        );
        if (included) await visit(included, chain);
      }
    }
    scripts.push(script);
  }

  await visit(main, []);
  // Without an included script, each name that it defines would be reported as well.
  if (scripts.length <= seen.size) report.throwIfFaulty();
  return scripts;
}

export const SECTIONS = ["materials", "parts", "poses"] as const;

type Section = (typeof SECTIONS)[number];
type Entry<Name extends Section> = NonNullable<NonNullable<ScriptData[Name]>[string]>;

/** The entries of one top-level map, over all the scripts. An accent is the same whether composed or not. */
export function definitions<Name extends Section>(
  scripts: readonly Script[],
  section: Name,
): Map<string, Placed<Entry<Name>>> {
  const found = new Map<string, Placed<Entry<Name>>>();
  for (const script of scripts) {
    for (const [name, value] of Object.entries(script.value[section] ?? {})) {
      found.set(name.normalize(), { value: (value ?? {}) as Entry<Name>, place: script.place.at(section, name) });
    }
  }
  return found;
}
