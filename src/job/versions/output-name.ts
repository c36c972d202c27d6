// A version's file, from a name such as out/{lang}-{size}.mp4.
import { InputError } from "../../base/errors.js";
import { either, show, suggestion } from "../../base/wording.js";
import { outputError } from "../../video/output.js";
import type { VersionRow } from "./rows.js";

const COLUMN = /\{([^{}]*)\}/g;
/** No file's name may have these on Windows, and %d would make a sequence. */
const UNFIT = /[/\\:*?"<>|\p{Cc}]|%\d*d/u;

/** Gives the columns that an output names. It throws an InputError unless the rows have them. */
export function columnsIn(pattern: string, rows: readonly VersionRow[]): string[] {
  const known = [...new Set(rows.flatMap(({ cells }) => [...cells.keys()]))];
  const columns = Array.from(pattern.matchAll(COLUMN), ([, name]) => name.normalize());
  const advice = `Use ${either(known.map((name) => `{${name}}`))}.`;
  const unknown = columns.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw outputError(pattern, `no column is named ${show(unknown)}. ${suggestion(unknown, known) ?? advice}`);
  if (columns.length === 0 && rows.length > 1)
    throw outputError(pattern, `each version needs a name of its own. ${advice}`);
  return columns;
}

/** A cell stays within the folder or the file whose name it is part of. */
export function outputOf(pattern: string, { cells }: VersionRow): string {
  return pattern.replace(/(?:\{[^{}]*\}|[^/\\])+/g, (part) => {
    const name = part.replace(COLUMN, (_, column: string) => {
      const text = cells.get(column.normalize())?.text ?? "";
      if (text === "") throw new InputError(`${show(column)} is empty, and the output's name needs it.`);
      const [unfit] = UNFIT.exec(text) ?? [];
      if (unfit === undefined) return text;
      throw new InputError(
        `${show(text)} cannot be in a file's name, since it has ${show(unfit)}. Name the files by another column.`,
      );
    });
    if (name !== part && /^[. ]+$/.test(name))
      throw new InputError(`${show(name)} cannot be the name of a file or a folder.`);
    return name;
  });
}
