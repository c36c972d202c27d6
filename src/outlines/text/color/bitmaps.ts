// The glyphs of bitmap fonts: Google's CBLC and CBDT tables, and Apple's sbix. A strike is the set of them for one size.
import { InputError } from "../../../base/errors.js";
import type { Bitmap } from "../../typeset.js";
import { bytesAt, type Tables, tagAt } from "../font-file.js";

/** In a strike's pixels, from the glyph's origin. */
interface Placed {
  bytes: Uint8Array;
  left: number;
  bottom: number;
  width: number;
  height: number;
}

interface Strike {
  pixelsPerEm: number;
  glyph(id: number): Placed | undefined;
}

/** From the largest strike that has the glyph. */
export function bitmapOf(tables: Tables, id: number): Bitmap | undefined {
  const [index, data, sbix] = ["CBLC", "CBDT", "sbix"].map((tag) => tables.get(tag));
  const strikes = index && data ? cbdtStrikes(index, data) : sbix ? sbixStrikes(sbix) : [];
  for (const { pixelsPerEm, glyph } of strikes.sort((a, b) => b.pixelsPerEm - a.pixelsPerEm)) {
    const placed = pixelsPerEm > 0 && glyph(id);
    if (!placed) continue;
    const { bytes, left, bottom, width, height } = placed;
    const corner = (x: number, y: number): [number, number] => [x / pixelsPerEm, y / pixelsPerEm];
    return { bytes, frame: { min: corner(left, bottom), max: corner(left + width, bottom + height) } };
  }
  return undefined;
}

/** Reads each record in turn, so that a wild count fails at the table's end and fills no memory. */
function records<Item>(count: number, read: (index: number) => Item): Item[] {
  const items: Item[] = [];
  while (items.length < count) items.push(read(items.length));
  return items;
}

function cbdtStrikes(index: DataView, data: DataView): Strike[] {
  return records(index.getUint32(4), (strike) => {
    const size = 8 + 48 * strike;
    const list = index.getUint32(size);
    function glyph(id: number): Placed | undefined {
      for (let range = 0, at = list; range < index.getUint32(size + 8); range++, at += 8) {
        const first = index.getUint16(at);
        if (id >= first && id <= index.getUint16(at + 2)) {
          return cbdtGlyph(index, data, list + index.getUint32(at + 4), id, id - first);
        }
      }
      return undefined;
    }
    return { pixelsPerEm: index.getUint8(size + 45), glyph };
  });
}

/** `subtable` is where the index of the glyph's range starts, and `place` is the glyph's number in that range. */
function cbdtGlyph(index: DataView, data: DataView, subtable: number, id: number, place: number): Placed | undefined {
  const offset = cbdtOffset(index, subtable, id, place);
  if (offset === undefined) return undefined;
  const at = index.getUint32(subtable + 4) + offset;
  const format = index.getUint16(subtable + 2);
  const metricsLength = { 17: 5, 18: 8, 19: 0 }[format];
  if (metricsLength === undefined) throw new InputError(`its bitmap has the format ${format}, and only PNG is read.`);
  const [view, metrics] = format === 19 ? [index, subtable + 12] : [data, at];
  const height = view.getUint8(metrics);
  return {
    bytes: bytesAt(data, at + metricsLength + 4, data.getUint32(at + metricsLength)),
    left: view.getInt8(metrics + 2),
    bottom: view.getInt8(metrics + 3) - height,
    width: view.getUint8(metrics + 1),
    height,
  };
}

/** Where the glyph's data starts, by one of the five formats of an index. */
function cbdtOffset(index: DataView, subtable: number, id: number, place: number): number | undefined {
  const body = subtable + 8;
  const unlessEmpty = (start: number, end: number): number | undefined => (end > start ? start : undefined);
  const find = (countAt: number, stride: number): number =>
    records(index.getUint32(countAt), (i) => index.getUint16(countAt + 4 + stride * i)).indexOf(id);
  switch (index.getUint16(subtable)) {
    case 1:
      return unlessEmpty(index.getUint32(body + 4 * place), index.getUint32(body + 4 * place + 4));
    case 2:
      return place * index.getUint32(body);
    case 3:
      return unlessEmpty(index.getUint16(body + 2 * place), index.getUint16(body + 2 * place + 2));
    case 4: {
      const found = find(body, 4);
      return found < 0 ? undefined : index.getUint16(body + 6 + 4 * found);
    }
    case 5: {
      const found = find(body + 12, 2);
      return found < 0 ? undefined : found * index.getUint32(body);
    }
    default:
      throw new InputError("the index of its bitmap has an unknown format.");
  }
}

function sbixStrikes(table: DataView): Strike[] {
  return records(table.getUint32(4), (strike) => {
    const start = table.getUint32(8 + 4 * strike);
    function glyph(id: number, isCopy = false): Placed | undefined {
      const [at, end] = [id, id + 1].map((each) => start + table.getUint32(start + 4 + 4 * each));
      if (end <= at + 8) return undefined;
      const type = tagAt(table, at + 4);
      if (type === "dupe" && !isCopy) return glyph(table.getUint16(at + 8), true);
      if (type !== "png ") throw new InputError(`its bitmap is of the type "${type.trim()}", and only PNG is read.`);
      // A PNG file starts with its width and height.
      const [width, height] = [16, 20].map((field) => table.getUint32(at + 8 + field));
      const bytes = bytesAt(table, at + 8, end - at - 8);
      return { bytes, left: table.getInt16(at), bottom: table.getInt16(at + 2), width, height };
    }
    return { pixelsPerEm: table.getUint16(start), glyph };
  });
}
