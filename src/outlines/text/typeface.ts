// One face of a font file, which may hold a range of weights.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import * as hb from "harfbuzzjs";
import { InputError } from "../../base/errors.js";
import { SHIPPED_FONTS, type ShippedFont } from "../../scene/font.js";
import { fullNameOf, indexOfFace } from "./faces.js";
import { Font, type FontSource, type Painter } from "./font.js";
import { checkFace, unpackFont } from "./font-file.js";

const REGULAR = 400;
const COLOR_TABLES = ["COLR", "SVG ", "CBDT", "sbix"];

/** The build unpacks these. The path holds from src/ and from dist/ alike. */
export const shippedBytes = (name: ShippedFont): Uint8Array =>
  readFileSync(new URL(`../../../dist/fonts/${name.replace(" ", "")}.ttf`, import.meta.url));

export class Typeface implements FontSource {
  private static readonly loaded = new Map<ShippedFont, Typeface>();
  private readonly fonts = new Map<number | undefined, Font>();
  private readonly face: hb.Face;
  /** Absent unless it is a variable font with weights. */
  readonly weights: { min: number; max: number } | undefined;

  private constructor(
    /** All those of its file. */
    private readonly faces: readonly hb.Face[],
    index: number,
    /** What messages call it. */
    readonly name: string,
    /** Absent for a font that ships. */
    readonly file?: string,
    /** Absent unless it is a colour font. */
    readonly painter?: Painter,
  ) {
    this.face = faces[index];
    this.weights = this.face.getAxisInfos().wght;
  }

  static shipped(name: ShippedFont = SHIPPED_FONTS[0]): Typeface {
    let typeface = Typeface.loaded.get(name);
    if (!typeface) {
      typeface = new Typeface([new hb.Face(new hb.Blob(shippedBytes(name)))], 0, name);
      Typeface.loaded.set(name, typeface);
    }
    return typeface;
  }

  static async read(packed: Uint8Array, file: string, wanted: number | string = 0): Promise<Typeface> {
    const { bytes, faces: tablesOfFaces } = await unpackFont(packed, file);
    const blob = new hb.Blob(bytes);
    const faces = tablesOfFaces.map((_, index) => new hb.Face(blob, index));
    const index = indexOfFace(faces, wanted, file);
    const tables = tablesOfFaces[index];
    checkFace(tables, file);
    if (faces[index].collectUnicodes().length === 0) {
      throw new InputError({ message: "the font is damaged: it maps no characters to glyphs.", location: { file } });
    }
    const painter = COLOR_TABLES.some((tag) => tables.has(tag))
      ? await (await import("./color/painter.js")).painterOf(tables, file)
      : undefined;
    return new Typeface(faces, index, basename(file), file, painter);
  }

  /** With no weight, a variable font is as near to regular as it goes, as in a browser. */
  at(weight?: number): Font {
    // Apple's oldest variable fonts have weights of about 1, on a scale of their own.
    const hasUsualScale = this.weights && this.weights.max >= 100;
    const chosen = this.weights && (weight ?? (hasUsualScale ? REGULAR : undefined));
    const font = this.fonts.get(chosen) ?? new Font(this, new hb.Font(this.face), chosen);
    this.fonts.set(chosen, font);
    return font;
  }

  /** The name of a face in the same file that has the character. */
  siblingWith(character: string): string | undefined {
    const face = this.faces.find((each) => new hb.Font(each).nominalGlyph(character.codePointAt(0) ?? 0));
    return face && fullNameOf(face);
  }
}
