// A `FilteredImage` is an image with its wrapping and its filter.

import { Arena, create } from "../../../base/kernel/arena";
import { exists } from "../../../base/kernel/arrays";
import {
  absolute,
  fastMin,
  maxLanes,
  minLanes,
  minus,
  over,
  plus,
  scaled,
  splat,
  times,
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../../math/kernel/vector";
import { Bitmap, bilinearLevels, integrateLevels, nearestLevels, unweighted } from "./bitmap";
import { Filter } from "./filter";
import { extentOf, fromNearestEven, pair, rectangleAround, within } from "./pairs";
import { reduceBitmap } from "./reduce";
import { costByRows, meanByRows } from "./scanlines";
import { integrateSteps, planSteps } from "./staircase";
import { addIntegral, newSumTable, SumTable } from "./sum-table";
import { newVarianceTable, VarianceTable, varianceAround } from "./variance-table";
import { clearSum, narrowSum } from "./wide-sum";
import { Wrap, wrapIntegral } from "./wrap";

/** A rectangle that touches up to this many texels is summed directly, which is as quick as the summed-area table. */
const FEW_TEXELS: f32 = 36;
/**
 * A footprint thinner than this many texels is summed as its bounding rectangle. Following its outline with a staircase
 * of rectangles would show the magnified texels.
 */
const MIN_STEPPED_EXTENT: f32 = 2;
const TEXEL_AREA: f32 = 1;
/**
 * A slanted pixel footprint can be summed from the summed-area table, with a staircase in place of each edge. One step,
 * with the matching step on the opposite edge, takes as long as reading this many texels.
 */
const STEP_COST: f32 = 80;
/**
 * An image with more texels than this gets no sum or variance table of its own. It uses those of a reduced copy, which
 * take a sixteenth of the room.
 */
const MAX_TABLED_TEXELS = 2048 * 2048;
/**
 * A frame of video uses this limit instead of `MAX_TABLED_TEXELS`. It is shown so briefly that building full-size
 * tables would take more time than they save.
 */
const MAX_BRIEF_TABLED_TEXELS = 256 * 256;
/**
 * A large image has no summed-area table. A pixel's footprint on it is summed texel by texel if that takes at most this
 * many texel reads, and is otherwise looked up in a smaller copy of the image.
 */
const MAX_DIRECT_COST: f32 = 512;

/**
 * These are an image's summed-area and variance tables. All textures that read the same image in the same encoding
 * (such as sRGB) share them. A table is built when a filter first needs it.
 */
@unmanaged
export class ImageTables {
  bitmap: Bitmap = changetype<Bitmap>(0);
  sums: SumTable = changetype<SumTable>(0);
  variances: VarianceTable = changetype<VarianceTable>(0);
  reduced: ImageTables = changetype<ImageTables>(0);
  isBrief: bool = false;
}

@unmanaged
export class FilteredImage {
  /**
   * `size` is (width, height, width, height), in texels. `repeats` and `mirrors` are masks with the same lanes, which
   * are set for an axis along which the image repeats, or is mirrored, past its edges.
   */
  size: v128 = zero();
  repeats: v128 = zero();
  mirrors: v128 = zero();
  /** This mask is set for the channels that have one value all over the image. The summed-area table omits them. */
  flat: v128 = zero();
  /** A large image has this smaller copy, for footprints that would cost too much to sum at full size. */
  reduced: FilteredImage = changetype<FilteredImage>(0);
  tables: ImageTables = changetype<ImageTables>(0);
  bitmap: Bitmap = changetype<Bitmap>(0);
  filter: Filter = Filter.Adaptive;
  wrapX: Wrap = Wrap.Repeat;
  wrapY: Wrap = Wrap.Repeat;

  addStrip(left: f32, right: f32, y: f32, sign: f64): void {
    const down = wrapIntegral(y, yOf(this.size), this.wrapY);
    this.addStripInside(left, right, xOf(down), sign * yOf(down));
    if (zOf(down) !== 0) this.addStripInside(left, right, yOf(this.size), sign * zOf(down));
  }

  private addStripInside(left: f32, right: f32, y: f32, weight: f64): void {
    const sums = this.tables.sums;
    const width = xOf(this.size);
    const from = wrapIntegral(left, width, this.wrapX);
    const to = wrapIntegral(right, width, this.wrapX);
    addIntegral(sums, xOf(to), y, weight * yOf(to));
    addIntegral(sums, xOf(from), y, -weight * yOf(from));
    if (zOf(to) !== zOf(from)) addIntegral(sums, width, y, weight * (<f64>zOf(to) - <f64>zOf(from)));
  }
}

export function newFilteredImage(
  arena: Arena,
  tables: ImageTables,
  filter: Filter,
  wrapX: Wrap,
  wrapY: Wrap,
): FilteredImage {
  const image = create<FilteredImage>(arena);
  const wraps = i32x4(wrapX, wrapY, wrapX, wrapY);
  image.size = pair(<f32>tables.bitmap.width, <f32>tables.bitmap.height);
  image.repeats = i32x4.eq(wraps, i32x4.splat(Wrap.Repeat));
  image.mirrors = i32x4.eq(wraps, i32x4.splat(Wrap.Mirror));
  image.tables = tables;
  image.bitmap = tables.bitmap;
  image.wrapX = wrapX;
  image.wrapY = wrapY;
  if (filter < Filter.Bilinear && isLarge(tables)) {
    if (!exists(tables.reduced)) tables.reduced = newTables(arena, reduceBitmap(arena, tables.bitmap));
    image.reduced = newFilteredImage(arena, tables.reduced, filter, wrapX, wrapY);
    image.filter = filter;
  } else {
    image.filter = prepareFilter(arena, tables, filter);
    if (exists(tables.sums)) image.flat = tables.sums.channels.flat;
  }
  return image;
}

export function newTables(arena: Arena, bitmap: Bitmap): ImageTables {
  const tables = create<ImageTables>(arena);
  tables.bitmap = bitmap;
  return tables;
}

function isLarge(tables: ImageTables): bool {
  return tables.bitmap.width * tables.bitmap.height > (tables.isBrief ? MAX_BRIEF_TABLED_TEXELS : MAX_TABLED_TEXELS);
}

/**
 * Returns the image, or the largest of its smaller copies, on which a pixel's footprint is cheap to average. `edges`
 * holds the footprint's two edge vectors, in units where the image is 1 wide and 1 high.
 */
export function imageForFootprint(full: FilteredImage, edges: v128): FilteredImage {
  let image = full;
  while (exists(image.reduced)) {
    const footprint = times(edges, image.size);
    const extent = plus(extentOf(footprint), splat(1));
    const cost = image.filter === Filter.Adaptive ? costByRows(footprint) : xOf(extent) * yOf(extent);
    if (cost <= MAX_DIRECT_COST) break;
    image = image.reduced;
  }
  return image;
}

/** Builds the tables that a filter needs, and returns the cheapest filter that gives the same picture. */
function prepareFilter(arena: Arena, tables: ImageTables, filter: Filter): Filter {
  if (filter >= Filter.Bilinear) return filter;
  if (!exists(tables.sums)) tables.sums = newSumTable(arena, tables.bitmap);
  if (tables.sums.channels.stored === 0) return Filter.Nearest;
  if (filter === Filter.Adaptive && !exists(tables.variances)) {
    tables.variances = newVarianceTable(arena, tables.bitmap);
  }
  return filter;
}

/**
 * Returns the image's linear colour, averaged over a parallelogram centred on `point`. `point` runs from 0 to 1 across
 * the image. `footprint` holds the parallelogram's two edge vectors, in texels.
 */
export function sampleImage(image: FilteredImage, point: v128, footprint: v128): v128 {
  const extent = extentOf(footprint);
  const mirrored = fromNearestEven(point);
  const center = moveHome(image, point, mirrored, extent);
  let levels: v128;
  if (image.filter === Filter.Nearest) {
    levels = nearestLevels(image.bitmap, image.wrapX, image.wrapY, center);
  } else if (image.filter === Filter.Bilinear || i32x4.all_true(f32x4.le(extent, splat(1)))) {
    levels = bilinearLevels(image.bitmap, image.wrapX, image.wrapY, center);
  } else {
    const flips = v128.and(v128.and(mirrored, image.mirrors), splat(-0.0));
    levels = finishMean(image, meanLevels(image, center, v128.xor(footprint, flips)));
  }
  return over(unweighted(image.bitmap, levels), splat(image.bitmap.fullLevel));
}

/** Returns a place in or near the image, in texels, that wrapping makes look the same as `point`. */
function moveHome(image: FilteredImage, point: v128, mirrored: v128, extent: v128): v128 {
  const folded = v128.bitselect(absolute(mirrored), point, image.mirrors);
  const wrapped = v128.bitselect(minus(point, f32x4.floor(point)), folded, image.repeats);
  // Once a footprint is wholly past a clamped edge, going further changes nothing.
  return within(times(wrapped, image.size), plus(image.size, extent));
}

function meanLevels(image: FilteredImage, center: v128, footprint: v128): v128 {
  // Averaging over a box of 1 × 1 texel equals bilinear filtering. The box is made at least that large, so that no seam
  // shows where `sampleImage` switches to bilinear filtering.
  const extent = maxLanes(extentOf(footprint), splat(1));
  const bounds = rectangleAround(center, scaled(extent, 0.5));
  const area = splat((zOf(bounds) - xOf(bounds)) * (wOf(bounds) - yOf(bounds)));
  const isSmall = (xOf(extent) + 1) * (yOf(extent) + 1) <= FEW_TEXELS;
  if (isSmall || (exists(image.reduced) && !mayStep(image, extent))) {
    return over(integrateLevels(image.bitmap, image.wrapX, image.wrapY, bounds), area);
  }
  if (exists(image.reduced)) return meanByRows(image.bitmap, image.wrapX, image.wrapY, center, footprint);
  const steps = planImageSteps(image, center, footprint, extent);
  if (xOf(steps) > 0) return steppedMean(image, center, footprint, steps);
  clearSum();
  image.addStrip(xOf(bounds), zOf(bounds), wOf(bounds), 1);
  image.addStrip(xOf(bounds), zOf(bounds), yOf(bounds), -1);
  return over(narrowSum(), area);
}

function steppedMean(image: FilteredImage, center: v128, footprint: v128, steps: v128): v128 {
  if (costByRows(footprint) < STEP_COST * (xOf(steps) + yOf(steps))) {
    return meanByRows(image.bitmap, image.wrapX, image.wrapY, center, footprint);
  }
  clearSum();
  const area = integrateSteps(image, center, footprint, steps);
  return over(narrowSum(), splat(area));
}

/** Clamps a mean to the valid range, and gives constant channels, which the sum table leaves out, their one value. */
function finishMean(image: FilteredImage, mean: v128): v128 {
  const inRange = minLanes(splat(image.bitmap.fullLevel), maxLanes(zero(), mean));
  return v128.bitselect(image.bitmap.levels(0, 0), inRange, image.flat);
}

function mayStep(image: FilteredImage, extent: v128): bool {
  return image.filter === Filter.Adaptive && fastMin(xOf(extent), yOf(extent)) >= MIN_STEPPED_EXTENT;
}

function planImageSteps(image: FilteredImage, center: v128, footprint: v128, extent: v128): v128 {
  if (!mayStep(image, extent)) return zero();
  const variance = varianceAround(image.tables.variances, over(center, image.size), over(extent, image.size));
  return planSteps(footprint, variance, TEXEL_AREA);
}
