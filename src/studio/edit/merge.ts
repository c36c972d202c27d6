// Joins two sets of edits to one text, such as the studio's and those from the user's own editor.
import { diffArrays } from "diff";

/** Puts `text` in the place of what lies from `start` up to `end`. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

/** A search for more differences than this would take seconds. Such texts count as different throughout. */
const MAX_DIFFERENCES = 1500;

/** Insertions at one place keep their order. */
export function applySplices(text: string, splices: readonly Splice[]): string {
  let [result, at] = ["", 0];
  for (const { start, end, text: added } of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(at, start) + added;
    at = Math.max(at, end);
  }
  return result + text.slice(at);
}

/** Makes in `theirs` the edits that led from `base` to `ours`. Gives nothing if both have changed one value. */
export function merge(base: string, ours: string, theirs: string): string | undefined {
  if (theirs === base || theirs === ours) return ours;
  const others = splicesBetween(base, theirs);
  const own = splicesBetween(base, ours).filter(
    ({ start, end, text }) =>
      !others.some((other) => other.start === start && other.end === end && other.text === text),
  );
  // Lines that were added under lines which are now gone would belong to whatever stood above those.
  const isOrphan = (added: Splice, gone: Splice): boolean =>
    added.end === added.start && added.start === gone.end && /[\r\n]$/.test(base.slice(gone.start, gone.end));
  const clash = (a: Splice, b: Splice): boolean => (a.start < b.end && b.start < a.end) || isOrphan(a, b);
  return own.some((a) => others.some((b) => clash(a, b))) ? undefined : applySplices(base, [...own, ...others]);
}

const linesOf = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];

/** A plain value is one token, so that a number that has become part of an expression counts as changed. */
const tokensOf = (line: string): string[] => line.match(/[^\s,:[\]{}#](?:[^,:[\]{}#]*[^\s,:[\]{}#])?|./gs) ?? [];

/** Where lines have been changed one for one, it narrows the splices down to their values. */
function splicesBetween(base: string, other: string): Splice[] {
  return differences(linesOf(base), linesOf(other), 0).flatMap((splice) => {
    const [before, after] = [linesOf(base.slice(splice.start, splice.end)), linesOf(splice.text)];
    if (before.length !== after.length) return splice;
    let start = splice.start;
    return before.flatMap((line, index) => {
      start += line.length;
      return line === after[index] ? [] : differences(tokensOf(line), tokensOf(after[index]), start - line.length);
    });
  });
}

function differences(before: string[], after: string[], offset: number): Splice[] {
  const parts = diffArrays(before, after, { maxEditLength: MAX_DIFFERENCES });
  if (!parts) return [{ start: offset, end: offset + before.join("").length, text: after.join("") }];
  const splices: Splice[] = [];
  let at = offset;
  for (const { added, removed, value } of parts) {
    const text = value.join("");
    if ((added || removed) && splices.at(-1)?.end !== at) splices.push({ start: at, end: at, text: "" });
    if (!added) at += text.length;
    if (added) splices[splices.length - 1].text += text;
    else if (removed) splices[splices.length - 1].end = at;
  }
  return splices;
}
