// Sets a caption's words, so that the film has only to fill their outlines.

import { InputError } from "../base/errors.js";
import { fill } from "../outlines/region.js";
import { layOut } from "../outlines/text/layout.js";
import { type Glyph, inkOf, type Typeset } from "../outlines/typeset.js";
import { CAPTION_FIELDS, type Caption } from "../scene/caption.js";
import { withDefaults } from "../scene/field.js";
import { MARGIN } from "../scene/picture-frame.js";
import type { Settings } from "../scene/settings.js";
import type { ContentSources, Warn } from "./sources.js";

/** It has `text` or `math`. Times are seconds. */
export interface CaptionOptions extends Partial<Omit<Caption, "lettering">> {
  text?: string;
  /** TeX. */
  math?: string;
  /** The path of a TTF, OTF, WOFF or WOFF2 file. Inter by default. */
  font?: string;
  weight?: number;
}

/** The look of every line of a file. `at` is when the file's clock starts, and nothing shows from `until` on. */
export type CaptionStyle = Omit<CaptionOptions, "text" | "math" | "shift">;

/** In ems. A line's box is the same whatever its letters, so that captions in a row share a baseline. */
const LINE = { height: 1.25, above: 1.05, below: 0.35, beside: 0.4, round: 0.15 };

const polygons = new WeakMap<Glyph["outline"], number[][]>();

export async function setCaption(
  given: CaptionOptions,
  [width, height]: Settings["size"],
  sources: ContentSources,
  warn: Warn,
): Promise<Caption> {
  const { text, math, font, weight, ...caption } = withDefaults<CaptionOptions & Caption>(CAPTION_FIELDS, given);
  const { at, until, fade, place, size } = caption;
  if ((text === undefined) === (math === undefined)) throw new InputError('A caption has either "text" or "math".');
  if (until !== undefined && until <= at) throw new InputError('A caption\'s "until" must be later than its "at".');
  if (fade < 0) throw new InputError('A caption\'s "fade" cannot be negative.');
  const room = (width - 2 * MARGIN * Math.min(width, height)) / (size * height) - 2 * LINE.beside;
  const typeset =
    text === undefined
      ? await sources.formula(math ?? "")
      : layOut(text, await sources.font(font, weight, warn), {
          align:
            typeof place === "string" ? ((/left|right/.exec(place)?.[0] as "left" | "right") ?? "center") : "center",
          spacing: 0,
          lineHeight: LINE.height,
          width: room,
          // Inter would turn "->" into an arrow.
          features: font === undefined ? { calt: 0 } : {},
        });
  return { ...caption, lettering: letteringOf(typeset) };
}

function letteringOf({ glyphs, width, lines }: Typeset): Caption["lettering"] {
  const { min, max } = inkOf(glyphs);
  const left = Math.min(-LINE.beside, min[0] - LINE.round);
  const right = Math.max(width + LINE.beside, max[0] + LINE.round);
  const top = Math.max(LINE.above, max[1] + LINE.round);
  const bottom = Math.min(-(lines - 1) * LINE.height - LINE.below, min[1] - LINE.round);
  const outlines = [...new Set(glyphs.map(({ outline }) => outline))];
  return {
    width: right - left,
    height: top - bottom,
    outlines: outlines.map(polygonsOf),
    glyphs: glyphs.map(({ outline, at, color }) => ({
      outline: outlines.indexOf(outline),
      x: at[0] - left,
      y: top - at[1],
      ...(color && { color }),
    })),
  };
}

function polygonsOf(outline: Glyph["outline"]): number[][] {
  const short = (value: number): number => Math.round(value * 1e4) / 1e4 + 0;
  const found =
    polygons.get(outline) ??
    fill(outline.contours).map((contour) => contour.flatMap(([x, y]) => [short(x), short(-y)]));
  polygons.set(outline, found);
  return found;
}
