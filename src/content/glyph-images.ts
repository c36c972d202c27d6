import type { Image } from "../scene/material.js";

const images = new WeakMap<Uint8Array, Promise<Image>>();

/** Decodes a glyph of a bitmap font. Equal glyphs get the same object, and so share a texture. */
export function imageOf(png: Uint8Array): Promise<Image> {
  const image =
    images.get(png) ??
    import("../assets/images/decode.js").then(({ decodeImage }) => decodeImage(png, "font", "the bitmap of a glyph"));
  images.set(png, image);
  return image;
}
