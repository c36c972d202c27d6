// The SVG table, in which a glyph is an element of a drawing that may hold many others.
import { InputError } from "../../../base/errors.js";
import { numbersIn } from "../../path.js";
import { MarkReader } from "../../svg/marks.js";
import { type Element, simplify } from "../../svg/simplify.js";
import { unpackSvg } from "../../svg/unpack.js";
import { bytesAt } from "../font-file.js";
import type { Painting } from "./painting.js";

/** As `FOREGROUND`. */
const TEXT_COLOR = "#010203";

/** Gives nothing for a glyph that the table does not have. */
export function svgLayers(table: DataView, id: number, unitsPerEm: number): Painting | undefined {
  const document = documentOf(table, id);
  if (document === undefined) return undefined;
  const [, attributes = "", body = ""] = /<svg\b([^>]*)>(.*)<\/svg\s*>/s.exec(document) ?? [];
  // A view box is fitted to the em square, whose top left corner is the glyph's origin. It clips nothing.
  const [x = 0, y = 0, side = unitsPerEm] = numbersIn(/\sviewBox\s*=\s*["']([^"']*)/.exec(attributes)?.[1] ?? "");
  const root = parse(`<g${attributes}>${body}</g>`, id);
  const reader = new MarkReader(root);
  const marks = reader.read(root, [1 / side, 0, 0, -1 / side, -x / side, y / side], true);
  const notes = new Set([...reader.notes, ...reader.bandNotes]);
  return { layers: marks.map(({ region, paint }) => ({ region, paint })), notes };
}

function documentOf(table: DataView, id: number): string | undefined {
  const list = table.getUint32(2);
  for (let entry = 0, at = list + 2; entry < table.getUint16(list); entry++, at += 12) {
    if (id < table.getUint16(at) || id > table.getUint16(at + 2)) continue;
    const bytes = bytesAt(table, list + table.getUint32(at + 4), table.getUint32(at + 8));
    return new TextDecoder().decode(unpackSvg(bytes));
  }
  return undefined;
}

function parse(elements: string, id: number): Element {
  // A variable names a colour of a palette. Its fallback is that of the first palette.
  const plain = elements
    .replace(/var\(\s*--[\w-]+\s*,\s*((?:[^()]|\([^()]*\))*)\)/g, "$1")
    .replaceAll("context-fill", "currentColor");
  const spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"';
  try {
    return simplify(
      `<svg ${spaces} width="1" height="1" color="${TEXT_COLOR}" fill="black"><defs>${plain}</defs><use xlink:href="#glyph${id}"/></svg>`,
    );
  } catch (error) {
    throw new InputError(`its SVG is faulty (${error instanceof Error ? error.message : error}).`);
  }
}
