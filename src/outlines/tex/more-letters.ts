// The letters and signs of running text that TeX's font lacks. They come from New Computer Modern, which has its design.
import { readFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";
import { rescaled } from "../../meshes/contour.js";
import { FLATNESS, flatten, parsePath } from "../path.js";
import { isBlank, outlineOf, type Typeset } from "../typeset.js";

/** By MathJax's name for a style, and then by code point: the advance in ems, and the path in thousandths of an em. */
type Letters = Record<string, Record<number, [advance: number, path: string] | undefined> | undefined>;

/** MathJax's italics are those of mathematics, whose letters stand this much further left than those of running text. */
const ITALIC_SHIFT = 70;

let letters: Letters | undefined;

/** One character, upright if the font does not have it in that style. */
export function moreLetter(character: string, style: string): Typeset | undefined {
  // The build writes this file (scripts/fonts.ts). The path holds from src/ and from dist/ alike.
  const file = new URL("../../../dist/fonts/NewComputerModern.json.br", import.meta.url);
  letters ??= JSON.parse(brotliDecompressSync(readFileSync(file)).toString()) as Letters;
  const code = character.codePointAt(0) ?? 0;
  const letter = letters[style === "-tex-mathit" ? "italic" : style]?.[code] ?? letters.normal?.[code];
  if (!letter || [...character].length > 1) return undefined;
  const contours = parsePath(letter[1]).map((subpath) => flatten(subpath, FLATNESS * 1000));
  const shift = style.endsWith("italic") && letter !== letters.normal?.[code] ? ITALIC_SHIFT : 0;
  const outline = outlineOf(rescaled(contours, [shift, 0], 1 / 1000));
  return { glyphs: isBlank(outline) ? [] : [{ outline, at: [0, 0] }], width: letter[0], lines: 1, notes: [] };
}
