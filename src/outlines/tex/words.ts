import type { Font } from "../text/font.js";
import { layOut } from "../text/layout.js";
import { Typeface } from "../text/typeface.js";
import type { SetWords } from "./foreign-text.js";

const BOLD = 700;

/** Sets a formula's foreign words in these fonts, or else in Inter. */
export function wordsIn(fonts: readonly Font[]): SetWords {
  const inter = Typeface.shipped();
  const regular = fonts.some(({ source }) => source === inter) ? fonts : [...fonts, inter.at()];
  return (words, isBold) => {
    const chosen = isBold ? regular.map(({ source }) => source.at(BOLD)) : regular;
    return layOut(words, chosen, { align: "left", spacing: 0, lineHeight: 1 });
  };
}
