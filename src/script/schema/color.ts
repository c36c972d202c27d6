import { createRequire } from "node:module";
import { show, suggestion } from "../../base/wording.js";
import * as z from "../../base/zod.js";
import type { Color } from "../../scene/material.js";
import { expected, nonNegative } from "./basics.js";

const COLOR_FORMS = 'a colour such as "#c33", tomato or [r, g, b]';

let library: typeof import("culori") | undefined;

/** Loaded at the first CSS colour. Its one-file build loads in a fraction of the time that its modules take. */
function culori(): typeof import("culori") {
  library ??= createRequire(import.meta.url)("culori/require") as typeof import("culori");
  return library;
}

/** Linear light, or sRGB levels, or else the reason why not. */
export function parseCss(text: string, space: "lrgb" | "rgb" = "lrgb"): Color | string {
  // culori would take these digits for a hex colour.
  if (/^\s*\d+\s*$/.test(text))
    return `must be ${COLOR_FORMS}, not ${show(text)}. Start a hex colour with #, and write a number without quotes.`;
  if (/\.(hdr|exr|png|jpe?g|webp)$/i.test(text))
    return `must be ${COLOR_FORMS}, not a file. Write "background: {image: FILE}", or a material's "texture: FILE".`;
  const { colorsNamed, parse } = culori();
  let parsed: ReturnType<typeof parse>;
  try {
    parsed = parse(text.trim().toLowerCase());
  } catch {
    // culori throws on some malformed functions and returns nothing for others.
  }
  if (!parsed) {
    return `must be ${COLOR_FORMS}, not ${show(text)}. ${suggestion(text, Object.keys(colorsNamed)) ?? ""}`.trim();
  }
  if ((parsed.alpha ?? 1) < 1) return 'cannot have an alpha. Use "opacity", or a background\'s "transparent: true".';
  const { r, g, b } = space === "rgb" ? culori().rgb(parsed) : culori().lrgb(parsed);
  const channel = (value: number): number => (value > 0 ? Math.min(value, 1e12) : 0);
  return [channel(r), channel(g), channel(b)];
}

const cssColor = z.string().transform((text, context): Color => {
  const color = parseCss(text);
  if (typeof color !== "string") return color;
  context.issues.push({ code: "custom", message: color, input: text });
  return z.NEVER;
});

const linearColor = z.tuple([nonNegative, nonNegative, nonNegative], expected("three numbers, [r, g, b]"));

/** The forms of a colour, to be joined with those of whatever else a field takes. */
export const colorForms = [linearColor, cssColor] as const;

/** Like `expected`, but an empty value is most likely a hex colour that YAML took for a comment. */
export function expectedColor(others = ""): ReturnType<typeof expected> {
  const { error } = expected(COLOR_FORMS + others);
  return {
    error: (issue) =>
      issue.input === null
        ? 'has no value. In YAML, # starts a comment, so put a hex colour in quotes: "#ff8800".'
        : error(issue),
  };
}

export const color = z.union(colorForms, expectedColor());

export const radiance = z.union(
  [...colorForms, nonNegative.transform((grey): Color => [grey, grey, grey])],
  expectedColor(", or a number"),
);
