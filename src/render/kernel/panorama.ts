// A panorama is a latitude-longitude image that lights the scene. It is read bilinearly, and sampled to match: a cell
// between four texels is chosen by its row and then its column, and then a point by the blend of its corners.
//
// Texels that are no brighter than the image's mean are seldom sampled, because rays sampled from the BSDF find such
// light with less noise (Karlík et al., "MIS Compensation", 2019).

import { Arena, create, freeArena, newArena } from "../../base/kernel/arena";
import { newRecords, newValues, Points, Records, Values } from "../../base/kernel/arrays";
import {
  absolute,
  clamp,
  fastMax,
  maxLanes,
  minLanes,
  minus,
  mix,
  over,
  PI,
  plus,
  scaled,
  splat,
  square,
  sumOf,
  TWO_PI,
  times,
  vector,
  withW,
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../math/kernel/vector";

/** A texel's sampling weight is its brightness less the mean, but never under this share of its brightness. */
const DIM_SHARE: f32 = 0.02;
/**
 * This share of the probability is spread evenly over the image's rows, and likewise over the cells of a row. Without
 * it, a dim cell's probability would round to 0 in an image that has a very bright sun.
 */
const UNIFORM_SHARE: f64 = 1e-3;
/** A sample stays this share of a cell's width inside its cell (the square between four texels), despite rounding. */
const CELL_MARGIN: f32 = 1e-4;
const BRIGHTEST: f32 = 1e18;

/** This distribution chooses among options of unequal weight. */
@unmanaged
class PiecewiseConstant1D {
  /** Entry i is the probability of all the options before i, so the entries run from 0 to 1. */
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

  /** Returns how far through the option's stretch of the cdf the random number lies, from 0 to 1. */
  remainder(option: i32, random: f32): f32 {
    return clamp((random - this.cdf.get(option)) / this.pmf(option), CELL_MARGIN, 1 - CELL_MARGIN);
  }
}

@unmanaged
export class Panorama {
  width: i32 = 0;
  height: i32 = 0;
  rgb: Points = changetype<Points>(0);
  /** The direction -Z lies this share of the way across the image. */
  forward: f32 = 0;
  /** This is the image's mean over the sphere of directions, and over red, green and blue. */
  meanRadiance: f32 = 0;
  /**
   * Each texel is sampled with a weight that is about its brightness above `meanRadiance`. This is the mean weight over
   * all directions. It estimates how much of the image's light is found by shadow rays rather than by bounced rays.
   */
  sampledRadiance: f32 = 0;
  rows: PiecewiseConstant1D = changetype<PiecewiseConstant1D>(0);
  cellsOfRow: Records<PiecewiseConstant1D> = changetype<Records<PiecewiseConstant1D>>(0);
  /**
   * A cell is the square between four texels. Entry i is the y of a unit direction at the top of row i of the cells,
   * and an extra last entry is -1. The first and last rows, at the poles, are half a texel high.
   */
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

/**
 * Samples a unit direction, with its pdf over solid angle in lane w. The random number `v` picks how far down the image
 * the direction lies, and `u` how far across.
 */
export function samplePanorama(panorama: Panorama, u: f32, v: f32): v128 {
  const row = panorama.rows.sample(v);
  const cells = panorama.cellsOfRow.at(row);
  const column = cells.sample(u);
  const corners = cornerWeights(panorama, row, column);
  const down = sampleLinear(panorama.rows.remainder(row, v), xOf(corners) + yOf(corners), zOf(corners) + wOf(corners));
  const sides = sidesAt(corners, down);
  const across = sampleLinear(cells.remainder(column, u), xOf(sides), yOf(sides));
  const y = panorama.rowTops.get(row) - rowDrop(panorama, row) * down;
  const radius = Mathf.sqrt(fastMax((1 - y) * (1 + y), 0));
  const longitude = TWO_PI * ((<f32>column + 0.5 + across) / <f32>cells.count - panorama.forward);
  const direction = vector(radius * Mathf.sin(longitude), y, -radius * Mathf.cos(longitude));
  return withW(direction, panoramaPdf(panorama, direction));
}

export function panoramaPdf(panorama: Panorama, direction: v128): f32 {
  const place = placeOf(panorama, direction);
  const x = xOf(place) * <f32>panorama.width - 0.5;
  const column = x < 0 ? panorama.width - 1 : <i32>x;
  const row = <i32>(yOf(place) * <f32>panorama.height + 0.5);
  const down = clamp((panorama.rowTops.get(row) - yOf(direction)) / rowDrop(panorama, row), 0, 1);
  const sides = sidesAt(cornerWeights(panorama, row, column), down);
  const inCell = xOf(sides) + (x - floor(x)) * (yOf(sides) - xOf(sides));
  const pmf = panorama.rows.pmf(row) * panorama.cellsOfRow.at(row).pmf(column);
  return (inCell * pmf * <f32>panorama.width) / (TWO_PI * rowDrop(panorama, row));
}

/**
 * Returns the weights of a cell's corners: top left, top right, bottom left, bottom right. Their mean is 1, and none is
 * quite 0.
 */
function cornerWeights(panorama: Panorama, row: i32, column: i32): v128 {
  const weights = compensated(cornerBrightness(panorama, row, column), panorama.meanRadiance);
  const floored = plus(weights, splat(1e-4 * meanOfLanes(weights) + 1e-30));
  return scaled(floored, 1 / meanOfLanes(floored));
}

function cornerBrightness(panorama: Panorama, row: i32, column: i32): v128 {
  const above = vector(
    sumOf(texelAt(panorama, column, row - 1)),
    sumOf(texelAt(panorama, column + 1, row - 1)),
    sumOf(texelAt(panorama, column, row)),
  );
  return scaled(withW(above, sumOf(texelAt(panorama, column + 1, row))), 1.0 / 3);
}

function compensated(brightness: v128, mean: f32): v128 {
  return maxLanes(minus(brightness, splat(mean)), scaled(brightness, DIM_SHARE));
}

function meanOfLanes(v: v128): f32 {
  return 0.25 * (sumOf(v) + wOf(v));
}

/**
 * Interpolates a cell's corner weights at `down`, which runs from 0 at the cell's top to 1 at its bottom. Lane x of the
 * result is the weight on the cell's left side, and lane y the weight on its right.
 */
function sidesAt(corners: v128, down: f32): v128 {
  return mix(corners, v128.shuffle<f32>(corners, corners, 2, 3, 2, 3), down);
}

/** Samples a number from 0 to 1, with a pdf that runs linearly from `start` to `end`. */
function sampleLinear(random: f32, start: f32, end: f32): f32 {
  return (random * (start + end)) / (start + Mathf.sqrt(square(start) + random * (square(end) - square(start))));
}

/**
 * Returns how much a unit direction's y falls from the top of a row of cells to its bottom. It is kept above zero,
 * because a large image's rows at the poles are too thin for single precision.
 */
function rowDrop(panorama: Panorama, row: i32): f32 {
  return fastMax(panorama.rowTops.get(row) - panorama.rowTops.get(row + 1), 3e-8);
}

/** Reads a texel, which may lie one step past any edge. Negative and NaN values count as black. */
function texelAt(panorama: Panorama, x: i32, y: i32): v128 {
  const column = x < 0 ? panorama.width - 1 : x < panorama.width ? x : 0;
  const row = max(0, min(y, panorama.height - 1));
  return minLanes(splat(BRIGHTEST), maxLanes(zero(), panorama.rgb.get(row * panorama.width + column)));
}

/** Returns how far across the image (in lane x) and down it (in lane y) a direction lies, each from 0 to 1. */
function placeOf(panorama: Panorama, direction: v128): v128 {
  const radius = Mathf.sqrt(square(xOf(direction)) + square(zOf(direction)));
  const angles = arctangents(f32x4(xOf(direction), radius, 0, 0), f32x4(-zOf(direction), yOf(direction), 1, 1));
  const across = xOf(angles) / TWO_PI + panorama.forward;
  return f32x4(clamp(across - floor(across), 0, 1), clamp(yOf(angles) / PI, 0, 1), 0, 0);
}

/** Computes atan2 in each lane, with no branches. The polynomial is Abramowitz and Stegun's 4.4.49. */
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

/**
 * Makes a panorama. `rgb` holds its texels, top row first, and must stay allocated. The image's middle lies along -Z
 * before the panorama is turned about Y by `rotateDegrees`.
 */
export function newPanorama(arena: Arena, width: i32, height: i32, rgb: Points, rotateDegrees: f32): Panorama {
  const panorama = create<Panorama>(arena);
  panorama.width = width;
  panorama.height = height;
  panorama.rgb = rgb;
  panorama.forward = 0.5 + (rotateDegrees % 360) / 360;
  const rows = height + 1;
  panorama.rowTops = newValues<f32>(arena, rows + 1);
  for (let row = 0; row <= rows; row++) {
    panorama.rowTops.set(row, <f32>Math.cos(Math.PI * max<f64>(0, min<f64>((<f64>row - 0.5) / height, 1))));
  }
  panorama.meanRadiance = meanRadiance(panorama);
  buildDistributions(arena, panorama, width, rows);
  return panorama;
}

function meanRadiance(panorama: Panorama): f32 {
  let mean: f64 = 0;
  for (let y = 0; y < panorama.height; y++) {
    let sum: f64 = 0;
    for (let x = 0; x < panorama.width; x++) sum += sumOf(texelAt(panorama, x, y));
    mean += sum * (Math.cos((Math.PI * y) / panorama.height) - Math.cos((Math.PI * (y + 1)) / panorama.height));
  }
  return <f32>(mean / (6 * panorama.width));
}

function buildDistributions(arena: Arena, panorama: Panorama, columns: i32, rows: i32): void {
  const scratch = newArena();
  const cellWeights = newValues<f32>(scratch, columns);
  const rowWeights = newValues<f32>(scratch, rows);
  panorama.cellsOfRow = newRecords<PiecewiseConstant1D>(arena, rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      cellWeights.set(column, meanOfLanes(compensated(cornerBrightness(panorama, row, column), panorama.meanRadiance)));
    }
    const total = fillDistribution(arena, panorama.cellsOfRow.at(row), cellWeights, columns);
    rowWeights.set(row, ((total / <f32>columns) * rowDrop(panorama, row)) / 2);
  }
  panorama.rows = create<PiecewiseConstant1D>(arena);
  panorama.sampledRadiance = fillDistribution(arena, panorama.rows, rowWeights, rows);
  freeArena(scratch);
}

/** Builds the distribution's cdf from the weights, and returns the total weight. */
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
