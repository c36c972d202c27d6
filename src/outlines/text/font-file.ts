// HarfBuzz takes any bytes for a font, and then finds no glyphs in them. So files are unpacked and checked here.
import { viewOf } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";

/** The tables of one face, by their tags. */
export type Tables = ReadonlyMap<string, DataView>;

export interface FontFile {
  /** Plain OpenType. */
  bytes: Uint8Array;
  /** Only a collection has more than one. */
  faces: Tables[];
}

const NEEDED_TABLES = ["cmap", "head", "hhea", "hmtx", "maxp"];
/** A face has all the tables of at least one of these. */
const GLYPH_TABLES = [["glyf", "loca"], ["CFF "], ["CFF2"], ["CBDT", "CBLC"], ["sbix"], ["SVG "]];
const SFNT_TAGS = ["\0\x01\0\0", "true", "OTTO", "ttcf"];

export function bytesAt(view: DataView, at: number, length: number): Uint8Array {
  if (at + length > view.byteLength) throw new RangeError("The bytes lie outside their table.");
  return new Uint8Array(view.buffer, view.byteOffset + at, length);
}

export const tagAt = (view: DataView, at: number): string => String.fromCharCode(...bytesAt(view, at, 4));

export const damagedFont = (file: string, why: string): InputError =>
  new InputError({ message: `the font is damaged: ${why}. Download or export it again.`, location: { file } });

/** A TTF, OTF, TTC, WOFF or WOFF2 file. The bytes say which it is, whatever its name. */
export async function unpackFont(bytes: Uint8Array, file: string): Promise<FontFile> {
  const refuse = (message: string): never => {
    throw new InputError({ message, location: { file } });
  };
  const damaged = (why: string): never => {
    throw damagedFont(file, why);
  };
  const tag = String.fromCharCode(...bytes.subarray(0, 4));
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
  const faces = facesOf(viewOf(plain)) ?? damaged("it is cut off");
  if (faces.length === 0) damaged("it has no faces");
  return { bytes: plain, faces };
}

/** Throws unless the face can be drawn. */
export function checkFace(tables: Tables, file: string): void {
  const missing = NEEDED_TABLES.find((name) => !tables.has(name));
  if (missing) throw damagedFont(file, `it has no "${missing}" table`);
  if (!GLYPH_TABLES.some((names) => names.every((name) => tables.has(name)))) {
    throw new InputError({ message: "the font has no outlines, and no glyphs in colour.", location: { file } });
  }
}

/** Gives nothing if any table lies past the end. */
function facesOf(view: DataView): Tables[] | undefined {
  try {
    if (tagAt(view, 0) !== "ttcf") return [tablesAt(view, 0)];
    const faces: Tables[] = [];
    for (let face = 0; face < view.getUint32(8); face++) faces.push(tablesAt(view, view.getUint32(12 + 4 * face)));
    return faces;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function tablesAt(view: DataView, start: number): Tables {
  const tables = new Map<string, DataView>();
  for (let table = 0, at = start + 12; table < view.getUint16(start + 4); table++, at += 16) {
    tables.set(tagAt(view, at), viewOf(bytesAt(view, view.getUint32(at + 8), view.getUint32(at + 12))));
  }
  return tables;
}
