// A latitude-longitude image as a light. It is read bilinearly, and sampled through a grid of cells: first a row, then
// a cell in it, in proportion to their light, then evenly in the cell's solid angle.

import { Arena, create, freeArena, newArena } from "../../base/kernel/arena";
import { newRecords, newValues, Points, Records, Values } from "../../base/kernel/arrays";
import {
  absolute,
  clamp,
  maxLanes,
  minLanes,
  minus,
  mix,
  over,
  PI,
  plus,
  splat,
  square,
  sumOf,
  TWO_PI,
  times,
  withW,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../math/kernel/vector";

const MIN_COLUMNS = 64;
const MAX_COLUMNS = 1024;
/** The share of each choice that is made evenly. Beside a sun, a dim cell's probability would otherwise round to nothing. */
const UNIFORM_SHARE: f64 = 1e-3;
/** Samples keep this share of a cell from its sides, so that rounding leaves them in it. */
const CELL_MARGIN: f32 = 1e-3;
const BRIGHTEST: f32 = 1e18;

/** A choice among options of unequal weight. */
@unmanaged
class PiecewiseConstant1D {
  /** Where each option starts, from 0, and then 1. */
  cdf: Values<f32> = changetype<Values<f32>>(0);
  count: i32 = 0;

  pmf(option: i32): f32 {
    return this.cdf.get(option + 1) - this.cdf.get(option);
  }

  sample(random: f32): i32 {
    let option = 0;
    for (let left = this.count; left > 1; left -= left >> 1) {
      const middle = option + (left >> 1);
      option = select(middle, option, this.cdf.get(middle) <= random);
    }
    return option;
  }

  /** How far through the option the random number lies. */
  remainder(option: i32, random: f32): f32 {
    return clamp((random - this.cdf.get(option)) / this.pmf(option), CELL_MARGIN, 1 - CELL_MARGIN);
  }
}

@unmanaged
export class Panorama {
  width: i32 = 0;
  height: i32 = 0;
  rgb: Points = changetype<Points>(0);
  /** How far across the image -Z lies. */
  forward: f32 = 0;
  /** Over the sphere, and over red, green and blue. */
  meanRadiance: f32 = 0;
  rows: PiecewiseConstant1D = changetype<PiecewiseConstant1D>(0);
  cellsOfRow: Records<PiecewiseConstant1D> = changetype<Records<PiecewiseConstant1D>>(0);
  /** The y of the direction at the top of each row of cells, and then -1. */
  rowTops: Values<f32> = changetype<Values<f32>>(0);
}

export function panoramaRadiance(panorama: Panorama, direction: v128): v128 {
  const place = placeOf(panorama, direction);
  const x = xOf(place) * <f32>panorama.width - 0.5;
  const y = yOf(place) * <f32>panorama.height - 0.5;
  const left = <i32>floor(x);
  const top = <i32>floor(y);
  const across = x - floor(x);
  const above = mix(texelAt(panorama, left, top), texelAt(panorama, left + 1, top), across);
  const below = mix(texelAt(panorama, left, top + 1), texelAt(panorama, left + 1, top + 1), across);
  return withW(mix(above, below, y - floor(y)), 0);
}

/** A unit direction, with its pdf over solid angle in w. `v` goes down the image and `u` across it. */
export function samplePanorama(panorama: Panorama, u: f32, v: f32): v128 {
  const row = panorama.rows.sample(v);
  const cells = panorama.cellsOfRow.at(row);
  const column = cells.sample(u);
  const y = panorama.rowTops.get(row) - rowDrop(panorama, row) * panorama.rows.remainder(row, v);
  const radius = Mathf.sqrt((1 - y) * (1 + y));
  const longitude = TWO_PI * ((<f32>column + cells.remainder(column, u)) / <f32>cells.count - panorama.forward);
  return f32x4(radius * Mathf.sin(longitude), y, -radius * Mathf.cos(longitude), cellPdf(panorama, row, column));
}

export function panoramaPdf(panorama: Panorama, direction: v128): f32 {
  const place = placeOf(panorama, direction);
  const row = cellIndex(yOf(place), panorama.rows.count);
  return cellPdf(panorama, row, cellIndex(xOf(place), panorama.cellsOfRow.at(row).count));
}

function cellIndex(share: f32, count: i32): i32 {
  return min(<i32>(share * <f32>count), count - 1);
}

function cellPdf(panorama: Panorama, row: i32, column: i32): f32 {
  const cells = panorama.cellsOfRow.at(row);
  return (panorama.rows.pmf(row) * cells.pmf(column) * <f32>cells.count) / (TWO_PI * rowDrop(panorama, row));
}

function rowDrop(panorama: Panorama, row: i32): f32 {
  return panorama.rowTops.get(row) - panorama.rowTops.get(row + 1);
}

/** Takes one step past any edge. Negative and NaN values count as black. */
function texelAt(panorama: Panorama, x: i32, y: i32): v128 {
  const column = x < 0 ? panorama.width - 1 : x < panorama.width ? x : 0;
  const row = max(0, min(y, panorama.height - 1));
  return minLanes(splat(BRIGHTEST), maxLanes(zero(), panorama.rgb.get(row * panorama.width + column)));
}

/** How far across (x) and down (y) the image a direction lies, each from 0 to 1. */
function placeOf(panorama: Panorama, direction: v128): v128 {
  const radius = Mathf.sqrt(square(xOf(direction)) + square(zOf(direction)));
  const angles = arctangents(f32x4(xOf(direction), radius, 0, 0), f32x4(-zOf(direction), yOf(direction), 1, 1));
  const across = xOf(angles) / TWO_PI + panorama.forward;
  return f32x4(clamp(across - floor(across), 0, 1), clamp(yOf(angles) / PI, 0, 1), 0, 0);
}

/** atan2 in each lane, with no branches. The polynomial is Abramowitz and Stegun's 4.4.49. */
function arctangents(y: v128, x: v128): v128 {
  const rise = absolute(y);
  const run = absolute(x);
  const slope = maxLanes(zero(), over(minLanes(rise, run), maxLanes(rise, run)));
  const squared = times(slope, slope);
  let series = plus(times(splat(0.0028662257), squared), splat(-0.0161657367));
  series = plus(times(series, squared), splat(0.0429096138));
  series = plus(times(series, squared), splat(-0.07528964));
  series = plus(times(series, squared), splat(0.1065626393));
  series = plus(times(series, squared), splat(-0.1420889944));
  series = plus(times(series, squared), splat(0.1999355085));
  series = plus(times(series, squared), splat(-0.3333314528));
  const inOctant = times(plus(times(series, squared), splat(1)), slope);
  const inQuadrant = v128.bitselect(minus(splat(PI / 2), inOctant), inOctant, f32x4.gt(rise, run));
  const inHalf = v128.bitselect(minus(splat(PI), inQuadrant), inQuadrant, f32x4.lt(x, zero()));
  return v128.xor(inHalf, v128.and(y, splat(-0.0)));
}

/** `rgb` is top row first, and must stay allocated. The image's middle lies along -Z before it is turned about Y. */
export function newPanorama(arena: Arena, width: i32, height: i32, rgb: Points, rotateDegrees: f32): Panorama {
  const panorama = create<Panorama>(arena);
  panorama.width = width;
  panorama.height = height;
  panorama.rgb = rgb;
  panorama.forward = 0.5 + (rotateDegrees % 360) / 360;
  const columns = max(MIN_COLUMNS, min(width, MAX_COLUMNS));
  const rows = max(MIN_COLUMNS / 2, min(height, MAX_COLUMNS / 2));
  panorama.rowTops = newValues<f32>(arena, rows + 1);
  for (let row = 0; row <= rows; row++) panorama.rowTops.set(row, <f32>Math.cos((Math.PI * row) / rows));
  buildDistributions(arena, panorama, columns, rows);
  return panorama;
}

function buildDistributions(arena: Arena, panorama: Panorama, columns: i32, rows: i32): void {
  const scratch = newArena();
  const band = newValues<f32>(scratch, panorama.width);
  const cellWeights = newValues<f32>(scratch, columns);
  const rowWeights = newValues<f32>(scratch, rows);
  panorama.cellsOfRow = newRecords<PiecewiseConstant1D>(arena, rows);
  for (let row = 0; row < rows; row++) {
    averageBand(band, panorama, row, rows);
    for (let column = 0; column < columns; column++) {
      cellWeights.set(column, averageCell(band, panorama.width, column, columns));
    }
    const total = fillDistribution(arena, panorama.cellsOfRow.at(row), cellWeights, columns);
    rowWeights.set(row, ((total / <f32>columns) * rowDrop(panorama, row)) / 2);
  }
  panorama.rows = create<PiecewiseConstant1D>(arena);
  panorama.meanRadiance = fillDistribution(arena, panorama.rows, rowWeights, rows);
  freeArena(scratch);
}

/** Each column's mean brightness down one row of cells. */
function averageBand(band: Values<f32>, panorama: Panorama, row: i32, rows: i32): void {
  const from = <f32>((<f64>row * panorama.height) / rows);
  const to = <f32>((<f64>(row + 1) * panorama.height) / rows);
  for (let x = 0; x < panorama.width; x++) band.set(x, 0);
  for (let y = <i32>floor(from - 0.5); <f32>y < to + 0.5; y++) {
    const weight = meanBlendWeight(y, from, to) / 3;
    for (let x = 0; x < panorama.width; x++) band.set(x, band.get(x) + weight * sumOf(texelAt(panorama, x, y)));
  }
}

function averageCell(band: Values<f32>, width: i32, column: i32, columns: i32): f32 {
  const from = <f32>((<f64>column * width) / columns);
  const to = <f32>((<f64>(column + 1) * width) / columns);
  let mean: f32 = 0;
  for (let x = <i32>floor(from - 0.5); <f32>x < to + 0.5; x++) {
    mean += meanBlendWeight(x, from, to) * band.get((x + width) % width);
  }
  return mean;
}

/** A texel's mean weight in linear blending over an interval, which makes the cells follow what is really seen. */
function meanBlendWeight(texel: i32, from: f32, to: f32): f32 {
  const center = <f32>texel + 0.5;
  return (tentIntegral(to - center) - tentIntegral(from - center)) / (to - from);
}

function tentIntegral(offset: f32): f32 {
  const end = clamp(offset, -1, 1);
  return end - 0.5 * end * abs(end);
}

/** Returns the total weight. */
function fillDistribution(arena: Arena, distribution: PiecewiseConstant1D, weights: Values<f32>, count: i32): f32 {
  let total: f64 = 0;
  for (let option = 0; option < count; option++) total += weights.get(option);
  const perWeight = total > 0 ? (1 - UNIFORM_SHARE) / total : 0;
  const perOption = (total > 0 ? UNIFORM_SHARE : 1) / count;
  distribution.count = count;
  distribution.cdf = newValues<f32>(arena, count + 1);
  let start: f64 = 0;
  for (let option = 0; option < count; option++) {
    distribution.cdf.set(option, <f32>start);
    start += perWeight * weights.get(option) + perOption;
  }
  distribution.cdf.set(count, 1);
  return <f32>total;
}
