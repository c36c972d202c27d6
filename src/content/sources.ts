// Fonts, formulas and drawings, each read once for a scene. The libraries behind them load when they are first asked for.
import { basename, extname, normalize } from "node:path";
import { fileError, readBytes, UnreadableFile } from "../assets/reading.js";
import { decodeText } from "../assets/text.js";
import { InputError } from "../base/errors.js";
import type { FileSource } from "../base/files.js";
import { identityOf } from "../meshes/mesh-cache.js";
import type { Drawing } from "../outlines/svg/drawing.js";
import type { Font } from "../outlines/text/font.js";
import type { Typeface } from "../outlines/text/typeface.js";
import type { Typeset } from "../outlines/typeset.js";
import { type FontChoice, SHIPPED_FONTS } from "../scene/font.js";

export type Warn = (message: string) => void;

// The methods with a tag stay out of the shipped types, which must not name the libraries that are bundled.
export class ContentSources {
  private readonly known = new Map<string, Promise<unknown>>();

  constructor(readonly files: FileSource) {}

  /** @internal */
  typeface(choice: FontChoice): Promise<Typeface> {
    const { file, face } = typeof choice === "string" ? { file: choice, face: undefined } : choice;
    const shipped = SHIPPED_FONTS.find((name) => name === choice);
    return this.once(`font ${JSON.stringify(shipped ?? [normalize(file), face])}`, async (): Promise<Typeface> => {
      const { Typeface } = await import("../outlines/text/typeface.js");
      return shipped ? Typeface.shipped(shipped) : Typeface.read(await this.fontBytes(file), file, face);
    });
  }

  /** A name such as `Arial` is most likely meant as a font of the system. */
  private fontBytes(path: string): Promise<Uint8Array> {
    return this.bytes(path).catch((error) => {
      if (extname(path) !== "" || !(error instanceof UnreadableFile)) throw error;
      const shipped = SHIPPED_FONTS.join(" and ");
      throw new InputError(
        `There is no font "${basename(path)}". ${shipped} ship. For any other, give its file: a system's fonts are never used.`,
      );
    });
  }

  /** Reads any file. A missing one is an InputError that names it. */
  bytes(path: string): Promise<Uint8Array> {
    return readBytes(this.files, path);
  }

  /** `fonts` are for the characters that TeX's font lacks. Inter comes after them. @internal */
  formula(tex: string, fonts: readonly Font[]): Promise<Typeset> {
    return this.once(`tex ${fonts.map(identityOf)} ${tex}`, async () => {
      const { setFormula } = await import("../outlines/formula.js");
      // HarfBuzz is not loaded for a formula that is plain ASCII.
      if (fonts.length === 0 && !/[\u0080-\uffff]/.test(tex)) return setFormula(tex);
      const { wordsIn } = await import("../outlines/tex/words.js");
      return setFormula(tex, wordsIn(fonts));
    });
  }

  /** @internal */
  drawing(path: string): Promise<Drawing> {
    return this.once(`svg ${normalize(path)}`, async () => {
      const bytes = await this.bytes(path);
      const { readDrawing } = await import("../outlines/svg/drawing.js");
      const { unpackSvg } = await import("../outlines/svg/unpack.js");
      try {
        return await readDrawing(decodeText(unpackSvg(bytes)), path);
      } catch (error) {
        throw error instanceof InputError && !error.problems[0].location ? fileError(path, error.message) : error;
      }
    });
  }

  private once<Value>(key: string, make: () => Promise<Value>): Promise<Value> {
    const value = (this.known.get(key) as Promise<Value> | undefined) ?? make();
    this.known.set(key, value);
    return value;
  }
}
