// Gives each grapheme cluster the first font of a list that has it.
import type { Font } from "./font.js";
import type { Run } from "./runs.js";

export interface FontRun extends Run {
  font: Font;
}

/** Emoji that a font joins into one: by U+200D, as a flag, with a skin tone, or as a keycap. */
export const EMOJI_SEQUENCE =
  /\p{Extended_Pictographic}\ufe0f?(?:\u200d\p{Extended_Pictographic}|\p{Emoji_Modifier}|[\u{e0020}-\u{e007f}])|\p{RI}\p{RI}|\u20e3/u;

let graphemes: Intl.Segmenter | undefined;

export function graphemesOf(text: string): string[] {
  // The segmenter takes some milliseconds to start, and plain Latin has no clusters of more than one character.
  if (!/[\u0300-\uffff]/.test(text)) return [...text];
  graphemes ??= new Intl.Segmenter("en", { granularity: "grapheme" });
  return Array.from(graphemes.segment(text), ({ segment }) => segment);
}

/** Cuts the runs wherever the font changes. What no font has is left to the first, whose shaping then finds it lacking. */
export function withFonts(text: string, runs: readonly Run[], fonts: readonly Font[]): FontRun[] {
  if (fonts.length === 1) return runs.map((run) => ({ ...run, font: fonts[0] }));
  const known = new Map<string, Font | undefined>();
  function choose(cluster: string): Font | undefined {
    if (!known.has(cluster)) known.set(cluster, fontFor(cluster, fonts));
    return known.get(cluster);
  }
  return runs.flatMap(({ from, to, level }) => {
    const parts: FontRun[] = [];
    // A letter and its mark may be found only in different fonts.
    const clusters = graphemesOf(text.slice(from, to)).flatMap((cluster) => (choose(cluster) ? cluster : [...cluster]));
    for (const cluster of clusters) {
      const last = parts.at(-1);
      const isInvisible = /^\p{Default_Ignorable_Code_Point}+$/u.test(cluster);
      const font = (isInvisible ? last?.font : choose(cluster)) ?? fonts[0];
      const at = last?.to ?? from;
      if (last?.font === font) last.to += cluster.length;
      else parts.push({ from: at, to: at + cluster.length, level, font });
    }
    return parts;
  });
}

function fontFor(cluster: string, fonts: readonly Font[]): Font | undefined {
  const able = fonts.filter((font) => font.shape(cluster, 0, cluster.length, false, {}).every(({ id }) => id !== 0));
  const isColor = ({ source }: Font): boolean => source.painter !== undefined;
  const joining = EMOJI_SEQUENCE.test(cluster) ? able.filter((font) => drawsAsOne(font, cluster)) : [];
  const best = joining.length > 0 ? joining : able;
  // A variation selector asks for an emoji in colour, or as plain text.
  if (cluster.includes("\ufe0f")) return best.find(isColor) ?? best[0];
  if (cluster.includes("\ufe0e")) return best.find((font) => !isColor(font)) ?? best[0];
  // An emoji font has wide spaces, and digits that are meant only for its keycaps.
  if (/^[\d#* ]$/.test(cluster)) return best.find((font) => !isColor(font) || font.has("A")) ?? best[0];
  return best[0];
}

/** Some fonts build one emoji from several glyphs, of which only one advances. */
export const drawsAsOne = (font: Font, cluster: string): boolean =>
  font.shape(cluster, 0, cluster.length, false, {}).filter(({ advance }) => advance > 0).length <= 1;
