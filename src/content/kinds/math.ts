import { withDefaults } from "../../scene/field.js";
import { warnOfIdleBevel } from "../../shapes/thickness.js";
import type { ContentKind } from "../kind.js";
import { TYPESETTING, type TypesetOptions } from "../typesetting.js";

export interface MathOptions extends TypesetOptions {
  tex: string;
}

export const MATH: ContentKind<MathOptions> = {
  type: "map",
  what: "a formula",
  short: "tex",
  needs: "tex",
  nodeFields: ["letters", "stagger"],
  description: "TeX, or {tex, size, depth, bevel}. Its glyphs become this node's children.",
  fields: { tex: { type: "wording", description: "The formula, in TeX." }, ...TYPESETTING },

  build(options, site): Promise<void> {
    warnOfIdleBevel(options, site);
    return site.blame("tex", async () => {
      const [{ addLetters, stillLetters }, formula] = await Promise.all([
        import("../letters.js"),
        site.sources.formula(options.tex),
      ]);
      await addLetters(stillLetters(formula, withDefaults(MATH.fields, options)), site);
    });
  },
};
