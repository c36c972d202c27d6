// What is drawn over one frame, as plain data. It names no node and no frame, so equal lists are equal pictures.
import type { Piece } from "../anim/types.js";
import { fingerprintOnce } from "../base/fingerprint.js";
import { srgbFromLinear } from "../math/srgb.js";
import type { Affine } from "../math/types.js";
import type { Color, Image } from "../scene/material.js";
import type { Video } from "../scene/video.js";

/** sRGB from 0 to 1, premultiplied. */
export type Rgba = readonly [red: number, green: number, blue: number, alpha: number];

export const WHITE: Rgba = [1, 1, 1, 1];

export function rgbaOf(linear: Color, alpha = 1): Rgba {
  const channel = (value: number): number => alpha * (value >= 1 ? 1 : srgbFromLinear(Math.max(value, 0)));
  return [channel(linear[0]), channel(linear[1]), channel(linear[2]), alpha];
}

export const tinted = ([r, g, b, a]: Rgba, tint: Rgba): Rgba => [r * tint[0], g * tint[1], b * tint[2], a * tint[3]];

/** Closed contours, which are filled by the nonzero rule. Never edit one in use. */
export interface Outline {
  /** Three numbers each. With an image, the places of its top left, top right and bottom left corners come last. */
  points: Float32Array;
  /** Where the points are at the end of a piece of motion, if they move. */
  endPoints?: Float32Array;
  /** For each contour, one past its last point. */
  contourEnds: Int32Array;
  /** It multiplies the colour. */
  image?: Image;
  /** The `frame` of a video takes the place of an image. */
  video?: Video;
  frame?: number;
}

/** Outlines that move as one, such as the glyphs of a word, from the bottom up. Never edit one in use. */
export type Figure = readonly { outline: Outline; figureFromOutline: Affine; tint: Rgba }[];

/** In every piece of a display list, the shutter is open from 0 to 1. */
export interface Fill {
  figure: Figure;
  /** From the figure's space to pixels. The figure is hidden outside these pieces. */
  motion: readonly Piece<Affine>[];
  /** It multiplies each outline's tint. */
  color: readonly Piece<Rgba>[];
}

/** Items that are drawn together and then faded as one picture. */
export interface Group {
  items: DisplayList;
  opacity: readonly Piece<number>[];
  /** The items show only as far as these cover. */
  window?: DisplayList;
}

/** From the bottom up. */
export type DisplayList = readonly (Fill | Group)[];

export const throughout = <Value>(value: Value): Piece<Value>[] => [{ from: 0, to: 1, start: value, end: value }];

/** What a fingerprint is taken of. Figures, outlines and images last for many frames, so their own stand for them. */
export function abridged(list: DisplayList): unknown[] {
  const listed = (pieces: readonly Piece<unknown>[]): unknown[] =>
    pieces.map(({ from, to, start, end }) => [from, to, start, end]);
  return list.map((item) =>
    "figure" in item
      ? [figureFingerprint(item.figure), listed(item.motion), listed(item.color)]
      : [abridged(item.items), listed(item.opacity), item.window && abridged(item.window)],
  );
}

const outlineFingerprint = (outline: Outline): string =>
  fingerprintOnce(outline, () => {
    const { image, video, frame = 0, ...shape } = outline;
    return { ...shape, image: video ? video.digest(frame) : image && fingerprintOnce(image) };
  });

const figureFingerprint = (figure: Figure): string =>
  fingerprintOnce(figure, () => {
    // A figure may have thousands of glyphs, and one array of their numbers is digested far sooner than a map for each.
    const numbers = new Float64Array(16 * figure.length);
    const outlines = figure.map(({ outline, figureFromOutline, tint }, i) => {
      numbers.set(figureFromOutline, 16 * i);
      numbers.set(tint, 16 * i + 12);
      return outlineFingerprint(outline);
    });
    return [outlines.join(), numbers];
  });
