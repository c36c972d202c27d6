// A string set in lines. Lengths are ems, and the first baseline is at y = 0.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { type Glyph, isBlank, type Typeset } from "../typeset.js";
import { type Cluster, clustersOf, outlineOfCluster } from "./clusters.js";
import { drawsAsOne, EMOJI_SEQUENCE, type FontRun, graphemesOf, withFonts } from "./fallback.js";
import type { Font } from "./font.js";
import { type Line, wrap } from "./line-breaks.js";
import { missingCharacter } from "./missing.js";
import { runsOf, visualOrder } from "./runs.js";

export interface LayoutOptions {
  align: "center" | "left" | "right";
  spacing: number;
  lineHeight: number;
  /** Lines are wrapped to this. A longer word stands alone. */
  width?: number;
  /** OpenType features to turn on (1) or off (0). */
  features?: Record<string, number>;
  /** Inter draws "->" as it is typed, and not as an arrow. */
  isLiteral?: boolean;
}

/** Each character takes the first of the `fonts` that has it. */
export function layOut(string: string, fonts: readonly Font[], options: LayoutOptions): Typeset {
  if (string.length > LIMITS.characters) {
    throw new InputError(`The text passes the limit of ${formatCount(LIMITS.characters)} characters. Split it up.`);
  }
  const notes = new Set<string>();
  // A YAML block ends with a line break that nobody means as an empty line.
  const paragraphs = string.replace(/\r?\n$/, "").split(/\r\n|[\n\r\u2028\u2029]/);
  const lines = paragraphs.flatMap((text) => linesOf(text.replaceAll("\t", "    "), fonts, options, notes));
  for (const { font, glyphs } of lines.flat()) {
    for (const { id } of glyphs) for (const note of font.draw(id).notes) notes.add(`In ${font.source.name}: ${note}`);
  }

  const share = { left: 0, center: 0.5, right: 1 }[options.align];
  const widths = lines.map((line) => advanceOf(line) - (line.at(-1)?.gap ?? options.spacing));
  const width = Math.max(0, ...widths);
  const glyphs = lines.flatMap((line, row) => {
    let x = (width - widths[row]) * share;
    const placed = line.map((cluster) => {
      x += cluster.advance;
      return { cluster, x: x - cluster.advance };
    });
    return placed
      .sort((a, b) => a.cluster.at - b.cluster.at)
      .map(({ cluster, x }): Glyph => ({ outline: outlineOfCluster(cluster), at: [x, -row * options.lineHeight] }))
      .filter(({ outline }) => !isBlank(outline));
  });
  return { glyphs, width, lines: lines.length, notes: [...notes] };
}

const advanceOf = (clusters: readonly Cluster[]): number => clusters.reduce((sum, { advance }) => sum + advance, 0);

/** A paragraph's lines, each from left to right. */
function linesOf(text: string, fonts: readonly Font[], options: LayoutOptions, notes: Set<string>): Cluster[][] {
  const runs = withFonts(text, runsOf(text), fonts);
  for (const run of runs) for (const note of partedEmoji(text, run)) notes.add(note);

  function shape(run: FontRun): Cluster[] {
    const clusters = clustersOf(text, run, options.spacing, featuresOf(run.font, options));
    const lacking = clusters.filter(({ glyphs }) => glyphs.some(({ id }) => id === 0)).map(({ at }) => at);
    if (lacking.length > 0) throw missingCharacter(text.slice(Math.min(...lacking)), fonts);
    return clusters;
  }
  /** The hyphen that shows where a line ends in a soft one. */
  function hyphenAt(end: number): Cluster[] {
    const own = runs.find(({ to }) => to >= end)?.font ?? fonts[0];
    const font = [own, ...fonts].find((each) => each.has("-"));
    const clusters = font ? clustersOf("-", { from: 0, to: 1, level: 0, font }, options.spacing, {}) : [];
    return clusters.map((cluster) => ({ ...cluster, at: end }));
  }

  let lines: Line[] = [{ from: 0, to: text.length }];
  if (options.width !== undefined) {
    const before = new Float64Array(text.length + 1);
    for (const { at, advance } of runs.flatMap(shape)) before[at + 1] = advance;
    for (let i = 1; i < before.length; i++) before[i] += before[i - 1];
    const measure = ({ from, to, isHyphenated }: Line): number =>
      before[to] - before[from] + (isHyphenated ? advanceOf(hyphenAt(to)) : 0);
    lines = wrap(text, options.width, measure);
  }
  return lines.map(({ from, to, isHyphenated }) =>
    visualOrder(runs, from, to).flatMap((run) => {
      if (!isHyphenated || run.to < to) return shape(run);
      return run.level % 2 === 1 ? [...hyphenAt(to), ...shape(run)] : [...shape(run), ...hyphenAt(to)];
    }),
  );
}

/** Both fonts that ship turn signs such as "->" into pictures. Code must never be drawn so. */
function featuresOf({ source }: Font, { features, isLiteral }: LayoutOptions): Record<string, number> {
  const drawsAsTyped = source.file === undefined && (isLiteral || source.name !== "Inter");
  return { ...(drawsAsTyped && { calt: 0 }), ...features };
}

/** A font that is older than an emoji sequence may still have its parts. */
function partedEmoji(text: string, { from, to, font }: FontRun): string[] {
  if (!/[\u200d\u20e3\ud83c\udb40]/.test(text.slice(from, to))) return [];
  return graphemesOf(text.slice(from, to))
    .filter((cluster) => EMOJI_SEQUENCE.test(cluster) && !drawsAsOne(font, cluster))
    .map((cluster) => `${font.source.name} has no "${cluster}" as one emoji, so its parts are drawn side by side.`);
}
