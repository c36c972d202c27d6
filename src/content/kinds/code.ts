import { FRACTION, withDefaults } from "../../scene/field.js";
import { FONT_FIELDS } from "../../scene/font.js";
import { warnOfIdleBevel } from "../../shapes/thickness.js";
import type { CodeOptions } from "../code/options.js";
import { readFonts } from "../fonts.js";
import type { ContentKind } from "../kind.js";
import { TYPESETTING } from "../typesetting.js";

const LINE_RANGE = { type: "vector", names: ["first", "last"], min: 1 } as const;

export const CODE: ContentKind<CodeOptions> = {
  type: "map",
  what: "a listing",
  short: "file",
  keyFields: ["file", "string", "typed", "focus"],
  description: "A file of code, or {file or string, language, theme, ...}. It is coloured by its syntax.",
  fields: {
    file: { type: "path", what: "a file of code", description: "The file that holds the code." },
    string: { type: "wording", description: "In place of file: the code itself." },
    language: {
      type: "text",
      what: "a language, such as python",
      description:
        "Such as python, js or c, or text for none. By default the file's ending tells, and a string's is guessed.",
    },
    theme: {
      type: "word",
      words: ["dark", "light"],
      default: "dark",
      description: "The kind of background that its colours are for.",
    },
    font: {
      ...FONT_FIELDS.font,
      default: "JetBrains Mono",
      description: "As a text's. The first font gives the columns.",
    },
    weight: FONT_FIELDS.weight,
    ...TYPESETTING,
    size: { ...TYPESETTING.size, default: 0.3 },
    tab: {
      type: "number",
      whole: true,
      min: 1,
      max: 16,
      default: 4,
      description: "The columns from one tab stop to the next.",
    },
    lines: {
      type: "either",
      what: "a number of lines, or [first, last]",
      forms: [{ type: "number", whole: true, min: 1 }, LINE_RANGE],
      description:
        "How many lines show at once, or [first, last] to show only those. Default: all, or with focus, as many as fit the overlay.",
    },
    typed: { ...FRACTION, keyed: true, description: "The share of its characters that have been typed. Default: 1." },
    focus: {
      ...LINE_RANGE,
      uniform: true,
      keyed: true,
      description: "A line, or [first, last], counted from 1. The listing scrolls to them, and dims the others.",
    },
  },

  async build(options, site): Promise<void> {
    warnOfIdleBevel(options, site);
    const { addCode } = await import("../code/add-code.js");
    await addCode(options, withDefaults(CODE.fields, options), site);
  },

  async readFiles({ file, font }, reader): Promise<void> {
    if (font) await readFonts({ font }, reader);
    if (file) await reader.blame("file", () => reader.sources.bytes(file));
  },
};
