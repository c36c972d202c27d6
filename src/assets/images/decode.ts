import type { Metadata, Sharp } from "sharp";
import { InputError } from "../../base/errors.js";
import { loadSharp } from "../../base/sharp.js";
import { linearFromSrgb } from "../../math/srgb.js";
import type { Image, RadianceImage } from "../../scene/material.js";
import { fileError, messageOf, UnreadableFile } from "../reading.js";
import { decodeExrImage, decodeExrPanorama } from "./exr.js";
import { isExr } from "./exr-header.js";
import { decodeKtx2, isKtx2 } from "./ktx2.js";
import { decodeRadiance, isRadiance } from "./radiance.js";
import { checkFloatImageSize, checkImageSize } from "./size.js";
import { decodeSpilled, spilled } from "./spill.js";

/** Only these reach sharp, which would also take SVG, a format that can name other files. */
const SIGNATURES = /^(\x89PNG|\xff\xd8\xff|RIFF.{4}WEBP)/s;
const OTHER_FORMATS = /\.(tga|bmp|tiff?|gif|dds|ktx|hdr|psd|svg|avif|heic|ppm|pic|rgb|tx)$/i;
const TEXTURE_FORMATS = "PNG, JPEG, WebP, OpenEXR or KTX2";
/** libjpeg's warnings of a file that breaks a rule and yet holds its whole picture. */
const HARMLESS_WARNINGS =
  /extraneous bytes before marker|Invalid SOS parameters|unknown JFIF revision|Unknown Adobe color transform|Inconsistent progression sequence|bad ICC marker/i;

/** An image, whatever its format, depth and channels, as eight-bit RGBA. `what` names one inside a model. */
export async function decodeImage(bytes: Uint8Array, file: string, what = "the image"): Promise<Image> {
  if (isExr(bytes)) return decodeExrImage(bytes, file);
  if (isKtx2(bytes)) return spilled(await decodeKtx2(bytes, file, what));
  if (!hasSignature(bytes)) {
    if (OTHER_FORMATS.test(file)) throw new UnreadableFile(file, `a texture must be ${TEXTURE_FORMATS}; convert it`);
    throw fileError(file, `${what} is not ${TEXTURE_FORMATS}: it is cut off or damaged, or of another format`);
  }
  return withImage(bytes, file, what, checkImageSize, async (image, { width, height }) => {
    const rgba = image.toColourspace("srgb").ensureAlpha();
    const large = await decodeSpilled(rgba, { width, height });
    if (large) return large;
    const data = await rgba.raw().toBuffer();
    return { width, height, data: new Uint8Array(data.buffer, data.byteOffset, data.length) };
  });
}

export async function decodePanorama(bytes: Uint8Array, file: string): Promise<RadianceImage> {
  if (isRadiance(bytes)) return decodeRadiance(bytes, file);
  if (isExr(bytes)) return decodeExrPanorama(bytes, file);
  if (!hasSignature(bytes)) {
    throw fileError(
      file,
      "a panorama must be Radiance .hdr, OpenEXR, PNG, JPEG or WebP: this is cut off or damaged, or of another format",
    );
  }
  return withImage(bytes, file, "the image", checkFloatImageSize, async (image, { depth }) => {
    const isDeep = depth === "ushort";
    const raw = image
      .removeAlpha()
      .toColourspace(isDeep ? "rgb16" : "srgb")
      .raw({ depth: isDeep ? "ushort" : "uchar" });
    const { data, info } = await raw.toBuffer({ resolveWithObject: true });
    const codes = isDeep ? new Uint16Array(data.buffer, data.byteOffset, data.length / 2) : data;
    const white = isDeep ? 65_535 : 255;
    const table = Float32Array.from({ length: white + 1 }, (_, code) => linearFromSrgb(code / white));
    const linear = new Float32Array(codes.length);
    for (let i = 0; i < codes.length; i++) linear[i] = table[codes[i]];
    return { width: info.width, height: info.height, data: linear };
  });
}

export function hasSignature(bytes: Uint8Array): boolean {
  return SIGNATURES.test(String.fromCharCode(...bytes.subarray(0, 12)));
}

export async function withImage<Result>(
  bytes: Uint8Array,
  file: string,
  what: string,
  checkSize: typeof checkImageSize,
  decode: (image: Sharp, metadata: Metadata) => Promise<Result>,
): Promise<Result> {
  const sharp = loadSharp();
  async function attempt(failOn: "warning" | "error"): Promise<Result> {
    // Profiles are ignored, as glTF demands: they would bend the numbers in normal and roughness maps.
    const image = sharp(bytes, { limitInputPixels: false, ignoreIcc: true, failOn });
    const metadata = await image.metadata();
    checkSize(metadata.width, metadata.height, file);
    return decode(image, metadata);
  }
  try {
    return await attempt("warning").catch((error) =>
      HARMLESS_WARNINGS.test(String(error)) ? attempt("error") : Promise.reject(error),
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw fileError(file, `${what} is cut off or damaged (${messageOf(error)})`);
  }
}
