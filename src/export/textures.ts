// Images, and checkerboards drawn as images, as PNG files inside the document.
import { type Document, type Texture as GltfTexture, TextureInfo } from "@gltf-transform/core";
import { loadSharp } from "../base/sharp.js";
import { srgbFromLinear } from "../math/srgb.js";
import { clamp } from "../math/vector.js";
import type { CheckerTexture, Image, Texture } from "../scene/material.js";
import { bandsOf, isOpaque, linearVersionOf } from "../scene/texels.js";

/** Large enough that its mipmaps keep the edges of near squares sharp. */
const CHECKER_SIDE = 512;
const { CLAMP_TO_EDGE, MIRRORED_REPEAT, REPEAT } = TextureInfo.WrapMode;
const WRAPS = { repeat: REPEAT, clamp: CLAMP_TO_EDGE, mirror: MIRRORED_REPEAT };

/** `roughness` is linear with its blue made full, since glTF would take that for metal. */
export type TextureEncoding = "srgb" | "linear" | "roughness";

export class TextureWriter {
  private readonly known = new Map<Image | string, GltfTexture>();
  private readonly knownRoughness = new Map<Image | string, GltfTexture>();
  private readonly pending: { texture: GltfTexture; image: Image; encoding: TextureEncoding }[] = [];

  constructor(private readonly document: Document) {}

  /** Its pixels are there only after `encode`. */
  add(source: Texture, encoding: TextureEncoding): GltfTexture {
    const isSrgb = encoding === "srgb";
    const known = encoding === "roughness" ? this.knownRoughness : this.known;
    const key =
      "checker" in source
        ? JSON.stringify([source.checker, isSrgb])
        : isSrgb
          ? source.image
          : linearVersionOf(source.image);
    let texture = known.get(key);
    if (!texture) {
      texture = this.document.createTexture().setMimeType("image/png");
      known.set(key, texture);
      this.pending.push({
        texture,
        encoding,
        image: "checker" in source ? checkerImage(source, isSrgb) : (key as Image),
      });
    }
    return texture;
  }

  async encode(): Promise<void> {
    for (const { texture, image, encoding } of this.pending) {
      const sharp = loadSharp();
      const { width, height } = image;
      // `image.data` would keep a large image in memory for good.
      const data = Buffer.concat(Array.from(bandsOf(image), (band) => Buffer.from(band)));
      if (encoding === "roughness") for (let blue = 2; blue < data.length; blue += 4) data[blue] = 255;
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
