import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { fileError } from "../reading.js";

function checkSize(width: number, height: number, limit: number, file: string): void {
  if (width * height <= limit) return;
  throw fileError(
    file,
    `the image is ${width}×${height}, past the limit of ${formatCount(limit)} texels; scale it down`,
  );
}

export function checkImageSize(width: number, height: number, file: string): void {
  checkSize(width, height, LIMITS.texels, file);
}

/** Checks the size of an image that is decoded to floats, whose limit is lower. */
export function checkFloatImageSize(width: number, height: number, file: string): void {
  checkSize(width, height, LIMITS.floatTexels, file);
}
