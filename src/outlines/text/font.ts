// A font at one weight: HarfBuzz's shaping and outlines, in ems.
import * as hb from "harfbuzzjs";
import { type Contour, signedArea } from "../../meshes/contour.js";
import { FLATNESS, flatten, parsePath } from "../path.js";
import { type Outline, outlineOf } from "../typeset.js";

/** What a font needs of the file that it comes from. */
export interface FontSource {
  name: string;
  /** Absent for a font that ships. */
  file?: string;
  /** Absent unless it is a colour font. */
  painter?: Painter;
  at(weight?: number): Font;
  siblingWith(character: string): string | undefined;
}

export interface Painter {
  /** Gives nothing for a glyph that has no colours of its own. */
  paint(id: number, font: Font): DrawnGlyph | undefined;
  /** Joins glyphs into one, in which each covers those before it. */
  stack(outlines: readonly Outline[]): Outline;
}

export interface DrawnGlyph {
  outline: Outline;
  /** What is drawn otherwise than the font says. */
  notes: readonly string[];
}

export interface ShapedGlyph {
  id: number;
  /** Where, in the text, the characters that it draws begin. */
  cluster: number;
  advance: number;
  x: number;
  y: number;
}

/** HarfBuzz rounds positions to whole units, so the em is made large. */
export const EM = 16_384;

const buffer = new hb.Buffer();

export class Font {
  private readonly drawn = new Map<number, DrawnGlyph>();

  constructor(
    readonly source: FontSource,
    readonly font: hb.Font,
    weight: number | undefined,
  ) {
    font.setScale(EM, EM);
    if (weight !== undefined) font.setVariations([new hb.Variation("wght", weight)]);
  }

  /** A run of one script and direction, from left to right. Glyph 0 stands for what the font lacks. */
  shape(
    text: string,
    from: number,
    to: number,
    isRightToLeft: boolean,
    features: Record<string, number>,
  ): ShapedGlyph[] {
    // Shaping looks at no more than a few characters on each side.
    const start = Math.max(0, from - 10);
    buffer.reset();
    buffer.addText(text.slice(start, to + 10), from - start, to - from);
    buffer.setFlags(hb.BufferFlag.REMOVE_DEFAULT_IGNORABLES);
    buffer.setDirection(isRightToLeft ? hb.Direction.RTL : hb.Direction.LTR);
    // Or it would be guessed from the machine's locale.
    buffer.setLanguage("und");
    buffer.guessSegmentProperties();
    hb.shape(
      this.font,
      buffer,
      Object.entries(features).map(([tag, value]) => new hb.Feature(tag, value)),
    );
    const positions = buffer.getGlyphPositions();
    return buffer.getGlyphInfos().map(({ codepoint, cluster }, i) => {
      const { xAdvance, xOffset, yOffset } = positions[i];
      return { id: codepoint, cluster: cluster + start, advance: xAdvance / EM, x: xOffset / EM, y: yOffset / EM };
    });
  }

  has(character: string): boolean {
    return !!this.font.nominalGlyph(character.codePointAt(0) ?? 0);
  }

  /** To be filled by the non-zero rule. They may overlap, and run either way round. */
  contours(id: number): Contour[] {
    return parsePath(this.font.glyphToPath(id))
      .map((subpath) => flatten(subpath, FLATNESS * EM).map(([x, y]) => [x / EM, y / EM] as const))
      .filter((contour) => contour.length > 2);
  }

  /** In colour, if the font has it so. */
  draw(id: number): DrawnGlyph {
    const glyph = this.drawn.get(id) ??
      this.source.painter?.paint(id, this) ?? { outline: outlineOf(counterClockwise(this.contours(id))), notes: [] };
    this.drawn.set(id, glyph);
    return glyph;
  }
}

/** A mirrored glyph runs the other way round, and would cut a hole where it overlaps its neighbour. */
function counterClockwise(contours: Contour[]): Contour[] {
  const area = contours.reduce((sum, contour) => sum + signedArea(contour), 0);
  return area < 0 ? contours.map((contour) => contour.toReversed()) : contours;
}
