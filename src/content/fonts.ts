// From the fields `font` and `weight` to the fonts that set words.
import { InputError } from "../base/errors.js";
import type { Font } from "../outlines/text/font.js";
import type { Typeface } from "../outlines/text/typeface.js";
import { type FontChoice, SHIPPED_FONTS } from "../scene/font.js";
import type { Reader } from "./kind.js";

export interface FontOptions {
  font?: FontChoice | readonly FontChoice[];
  weight?: number;
}

export type FontReader = Pick<Reader, "sources" | "warn" | "blame">;

export async function readFonts({ font = SHIPPED_FONTS[0], weight }: FontOptions, reader: FontReader): Promise<Font[]> {
  const choices = [font].flat();
  if (choices.length === 0) {
    await reader.blame("font", () => Promise.reject(new InputError("The list of fonts is empty.")));
  }
  const typefaces: Typeface[] = [];
  for (const [index, choice] of choices.entries()) {
    const field = Array.isArray(font) ? ["font", index] : "font";
    typefaces.push(await reader.blame(field, () => reader.sources.typeface(choice)));
  }
  if (weight !== undefined) for (const doubt of doubtsOf(weight, typefaces)) reader.warn("weight", doubt);
  return typefaces.map((typeface) => typeface.at(weight));
}

function doubtsOf(weight: number, typefaces: readonly Typeface[]): string[] {
  if (typefaces.every(({ weights }) => !weights)) {
    const subject = typefaces.length > 1 ? "each of these fonts" : typefaces[0].name;
    return [`This does nothing: ${subject} has one weight. Give "font" the file of the weight that you want.`];
  }
  return typefaces.flatMap(({ name, weights }) =>
    weights && (weight < weights.min || weight > weights.max)
      ? `${name} has weights from ${weights.min} to ${weights.max}, so the nearest is used.`
      : [],
  );
}
