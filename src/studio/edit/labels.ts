// Edits the text of a file of Audacity's labels, a line at a time.
import { labelOf } from "../../assets/labels.js";

const NUMBER = /[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e-\d+)?/gi;

/** Each match is a label's line, with its break and the line of frequencies that may follow it. */
const LINES = /^(?![ \t]*[\\#])([^\r\n]*\S[^\r\n]*)(\r\n?|\n|$)((?:[ \t]*\\[^\r\n]*(?:\r\n?|\n|$))*)/gm;

function nameIn(line: string): string | undefined {
  const label = labelOf(line);
  return typeof label === "string" ? undefined : label.name;
}

const editLines = (text: string, name: string, edit: (line: string) => string): string =>
  text.replace(LINES, (all, line: string, end: string, more: string) =>
    nameIn(line) === name ? edit(line) + end + more : all,
  );

/** Seconds as Audacity writes them, with the decimal mark that `sample` has. */
const spell = (seconds: number, sample: string): string =>
  (Math.floor(seconds * 1e6 + 1e-3) / 1e6).toFixed(6).replace(".", /^\s*"?\d+,\d/m.test(sample) ? "," : ".");

export const hasLabel = (text: string, name: string): boolean =>
  [...text.matchAll(LINES)].some(([, line]) => nameIn(line) === name);

/** A region keeps its length. */
export function moveLabel(text: string, name: string, time: number): string {
  return editLines(text, name, (line) => {
    const times =
      line.match(NUMBER)?.slice(0, (line.match(NUMBER)?.length ?? 0) - (name.match(NUMBER)?.length ?? 0)) ?? [];
    const seconds = times.map((each) => Number(each.replace(",", ".")));
    let index = 0;
    return line.replace(NUMBER, (old) =>
      index < times.length ? spell(time + seconds[index++] - seconds[0], text) : old,
    );
  });
}

export function addLabel(text: string, name: string, time: number): string {
  const lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const line = [spell(time, text), spell(time, text), name].join("\t");
  return text + (/(^|[\r\n])$/.test(text) ? line + lineBreak : lineBreak + line);
}

export const renameLabel = (text: string, name: string, to: string): string =>
  editLines(text, name, (line) => line.slice(0, line.normalize().lastIndexOf(name)).replace(/"$/, "") + to);

export const deleteLabel = (text: string, name: string): string =>
  text.replace(LINES, (all, line: string) => (nameIn(line) === name ? "" : all));
