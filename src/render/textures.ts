import { type Address, addressOf } from "../base/address.js";
import type { Arena, HeapExports } from "../base/arena.js";
import { InputError } from "../base/errors.js";
import type { CheckerTexture, Image, ImageTexture, Texture, TextureFilter, TextureWrap } from "../scene/material.js";
import { colorsOfPattern, PATTERN_FIELDS, PATTERNS, type Pattern } from "../scene/pattern.js";
import { bandsOf, byteLengthOf, isOpaque, linearVersionOf } from "../scene/texels.js";
import type * as kernel from "./kernel-types.js";

/** `srgb-alpha` weights colours by their alpha as it filters them. A lookup gives straight colour all the same. */
export type TextureEncoding = "srgb" | "srgb-alpha" | "linear";

export type TextureExports = HeapExports &
  Pick<
    kernel.Exports,
    "newImageTables" | "newImageTexture" | "newCheckerTexture" | "newPattern" | "setTextureTransform"
  >;

// The kernel's `Filter`, `Wrap` and `Encoding`.
const FILTERS: Record<TextureFilter, number> = { adaptive: 0, "sum-table": 1, bilinear: 2, nearest: 3 };
const WRAPS: Record<TextureWrap, number> = { repeat: 0, clamp: 1, mirror: 2 };
const ENCODINGS: Record<TextureEncoding, number> = { linear: 0, srgb: 1, "srgb-alpha": 2 };

/** The addresses of an image's list of rows, and of its tables in each encoding so far asked for. */
type UploadedImage = { rows: Address<kernel.Values<"usize">>; texelBytes: 3 | 4 } & Partial<
  Record<TextureEncoding, Address<kernel.ImageTables>>
>;

/** Copies textures into one arena of the kernel. An image is copied once, however many textures use it. */
export class TextureUploader {
  private readonly images = new Map<Image, UploadedImage>();

  /** An arena that `isBrief` lasts for one frame. */
  constructor(
    private readonly arena: Arena<TextureExports>,
    private readonly isBrief = false,
  ) {}

  /** A checker's colours are linear whatever the encoding. */
  upload(texture: Texture, encoding: TextureEncoding): Address<kernel.Texture> {
    const filter = FILTERS[texture.filter ?? "adaptive"];
    const address = "image" in texture ? this.newImage(texture, filter, encoding) : this.newChecker(texture, filter);
    if (texture.transform) this.arena.exports.setTextureTransform(address, ...texture.transform);
    return address;
  }

  uploadPattern(texture: Pattern): Address<kernel.Pattern> {
    const { pattern, scale = 1, seed = 0, bump = 0 } = texture;
    const colors = colorsOfPattern(texture);
    const [x, y, z] = typeof scale === "number" ? [scale, scale, scale] : scale;
    return this.arena.exports.newPattern(
      this.arena.address,
      PATTERN_FIELDS.pattern.words.indexOf(pattern),
      this.arena.copy(Float32Array.from(colors.flatMap((color) => [...color, 1]))),
      colors.length,
      seed,
      bump * PATTERNS[pattern].depth,
      x,
      y,
      z,
    );
  }

  private newChecker({ checker }: CheckerTexture, filter: number): Address<kernel.Texture> {
    return this.arena.exports.newCheckerTexture(this.arena.address, filter, ...checker[0], ...checker[1]);
  }

  private newImage(texture: ImageTexture, filter: number, encoding: TextureEncoding): Address<kernel.Texture> {
    const [wrapU, wrapV] = texture.wrap ?? ["repeat", "repeat"];
    const tables = this.tablesOf(encoding === "linear" ? linearVersionOf(texture.image) : texture.image, encoding);
    return this.arena.exports.newImageTexture(this.arena.address, tables, filter, WRAPS[wrapU], WRAPS[wrapV]);
  }

  private tablesOf(image: Image, wanted: TextureEncoding): Address<kernel.ImageTables> {
    const uploaded = this.images.get(image) ?? this.copyTexels(image);
    this.images.set(image, uploaded);
    const [{ width, height }, { rows, texelBytes }] = [image, uploaded];
    const encoding = wanted === "srgb-alpha" && texelBytes === 3 ? "srgb" : wanted;
    const { exports } = this.arena;
    uploaded[encoding] ??= exports.newImageTables(
      this.arena.address,
      width,
      height,
      rows,
      texelBytes,
      ENCODINGS[encoding],
      this.isBrief,
    );
    return uploaded[encoding];
  }

  private copyTexels(image: Image): UploadedImage {
    const [{ width, height }, bytes] = [image, byteLengthOf(image)];
    const isWhole = (side: number): boolean => Number.isInteger(side) && side > 0;
    if (!isWhole(width) || !isWhole(height) || bytes !== width * height * 4) {
      throw new InputError(`A ${width}×${height} texture cannot be made of ${bytes} bytes: each texel takes 4.`);
    }
    // Leaving out the alpha saves memory, but takes time.
    const texelBytes = !this.isBrief && isOpaque(image) ? 3 : 4;
    const rows = this.arena.allocate(Uint32Array, height);
    let y = 0;
    for (const band of bandsOf(image)) {
      const length = (band.length / 4) * texelBytes;
      // One more byte, as the kernel loads a texel four bytes at a time.
      const texels = this.arena.allocate(Uint8Array, length + 1);
      if (texelBytes === 4) texels.set(band);
      else copyWithoutAlpha(band, texels);
      for (let start = 0; start < length; start += width * texelBytes) rows[y++] = texels.byteOffset + start;
    }
    return { rows: addressOf(rows), texelBytes };
  }
}

function copyWithoutAlpha(rgba: Uint8Array, rgb: Uint8Array): void {
  for (let from = 0, to = 0; from < rgba.length; from += 4, to += 3) {
    rgb[to] = rgba[from];
    rgb[to + 1] = rgba[from + 1];
    rgb[to + 2] = rgba[from + 2];
  }
}
