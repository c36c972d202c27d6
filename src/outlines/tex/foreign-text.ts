// What TeX's font lacks is set here. MathJax is told only its size, and leaves a mark in its place.
import { InputError } from "../../base/errors.js";
import type { Foreign, ForeignText } from "../libraries/mathjax.js";
import { codeOf } from "../noto.js";
import type { Mark } from "../svg/marks.js";
import { type Glyph, inkOf, type Outline, rescaledOutline, type Typeset } from "../typeset.js";
import { moreLetter } from "./more-letters.js";

/** Sets one line in the formula's `font`. */
export type SetWords = (words: string, isBold: boolean) => Typeset;

/** The names of its classes follow it. */
const idOf = ({ element }: Mark["source"]): string => element.attributes.id?.split("/")[0] ?? "";

export class ForeignWords {
  readonly notes = new Set<string>();
  private readonly ids = new Map<string, string>();
  private readonly keys = new Map<string, string>();
  private readonly typesets = new Map<string, Typeset>();
  private readonly scaled = new Map<Outline, Map<number, Outline>>();
  private readonly letters = new Map<string, Typeset | undefined>();

  constructor(private readonly setWords?: SetWords) {}

  measure({ text, style, isWhole }: ForeignText): Foreign {
    const key = `${style} ${isWhole} ${text}`;
    const id = this.ids.get(key) ?? `foreign${this.ids.size}`;
    const typeset = this.typesets.get(id) ?? (isWhole ? this.words(text, style) : this.mixed(text, style));
    this.ids.set(key, id);
    this.keys.set(id, key);
    this.typesets.set(id, typeset);
    const { min, max } = inkOf(typeset.glyphs);
    return { id, width: typeset.width, height: Math.max(0, max[1]), depth: Math.max(0, -min[1]) };
  }

  owns({ source }: Mark): boolean {
    return this.typesets.has(idOf(source));
  }

  /** The glyphs that stand in a mark's place. An index or an exponent is smaller. */
  glyphsAt({ source, origin }: Mark): Glyph[] {
    const scale = Number((source.transform[0] * 1000).toPrecision(5));
    return (this.typesets.get(idOf(source))?.glyphs ?? []).map(({ outline, at }, index) => {
      const sizes = this.scaled.get(outline) ?? new Map<number, Outline>();
      const sized = sizes.get(scale) ?? rescaledOutline(outline, [0, 0], scale);
      this.scaled.set(outline, sizes.set(scale, sized));
      return {
        outline: sized,
        at: [origin[0] + scale * at[0], origin[1] + scale * at[1]],
        sign: `${this.keys.get(idOf(source))} ${index}`,
      };
    });
  }

  /** Each character is in TeX's own design if it can be, and each stretch of the others is set as words. */
  private mixed(text: string, style: string): Typeset {
    const parts: (Typeset | string)[] = [];
    for (const character of text) {
      const key = `${style} ${character}`;
      if (!this.letters.has(key)) this.letters.set(key, moreLetter(character, style));
      const letter = this.letters.get(key);
      if (!letter && typeof parts.at(-1) === "string") parts[parts.length - 1] += character;
      else parts.push(letter ?? character);
    }
    const line: Typeset = { glyphs: [], width: 0, lines: 1, notes: [] };
    for (const part of parts) {
      const { glyphs, width } = typeof part === "string" ? this.words(part, style) : part;
      for (const { outline, at } of glyphs) line.glyphs.push({ outline, at: [line.width + at[0], at[1]] });
      line.width += width;
    }
    return line;
  }

  private words(text: string, style: string): Typeset {
    const [character] = text;
    if (!this.setWords) {
      throw new InputError(`TeX's font has no "${character}" (${codeOf(character)}). Give "font" a file that has it.`);
    }
    const typeset = this.setWords(text, style.includes("bold"));
    for (const note of typeset.notes) this.notes.add(note);
    return typeset;
  }
}
