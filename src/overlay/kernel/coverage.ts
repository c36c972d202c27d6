// This file finds the exact share of each pixel that an outline covers. Each edge adds its signed area to the cells
// that it crosses, and a running sum along the row does the rest, as in FreeType's and stb_truetype's rasterizers.
import { Values } from "../../base/kernel/arrays";
import { clamp, fastMax, fastMin } from "../../math/kernel/vector";
import { TILE_HEIGHT, TILE_WIDTH } from "./grid";

/**
 * A cell is a float that sums edges' signed areas. There is one for each pixel of a tile, and a spare column, since an
 * edge in the last column also adds to the column after it.
 */
export const CELL_COUNT = (TILE_WIDTH + 1) * TILE_HEIGHT;

/**
 * Adds an edge's signed area to the cells. Coordinates are pixels from the tile's top left corner. A part of the edge
 * that lies left of the tile counts for the whole row.
 */
export function addEdge(cells: Values<f32>, x0: f32, y0: f32, x1: f32, y1: f32): void {
  const top = fastMax(fastMin(y0, y1), 0);
  const bottom = fastMin(fastMax(y0, y1), <f32>TILE_HEIGHT);
  if (!(top < bottom)) return;
  const sign: f32 = Mathf.abs(y1 - y0) / (y1 - y0);
  const slope = (x1 - x0) / (y1 - y0);
  const least = fastMin(x0, x1);
  const most = fastMax(x0, x1);
  let y = top;
  let x = clamp(x0 + slope * (y - y0), least, most);
  for (let row = <i32>top; y < bottom; row++) {
    const nextY = fastMin(<f32>(row + 1), bottom);
    const nextX = clamp(x0 + slope * (nextY - y0), least, most);
    addWithinRow(cells.from(row), fastMin(x, nextX), fastMax(x, nextX), sign * (nextY - y));
    x = nextX;
    y = nextY;
  }
}

/** Adds the part of an edge that lies in one row. `drop` is its signed height between x = `left` and x = `right`. */
function addWithinRow(row: Values<f32>, left: f32, right: f32, drop: f32): void {
  if (left >= <f32>TILE_WIDTH) return;
  let column = Mathf.floor(fastMax(left, 0));
  if (right <= 0) addToCell(row, 0, 0, drop);
  else if (left >= 0 && right <= column + 1) addToCell(row, <i32>column, (left + right) * 0.5 - column, drop);
  else {
    const dropPerPixel = drop / (right - left);
    if (left < 0) addToCell(row, 0, 0, -left * dropPerPixel);
    for (const last = fastMin(right, <f32>TILE_WIDTH); column < last; column += 1) {
      const start = fastMax(column, left);
      const end = fastMin(column + 1, right);
      addToCell(row, <i32>column, (start + end) * 0.5 - column, (end - start) * dropPerPixel);
    }
  }
}

/**
 * Adds the part of an edge that lies in one pixel. `drop` is its signed height, and `middle` is its mean x within the
 * pixel, from 0 to 1. The pixel's cell gets the area to the right of the edge. The next column's cell gets the rest of
 * `drop`, so that a running sum along the row gives all of `drop` to each pixel further right.
 */
function addToCell(row: Values<f32>, column: i32, middle: f32, drop: f32): void {
  const cell = row.from(column * TILE_HEIGHT);
  cell.set(0, cell.get(0) + drop * (1 - middle));
  cell.set(TILE_HEIGHT, cell.get(TILE_HEIGHT) + drop * middle);
}
