import type { Metadata, Sharp, SharpOptions } from "sharp";
import { InputError } from "../../base/errors.js";
import { loadSharp } from "../../base/sharp.js";
import { linearFromSrgb } from "../../math/srgb.js";
import type { Image, RadianceImage } from "../../scene/material.js";
import { setLinearVersion } from "../../scene/texels.js";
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

/** Whether to follow an image's EXIF orientation, and whether to convert from its colour profile to sRGB. */
export type Reading = Pick<SharpOptions, "autoOrient" | "ignoreIcc">;

/** glTF demands this, and a model's UVs were made for it. */
const AS_STORED: Reading = { autoOrient: false, ignoreIcc: true };
const AS_SHOWN: Reading = { autoOrient: true, ignoreIcc: false };
/** A profile would bend the numbers in a map of normals, roughness or heights. */
export const AS_NUMBERS: Reading = { autoOrient: true, ignoreIcc: true };

/** An image as a viewer shows it: upright, and in sRGB. A map that is not of colour still gets the stored numbers. */
export async function decodePhoto(bytes: Uint8Array, file: string): Promise<Image> {
  if (!hasSignature(bytes)) return decodeImage(bytes, file);
  return withImage(bytes, file, "the image", checkImageSize, AS_SHOWN, async (image, { autoOrient, hasProfile }) => {
    const photo = await texelsOf(image, autoOrient);
    if (hasProfile) {
      const decode = (numbers: Sharp): Promise<Image> => texelsOf(numbers, autoOrient);
      setLinearVersion(photo, await withImage(bytes, file, "the image", checkImageSize, AS_NUMBERS, decode));
    }
    return photo;
  });
}

/** An image as it is stored, whatever its format, as eight-bit RGBA. `what` names one inside a model. */
export async function decodeImage(bytes: Uint8Array, file: string, what = "the image"): Promise<Image> {
  if (isExr(bytes)) return decodeExrImage(bytes, file);
  if (isKtx2(bytes)) return spilled(await decodeKtx2(bytes, file, what));
  if (!hasSignature(bytes)) {
    if (OTHER_FORMATS.test(file)) throw new UnreadableFile(file, `a texture must be ${TEXTURE_FORMATS}; convert it`);
    throw fileError(file, `${what} is not ${TEXTURE_FORMATS}: it is cut off or damaged, or of another format`);
  }
  return withImage(bytes, file, what, checkImageSize, AS_STORED, texelsOf);
}

async function texelsOf(image: Sharp, { width, height }: Pick<Image, "width" | "height">): Promise<Image> {
  const rgba = image.toColourspace("srgb").ensureAlpha();
  const large = await decodeSpilled(rgba, { width, height });
  if (large) return large;
  const data = await rgba.raw().toBuffer();
  return { width, height, data: new Uint8Array(data.buffer, data.byteOffset, data.length) };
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
  return withImage(
    bytes,
    file,
    "the image",
    checkFloatImageSize,
    AS_SHOWN,
    async (image, { depth, space, hasProfile }) => {
      // Unless it is told otherwise, sharp converts sixteen bits to Display P3.
      if (hasProfile && space === "rgb16") image.withIccProfile("srgb");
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
    },
  );
}

export function hasSignature(bytes: Uint8Array): boolean {
  return SIGNATURES.test(String.fromCharCode(...bytes.subarray(0, 12)));
}

export async function withImage<Result>(
  bytes: Uint8Array,
  file: string,
  what: string,
  checkSize: typeof checkImageSize,
  reading: Reading,
  decode: (image: Sharp, metadata: Metadata) => Promise<Result>,
): Promise<Result> {
  const sharp = loadSharp();
  async function attempt(failOn: "warning" | "error"): Promise<Result> {
    const image = sharp(bytes, { limitInputPixels: false, ...reading, failOn });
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
