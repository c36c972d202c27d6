// What older formats leave to their readers: telling maps apart, and joining them.
import type { Image } from "../../scene/material.js";
import { bandsOf } from "../../scene/texels.js";

/** Normals point out of the surface on the whole, so blue stands well above red. */
export function isNormalMap(image: Image): boolean {
  let excess = 0;
  for (const band of bandsOf(image)) for (let i = 0; i < band.length; i += 4) excess += band[i + 2] - band[i];
  return excess / (image.width * image.height) > 48;
}

/** Gives the colours, or white, an alpha from the mask: its own alpha, or its brightness if it is opaque. */
export function withCutout(color: Image | undefined, mask: Image): Image {
  if (color === mask) return color;
  const hasAlpha = mask.data.some((value, i) => i % 4 === 3 && value < 255);
  const { width, height } = color ?? mask;
  const data = color ? new Uint8Array(color.data) : new Uint8Array(mask.data.length).fill(255);
  for (let y = 0; y < height; y++) {
    const row = Math.floor(((y + 0.5) * mask.height) / height) * mask.width;
    for (let x = 0; x < width; x++) {
      const texel = row + Math.floor(((x + 0.5) * mask.width) / width);
      data[(y * width + x) * 4 + 3] = mask.data[texel * 4 + (hasAlpha ? 3 : 1)];
    }
  }
  return { width, height, data };
}
