// The fields that choose a font, for texts, formulas and captions alike.

/** The first is the default. */
export const SHIPPED_FONTS = ["Inter", "JetBrains Mono"] as const;

export type ShippedFont = (typeof SHIPPED_FONTS)[number];

/** `Inter`, `JetBrains Mono`, the path of a font file, or a face of a collection by its number or name. */
export type FontChoice = string | { file: string; face?: number | string };

/** Options whose `font` may also be a face, or a list, in which each character takes the first font that has it. */
export type WithFonts<Options> = Omit<Options, "font"> & { font?: FontChoice | readonly FontChoice[] };

const FILE = { type: "path", what: "a font" } as const;

const ONE_FONT = [
  { type: "word", words: SHIPPED_FONTS },
  FILE,
  {
    type: "map",
    what: "a font's face",
    fields: {
      file: { ...FILE, required: true, description: "A collection of fonts: a TTC or OTC file." },
      face: {
        type: "either",
        what: "a number from 0, or a name",
        forms: [
          { type: "number", whole: true, min: 0 },
          { type: "text", what: "a name" },
        ],
        description: "Its number, from 0, or its name. Default: the first.",
      },
    },
  },
] as const;

const WHAT = `a font's file, ${SHIPPED_FONTS.join(", ")}`;

export const FONT_FIELDS = {
  font: {
    type: "either",
    what: `${WHAT}, {file, face}, or a list of those`,
    forms: [
      ...ONE_FONT,
      { type: "list", what: "fonts", item: { type: "either", what: `${WHAT}, or {file, face}`, forms: ONE_FONT } },
    ],
    description:
      "A TTF, OTF, WOFF or WOFF2 file; Inter or JetBrains Mono, which ship; or {file, face}. In a list, each character takes the first font that has it. Default: Inter.",
  },
  weight: {
    type: "number",
    min: 1,
    max: 1000,
    description: "For a variable font: 100 is thin, and 700 bold. Default: 400.",
  },
} as const;
