// HarfBuzz takes any bytes for a font, and then finds no glyphs in them. So files are unpacked and checked here.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";

const NEEDED_TABLES = ["cmap", "head", "hhea", "hmtx", "maxp"];
const SFNT_TAGS = ["\0\x01\0\0", "true", "OTTO", "ttcf"];

const tagAt = (bytes: Uint8Array, at: number): string => String.fromCharCode(...bytes.subarray(at, at + 4));
const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A TTF, OTF, TTC, WOFF or WOFF2 file as plain OpenType. The bytes say which it is, whatever its name. */
export async function unpackFont(bytes: Uint8Array, file: string): Promise<Uint8Array> {
  const refuse = (message: string): never => {
    throw new InputError({ message, location: { file } });
  };
  const damaged = (why: string): never => refuse(`the font is damaged: ${why}. Download or export it again.`);
  const tag = tagAt(bytes, 0);
  const isPacked = tag === "wOFF" || tag === "wOF2";
  if (!isPacked && !SFNT_TAGS.includes(tag)) {
    refuse(bytes.length === 0 ? "the file is empty." : "this is not a TTF, OTF, WOFF or WOFF2 font.");
  }
  if (bytes.length < 48 || (isPacked && viewOf(bytes).getUint32(8) > bytes.length)) damaged("it is cut off");
  if ((isPacked ? viewOf(bytes).getUint32(16) : bytes.length) > LIMITS.fontBytes) {
    refuse(`the font passes the limit of ${LIMITS.fontBytes / 2 ** 20} MB.`);
  }
  let plain = bytes;
  if (isPacked) {
    const { woffDecode, woff2Decode } = await import("../libraries/woff.js");
    // The decoders would refuse bytes after the stated length.
    const stated = new Uint8Array(bytes.subarray(0, viewOf(bytes).getUint32(8)));
    plain = await (tag === "wOFF" ? woffDecode : woff2Decode)(stated).catch(() => damaged("it cannot be unpacked"));
  }
  const tables = tablesOf(plain) ?? damaged("it is cut off");
  const missing = NEEDED_TABLES.find((name) => !tables.has(name));
  if (missing) damaged(`it has no "${missing}" table`);
  if (!(tables.has("glyf") && tables.has("loca")) && !tables.has("CFF ") && !tables.has("CFF2")) {
    refuse("the font has pictures and no outlines, so it cannot be made into shapes.");
  }
  return plain;
}

/** The names of the first face's tables, or nothing if any lies past the end. */
function tablesOf(bytes: Uint8Array): Set<string> | undefined {
  const view = viewOf(bytes);
  const start = tagAt(bytes, 0) === "ttcf" ? view.getUint32(12) : 0;
  if (start + 12 > bytes.length) return undefined;
  const names = new Set<string>();
  for (let table = 0, at = start + 12; table < view.getUint16(start + 4); table++, at += 16) {
    if (at + 16 > bytes.length || view.getUint32(at + 8) + view.getUint32(at + 12) > bytes.length) return undefined;
    names.add(tagAt(bytes, at));
  }
  return names;
}
