// Code set in rows and columns. Lengths are ems, and the first baseline is at y = 0.
import { InputError } from "../../base/errors.js";
import type { Vec2 } from "../../math/types.js";
import { graphemesOf } from "../../outlines/text/fallback.js";
import type { Font } from "../../outlines/text/font.js";
import { layOut } from "../../outlines/text/layout.js";
import { type Glyph, rescaledOutline, type Typeset } from "../../outlines/typeset.js";
import type { Color } from "../../scene/material.js";
import { type CodeStyle, LINE } from "./options.js";
import { faultAt, type Source } from "./read-code.js";
import { colorsIn } from "./syntax.js";
import { colorsOf } from "./themes.js";

/** A token as it is drawn. Each glyph has the offset of its character in the token. */
export interface SetToken {
  glyphs: (Glyph & { offset: number })[];
  columns: number;
}

/** A word or a sign, in one colour. Tokens with the same text have the same `outline`. */
export interface Token {
  text: string;
  outline: SetToken;
  color: Color | undefined;
  /** Its place among the listing's tokens. */
  index: number;
  row: number;
  column: number;
  at: Vec2;
  /** The keystrokes before it. Indentation takes none, as in an editor. */
  stroke: number;
}

export interface Listing {
  tokens: Token[];
  rows: Token[][];
  /** For each row, and for the end of the last, the keystrokes before it. */
  rowStrokes: number[];
  width: number;
}

/** Words that run from right to left are one token with the spaces between them, so that they keep their order. */
const TOKEN = /[\u0590-\u08ff](?:[ \u0590-\u08ff]*[\u0590-\u08ff])?|[\p{L}\p{N}\p{M}_\u200c\u200d]+/uy;

/** Editors give these two columns. */
const WIDE = /[\p{sc=Han}\p{sc=Hang}\u3001-\u30ff\uff01-\uff60\p{Emoji_Presentation}]|\ufe0f/u;

const isAscii = (text: string): boolean => /^[\t -~]*$/.test(text);
const isWide = (letter: string): boolean => !isAscii(letter) && WIDE.test(letter);

/** Sets all the listings of one node, which then share their outlines and colours. */
export class ListingSetter {
  readonly notes = new Set<string>();
  private readonly tokens = new Map<string, SetToken>();
  private readonly colors: ReadonlyMap<string, Color>;
  private readonly advance: number;

  constructor(
    private readonly fonts: readonly Font[],
    private readonly style: CodeStyle,
  ) {
    this.colors = colorsOf(style.theme);
    this.advance = this.layOut("0").width;
  }

  /** Only the lines from `first` to `last` are set, but they have the colours that they have in the whole. */
  set({ code, language, file }: Source, first: number, last: number): Listing {
    const colors = colorsIn(code, language, this.colors);
    const listing: Listing = { tokens: [], rows: [], rowStrokes: [0], width: 0 };
    let start = 0;
    for (const [index, line] of code.split("\n").entries()) {
      try {
        if (index + 1 >= first && index + 1 <= last)
          this.addRow(listing, line, colors.slice(start, start + line.length));
      } catch (error) {
        throw error instanceof InputError ? faultAt(file, index + 1, error.message) : error;
      }
      start += line.length + 1;
    }
    return listing;
  }

  private addRow(listing: Listing, line: string, colors: readonly (Color | undefined)[]): void {
    const { tokens, rows, rowStrokes } = listing;
    const [row, first, { tab }] = [rows.length, tokens.length, this.style];
    const indent = line.length - line.trimStart().length;
    let column = 0;
    for (let at = 0; at < line.length; ) {
      if (/\s/.test(line[at])) {
        column += line[at] === "\t" ? tab - (column % tab) : line[at] === "\u3000" ? 2 : 1;
        at++;
        continue;
      }
      const text = tokenAt(line, at, colors);
      const outline = this.token(text);
      tokens.push({
        text,
        outline,
        color: colors[at],
        index: tokens.length,
        row,
        column,
        at: [column * this.advance, -row * LINE.height],
        stroke: rowStrokes[row] + at - indent,
      });
      column += outline.columns;
      at += text.length;
    }
    // The line break before a row counts as the last keystroke of the row above.
    rowStrokes.push(rowStrokes[row] + line.length - indent + 1);
    rows.push(tokens.slice(first));
    listing.width = Math.max(listing.width, column * this.advance);
  }

  private token(text: string): SetToken {
    const known = this.tokens.get(text);
    if (known) return known;
    const letters = graphemesOf(text);
    const standsAlone = (letter: string): boolean => isAscii(letter) || isWide(letter) || this.isOwn(letter);
    const token = letters.length > 1 && letters.every(standsAlone) ? this.spelt(letters) : this.fitted(text, letters);
    this.tokens.set(text, token);
    return token;
  }

  /** Sets each letter alone, so that no font forms ligatures. */
  private spelt(letters: readonly string[]): SetToken {
    const glyphs: SetToken["glyphs"] = [];
    let [columns, offset] = [0, 0];
    for (const letter of letters) {
      const own = this.token(letter);
      const x = columns * this.advance;
      for (const { outline, at } of own.glyphs) glyphs.push({ outline, at: [x + at[0], at[1]], offset });
      columns += own.columns;
      offset += letter.length;
    }
    return { glyphs, columns };
  }

  private isOwn(letter: string): boolean {
    return /^[\p{sc=Latn}\p{sc=Grek}\p{sc=Cyrl}]$/u.test(letter) && this.fonts[0].has(letter);
  }

  /** Sets words as a whole, in the middle of their columns, and smaller if they are too wide for those. */
  private fitted(text: string, letters: readonly string[]): SetToken {
    const { glyphs, width } = this.layOut(text);
    const columns = width > 0 ? letters.reduce((sum, letter) => sum + (isWide(letter) ? 2 : 1), 0) : 0;
    const scale = Math.min(1, (columns * this.advance) / width || 1);
    const left = (columns * this.advance - scale * width) / 2;
    return {
      columns,
      glyphs: glyphs.map(({ outline, at }, index) => ({
        outline: scale === 1 ? outline : rescaledOutline(outline, [0, 0], scale),
        at: [left + scale * at[0], scale * at[1]],
        offset: Math.floor((index * text.length) / glyphs.length),
      })),
    };
  }

  private layOut(text: string): Typeset {
    const typeset = layOut(text, this.fonts, { align: "left", spacing: 0, lineHeight: LINE.height, isLiteral: true });
    for (const note of typeset.notes) this.notes.add(note);
    return typeset;
  }
}

function tokenAt(line: string, at: number, colors: readonly (Color | undefined)[]): string {
  TOKEN.lastIndex = at;
  // A keycap, such as 1 with its marks, counts as a word.
  const text =
    TOKEN.exec(line)?.[0] ?? (isAscii(line.slice(at, at + 2)) ? line[at] : graphemesOf(line.slice(at, at + 32))[0]);
  // An escape such as \n ends where its colour does. Other scripts are never cut, since their letters may join.
  let length = 1;
  while (length < text.length && colors[at + length] === colors[at]) length++;
  return length < text.length && isAscii(text) ? text.slice(0, length) : text;
}
