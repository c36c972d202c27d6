// A colour font's glyphs, from whichever of OpenType's four formats it has. This loads only for such a font.
import { InputError } from "../../../base/errors.js";
import { srgbFromLinear } from "../../../math/srgb.js";
import { areasOf, type Layer } from "../../layers.js";
import { fill } from "../../region.js";
import { linearColor } from "../../svg/paint.js";
import { type Outline, outlineOf } from "../../typeset.js";
import type { DrawnGlyph, Font, Painter } from "../font.js";
import { damagedFont, type Tables } from "../font-file.js";
import { bitmapOf } from "./bitmaps.js";
import { colrLayers } from "./colr.js";
import { FOREGROUND, isForeground, type Painting } from "./painting.js";

export async function painterOf(tables: Tables, file: string): Promise<Painter> {
  const svgTable = tables.get("SVG ");
  const svg = svgTable && (await import("./svg-table.js"));

  function paint(id: number, font: Font): DrawnGlyph | undefined {
    const painting: Painting | undefined =
      colrLayers(id, font) ?? (svgTable && svg?.svgLayers(svgTable, id, font.font.face.upem));
    if (painting) return { outline: flattened(painting.layers), notes: [...painting.notes] };
    const bitmap = bitmapOf(tables, id);
    return bitmap && { outline: outlineOf([], [], [bitmap]), notes: [] };
  }

  return {
    paint(id, font): DrawnGlyph | undefined {
      try {
        return paint(id, font);
      } catch (error) {
        if (error instanceof RangeError) throw damagedFont(file, `its glyph ${id} is cut off`);
        if (!(error instanceof InputError)) throw error;
        throw new InputError({ message: `its glyph ${id} cannot be drawn: ${error.message}`, location: { file } });
      }
    },
    stack,
  };
}

function flattened(layers: readonly Layer[]): Outline {
  // The edges of layers are left as they are cut, since any gap between two colours would show on a flat glyph.
  const areas = areasOf(layers, 0);
  return outlineOf(
    areas.filter(({ paint }) => isForeground(paint)).flatMap(({ region }) => region),
    areas
      .filter(({ paint }) => !isForeground(paint))
      .map(({ region, paint }) => ({ region, color: linearColor(paint), opacity: paint[3] })),
  );
}

function stack(outlines: readonly Outline[]): Outline {
  if (outlines.length === 1) return outlines[0];
  const bitmaps = outlines.flatMap((outline) => outline.bitmaps ?? []);
  const layers = outlines.flatMap(({ contours, areas = [] }): Layer[] => [
    { region: fill(contours), paint: FOREGROUND },
    ...areas.map(
      ({ region, color: [red, green, blue], opacity }): Layer => ({
        region,
        paint: [srgbFromLinear(red), srgbFromLinear(green), srgbFromLinear(blue), opacity],
      }),
    ),
  ]);
  const { contours, areas } = flattened(layers.filter(({ region }) => region.length > 0));
  return outlineOf(contours, areas, bitmaps);
}
