import { FRACTION, type Table } from "./field.js";
import { FONT_FIELDS } from "./font.js";
import type { Color } from "./material.js";
import { type CaptionPlace, cornerAt, MARGIN, PLACE } from "./picture-frame.js";

/** Words to draw over the finished picture, already set. It is plain data, so that it can travel with the settings. */
export interface Caption {
  /** Seconds. It shows from `at` up to, but not at, `until`. */
  at: number;
  until?: number;
  fade: number;
  place: CaptionPlace;
  /** How far below its place it stands, to clear another caption, as a share of the picture's height. */
  shift?: number;
  /** The em, as a share of the picture's height. */
  size: number;
  color: Color;
  background?: Color;
  /** In ems, with Y down from the top left corner of its background. */
  lettering: {
    width: number;
    height: number;
    /** Each is polygons that do not overlap, as x, y, x, y, ... */
    outlines: number[][][];
    glyphs: { outline: number; x: number; y: number; color?: Color }[];
  };
  /** What a colour font adds to the lettering. */
  emoji?: {
    /** One for each of the lettering's glyphs. */
    opacities: number[];
    /** The glyphs of a bitmap font, by their top left corners. */
    bitmaps: { image: number; x: number; y: number; width: number; height: number }[];
    /** Each is eight-bit RGBA with straight alpha, in base64. */
    images: { width: number; height: number; data: string }[];
  };
}

/** Where a caption's background lies, and the size of its em, in pixels from the picture's top left. */
export interface CaptionBox {
  x: number;
  y: number;
  width: number;
  height: number;
  em: number;
}

export function captionBox(
  { lettering, place, size, shift = 0 }: Caption,
  picture: readonly [number, number],
): CaptionBox {
  const margin = MARGIN * Math.min(...picture);
  // It was wrapped for the script's own size, and a long word is not wrapped at all.
  const em = Math.min(size * picture[1], (picture[0] - 2 * margin) / lettering.width, picture[1] / lettering.height);
  const sides = [lettering.width * em, lettering.height * em] as const;
  const [x, y] = cornerAt(place, sides, picture);
  return { x, y: y + shift * picture[1], width: sides[0], height: sides[1], em };
}

export function captionOpacity({ at, until = Infinity, fade }: Caption, time: number): number {
  // A time such as 0.1 + 0.2 is meant to fall on its frame.
  if (time < at - 1e-9 || time >= until - 1e-9) return 0;
  return fade > 0 ? Math.min(1, (time - at) / fade, (until - time) / fade) : 1;
}

export const CAPTION_FIELDS = {
  text: { type: "wording", description: "What it says." },
  math: { type: "wording", description: "In place of text: a formula in TeX." },
  at: { type: "time", default: 0, description: "When it comes." },
  until: { type: "time", description: "When it is gone. Default: it stays." },
  place: { ...PLACE, default: "bottom" },
  size: { ...FRACTION, above: 0, default: 0.05, description: "The em, as a share of the picture's height." },
  color: { type: "color", default: [1, 1, 1], description: "Of the letters. Default: white." },
  background: { type: "color", description: "Of a box behind them. Default: none." },
  shift: { type: "number", only: "library", description: "How far below its place it stands." },
  ...FONT_FIELDS,
  fade: { type: "time", default: 0, description: "How long it takes to come, and to go." },
} as const satisfies Table;
