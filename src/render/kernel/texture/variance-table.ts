// A variance table gives the variance of an image's texels around each point, for regions of several sizes. It uses the
// stored eight-bit values, since for colour those are closer than linear light to what the eye sees.

import { Arena, create, freeArena, newArena } from "../../../base/kernel/arena";
import { newRecords, newValues, Records, Values } from "../../../base/kernel/arrays";
import {
  clamp,
  fastMax,
  maxComponent,
  minus,
  plus,
  scaled,
  times,
  wOf,
  xOf,
  yOf,
  zero,
} from "../../../math/kernel/vector";
import { Bitmap, LAST_CODE } from "./bitmap";
import { countVarianceRead } from "./reads";

const SMALLEST_CELL = 8;

/**
 * This divides the image into a grid of cells, whose `columns` and `rows` are powers of two. For each cell's top left
 * corner, `variances` holds the variance of the texels in the four cells that meet there.
 */
@unmanaged
export class VarianceTable {
  columns: i32 = 0;
  rows: i32 = 0;
  variances: Values<f32> = changetype<Values<f32>>(0);
  /** This is the next grid, whose cells are twice as wide and high. It is absent if this grid is a single cell. */
  coarser: VarianceTable = changetype<VarianceTable>(0);
}

@unmanaged
class Moments {
  mean: v128 = zero();
  meanSquare: v128 = zero();
}

/**
 * Returns the texels' variance, in the channel that varies most, over the 2 × 2 grid cells nearest to `center`. It uses
 * the finest grid whose cells are at least as large as `extent`, a rectangle's full width and height. In both
 * arguments, the image is 1 wide and 1 high.
 */
export function varianceAround(finest: VarianceTable, center: v128, extent: v128): f32 {
  countVarianceRead();
  let table = finest;
  while (!holds(table.columns, xOf(extent)) || !holds(table.rows, yOf(extent))) table = table.coarser;
  const column = nearestCorner(xOf(center), table.columns);
  return table.variances.get(nearestCorner(yOf(center), table.rows) * table.columns + column);
}

function holds(cells: i32, extent: f32): bool {
  return cells === 1 || extent * <f32>cells <= 1;
}

function nearestCorner(position: f32, cells: i32): i32 {
  return <i32>(clamp(position, 0, 1) * <f32>cells + 0.5) & (cells - 1);
}

export function newVarianceTable(arena: Arena, bitmap: Bitmap): VarianceTable {
  const columns = cellsAlong(bitmap.width);
  const rows = cellsAlong(bitmap.height);
  const scratch = newArena();
  const cells = newRecords<Moments>(scratch, columns * rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      measureTexels(
        cells.at(row * columns + column),
        bitmap,
        cellStart(column, columns, bitmap.width),
        cellStart(column + 1, columns, bitmap.width),
        cellStart(row, rows, bitmap.height),
        cellStart(row + 1, rows, bitmap.height),
      );
    }
  }
  const table = newScale(arena, scratch, cells, columns, rows);
  freeArena(scratch);
  return table;
}

function cellsAlong(texels: i32): i32 {
  return 1 << (31 - clz(max(1, texels / SMALLEST_CELL)));
}

function cellStart(cell: i32, cells: i32, texels: i32): i32 {
  return <i32>((<i64>cell * texels) >> ctz(cells));
}

function measureTexels(into: Moments, bitmap: Bitmap, left: i32, right: i32, top: i32, bottom: i32): void {
  let sum = zero();
  let squares = zero();
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++) {
      const bytes = i32x4.splat(bitmap.texel(x, y));
      const codes = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(bytes)));
      sum = plus(sum, codes);
      squares = plus(squares, times(codes, codes));
    }
  }
  const count = (right - left) * (bottom - top);
  into.mean = scaled(sum, 1 / <f32>(count * LAST_CODE));
  into.meanSquare = scaled(squares, 1 / <f32>(count * LAST_CODE * LAST_CODE));
}

function newScale(arena: Arena, scratch: Arena, cells: Records<Moments>, columns: i32, rows: i32): VarianceTable {
  const table = create<VarianceTable>(arena);
  table.columns = columns;
  table.rows = rows;
  table.variances = newValues<f32>(arena, columns * rows);
  const coarseColumns = max(1, columns / 2);
  const coarseRows = max(1, rows / 2);
  const coarseCells = newRecords<Moments>(scratch, coarseColumns * coarseRows);
  for (let row = 0; row < rows; row++) {
    const above = ((row - 1) & (rows - 1)) * columns;
    const below = row * columns;
    for (let column = 0; column < columns; column++) {
      const left = (column - 1) & (columns - 1);
      // The 2 × 2 cells around this corner are averaged into a cell of the next coarser grid. Four corners overwrite
      // the same coarse cell in turn. The last is at its centre, so the value that remains is that cell's own average.
      const window = coarseCells.at((row / 2) * coarseColumns + column / 2);
      average(
        window,
        cells.at(above + left),
        cells.at(above + column),
        cells.at(below + left),
        cells.at(below + column),
      );
      const variance = minus(window.meanSquare, times(window.mean, window.mean));
      table.variances.set(below + column, fastMax(maxComponent(variance), wOf(variance)));
    }
  }
  if (columns * rows > 1) table.coarser = newScale(arena, scratch, coarseCells, coarseColumns, coarseRows);
  return table;
}

function average(into: Moments, a: Moments, b: Moments, c: Moments, d: Moments): void {
  into.mean = scaled(plus(plus(a.mean, b.mean), plus(c.mean, d.mean)), 0.25);
  into.meanSquare = scaled(plus(plus(a.meanSquare, b.meanSquare), plus(c.meanSquare, d.meanSquare)), 0.25);
}
