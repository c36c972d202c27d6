// A font at one weight: HarfBuzz's shaping and outlines, in ems.
import { readFileSync } from "node:fs";
import * as hb from "harfbuzzjs";
import { InputError } from "../../base/errors.js";
import type { Contour } from "../../meshes/contour.js";
import { FLATNESS, flatten, parsePath } from "../path.js";
import { unpackFont } from "./font-file.js";

export interface ShapedGlyph {
  id: number;
  /** Where, in the text, the characters that it draws begin. */
  cluster: number;
  advance: number;
  x: number;
  y: number;
}

/** HarfBuzz rounds positions to whole units, so the em is made large. */
const EM = 16_384;

const buffer = new hb.Buffer();

/** A font file, which may hold a range of weights. */
export class Typeface {
  private static shipped: Typeface | undefined;
  private readonly face: hb.Face;
  private readonly fonts = new Map<number | undefined, Font>();
  /** Absent unless it is a variable font with weights. */
  readonly weights: { min: number; max: number } | undefined;

  private constructor(
    bytes: Uint8Array,
    /** Absent for the font that ships. */
    readonly file?: string,
  ) {
    this.face = new hb.Face(new hb.Blob(bytes));
    this.weights = this.face.getAxisInfos().wght;
  }

  /** Inter, which the build unpacks. The path holds from src/ and from dist/ alike. */
  static default(): Typeface {
    Typeface.shipped ??= new Typeface(readFileSync(new URL("../../../dist/fonts/Inter.ttf", import.meta.url)));
    return Typeface.shipped;
  }

  static async read(bytes: Uint8Array, file: string): Promise<Typeface> {
    const typeface = new Typeface(await unpackFont(bytes, file), file);
    if (typeface.face.collectUnicodes().length > 0) return typeface;
    throw new InputError({ message: "the font is damaged: it maps no characters to glyphs.", location: { file } });
  }

  /** With no weight, the font's own. */
  at(weight?: number): Font {
    const font = this.fonts.get(weight) ?? new Font(this, new hb.Font(this.face), weight);
    this.fonts.set(weight, font);
    return font;
  }
}

export class Font {
  private readonly outlines = new Map<number, Contour[]>();

  constructor(
    readonly typeface: Typeface,
    private readonly font: hb.Font,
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
  outline(id: number): Contour[] {
    const contours =
      this.outlines.get(id) ??
      parsePath(this.font.glyphToPath(id))
        .map((subpath) => flatten(subpath, FLATNESS * EM).map(([x, y]) => [x / EM, y / EM] as const))
        .filter((contour) => contour.length > 2);
    this.outlines.set(id, contours);
    return contours;
  }
}
