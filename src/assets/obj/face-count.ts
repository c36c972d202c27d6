import { LIMITS } from "../../base/limits.js";

/** A smaller file is parsed up to the limit quickly enough. */
const LARGE_FILE = 128 * 2 ** 20;

const LINE_FEED = 10;
const SPACE = 32;
const HASH = 35;
const LETTER_F = 102;

/**
 * The offset of the face at which a large file passes the limit on triangles. Counting words takes a fraction of the time
 * of parsing them, and no memory. It may count too few, in odd spellings, and leaves those to the parser.
 */
export function findExcessFace(bytes: Uint8Array): number | undefined {
  if (bytes.length < LARGE_FILE) return undefined;
  let triangles = 0;
  for (let at = 0; at < bytes.length; at++) {
    const start = at;
    if (bytes[at] === LETTER_F && bytes[at + 1] === SPACE) {
      triangles -= 2;
      for (at++; at < bytes.length && bytes[at] >= SPACE && bytes[at] !== HASH; at++) {
        if (bytes[at - 1] === SPACE && startsIndex(bytes[at])) triangles++;
      }
      if (triangles > LIMITS.triangles) return start;
    }
    while (at < bytes.length && bytes[at] !== LINE_FEED) at++;
  }
  return undefined;
}

/** Whether a byte can start an index, as a sign or a digit does. */
function startsIndex(byte: number): boolean {
  return byte >= 43 && byte <= 57;
}
