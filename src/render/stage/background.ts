import type { Address } from "../../base/address.js";
import { scaled } from "../../math/vector.js";
import type { Color } from "../../scene/material.js";
import type { Background } from "../../scene/settings.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { farLightBounds, type LightBounds } from "./light-tree.js";

const STUDIO = { sky: [0.34, 0.38, 0.45], ground: [0.17, 0.18, 0.21] } as const;

export interface StagedBackground {
  address: Address<kernel.Background>;
  panorama: Address<kernel.Panorama>;
  /** A panorama is a light too. */
  bounds?: LightBounds;
}

/** Whether the script says what the background looks like, rather than only that it is left out. */
export function isGiven({ color, sky, ground, image }: Background = {}): boolean {
  return (color ?? sky ?? ground ?? image) !== undefined;
}

/** With a panorama, they multiply it. */
export function colorsOf({ color, sky, ground, image, intensity = 1 }: Background = {}): { sky: Color; ground: Color } {
  const plain: Color | undefined = image ? [1, 1, 1] : color;
  return {
    sky: scaled(plain ?? sky ?? STUDIO.sky, intensity),
    ground: scaled(plain ?? ground ?? STUDIO.ground, intensity),
  };
}

/** What the camera sees in the background's place with no tone mapping, before exposure. `show` undoes the exposure. */
export function shownColor({ show, color, image, intensity = 1 }: Background, exposure: number): Color | undefined {
  return show ? scaled(show, 2 ** -exposure) : color && !image ? scaled(color, intensity) : undefined;
}

/** `light` is the number that a panorama will have among the lights. */
export function uploadBackground(
  arena: RenderArena,
  background: Background,
  shown: Color | undefined,
  light: number,
  panorama = uploadPanorama(arena, background),
): StagedBackground {
  const { exports } = arena;
  const { intensity = 1, transparent = false } = background;
  const { sky, ground } = colorsOf(background);
  const address = exports.newBackground(arena.address, panorama, light, transparent, ...sky, ...ground);
  if (shown) exports.showExactly(address, ...shown);
  if (!panorama) return { address, panorama };
  return {
    address,
    panorama,
    bounds: farLightBounds([0, 0, 0], 1, Math.PI * intensity * exports.sampledRadianceOf(panorama)),
  };
}

function uploadPanorama(arena: RenderArena, { image, rotate = 0 }: Background): Address<kernel.Panorama> {
  return image
    ? arena.exports.newPanorama(arena.address, image.width, image.height, arena.copy(image.data), rotate)
    : 0;
}
