// The error for a character that no font in a list has. It names one that would.
import { InputError } from "../../base/errors.js";
import { SHIPPED_FONTS } from "../../scene/font.js";
import { codeOf, notoFontFor } from "../noto.js";
import type { Font } from "./font.js";
import { Typeface } from "./typeface.js";

/** `rest` is the text from the cluster that could not be shaped. */
export function missingCharacter(rest: string, fonts: readonly Font[]): InputError {
  const characters = [...rest].filter((each) => !/\p{Default_Ignorable_Code_Point}/u.test(each));
  const character = characters.find((each) => !fonts.some((font) => font.has(each))) ?? characters[0] ?? rest[0];
  const code = codeOf(character);
  if (/\p{Cc}/u.test(character)) {
    return new InputError(`The text has the control character ${code}. In double quotes, YAML reads \\ as an escape.`);
  }
  const names = fonts.map(({ source }) => source.name);
  const isDefault = names.length === 1 && fonts[0].source === Typeface.shipped();
  const subject =
    names.length > 1
      ? `None of the fonts ${names.join(", ")} has`
      : `The font ${isDefault ? "that ships" : names[0]} has no`;
  return new InputError(`${subject} "${character}" (${code}). ${adviceFor(character, fonts)}`);
}

function adviceFor(character: string, fonts: readonly Font[]): string {
  const list = (added: string): string => `font: [${[...fonts.map(({ source }) => source.name), added].join(", ")}]`;
  for (const { source } of fonts) {
    const face = source.siblingWith(character);
    if (face) return `Another face has it: add {file: ${source.name}, face: ${face}} to "font".`;
  }
  const shipped = SHIPPED_FONTS.find((name) => Typeface.shipped(name).at().has(character));
  if (shipped) return `${shipped}, which ships, has it: write "${list(shipped)}".`;
  const noto = notoFontFor(character);
  if (!noto) return `Add a font that has it, as in "${list("FILE")}".`;
  return `The free font ${noto} should have it. Download it, and write "${list("FILE")}".`;
}
