// Sets a caption's words, so that the film has only to fill their outlines.

import { InputError } from "../base/errors.js";
import type { Contour } from "../meshes/contour.js";
import { fill } from "../outlines/region.js";
import { layOut } from "../outlines/text/layout.js";
import { inkOf, type Typeset } from "../outlines/typeset.js";
import { CAPTION_FIELDS, type Caption } from "../scene/caption.js";
import { withDefaults } from "../scene/field.js";
import type { WithFonts } from "../scene/font.js";
import { MARGIN } from "../scene/picture-frame.js";
import type { Settings } from "../scene/settings.js";
import { type FontReader, readFonts } from "./fonts.js";
import { imageOf } from "./glyph-images.js";

/** It has `text` or `math`. Times are seconds. */
export interface CaptionOptions extends Partial<Omit<Caption, "lettering">> {
  text?: string;
  /** TeX. */
  math?: string;
  /** Inter by default. */
  font?: string;
  weight?: number;
}

/** The look of every line of a file. `at` is when the file's clock starts, and nothing shows from `until` on. */
export type CaptionStyle = Omit<WithFonts<CaptionOptions>, "text" | "math" | "shift" | "emoji">;

/** In ems. A line's box is the same whatever its letters, so that captions in a row share a baseline. */
const LINE = { height: 1.25, above: 1.05, below: 0.35, beside: 0.4, round: 0.15 };

const polygons = new WeakMap<readonly Contour[], number[][]>();

/** The shipped types leave it out, since they must not name HarfBuzz's. @internal */
export async function setCaption(
  given: WithFonts<CaptionOptions>,
  [width, height]: Settings["size"],
  reader: FontReader,
): Promise<Caption> {
  const { text, math, font, weight, ...caption } = withDefaults<WithFonts<CaptionOptions> & Caption>(
    CAPTION_FIELDS,
    given,
  );
  const { at, until, fade, place, size } = caption;
  if ((text === undefined) === (math === undefined)) throw new InputError('A caption has either "text" or "math".');
  if (until !== undefined && until <= at) throw new InputError('A caption\'s "until" must be later than its "at".');
  if (fade < 0) throw new InputError('A caption\'s "fade" cannot be negative.');
  const room = (width - 2 * MARGIN * Math.min(width, height)) / (size * height) - 2 * LINE.beside;
  const fonts = text === undefined && font === undefined ? [] : await readFonts({ font, weight }, reader);
  const typeset =
    text === undefined
      ? await reader.sources.formula(math ?? "", fonts)
      : layOut(text, fonts, {
          align:
            typeof place === "string" ? ((/left|right/.exec(place)?.[0] as "left" | "right") ?? "center") : "center",
          spacing: 0,
          lineHeight: LINE.height,
          width: room,
          isLiteral: true,
        });
  for (const note of typeset.notes) reader.warn("font", note);
  return { ...caption, ...(await letteringOf(typeset)) };
}

async function letteringOf({ glyphs, width, lines }: Typeset): Promise<Pick<Caption, "lettering" | "emoji">> {
  const { min, max } = inkOf(glyphs);
  const left = Math.min(-LINE.beside, min[0] - LINE.round);
  const right = Math.max(width + LINE.beside, max[0] + LINE.round);
  const top = Math.max(LINE.above, max[1] + LINE.round);
  const bottom = Math.min(-(lines - 1) * LINE.height - LINE.below, min[1] - LINE.round);
  const fills = glyphs.flatMap(({ outline: { contours, areas = [] }, at, color }) =>
    [{ region: contours, color, opacity: 1 }, ...areas].map((area) => ({ ...area, x: at[0] - left, y: top - at[1] })),
  );
  const regions = [...new Set(fills.map(({ region }) => region))];
  const bitmaps = glyphs.flatMap(({ outline, at }) => outline.bitmaps?.map((bitmap) => ({ ...bitmap, at })) ?? []);
  const files = [...new Set(bitmaps.map(({ bytes }) => bytes))];
  const images = await Promise.all(files.map(imageOf));
  const lettering = {
    width: right - left,
    height: top - bottom,
    outlines: regions.map(polygonsOf),
    glyphs: fills.map(({ region, x, y, color }) => ({
      outline: regions.indexOf(region),
      x,
      y,
      ...(color && { color }),
    })),
  };
  if (bitmaps.length === 0 && fills.every(({ opacity }) => opacity === 1)) return { lettering };
  return {
    lettering,
    emoji: {
      opacities: fills.map(({ opacity }) => opacity),
      bitmaps: bitmaps.map(({ bytes, frame, at }) => ({
        image: files.indexOf(bytes),
        x: at[0] + frame.min[0] - left,
        y: top - at[1] - frame.max[1],
        width: frame.max[0] - frame.min[0],
        height: frame.max[1] - frame.min[1],
      })),
      images: images.map(({ width, height, data }) => ({ width, height, data: Buffer.from(data).toString("base64") })),
    },
  };
}

function polygonsOf(contours: readonly Contour[]): number[][] {
  const short = (value: number): number => Math.round(value * 1e4) / 1e4 + 0;
  const found =
    polygons.get(contours) ?? fill(contours).map((contour) => contour.flatMap(([x, y]) => [short(x), short(-y)]));
  polygons.set(contours, found);
  return found;
}
