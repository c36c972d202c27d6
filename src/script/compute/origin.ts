import { InputError } from "../../base/errors.js";
import type { Origin } from "../../expression/parse.js";
import type { Place } from "../place.js";
import { parseCss } from "../schema/color.js";

const QUOTE_COMMAS = "Inside [ ] or { }, YAML ends an expression at a comma. Put the whole expression in quotes.";
export const QUOTE_COLONS = 'YAML takes ": " for the end of a name. Put the whole expression in quotes.';

/** An expression's place in a script. */
export class ScriptOrigin implements Origin {
  constructor(
    readonly text: string,
    private readonly place: Place,
  ) {}

  srgbOf(color: string): readonly number[] | string {
    return parseCss(color, "rgb");
  }

  error(offset: number, message: string, dataLine?: string): InputError {
    const { text, place } = this;
    const { location, following } = place.locateWithin(text, offset);
    // To name the copy that came upon another row's fault would point at the wrong row.
    if (dataLine && !place.note?.().includes(`(${dataLine})`)) return new InputError({ message, location });
    const isCut = /^\s*,/.test(following) && message.endsWith("is never closed.");
    return new InputError({ message: place.explained(isCut ? `${message} ${QUOTE_COMMAS}` : message), location });
  }
}
