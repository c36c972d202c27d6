// TeX, set by MathJax, as glyphs.
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { formatCount, show } from "../base/wording.js";
import { boundsOf, overlap, type Rectangle, rescaled } from "../meshes/contour.js";
import { texToSvg } from "./libraries/mathjax.js";
import { numbersIn } from "./path.js";
import { fill, intersection } from "./region.js";
import { type Mark, MarkReader } from "./svg/marks.js";
import { linearColor } from "./svg/paint.js";
import { simplify } from "./svg/simplify.js";
import { ForeignWords, type SetWords } from "./tex/foreign-text.js";
import type { Glyph, Typeset } from "./typeset.js";

const EM = 1000;

/** Stands for no colour, so that `\color{black}` can be told from it. */
const UNCOLORED = "#010203";

/** What MathJax leaves to a page's style sheet: the rules of arrays. */
const STYLE = `<style>
[data-line], [data-frame] { stroke-width: 70px; fill: none }
.mjx-dashed { stroke-dasharray: 140 }
.mjx-dotted { stroke-linecap: round; stroke-dasharray: 0 140 }
</style>`;

/** `setWords` sets the characters that neither TeX's font nor New Computer Modern has. */
export function setFormula(tex: string, setWords?: SetWords): Typeset {
  const foreign = new ForeignWords(setWords);
  const svg = typeset(tex, foreign);
  const [, attributes, body] = /^<svg([^>]*)>(.*)$/s.exec(svg) ?? [];
  const viewBox = / viewBox="([^"]*)"/.exec(attributes)?.[1];
  if (!viewBox) throw new InputError("A formula cannot have a \\tag or a number, because it has no page to stand on.");
  // Data attributes repeat the user's TeX, which need not be sound XML.
  const drawing = body.replace(/ data-latex[\w-]*="[^"]*"/g, "");
  const root = simplify(
    `<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1" color="${UNCOLORED}">${STYLE}${drawing}`,
  );
  const marks = joined(new MarkReader(root).read(root, [1 / EM, 0, 0, -1 / EM, 0, 0]), foreign);
  const outlines = new Map<string | Mark, Glyph["outline"]>();
  const glyphs = marks.flatMap((mark): Glyph[] => {
    const isColored = mark.paint.slice(0, 3).some((part, i) => Math.round(part * 255) !== i + 1);
    const color = isColored && { color: linearColor(mark.paint) };
    const classes = classesOf(mark);
    if (foreign.owns(mark)) return foreign.glyphsAt(mark).map((glyph) => ({ ...glyph, ...color, classes }));
    const contours = rescaled(mark.region, mark.origin, 1);
    const outline = outlines.get(mark.shape ?? mark) ?? { contours, bounds: boundsOf(contours) };
    outlines.set(mark.shape ?? mark, outline);
    return [{ outline, at: mark.origin, ...color, sign: mark.sign, classes }];
  });
  return { glyphs, width: numbersIn(viewBox)[2] / EM, lines: 1, notes: [...foreign.notes] };
}

function classesOf({ source }: Mark): string[] {
  const names = (source.element.attributes.id ?? "").split("/").slice(1).map(decodeURIComponent);
  const bad = names.find((name) => /^\d*$|\//.test(name));
  if (bad === undefined) return names;
  throw new InputError(`A \\class cannot be named ${show(bad)}. Give it a word, with no "/": glyphs have the numbers.`);
}

/** All bars are one sign, whatever their lengths. */
function signOf({ region, source }: Mark): string {
  const isBar = region.length === 1 && region[0].length === 4 && !/[QC]/.test(source.element.attributes.d ?? "");
  return isBar ? "bar" : (source.element.attributes.d ?? "");
}

function typeset(tex: string, foreign: ForeignWords): string {
  if (tex.length > LIMITS.characters) {
    throw new InputError(`The formula passes the limit of ${formatCount(LIMITS.characters)} characters.`);
  }
  // In double quotes, YAML turns \frac into a form feed and "rac".
  if (/[^\P{Cc}\t\r\n]|\t(?:heta|imes|ext|an|au)|\r(?:ight|ho)/u.test(tex)) {
    throw new InputError(
      "The formula has a control character. In double quotes YAML reads \\ as an escape: use single ones.",
    );
  }
  try {
    // Dollars or brackets round a formula are how it is written everywhere else.
    const bare = tex.trim().replace(/^(\$\$?)([^$]*)\1$|^\\[[(](.*)\\[\])]$/s, "$2$3");
    // MathJax would set a combining accent beside its letter.
    const composed = bare.replace(/\p{L}\p{M}+/gu, (letter) => letter.normalize());
    return texToSvg(composed, (text) => foreign.measure(text));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const words = error instanceof RangeError ? "It is nested too deeply" : (error as Error).message;
    throw new InputError(`TeX says: ${words.replace(/\.$/, "")}.`);
  }
}

/** The parts of a root's sign, a tall bracket or a table's rules run into each other, and are one glyph. */
function joined(marks: readonly Mark[], foreign: ForeignWords): (Mark & { sign: string })[] {
  let glyphs: { mark: Mark; sign: string; bounds: Rectangle; isPart: boolean }[] = [];
  for (const mark of marks) {
    // Letters are whole fills with curves in them, and stay apart even where they touch.
    const isPart = mark.shape === undefined || !/[QC]/.test(mark.shape);
    const bounds = boundsOf(mark.region);
    const touched = glyphs.filter(
      (other) =>
        (isPart || other.isPart) &&
        !foreign.owns(mark) &&
        !foreign.owns(other.mark) &&
        overlap(bounds, other.bounds) &&
        other.mark.source.element.attributes.id === mark.source.element.attributes.id &&
        `${other.mark.paint}` === `${mark.paint}` &&
        intersection(other.mark.region, mark.region).length > 0,
    );
    if (touched.length === 0) {
      glyphs.push({ mark, sign: signOf(mark), bounds, isPart });
      continue;
    }
    const [first, ...others] = touched;
    const region = fill([mark, ...touched.map((other) => other.mark)].flatMap((each) => each.region));
    Object.assign(first, { mark: { ...mark, region, shape: undefined }, bounds: boundsOf(region), isPart: true });
    // Stretching a root's sign with its bar would bend it, so only one of the same proportions is the same sign.
    const { min, max } = first.bounds;
    first.sign = `${touched.map(({ sign }) => sign)} ${signOf(mark)} ${((max[0] - min[0]) / (max[1] - min[1])).toFixed(2)}`;
    glyphs = glyphs.filter((glyph) => !others.includes(glyph));
  }
  return glyphs.map(({ mark, sign }) => ({ ...mark, sign }));
}
