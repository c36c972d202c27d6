import { gunzipSync } from "node:zlib";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";

/** The bytes of an `.svgz` unpacked, or any others as they are. */
export function unpackSvg(bytes: Uint8Array): Uint8Array {
  const tooLarge = new InputError(`the drawing passes the limit of ${LIMITS.svgBytes / 2 ** 20} MB.`);
  if (bytes.length > LIMITS.svgBytes) throw tooLarge;
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.svgBytes });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge : new InputError("the file is damaged: it cannot be unpacked.");
  }
}
