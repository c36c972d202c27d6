// This file averages an image over the parallelogram that a pixel covers (its footprint), one row of texels at a time.
// For a small footprint, that is quicker than using the summed-area table.

import {
  absolute,
  allZ,
  along,
  fastMax,
  fastMin,
  maxLanes,
  minLanes,
  minus,
  over,
  plus,
  scaled,
  splat,
  xOf,
  yOf,
  zero,
} from "../../../math/kernel/vector";
import { Bitmap, integrateRow } from "./bitmap";
import { bothX, bothY, extentOf, turnOf } from "./pairs";
import { Wrap, wrapIndex } from "./wrap";

/** Starting a row costs as much as reading this many texels. */
const ROW_COST: f32 = 6;

/** Returns about how many texels could be read in the time that `meanByRows` takes. */
export function costByRows(footprint: v128): f32 {
  const extent = extentOf(footprint);
  return abs(turnOf(footprint)) + xOf(extent) + ROW_COST * yOf(extent);
}

/** Returns the image's mean over a pixel's footprint, row by row. At least one texel's width is read in each row. */
export function meanByRows(bitmap: Bitmap, wrapX: Wrap, wrapY: Wrap, center: v128, footprint: v128): v128 {
  const reach = scaled(extentOf(footprint), 0.5);
  // The footprint is the overlap of two strips, each between a pair of opposite edges. Each strip limits x in a row. A
  // horizontal strip divides by zero here, and the infinities and NaNs that result set no limit below.
  const slopes = over(bothX(footprint), bothY(footprint));
  const halfWidths = absolute(over(splat(0.5 * turnOf(footprint)), bothY(footprint)));
  const top = yOf(center) - yOf(reach);
  const bottom = yOf(center) + yOf(reach);
  let sum = zero();
  let area: f32 = 0;
  for (let y = <i32>floor(top); <f32>y < bottom; y++) {
    const from = fastMax(<f32>y, top);
    const height = fastMin(<f32>y + 1, bottom) - from;
    const middles = scaled(slopes, from + 0.5 * height - yOf(center));
    const reaches = along(halfWidths, absolute(slopes), 0.5 * height);
    const left = fastMin(xOf(reach), greatestOf(-xOf(reach), minus(middles, reaches)));
    const right = fastMax(left, leastOf(xOf(reach), plus(middles, reaches)));
    const middle = xOf(center) + 0.5 * (left + right);
    const halfLength = fastMax(0.5, 0.5 * (right - left));
    const start = middle - halfLength;
    const end = middle + halfLength;
    sum = along(sum, integrateRow(bitmap, wrapX, wrapIndex(y, bitmap.height, wrapY), start, end), height);
    area += height * (end - start);
  }
  return over(sum, splat(area));
}

function greatestOf(bound: f32, bands: v128): f32 {
  return xOf(maxLanes(maxLanes(splat(bound), bands), allZ(bands)));
}

function leastOf(bound: f32, bands: v128): f32 {
  return xOf(minLanes(minLanes(splat(bound), bands), allZ(bands)));
}
