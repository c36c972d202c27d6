// This file finds the exact share of each pixel that lies right of an edge. Each edge adds its area, times a colour, to
// the cells (one for each pixel) that it crosses. A running sum along the row then carries that colour to the pixels
// further right, as in FreeType's rasterizer.
import { Values } from "../../base/kernel/arrays";
import { along, fastMax, fastMin } from "../../math/kernel/vector";
import { TILE_WIDTH } from "./grid";

/**
 * A cell holds its pixel's premultiplied colour, less that of the pixel to its left. A row of a tile has a spare cell,
 * since an edge in the last column also adds to the column after it.
 */
export const ROW_CELLS = TILE_WIDTH + 1;

/**
 * Adds `color` to all that lies right of an edge, in one row of pixels. The edge runs from `x0` to `x1`, in pixels from
 * the tile's left side, and is `height` high. A part of it that lies left of the tile counts for the whole row.
 */
export function addEdge(row: Values<v128>, x0: f32, x1: f32, height: f32, color: v128): void {
  const left = fastMin(x0, x1);
  const right = fastMax(x0, x1);
  if (left >= <f32>TILE_WIDTH) return;
  let column = Mathf.floor(fastMax(left, 0));
  if (right <= 0) addToCell(row, 0, 0, height, color);
  else if (left >= 0 && right <= column + 1) addToCell(row, <i32>column, (left + right) * 0.5 - column, height, color);
  else {
    const heightPerPixel = height / (right - left);
    if (left < 0) addToCell(row, 0, 0, -left * heightPerPixel, color);
    for (const last = fastMin(right, <f32>TILE_WIDTH); column < last; column += 1) {
      const start = fastMax(column, left);
      const end = fastMin(column + 1, right);
      addToCell(row, <i32>column, (start + end) * 0.5 - column, (end - start) * heightPerPixel, color);
    }
  }
}

/**
 * Adds the part of an edge that lies in one pixel. `middle` is its mean x within the pixel, from 0 to 1. The pixel's
 * cell gets the area to the right of the edge. The next cell gets the rest of `height`, so that a running sum along the
 * row gives all of `height` to each pixel further right.
 */
function addToCell(row: Values<v128>, column: i32, middle: f32, height: f32, color: v128): void {
  const cell = row.from(column);
  cell.set(0, along(cell.get(0), color, height * (1 - middle)));
  cell.set(1, along(cell.get(1), color, height * middle));
}
