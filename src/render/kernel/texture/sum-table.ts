// A sum table (Crow, "Summed-Area Tables for Texture Mapping") gives the integral of an image from its origin to any
// point.
//
// A whole table in doubles would take 32 bytes a texel. This one keeps only the lines of a grid, and adds the few
// texels between a point and the nearest crossing when it is read. Entries along a line are kept modulo 2^32, which
// leaves their differences from a nearby crossing exact; only the crossings are doubles.

import { Arena, allocate, create, freeArena, newArena } from "../../../base/kernel/arena";
import { newRecords, newValues, Records, Values } from "../../../base/kernel/arrays";
import { maxLanes, minLanes, zero } from "../../../math/kernel/vector";
import { Bitmap, integrateLevels } from "./bitmap";
import { Channels, findChannels } from "./channels";
import { pair } from "./pairs";
import { countSumRead } from "./reads";
import { addFloats, addWholes, addWide, clearSum, saveSum, WideColor } from "./wide-sum";
import { Wrap } from "./wrap";

const GRID_SPACING = 8;

/**
 * The summed-area table is stored only along every eighth row and column of the image, and along its far edges. This
 * class holds either all of those rows or all of those columns.
 */
@unmanaged
class Lines {
  entries: usize = 0;
  entryBytes: usize = 0;
  lineBytes: usize = 0;
  count: i32 = 0;

  /** Reads an entry. Lanes past the stored channels hold parts of the following entries, and must be ignored. */
  get(line: i32, position: i32): v128 {
    return v128.load(this.address(line, position));
  }

  /** Writes an entry. The write spills over the following entries, so a line must be written in order. */
  set(line: i32, position: i32, packed: v128): void {
    v128.store(this.address(line, position), packed);
  }

  private address(line: i32, position: i32): usize {
    return this.entries + <usize>line * this.lineBytes + <usize>position * this.entryBytes;
  }
}

@unmanaged
export class SumTable {
  bitmap: Bitmap = changetype<Bitmap>(0);
  channels: Channels = changetype<Channels>(0);
  rows: Lines = changetype<Lines>(0);
  columns: Lines = changetype<Lines>(0);
  crossings: Records<WideColor> = changetype<Records<WideColor>>(0);

  crossing(column: i32, row: i32): WideColor {
    return this.crossings.at(row * this.columns.count + column);
  }
}

/**
 * Adds weight × the integral from (0, 0) to a point in the image to the running sum in wide-sum.ts. Constant channels
 * have no table, and come out wrong.
 */
export function addIntegral(table: SumTable, x: f32, y: f32, weight: f64): void {
  countSumRead();
  const bitmap = table.bitmap;
  const column = nearestLine(x);
  const row = nearestLine(y);
  const gridX = linePosition(column, bitmap.width);
  const gridY = linePosition(row, bitmap.height);
  addWide(table.crossing(column, row), weight);
  addAlongLine(table.rows, table.channels, row, gridX, x, weight);
  addAlongLine(table.columns, table.channels, column, gridY, y, weight);

  const point = pair(x, y);
  const crossing = pair(<f32>gridX, <f32>gridY);
  const between = v128.shuffle<f32>(minLanes(point, crossing), maxLanes(point, crossing), 0, 1, 6, 7);
  const isReversed = x < <f32>gridX !== y < <f32>gridY;
  addFloats(integrateLevels(bitmap, Wrap.Clamp, Wrap.Clamp, between), isReversed ? -weight : weight);
}

function addAlongLine(lines: Lines, channels: Channels, line: i32, from: i32, to: f32, weight: f64): void {
  const whole = <i32>to;
  const before = lines.get(line, whole);
  addWholes(channels.unpack(i32x4.sub(before, lines.get(line, from))), weight);
  addWholes(channels.unpack(i32x4.sub(lines.get(line, whole + 1), before)), weight * <f64>(to - <f32>whole));
}

function nearestLine(position: f32): i32 {
  return (<i32>position + GRID_SPACING / 2) / GRID_SPACING;
}

function linePosition(line: i32, size: i32): i32 {
  return min(line * GRID_SPACING, size);
}

/** An image of one colour gets a table with no entries, which must not be read. */
export function newSumTable(arena: Arena, bitmap: Bitmap): SumTable {
  const table = create<SumTable>(arena);
  table.bitmap = bitmap;
  table.channels = findChannels(arena, bitmap);
  if (table.channels.stored === 0) return table;
  table.rows = newLines(arena, bitmap.height, bitmap.width, table.channels);
  table.columns = newLines(arena, bitmap.width, bitmap.height, table.channels);
  table.crossings = newRecords<WideColor>(arena, table.rows.count * table.columns.count);

  const scratch = newArena();
  const columnTotals = newValues<v128>(scratch, bitmap.width);
  for (let row = 1, y = 0; row < table.rows.count; row++) {
    for (const end = linePosition(row, bitmap.height); y < end; y++) extendColumns(table, y, columnTotals);
    fillRow(table, row, columnTotals);
  }
  freeArena(scratch);
  return table;
}

function newLines(arena: Arena, across: i32, length: i32, channels: Channels): Lines {
  const lines = create<Lines>(arena);
  lines.count = (across + GRID_SPACING - 1) / GRID_SPACING + 1;
  lines.entryBytes = <usize>channels.stored * sizeof<i32>();
  lines.lineBytes = <usize>(length + 1) * lines.entryBytes + sizeof<v128>();
  lines.entries = allocate(arena, <usize>lines.count * lines.lineBytes);
  return lines;
}

/** Adds texel row `y` to `columnTotals`, each texel column's running sum, and writes entry y + 1 of `table.columns`. */
function extendColumns(table: SumTable, y: i32, columnTotals: Values<v128>): void {
  const bitmap = table.bitmap;
  const columns = table.columns;
  let rowSum = zero();
  for (let column = 1, x = 0; column < columns.count; column++) {
    for (const end = linePosition(column, bitmap.width); x < end; x++) {
      const levels = bitmap.wholeLevels(x, y);
      rowSum = i32x4.add(rowSum, levels);
      columnTotals.set(x, i32x4.add(columnTotals.get(x), levels));
    }
    columns.set(column, y + 1, i32x4.add(columns.get(column, y), table.channels.pack(rowSum)));
  }
}

function fillRow(table: SumTable, row: i32, columnTotals: Values<v128>): void {
  let wrappedSum = zero();
  clearSum();
  for (let column = 1, x = 0; column < table.columns.count; column++) {
    for (const end = linePosition(column, table.bitmap.width); x < end; x++) {
      wrappedSum = i32x4.add(wrappedSum, columnTotals.get(x));
      table.rows.set(row, x + 1, table.channels.pack(wrappedSum));
      addWholes(columnTotals.get(x), 1);
    }
    saveSum(table.crossing(column, row));
  }
}
