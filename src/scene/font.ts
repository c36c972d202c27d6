// The fields that choose a font, for texts and captions alike.
export const FONT_FIELDS = {
  font: { type: "path", what: "a font", description: "A TTF, OTF, WOFF or WOFF2 file. Default: Inter, which ships." },
  weight: {
    type: "number",
    min: 1,
    max: 1000,
    description: "For a variable font: 100 is thin, and 700 bold. Default: the font's own.",
  },
} as const;
