import { srgbFromLinear } from "../../math/srgb.js";
import { CAPTION_MARGIN, type Caption } from "../../scene/caption.js";
import type { Color } from "../../scene/material.js";
import { frameTime } from "../../scene/timing.js";
import { Coverage } from "../coverage.js";
import type { Plane, Size } from "../plane.js";
import type { Development } from "./step.js";

/** A caption as pixels: premultiplied sRGB, within the picture. */
interface Overlay {
  left: number;
  top: number;
  width: number;
  height: number;
  pixels: Float32Array;
}

/** Of the background's corners, in ems. */
const CORNER = 0.2;

/** Those of the last frame, since the next is likely to have the same. */
let recent = new Map<object, { key: string; overlay: Overlay }>();

export function captions(display: Plane, { arena, steps, film, settings }: Development): Plane {
  if (!settings.captions) return display;
  const time = frameTime(film.frame, settings.fps);
  const shown: typeof recent = new Map();
  for (const caption of settings.captions) {
    const opacity = opacityAt(caption, time);
    if (opacity <= 0) continue;
    const key = JSON.stringify([display.size, { ...caption, lettering: undefined }]);
    const known = recent.get(caption.lettering);
    const overlay = known?.key === key ? known.overlay : draw(caption, display.size);
    shown.set(caption.lettering, { key, overlay });
    const { left, top, width, height, pixels } = overlay;
    if (pixels.length === 0) continue;
    arena.exports.addOverlay(
      arena.address,
      steps,
      display.address,
      arena.copy(pixels),
      left,
      top,
      width,
      height,
      opacity,
    );
  }
  recent = shown;
  return display;
}

function opacityAt({ at, until = Infinity, fade }: Caption, time: number): number {
  // A time such as 0.1 + 0.2 is meant to fall on its frame.
  if (time < at - 1e-9 || time >= until - 1e-9) return 0;
  return fade > 0 ? Math.min(1, (time - at) / fade, (until - time) / fade) : 1;
}

function draw({ lettering, place, size, color, background }: Caption, picture: Size): Overlay {
  const margin = CAPTION_MARGIN * Math.min(...picture);
  // It was wrapped for the script's own size, and a long word is not wrapped at all.
  const em = Math.min(size * picture[1], (picture[0] - 2 * margin) / lettering.width, picture[1] / lettering.height);
  const sides = [lettering.width * em, lettering.height * em];
  const [x, y] = [/left|right/, /top|bottom/].map((ends, axis) => {
    if (typeof place !== "string") return place[axis] * picture[axis] - sides[axis] / 2;
    const end = ends.exec(place)?.[0];
    if (!end) return (picture[axis] - sides[axis]) / 2;
    return end === "left" || end === "top" ? margin : picture[axis] - margin - sides[axis];
  });
  const [left, top] = [x, y].map((start) => Math.max(Math.floor(start) - 1, 0));
  const width = Math.max(Math.min(Math.ceil(x + sides[0]) + 1, picture[0]) - left, 0);
  const height = Math.max(Math.min(Math.ceil(y + sides[1]) + 1, picture[1]) - top, 0);
  const pixels = new Float32Array(4 * width * height);

  function paint(ink: Color, add: (coverage: Coverage) => void): void {
    const coverage = new Coverage(width, height);
    add(coverage);
    const rgba = [...ink.map((value) => Math.min(srgbFromLinear(value), 1)), 1];
    coverage.each((pixel, share) => {
      for (let i = 0; i < 4; i++) pixels[4 * pixel + i] += (rgba[i] - pixels[4 * pixel + i]) * share;
    });
  }
  if (background) {
    const box = roundedRectangle(Math.round(sides[0]), Math.round(sides[1]), CORNER * em);
    paint(background, (coverage) => coverage.addPolygon(box, 1, Math.round(x) - left, Math.round(y) - top));
  }
  // With the first baseline between two rows of pixels, the feet of letters are sharp.
  const baseline = y + em * (lettering.glyphs[0]?.y ?? 0);
  const shift = Math.round(baseline) - baseline;
  const inks = new Map(lettering.glyphs.map((glyph) => [`${glyph.color}`, glyph.color ?? color]));
  for (const [name, ink] of inks) {
    paint(ink, (coverage) => {
      for (const glyph of lettering.glyphs.filter((each) => `${each.color}` === name)) {
        for (const polygon of lettering.outlines[glyph.outline]) {
          coverage.addPolygon(polygon, em, x - left + em * glyph.x, y - top + shift + em * glyph.y);
        }
      }
    });
  }
  return { left, top, width, height, pixels };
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
