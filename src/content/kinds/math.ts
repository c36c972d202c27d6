import type { Key, Repeat } from "../../anim/types.js";
import { withDefaults } from "../../scene/field.js";
import { FONT_FIELDS, type FontChoice } from "../../scene/font.js";
import { warnOfIdleBevel } from "../../shapes/thickness.js";
import { readFonts } from "../fonts.js";
import type { ContentKind } from "../kind.js";
import { TYPESETTING, type TypesetOptions } from "../typesetting.js";

export interface MathOptions extends TypesetOptions {
  tex: string;
  /** For the characters that TeX's font lacks. */
  font?: FontChoice | readonly FontChoice[];
  /** Between two keys, the glyphs that both formulas have travel, and the rest fade. */
  keys?: readonly Key<{ tex?: string }>[];
  repeat?: Repeat;
}

export const MATH: ContentKind<MathOptions> = {
  type: "map",
  what: "a formula",
  short: "tex",
  needs: "tex",
  keyFields: ["tex"],
  nodeFields: ["letters", "stagger"],
  description: "TeX, or {tex, size, depth, bevel}. Its glyphs become this node's children.",
  fields: {
    tex: { type: "wording", description: "The formula, in TeX." },
    font: { ...FONT_FIELDS.font, description: "As a text's, for the characters that TeX's font lacks." },
    ...TYPESETTING,
  },

  async build(options, site): Promise<void> {
    warnOfIdleBevel(options, site);
    const fonts = options.font === undefined ? [] : await readFonts(options, site);
    const { addWords } = await import("../words.js");
    await addWords(options, "tex", (tex) => site.sources.formula(tex, fonts), withDefaults(MATH.fields, options), site);
  },

  async readFiles({ font }, reader): Promise<void> {
    if (font) await readFonts({ font }, reader);
  },
};
