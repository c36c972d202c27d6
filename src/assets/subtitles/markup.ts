// Takes the markup out of a subtitle's words.
import { decodeHTMLStrict } from "entities/decode";
import type { Alignment } from "./alignment.js";

/** Only the tags that subtitles have are matched, so that "a < b" and "List<T>" stay as they are. */
const TAG =
  /<(?:(?:\/ ?)?(?:[ibusc]|em|strong|ruby)(?:\.[^\s<>]*)?\s?|\/?(?:font|span|v|lang)(?:[.\s][^<>\n]*)?|\d[\d:]*:\d\d\.\d+)>/gi;

/** SubStation Alpha's overrides, such as {\an8} and {\i1}, are common in SubRip files. */
const OVERRIDE = /\{\\[a-z\d][^{}\n]*\}/gi;

export function readMarkup(written: string): { text: string; alignment?: Alignment } {
  const overrides = written.match(OVERRIDE)?.join("");
  const plain = (overrides ? written.replace(OVERRIDE, "").replaceAll("\\N", "\n").replaceAll("\\h", " ") : written)
    .replace(/<br\s?\/?>/gi, "\n")
    // Ruby, the reading that stands above a word, follows it in brackets.
    .replace(/<rt(?:\.[^\s<>]*)?>([^<]*)(?:<\/rt>)?/gi, "($1)")
    .replace(TAG, "");
  const lines = decodeHTMLStrict(plain)
    .split("\n")
    .map((line) => line.replace(/[ \t]+/g, " ").trim());
  return { text: lines.filter(Boolean).join("\n"), alignment: overrides ? alignmentOf(overrides) : undefined };
}

/** \an counts as a numeric keypad does. The older \a has 1 to 3 at the bottom, 5 to 7 at the top and 9 to 11 between. */
function alignmentOf(overrides: string): Alignment | undefined {
  const [, key, old] = /\\an([1-9])|\\a(1[01]|[1-35-79])(?!\d)/.exec(overrides) ?? [];
  if (!key && !old) return undefined;
  const [index, width] = key ? [Number(key) - 1, 3] : [Number(old) - 1, 4];
  const rows = key ? ([2, 1, 0] as const) : ([2, 0, 1] as const);
  return { row: rows[Math.floor(index / width)], column: ([0, 1, 2] as const)[index % width] };
}
