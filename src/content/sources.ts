// Fonts, formulas and drawings, each read once for a scene. The libraries behind them load when they are first asked for.
import { basename, normalize } from "node:path";
import { fileError, readBytes } from "../assets/reading.js";
import { decodeText } from "../assets/text.js";
import { InputError } from "../base/errors.js";
import type { FileSource } from "../base/files.js";
import type { Drawing } from "../outlines/svg/drawing.js";
import type { Font, Typeface } from "../outlines/text/font.js";
import type { Typeset } from "../outlines/typeset.js";

export type Warn = (message: string) => void;

export class ContentSources {
  private readonly known = new Map<string, Promise<unknown>>();

  constructor(readonly files: FileSource) {}

  /** With no path, the font that ships. */
  async font(path: string | undefined, weight: number | undefined, warn: Warn): Promise<Font> {
    const typeface = await this.once(`font ${path && normalize(path)}`, async (): Promise<Typeface> => {
      const { Typeface } = await import("../outlines/text/font.js");
      return path === undefined ? Typeface.default() : Typeface.read(await this.bytes(path), path);
    });
    const { weights } = typeface;
    const name = path === undefined ? "The font that ships" : basename(path);
    if (weight === undefined) return typeface.at();
    if (!weights) warn(`This does nothing: ${name} has one weight. Give "font" the file of the weight that you want.`);
    else if (weight < weights.min || weight > weights.max) {
      warn(`${name} has weights from ${weights.min} to ${weights.max}, so the nearest is used.`);
    }
    return typeface.at(weights && weight);
  }

  /** Reads any file. A missing one is an InputError that names it. */
  bytes(path: string): Promise<Uint8Array> {
    return readBytes(this.files, path);
  }

  formula(tex: string): Promise<Typeset> {
    return this.once(`tex ${tex}`, async () => (await import("../outlines/formula.js")).setFormula(tex));
  }

  drawing(path: string): Promise<Drawing> {
    return this.once(`svg ${normalize(path)}`, async () => {
      const bytes = await this.bytes(path);
      const { readDrawing, unpackSvg } = await import("../outlines/svg/drawing.js");
      try {
        return readDrawing(decodeText(unpackSvg(bytes)), path);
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
