// The SVG table, in which a glyph is an element of a drawing that may hold many others.
import { InputError } from "../../../base/errors.js";
import type { Vec2 } from "../../../math/types.js";
import type { Layer } from "../../layers.js";
import { concatenate, numbersIn, type Transform } from "../../path.js";
import { unpackSvg } from "../../svg/drawing.js";
import { type Mark, MarkReader, MEAN_COLOR, roughBounds } from "../../svg/marks.js";
import { stopsOf } from "../../svg/paint.js";
import { type Element, simplify } from "../../svg/simplify.js";
import { bytesAt } from "../font-file.js";
import { bandsOf, type Gradient, type GradientShape } from "./gradients.js";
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
  const marks = reader.read(root, [1 / side, 0, 0, -1 / side, -x / side, y / side]);
  const { notes } = reader;
  notes.delete(MEAN_COLOR);
  if (/<image\b/.test(body)) notes.add("Pictures inside its glyphs are left out.");
  return { layers: marks.flatMap((mark) => layersOf(mark, notes)), notes };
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

function layersOf({ region, paint, source }: Mark, notes: Set<string>): Layer[] {
  const { server, element, opacity } = source;
  if (!server?.name.endsWith("Gradient")) return [{ region, paint }];
  const { gradientUnits, gradientTransform, spreadMethod = "pad" } = server.attributes;
  let { transform } = source;
  if (gradientUnits !== "userSpaceOnUse") {
    const { min, max } = roughBounds(element);
    transform = concatenate(transform, [max[0] - min[0], 0, 0, max[1] - min[1], min[0], min[1]]);
  }
  if (gradientTransform) transform = concatenate(transform, numbersIn(gradientTransform) as unknown as Transform);
  const extend = spreadMethod as Gradient["extend"];
  return bandsOf(region, { shape: shapeOf(server), stops: stopsOf(server, opacity), extend, transform }, notes);
}

function shapeOf({ name, attributes }: Element): GradientShape {
  const point = (x: string, y: string): Vec2 => [Number(attributes[x]), Number(attributes[y])];
  if (name === "linearGradient") return { type: "linear", from: point("x1", "y1"), to: point("x2", "y2") };
  const to = { center: point("cx", "cy"), radius: Number(attributes.r) };
  return { type: "radial", from: { center: point("fx", "fy"), radius: 0 }, to };
}
