// Where a paragraph's lines end.
import { LineBreaker } from "../libraries/linebreak.js";

const SOFT_HYPHEN = "\u00ad";

export interface Line {
  from: number;
  /** The spaces at which it was broken are left out. */
  to: number;
  /** It was broken at a soft hyphen, which then shows. */
  isHyphenated?: boolean;
}

/** These scripts put no spaces between words, and UAX #14 leaves them to a dictionary. */
const UNSPACED = /(?:(?=[\p{L}\p{M}])[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff])+/gu;

let words: Intl.Segmenter | undefined;

/** The places at which a new line may start, in order, and then the text's end. */
export function breaksOf(text: string): number[] {
  const breaks = new Set(Array.from(new LineBreaker(text), ({ position }) => position));
  for (const { 0: stretch, index: start } of text.matchAll(UNSPACED)) {
    words ??= new Intl.Segmenter("en", { granularity: "word" });
    for (const { index } of words.segment(stretch)) if (index > 0) breaks.add(start + index);
  }
  return [...breaks].sort((a, b) => a - b);
}

/** Fills each line in turn. `measure` gives a line's width. A word that is wider than `width` stands alone. */
export function wrap(text: string, width: number, measure: (line: Line) => number): Line[] {
  const lines: Line[] = [{ from: 0, to: 0 }];
  let wordStart = 0;
  for (const next of breaksOf(text)) {
    const line = lines[lines.length - 1];
    const to = wordStart + text.slice(wordStart, next).trimEnd().length;
    const end = { to, isHyphenated: next < text.length && text[next - 1] === SOFT_HYPHEN };
    if (to > wordStart) {
      if (line.to > line.from && measure({ ...line, ...end }) > width) lines.push({ from: wordStart, ...end });
      else Object.assign(line, end);
    }
    wordStart = next;
  }
  return lines;
}
