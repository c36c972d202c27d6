// Facts about a whole texture, found once for each image.
import type { Image, Texture } from "./material.js";
import { bandsOf, isOpaque } from "./texels.js";

/** Any frame may be bright, so a video counts as this bright throughout. It only steers which lights are sampled. */
const VIDEO_BRIGHTNESS = 0.3;

const alphas = new WeakMap<Image, boolean>();
const means = new WeakMap<Image, number>();

export function hasAlpha(texture: Texture | undefined): boolean {
  if (!texture || !("image" in texture)) return false;
  if (texture.video) return texture.video.hasAlpha;
  const { image } = texture;
  let found = alphas.get(image);
  if (found !== undefined) return found;
  found = !isOpaque(image);
  alphas.set(image, found);
  return found;
}

/** Roughly, in linear light. It is zero only for a black texture. */
export function meanBrightness(texture: Texture): number {
  if ("checker" in texture) return texture.checker.flat().reduce((sum, value) => sum + value / 6, 0);
  if (texture.video) return VIDEO_BRIGHTNESS;
  const { image } = texture;
  let mean = means.get(image);
  if (mean !== undefined) return mean;
  let sum = 0;
  for (const band of bandsOf(image)) {
    for (let i = 0; i < band.length; i += 4) sum += band[i] ** 2 + band[i + 1] ** 2 + band[i + 2] ** 2;
  }
  mean = sum / (255 ** 2 * 3 * image.width * image.height);
  means.set(image, mean);
  return mean;
}
