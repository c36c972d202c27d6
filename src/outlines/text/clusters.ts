// A run, shaped into clusters: the glyphs of characters that cannot be parted, such as a letter and its accents.
import { type Outline, outlineOf, rescaledOutline } from "../typeset.js";
import type { FontRun } from "./fallback.js";
import type { Font, ShapedGlyph } from "./font.js";

export interface Cluster {
  /** Where, in the text, its characters begin. */
  at: number;
  font: Font;
  glyphs: ShapedGlyph[];
  /** It includes `gap`. */
  advance: number;
  /** The spacing on its right. */
  gap: number;
}

/** A letter or mark of a script whose letters join, along the baseline or along a line at their top. */
const JOINED =
  /(?=[\p{L}\p{M}])[\p{scx=Arab}\p{sc=Syrc}\p{sc=Nkoo}\p{sc=Mong}\p{sc=Mand}\p{sc=Phag}\p{sc=Adlm}\p{sc=Rohg}\p{sc=Deva}\p{sc=Beng}\p{sc=Guru}]/u;

/** From left to right. A glyph with the id 0 stands for what the font lacks. */
export function clustersOf(text: string, run: FontRun, spacing: number, given: Record<string, number>): Cluster[] {
  const { from, to, font } = run;
  const isRightToLeft = run.level % 2 === 1;
  const isJoined = spacing !== 0 && JOINED.test(text.slice(from, to));
  // Spaced letters form no ligatures, as in CSS. An emoji font may need them for its sequences.
  const partsLigatures = spacing !== 0 && !isJoined && !(font.source.painter && !font.has("A"));
  const glyphs = font.shape(text, from, to, isRightToLeft, { ...(partsLigatures && { liga: 0, clig: 0 }), ...given });
  const clusters: Cluster[] = [];
  for (const [index, glyph] of glyphs.entries()) {
    const at = glyph.cluster;
    if (clusters.at(-1)?.at !== at) {
      const rightEdge = isRightToLeft ? at : nextCluster(glyphs, index, to);
      const gap = isJoined && isInsideJoinedWord(text, rightEdge) ? 0 : spacing;
      clusters.push({ at, font, glyphs: [], advance: gap, gap });
    }
    const cluster = clusters[clusters.length - 1];
    cluster.glyphs.push({ ...glyph, x: glyph.x + cluster.advance - cluster.gap });
    cluster.advance += glyph.advance;
  }
  return clusters;
}

function nextCluster(glyphs: readonly ShapedGlyph[], index: number, end: number): number {
  let next = index;
  while (glyphs[next]?.cluster === glyphs[index].cluster) next++;
  return glyphs[next]?.cluster ?? end;
}

function isInsideJoinedWord(text: string, at: number): boolean {
  const visible = (part: string): string[] => [...part.replace(/\p{Cf}/gu, "")];
  const sides = [visible(text.slice(Math.max(0, at - 4), at)).at(-1), visible(text.slice(at, at + 4))[0]];
  return sides.every((character) => JOINED.test(character ?? ""));
}

const outlines = new WeakMap<Font, Map<string, Outline>>();

/** Equal clusters get the same object. */
export function outlineOfCluster({ glyphs, font }: Cluster): Outline {
  const known = outlines.get(font) ?? new Map<string, Outline>();
  outlines.set(font, known);
  const key = glyphs.map(({ id, x, y }) => `${id} ${x.toFixed(5)} ${y.toFixed(5)}`).join();
  let outline = known.get(key);
  if (!outline) {
    const parts = glyphs.map(({ id, x, y }) => rescaledOutline(font.draw(id).outline, [-x, -y], 1));
    outline = font.source.painter?.stack(parts) ?? outlineOf(parts.flatMap(({ contours }) => contours));
    known.set(key, outline);
  }
  return outline;
}
