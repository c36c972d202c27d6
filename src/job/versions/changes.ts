// A row's cells as changes to a script.
import { diskFiles } from "../../assets/disk-files.js";
import { InputError } from "../../base/errors.js";
import { show, suggestion } from "../../base/wording.js";
import { namesIn } from "../../script/compute/names.js";
import { asDataFile } from "../../script/data-script.js";
import type { LoadOptions } from "../../script/loaded-scene.js";
import { stepsOf } from "../../script/overrides.js";
import { readAll } from "../../script/read-all.js";
import { Report } from "../../script/report.js";
import { script as schema } from "../../script/schema/script.js";
import type { RowCell, VersionRow } from "./rows.js";

/** These fields hold words, so 3.10 is not the number 3.1 there. */
const WORDING = /(^|\.)(text|string|math|code)$/;

/** The script's vars, with the values that it writes for them. */
export async function varsOf(file: string, options: LoadOptions): Promise<Map<string, unknown>> {
  if (options.script !== undefined) return varsOf(...asDataFile(file, options));
  const scripts = await readAll(file, options.files ?? diskFiles, new Report(), options.set);
  return new Map([...namesIn(scripts, "vars")].map(([name, { value }]) => [name, value]));
}

const isField = (column: string): boolean => Object.hasOwn(schema.shape, stepsOf(column)[0]);

/** Throws an InputError for a column that does nothing, which is most likely misspelt. `naming` are those in the output. */
export function checkColumns(
  rows: readonly VersionRow[],
  vars: ReadonlyMap<string, unknown>,
  naming: readonly string[],
): void {
  for (const { cells, location } of rows) {
    const stray = [...cells.keys()].find((column) => !vars.has(column) && !isField(column) && !naming.includes(column));
    if (stray === undefined) continue;
    const advice =
      suggestion(stray, [...vars.keys(), ...Object.keys(schema.shape)]) ?? 'Add it to "vars", or remove it.';
    const message = `The column ${show(stray)} is no var or field of the script, and is not in the output's name. ${advice}`;
    throw new InputError({ message, location: { file: location.file } });
  }
}

/** Gives each as `--set` takes it. An empty cell changes nothing, and nor does a column that only names the output. */
export function changesOf({ cells }: VersionRow, vars: ReadonlyMap<string, unknown>): string[] {
  return [...cells].flatMap(([column, cell]) => {
    if (cell.text === "" || !(vars.has(column) || isField(column))) return [];
    const own = vars.get(column);
    const isWords = vars.has(column) ? typeof own === "string" && !/^=(?!=)/.test(own) : WORDING.test(column);
    return `${vars.has(column) ? `vars.${column}` : column}=${written(cell, isWords)}`;
  });
}

/** A cell is a number, a flag, a list or a map only where words are not wanted. It is never an expression. */
function written({ text, value, isTyped }: RowCell, isWords: boolean): string {
  if (!isTyped && !isWords && /^[[{]/.test(text)) return text;
  const given = isWords && !isTyped ? text : value();
  return JSON.stringify(typeof given === "string" ? given.replace(/^=/, "==") : given);
}
