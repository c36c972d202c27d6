// A string set in lines. Lengths are ems, and the first baseline is at y = 0.
import { basename } from "node:path";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { boundsOf, type Contour, rescaled, signedArea } from "../../meshes/contour.js";
import type { Glyph, Typeset } from "../typeset.js";
import type { Font, ShapedGlyph } from "./font.js";
import { type Run, runsOf, visualOrder } from "./runs.js";

export interface LayoutOptions {
  align: "center" | "left" | "right";
  spacing: number;
  lineHeight: number;
  /** Lines are wrapped to this. A longer word stands alone. */
  width?: number;
  /** OpenType features to turn on (1) or off (0). */
  features?: Record<string, number>;
}

/** The glyphs of characters that cannot be parted, such as a letter and its accents, or a ligature. */
interface Cluster {
  at: number;
  advance: number;
  glyphs: ShapedGlyph[];
}

/** After a space or a hyphen, and on each side of an ideograph, but not before closing punctuation. */
const BREAKS =
  /(?<=[ \u200b\u3000]|\p{L}[-–—])(?=[^ ])|(?:(?<=[\u3001-\u9fff])(?<![「『])|(?<![「『（])(?=[\u3041-\u9fff]))(?![\p{M}、。」』ー，）！？ ])/gu;

export function layOut(string: string, font: Font, options: LayoutOptions): Typeset {
  if (string.length > LIMITS.characters) {
    throw new InputError(`The text passes the limit of ${formatCount(LIMITS.characters)} characters. Split it up.`);
  }
  // Spaced letters do not join, as in CSS.
  const features = { ...(options.spacing !== 0 && { liga: 0, clig: 0 }), ...options.features };
  // A YAML block ends with a line break that nobody means as an empty line.
  const paragraphs = string.replace(/\r?\n$/, "").split(/\r\n|[\n\r\u2028\u2029]/);
  const lines = paragraphs.flatMap((given) => {
    const text = given.replaceAll("\t", "    ");
    const runs = runsOf(text);
    const shape = (run: Run): Cluster[] => clustersOf(text, run, font, features, options.spacing);
    const ranges = options.width === undefined ? [[0, text.length]] : wrap(text, runs.flatMap(shape), options.width);
    return ranges.map(([from, to]) => visualOrder(runs, from, to).flatMap(shape));
  });

  const share = { left: 0, center: 0.5, right: 1 }[options.align];
  const widths = lines.map((line) => line.reduce((sum, { advance }) => sum + advance, 0) - options.spacing);
  const width = Math.max(0, ...widths);
  const glyphs = lines.flatMap((line, row) => {
    let x = (width - widths[row]) * share;
    const placed = line.map((cluster) => {
      x += cluster.advance;
      return { cluster, x: x - cluster.advance };
    });
    return placed
      .sort((a, b) => a.cluster.at - b.cluster.at)
      .map(({ cluster, x }): Glyph => ({ outline: outlineOf(cluster, font), at: [x, -row * options.lineHeight] }))
      .filter(({ outline }) => outline.contours.length > 0);
  });
  return { glyphs, width, lines: lines.length };
}

function clustersOf(text: string, run: Run, font: Font, features: Record<string, number>, spacing: number): Cluster[] {
  const clusters: Cluster[] = [];
  const glyphs = font.shape(text, run.from, run.to, run.level % 2 === 1, features);
  const missing = glyphs.reduce((first, { id, cluster }) => (id === 0 ? Math.min(first, cluster) : first), Infinity);
  if (missing < Infinity) throw lacking(font, text.slice(missing));
  for (const glyph of glyphs) {
    if (clusters.at(-1)?.at !== glyph.cluster) clusters.push({ at: glyph.cluster, advance: spacing, glyphs: [] });
    const cluster = clusters[clusters.length - 1];
    cluster.glyphs.push({ ...glyph, x: glyph.x + cluster.advance - spacing });
    cluster.advance += glyph.advance;
  }
  return clusters;
}

function lacking(font: Font, rest: string): InputError {
  const characters = [...rest];
  const character = characters.find((each) => !font.has(each)) ?? characters[0];
  const code = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  if (/\p{Cc}/u.test(character)) {
    return new InputError(`The text has the control character ${code}. In double quotes, YAML reads \\ as an escape.`);
  }
  const { file } = font.typeface;
  const name = file === undefined ? "The font that ships" : `The font ${basename(file)}`;
  return new InputError(`${name} has no "${character}" (${code}). Give "font" a file that has it.`);
}

/** Each line's range, without the spaces at which it was broken. */
function wrap(text: string, clusters: readonly Cluster[], width: number): [from: number, to: number][] {
  const before = new Float64Array(text.length + 1);
  for (const { at, advance } of clusters) before[at + 1] = advance;
  for (let i = 1; i < before.length; i++) before[i] += before[i - 1];
  const lines: [number, number][] = [[0, 0]];
  let wordStart = 0;
  for (const next of [...Array.from(text.matchAll(BREAKS), ({ index }) => index), text.length]) {
    const line = lines[lines.length - 1];
    const end = wordStart + text.slice(wordStart, next).trimEnd().length;
    if (line[1] > line[0] && end > wordStart && before[end] - before[line[0]] > width) lines.push([wordStart, end]);
    else if (end > wordStart) line[1] = end;
    wordStart = next;
  }
  return lines;
}

const outlines = new WeakMap<Font, Map<string, Glyph["outline"]>>();

/** Equal clusters get the same object. */
function outlineOf({ glyphs }: Cluster, font: Font): Glyph["outline"] {
  const known = outlines.get(font) ?? new Map<string, Glyph["outline"]>();
  outlines.set(font, known);
  const key = glyphs.map(({ id, x, y }) => `${id} ${x.toFixed(5)} ${y.toFixed(5)}`).join();
  let outline = known.get(key);
  if (!outline) {
    const contours = glyphs.flatMap(({ id, x, y }) => rescaled(counterClockwise(font.outline(id)), [-x, -y], 1));
    outline = { contours, bounds: boundsOf(contours) };
    known.set(key, outline);
  }
  return outline;
}

/** A mirrored glyph runs the other way round, and would cut a hole where it overlaps its neighbour. */
function counterClockwise(contours: Contour[]): Contour[] {
  const area = contours.reduce((sum, contour) => sum + signedArea(contour), 0);
  return area < 0 ? contours.map((contour) => contour.toReversed()) : contours;
}
