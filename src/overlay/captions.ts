// Captions, as items of a display list. They change from one frame to the next, and never while the shutter is open.
import { IDENTITY } from "../math/affine.js";
import type { Affine } from "../math/types.js";
import { type Caption, captionBox, captionOpacity } from "../scene/caption.js";
import type { Settings } from "../scene/settings.js";
import { type DisplayList, type Fill, type Outline, rgbaOf, throughout, WHITE } from "./display-list.js";

/** The radius of the background's corners, in ems. */
const CORNER = 0.2;

const outlines = new WeakMap<object, Outline>();

export class Captions {
  private readonly placed = new Map<Caption, Fill[]>();

  constructor(
    private readonly captions: readonly Caption[],
    private readonly size: Settings["size"],
  ) {}

  at(time: number): DisplayList {
    const { captions, placed, size } = this;
    const shown: DisplayList[number][] = [];
    for (const caption of captions) {
      const opacity = captionOpacity(caption, time);
      if (opacity <= 0) continue;
      const items = placed.get(caption) ?? fillsOf(caption, size);
      placed.set(caption, items);
      if (opacity >= 1) shown.push(...items);
      else if (items.length > 0) shown.push({ items, opacity: throughout(Math.fround(opacity)) });
    }
    return shown;
  }
}

function fillsOf(caption: Caption, picture: Settings["size"]): Fill[] {
  const { lettering, emoji, color, background } = caption;
  const { x, y, width, height, em } = captionBox(caption, picture);
  // With the first baseline between two rows of pixels, the feet of letters are sharp.
  const baseline = y + em * (lettering.glyphs[0]?.y ?? 0);
  const top = y + Math.round(baseline) - baseline;
  const figure = lettering.glyphs.map((glyph, index) => ({
    outline: outlineOf(lettering.outlines[glyph.outline]),
    figureFromOutline: scaledAndMoved(em, x + em * glyph.x, top + em * glyph.y),
    tint: rgbaOf(glyph.color ?? color, emoji?.opacities[index]),
  }));
  for (const bitmap of emoji?.bitmaps ?? []) {
    const outline = squareOf((emoji?.images ?? [])[bitmap.image]);
    const [left, upper] = [x + em * bitmap.x, top + em * bitmap.y];
    const figureFromOutline = Float64Array.of(
      em * bitmap.width,
      0,
      0,
      left,
      0,
      em * bitmap.height,
      0,
      upper,
      0,
      0,
      1,
      0,
    );
    figure.push({ outline, figureFromOutline, tint: WHITE });
  }
  if (background) {
    const outline = outlineOf([roundedRectangle(Math.round(width), Math.round(height), CORNER * em)]);
    const figureFromOutline = scaledAndMoved(1, Math.round(x), Math.round(y));
    figure.unshift({ outline, figureFromOutline, tint: rgbaOf(background) });
  }
  return figure.length > 0 ? [{ figure, motion: throughout(IDENTITY), color: throughout(WHITE) }] : [];
}

const scaledAndMoved = (scale: number, x: number, y: number): Affine =>
  Float64Array.of(scale, 0, 0, x, 0, scale, 0, y, 0, 0, 1, 0);

/** Each polygon is x, y, x, y, ... */
function outlineOf(polygons: readonly (readonly number[])[]): Outline {
  let count = 0;
  const outline = outlines.get(polygons) ?? {
    points: Float32Array.from(polygons.flat().flatMap((value, i) => (i % 2 === 0 ? value : [value, 0]))),
    contourEnds: Int32Array.from(polygons, ({ length }) => {
      count += length / 2;
      return count;
    }),
  };
  outlines.set(polygons, outline);
  return outline;
}

/** The unit square, filled with a glyph of a bitmap font. */
function squareOf(image: { width: number; height: number; data: string }): Outline {
  const corners = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];
  const outline = outlines.get(image) ?? {
    points: Float32Array.of(...corners, 0, 0, 0, 1, 0, 0, 0, 1, 0),
    contourEnds: Int32Array.of(4),
    image: { ...image, data: Buffer.from(image.data, "base64") },
  };
  outlines.set(image, outline);
  return outline;
}

function roundedRectangle(width: number, height: number, radius: number): number[] {
  return [0, 1, 2, 3].flatMap((corner) => {
    const [x, y] = [corner % 3 === 0 ? width - radius : radius, corner < 2 ? height - radius : radius];
    return Array.from({ length: 9 }, (_, step) => {
      const angle = ((corner + step / 8) * Math.PI) / 2;
      return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    }).flat();
  });
}
