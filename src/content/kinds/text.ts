import type { Key, Repeat } from "../../anim/types.js";
import { POSITIVE, withDefaults } from "../../scene/field.js";
import { FONT_FIELDS, type WithFonts } from "../../scene/font.js";
import type { Settings } from "../../scene/settings.js";
import { warnOfIdleBevel } from "../../shapes/thickness.js";
import { readFonts } from "../fonts.js";
import type { ContentKind } from "../kind.js";
import type { TextStyle } from "../timed-text.js";
import { TYPESETTING, type TypesetOptions } from "../typesetting.js";

export interface TextOptions extends TypesetOptions {
  /** A function of the node's time is asked once for each frame of `clip`. */
  string: string | ((time: number) => string);
  clip?: Pick<Settings, "duration"> & Partial<Pick<Settings, "fps" | "shutter">>;
  /** Inter by default. */
  font?: string;
  weight?: number;
  align?: "center" | "left" | "right";
  /** Ems. */
  spacing?: number;
  lineHeight?: number;
  /** Lines are wrapped to this. */
  width?: number;
  /** Between two keys, the glyphs that both strings have travel, and the rest fade. */
  keys?: readonly Key<{ string?: string }>[];
  repeat?: Repeat;
}

export const TEXT: ContentKind<WithFonts<TextOptions>> = {
  type: "map",
  what: "a text",
  short: "string",
  needs: "string",
  keyFields: ["string"],
  nodeFields: ["letters", "stagger"],
  description: "A string, or {string, font, size, depth, ...}. Its glyphs become this node's children.",
  fields: {
    string: { type: "wording", variables: ["t"], description: "What it says." },
    ...FONT_FIELDS,
    ...TYPESETTING,
    align: {
      type: "word",
      words: ["center", "left", "right"],
      default: "center",
      description: "How its lines stand to each other.",
    },
    spacing: { type: "number", default: 0, description: "Ems that are added between letters." },
    lineHeight: { ...POSITIVE, default: 1.2, description: "Ems from one baseline to the next." },
    width: { ...POSITIVE, description: "Lines are wrapped to this width. By default they are not." },
  },

  async build(options, site): Promise<void> {
    warnOfIdleBevel(options, site);
    const { string } = options;
    const [{ addTimedText, setText }, { addWords }, fonts] = await Promise.all([
      import("../timed-text.js"),
      import("../words.js"),
      readFonts(options, site),
    ]);
    const style = withDefaults<TextStyle>(TEXT.fields, options);
    if (typeof string !== "function" || options.keys?.some((key) => "string" in key))
      return addWords(options, "string", (words) => setText(words, fonts, style), style, site);
    await site.withFrames((frames, delay) =>
      site.blame("string", () => addTimedText(string, fonts, style, { frames, delay }, site)),
    );
  },

  async readFiles({ font }, reader): Promise<void> {
    if (font) await readFonts({ font }, reader);
  },
};
