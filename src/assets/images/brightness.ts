import { Brightness } from "../../expression/values.js";
import { AS_NUMBERS, decodeImage, hasSignature, withImage } from "./decode.js";
import { checkFloatImageSize } from "./size.js";

/** An image's grey levels as they are stored, with no gamma undone, since a height map holds numbers and not light. */
export async function decodeBrightness(bytes: Uint8Array, file: string): Promise<Brightness> {
  if (!hasSignature(bytes)) {
    const { width, height, data } = await decodeImage(bytes, file);
    return brightnessOf(width, height, data, 255);
  }
  return withImage(bytes, file, "the image", checkFloatImageSize, AS_NUMBERS, async (image, { depth }) => {
    const isDeep = depth === "ushort";
    const rgba = image.toColourspace(isDeep ? "rgb16" : "srgb").ensureAlpha();
    const { data, info } = await rgba.raw({ depth: isDeep ? "ushort" : "uchar" }).toBuffer({ resolveWithObject: true });
    const codes = isDeep ? new Uint16Array(data.buffer, data.byteOffset, data.length / 2) : data;
    return brightnessOf(info.width, info.height, codes, isDeep ? 65_535 : 255);
  });
}

/** A colour counts by Rec. 709's weights, and what is transparent counts as black. */
function brightnessOf(width: number, height: number, rgba: ArrayLike<number>, white: number): Brightness {
  const levels = new Float32Array(width * height);
  for (let i = 0, at = 0; i < levels.length; i++, at += 4) {
    levels[i] = ((0.2126 * rgba[at] + 0.7152 * rgba[at + 1] + 0.0722 * rgba[at + 2]) * rgba[at + 3]) / (white * white);
  }
  return new Brightness(width, height, levels);
}
