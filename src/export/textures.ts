// Images, and checkerboards drawn as images, as PNG files inside the document.
import { type Document, type Texture as GltfTexture, TextureInfo } from "@gltf-transform/core";
import { srgbFromLinear } from "../assets/images/srgb.js";
import { clamp } from "../math/vector.js";
import type { CheckerTexture, Image, Texture } from "../scene/material.js";
import { bandsOf, isOpaque, linearVersionOf } from "../scene/texels.js";

/** Large enough that its mipmaps keep the edges of near squares sharp. */
const CHECKER_SIDE = 512;
const { CLAMP_TO_EDGE, MIRRORED_REPEAT, REPEAT } = TextureInfo.WrapMode;
const WRAPS = { repeat: REPEAT, clamp: CLAMP_TO_EDGE, mirror: MIRRORED_REPEAT };

export class TextureWriter {
  private readonly known = new Map<Image | string, GltfTexture>();
  private readonly pending = new Map<GltfTexture, Image>();

  constructor(private readonly document: Document) {}

  /** Its pixels are there only after `encode`. */
  add(texture: Texture, isSrgb: boolean): GltfTexture {
    const image = "image" in texture && (isSrgb ? texture.image : linearVersionOf(texture.image));
    const key = image || JSON.stringify([(texture as CheckerTexture).checker, isSrgb]);
    let written = this.known.get(key);
    if (!written) {
      written = this.document.createTexture().setMimeType("image/png");
      this.known.set(key, written);
      this.pending.set(written, image || checkerImage(texture as CheckerTexture, isSrgb));
    }
    return written;
  }

  async encode(): Promise<void> {
    for (const [texture, image] of this.pending) {
      const { default: sharp } = await import("sharp");
      const { width, height } = image;
      // `image.data` would keep a large image in memory for good.
      const data = Buffer.concat(Array.from(bandsOf(image), (band) => band.slice()));
      const raw = sharp(data, { raw: { width, height, channels: 4 }, limitInputPixels: false });
      texture.setImage(await (isOpaque(image) ? raw.removeAlpha() : raw).png({ adaptiveFiltering: true }).toBuffer());
    }
  }
}

export function setSampler(info: TextureInfo, texture: Texture): void {
  const [wrapU, wrapV] = ("wrap" in texture && texture.wrap) || (["repeat", "repeat"] as const);
  const isNearest = texture.filter === "nearest";
  info
    .setWrapS(WRAPS[wrapU])
    .setWrapT(WRAPS[wrapV])
    .setMagFilter(TextureInfo.MagFilter[isNearest || "checker" in texture ? "NEAREST" : "LINEAR"])
    .setMinFilter(TextureInfo.MinFilter[isNearest ? "NEAREST" : "LINEAR_MIPMAP_LINEAR"]);
}

function checkerImage({ checker }: CheckerTexture, isSrgb: boolean): Image {
  const level = (linear: number): number => Math.round(255 * clamp(isSrgb ? srgbFromLinear(linear) : linear, 0, 1));
  const texels = checker.map((color) => [...color.map(level), 255]);
  const data = new Uint8Array(4 * CHECKER_SIDE ** 2);
  const half = CHECKER_SIDE / 2;
  for (let y = 0; y < CHECKER_SIDE; y++) {
    for (let x = 0; x < CHECKER_SIDE; x++) data.set(texels[Number(x < half !== y < half)], 4 * (y * CHECKER_SIDE + x));
  }
  return { width: CHECKER_SIDE, height: CHECKER_SIDE, data };
}
