// The decoder allocates and loops by the counts that start a compressed chunk, so they must fit the chunk.

/** The rows in a chunk are listed by compression: none, RLE, ZIPS, ZIP, PIZ, PXR24, B44, B44A, DWAA, DWAB. */
export const ROWS_IN_CHUNK = [1, 1, 1, 16, 32, 16, 32, 32, 32, 256];
export const PIZ = 4;
export const FIRST_DWA = 8;

/** `rawBytes` is the chunk's size once unpacked. A chunk that would not shrink is stored as it is. */
export function isPlausibleChunk(body: Buffer, compression: number, rawBytes: number): boolean {
  if (body.length >= rawBytes) return body.length === rawBytes;
  if (compression === PIZ) return isPlausiblePiz(body);
  return compression >= FIRST_DWA ? isPlausibleDwa(body, rawBytes) : compression > 0;
}

/**
 * A PIZ chunk starts with the range of a bitmap, that bitmap, and the length of the Huffman codes that fill the rest.
 */
function isPlausiblePiz(body: Buffer): boolean {
  if (body.length < 4) return false;
  const codesAt = 4 + Math.max(0, body.readUInt16LE(2) - body.readUInt16LE(0) + 1) + 4;
  return codesAt <= body.length && codesAt + body.readUInt32LE(codesAt - 4) <= body.length;
}

/** A DWA chunk starts with a version, then nine sizes, of which the second to the fifth are of parts of the chunk. */
function isPlausibleDwa(body: Buffer, rawBytes: number): boolean {
  if (body.length < 80) return false;
  const sizes = Array.from({ length: 9 }, (_, field) => Number(body.readBigUInt64LE(8 + 8 * field)));
  // Blocks of 8 × 8 overhang a thin chunk, and runs can double what they pack.
  return (
    sizes.every((size) => size <= 16 * rawBytes + 4096) && sizes[1] + sizes[2] + sizes[3] + sizes[4] <= body.length
  );
}
