// An SVG file as regions of flat colour that do not overlap, so that no two faces fight for one place.
import { InputError } from "../../base/errors.js";
import { boundsOf, type Contour, centerOf, longerSide, rescaled } from "../../meshes/contour.js";
import type { Color, Image } from "../../scene/material.js";
import { areasOf } from "../layers.js";
import { apply, FLATNESS, numbersIn, type Transform } from "../path.js";
import type { Region } from "../region.js";
import { type Document, readDocument } from "./document.js";
import { clipMarks, MarkReader, roughBounds } from "./marks.js";
import { linearColor } from "./paint.js";
import { pictureOf } from "./picture.js";
import { type Element, simplify } from "./simplify.js";
import { serialize, unreadable } from "./xml.js";

export interface Drawing {
  /** One for each colour, in the order first painted. Together they are centred, with Y up and a longer side of 1. */
  areas: { region: Region; color: Color; opacity: number }[];
  /** What the areas show otherwise than the file says. */
  notes: string[];
  /** Only a drawing has one whose areas lose something, such as a gradient. Its areas may then be none. */
  picture?: {
    /** `side` is about its longer side, in pixels. It gives nothing if resvg draws nothing, or fails. */
    draw(side: number): Image | undefined;
    notes: string[];
  };
}

const MOST_NOTES = 12;

export const drawsNothing = (notes: Iterable<string>): InputError =>
  new InputError(["it draws nothing that has any area.", ...notes].join(" "));

export async function readDrawing(text: string, file: string): Promise<Drawing> {
  const notes = new Set<string>();
  const document = await readDocument(text, file, notes);
  const root = simplified(document);
  const reader = new MarkReader(root);
  const [x, y, width, height] = numbersIn(root.attributes.viewBox ?? "");
  const rough = roughBounds(root);
  const side = Math.min(longerSide(rough), Math.max(width, height));
  // A dot or a short line is as large as its stroke.
  const scale = 1 / Math.max(side, Math.max(width, height) / 100);
  const toUnit: Transform = [scale, 0, 0, -scale, -x * scale, y * scale];
  const page: Contour = [
    apply(toUnit, [x, y + height]),
    apply(toUnit, [x + width, y + height]),
    apply(toUnit, [x + width, y]),
    [0, 0],
  ];
  // Two shapes that share a curved edge are cut into different chords, and the lower would show on the wall.
  const areas = areasOf(clipMarks(reader.read(root, toUnit), [page]), 3 * FLATNESS);
  if (areas.length === 0 && reader.notes.size === 0) throw drawsNothing(notes);

  const images = new Map<number, Image | undefined>();
  function draw(pixels: number): Image | undefined {
    try {
      if (!images.has(pixels)) images.set(pixels, pictureOf(document, [x, y, width, height], pixels));
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    }
    return images.get(pixels);
  }
  const bounds = boundsOf(areas.flatMap(({ region }) => region));
  return {
    areas: areas.map(({ region, paint }) => ({
      region: rescaled(region, centerOf(bounds), 1 / longerSide(bounds)),
      color: linearColor(paint),
      opacity: paint[3],
    })),
    notes: [...reader.notes, ...limited(notes)],
    ...(reader.notes.size > 0 && { picture: { draw, notes: limited(notes) } }),
  };
}

function limited(notes: ReadonlySet<string>): string[] {
  const more = notes.size - MOST_NOTES;
  return more > 1 ? [...[...notes].slice(0, MOST_NOTES), `${more} more things are left out or changed.`] : [...notes];
}

function simplified({ root, fonts }: Document): Element {
  try {
    return simplify(serialize(root), fonts);
  } catch (error) {
    const words = String(error instanceof Error ? error.message : error);
    throw unreadable(words.replace(/^SVG data parsing failed cause | at \d+:\d+/g, ""));
  }
}
