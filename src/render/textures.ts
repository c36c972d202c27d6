import { InputError } from "../base/errors.js";
import type {
  CheckerTexture,
  Image,
  ImageTexture,
  Texture,
  TextureFilter,
  TextureWrap,
  UvTransform,
} from "../scene/material.js";
import { bandsOf, byteLengthOf, isOpaque, linearVersionOf } from "../scene/texels.js";

/** `srgb-alpha` weights colours by their alpha as it filters them. A lookup gives straight colour all the same. */
export type TextureEncoding = "srgb" | "srgb-alpha" | "linear";

export interface TextureExports {
  allocate(arena: number, bytes: number): number;
  newImageTables(
    arena: number,
    width: number,
    height: number,
    rows: number,
    texelBytes: number,
    encoding: number,
  ): number;
  newImageTexture(arena: number, tables: number, filter: number, wrapU: number, wrapV: number): number;
  newCheckerTexture(arena: number, filter: number, ...colors: number[]): number;
  setTextureTransform(texture: number, ...rows: UvTransform): void;
}

export interface TextureKernel {
  exports: TextureExports;
  memory: WebAssembly.Memory;
}

// The kernel's `Filter`, `Wrap` and `Encoding`.
const FILTERS: Record<TextureFilter, number> = { adaptive: 0, "sum-table": 1, bilinear: 2, nearest: 3 };
const WRAPS: Record<TextureWrap, number> = { repeat: 0, clamp: 1, mirror: 2 };
const ENCODINGS: Record<TextureEncoding, number> = { linear: 0, srgb: 1, "srgb-alpha": 2 };

/** The addresses of an image's list of rows, and of its tables in each encoding so far asked for. */
type UploadedImage = { rows: number; texelBytes: 3 | 4 } & Partial<Record<TextureEncoding, number>>;

/** Copies textures into one arena of the kernel. An image is copied once, however many textures use it. */
export class TextureUploader {
  private readonly images = new Map<Image, UploadedImage>();

  constructor(
    private readonly kernel: TextureKernel,
    private readonly arena: number,
  ) {}

  /** Returns the address of the kernel's `Texture`. A checker's colours are linear whatever the encoding. */
  upload(texture: Texture, encoding: TextureEncoding): number {
    const filter = FILTERS[texture.filter ?? "adaptive"];
    const address = "image" in texture ? this.newImage(texture, filter, encoding) : this.newChecker(texture, filter);
    if (texture.transform) this.kernel.exports.setTextureTransform(address, ...texture.transform);
    return address >>> 0;
  }

  private newChecker({ checker }: CheckerTexture, filter: number): number {
    return this.kernel.exports.newCheckerTexture(this.arena, filter, ...checker[0], ...checker[1]);
  }

  private newImage(texture: ImageTexture, filter: number, encoding: TextureEncoding): number {
    const [wrapU, wrapV] = texture.wrap ?? ["repeat", "repeat"];
    const tables = this.tablesOf(encoding === "linear" ? linearVersionOf(texture.image) : texture.image, encoding);
    return this.kernel.exports.newImageTexture(this.arena, tables, filter, WRAPS[wrapU], WRAPS[wrapV]);
  }

  private tablesOf(image: Image, wanted: TextureEncoding): number {
    const uploaded = this.images.get(image) ?? this.copyTexels(image);
    this.images.set(image, uploaded);
    const [{ width, height }, { rows, texelBytes }] = [image, uploaded];
    const encoding = wanted === "srgb-alpha" && texelBytes === 3 ? "srgb" : wanted;
    const { exports } = this.kernel;
    uploaded[encoding] ??= exports.newImageTables(this.arena, width, height, rows, texelBytes, ENCODINGS[encoding]);
    return uploaded[encoding];
  }

  private copyTexels(image: Image): UploadedImage {
    const [{ width, height }, bytes] = [image, byteLengthOf(image)];
    const isWhole = (side: number): boolean => Number.isInteger(side) && side > 0;
    if (!isWhole(width) || !isWhole(height) || bytes !== width * height * 4) {
      throw new InputError(`A ${width}×${height} texture cannot be made of ${bytes} bytes: each texel takes 4.`);
    }
    const texelBytes = isOpaque(image) ? 3 : 4;
    const rows = new Uint32Array(...this.allocate(4 * height), height);
    let y = 0;
    for (const band of bandsOf(image)) {
      const length = (band.length / 4) * texelBytes;
      // One more byte, as the kernel loads a texel four bytes at a time.
      const texels = new Uint8Array(...this.allocate(length + 1), length);
      if (texelBytes === 4) texels.set(band);
      else copyWithoutAlpha(band, texels);
      for (let start = 0; start < length; start += width * texelBytes) rows[y++] = texels.byteOffset + start;
    }
    return { rows: rows.byteOffset, texelBytes };
  }

  private allocate(bytes: number): [buffer: ArrayBuffer, address: number] {
    const address = this.kernel.exports.allocate(this.arena, bytes) >>> 0;
    return [this.kernel.memory.buffer, address];
  }
}

function copyWithoutAlpha(rgba: Uint8Array, rgb: Uint8Array): void {
  for (let from = 0, to = 0; from < rgba.length; from += 4, to += 3) {
    rgb[to] = rgba[from];
    rgb[to + 1] = rgba[from + 1];
    rgb[to + 2] = rgba[from + 2];
  }
}
