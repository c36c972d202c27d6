// Which of the Noto fonts covers a character. They are free, and between them have nearly all of Unicode.

/** Each has a "Noto Sans" of its name. */
const SCRIPTS = `Arabic Hebrew Devanagari Bengali Gurmukhi Gujarati Oriya Tamil Telugu Kannada Malayalam Sinhala Thai Lao
  Myanmar Khmer Armenian Georgian Ethiopic Mongolian Syriac Thaana Cherokee Canadian_Aboriginal Tifinagh Adlam Javanese
  Balinese Sundanese Ol_Chiki Meetei_Mayek Yi Vai Coptic Gothic Runic Ogham Glagolitic Cuneiform Egyptian_Hieroglyphs`;

/** The first that fits is taken. */
const OTHERS: readonly (readonly [pattern: string, font: string])[] = [
  [String.raw`\p{Emoji_Presentation}\p{Emoji_Modifier}\u20e3`, "Noto Color Emoji"],
  [String.raw`\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\u0300-\u036f\u2000-\u20cf`, "Noto Sans"],
  [String.raw`\p{sc=Hiragana}\p{sc=Katakana}\u30fc`, "Noto Sans CJK JP"],
  [String.raw`\p{sc=Hangul}`, "Noto Sans CJK KR"],
  [String.raw`\p{scx=Han}\p{sc=Bopomofo}\u3000-\u33ff\uff00-\uffef`, "Noto Sans CJK"],
  [String.raw`\p{sc=Tibetan}`, "Noto Serif Tibetan"],
  [String.raw`\p{sc=Nko}`, "Noto Sans NKo"],
  [String.raw`\p{Emoji}`, "Noto Color Emoji"],
  [String.raw`\p{Math}`, "Noto Sans Math"],
  [String.raw`\u{1d000}-\u{1d24f}`, "Noto Music"],
  [String.raw`\u2500-\u259f`, "Noto Sans Mono"],
];

export function notoFontFor(character: string): string | undefined {
  const isIn = (pattern: string): boolean => new RegExp(`[${pattern}]`, "u").test(character);
  const other = OTHERS.find(([pattern]) => isIn(pattern));
  if (other) return other[1];
  const script = SCRIPTS.split(/\s+/).find((name) => isIn(`\\p{scx=${name}}`));
  if (script) return `Noto Sans ${script.replace("_", " ")}`;
  return isIn(String.raw`\p{S}`) ? "Noto Sans Symbols or Noto Sans Symbols 2" : undefined;
}

export const codeOf = (character: string): string =>
  `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
