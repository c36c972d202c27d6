// The denoiser filters the picture at several sizes, called levels, each half as wide as the one before. This stage
// corrects each level by the next coarser one, starting from the coarsest, and writes the final picture (Vogels et al.,
// "Denoising with Kernel Prediction and Asymmetric Loss Functions", 2018).

import {
  along,
  maxLanes,
  minLanes,
  minus,
  mix,
  over,
  plus,
  scaled,
  splat,
  times,
  withW,
  wOf,
  zero,
} from "../../../math/kernel/vector";
import { MATTE_GREY } from "../guides";
import { NOISE_CELL } from "../noise";
import { needsDenoising } from "./crop";
import { ALBEDO_FLOOR } from "./filter";
import { fartherCoarse } from "./grid";
import { meanOfFour } from "./pyramid";
import { MAX_LIGHT } from "./reproject";
import { measureChange, unfilteredShare } from "./shrinkage";
import { Filtered, Level, Region, Signal, Workspace } from "./workspace";

/** An alpha this near to 0 or 1 is taken to be exactly 0 or 1, since the difference is only the filter's rounding. */
const ALPHA_MARGIN: f32 = 0.001;
const MAX_FINITE: f32 = 1e30;

/**
 * Replaces each colour in a row of a coarse level with a correction for the next finer level. The correction is the
 * coarse colour less the mean of the four finer pixels under it, divided by the albedo.
 */
export function findCorrection(level: Level, y: i32): void {
  for (let x = 0; x < level.filtered.width; x++) {
    const pixel = changetype<Filtered>(level.filtered.at(x, y));
    const albedo = plus(changetype<Signal>(level.signal.at(x, y)).albedo, splat(ALBEDO_FLOOR));
    pixel.color = over(minus(pixel.color, meanOfFour(level.finer.filtered, x, y, 0)), albedo);
  }
}

export function correctRow(level: Level, y: i32): void {
  for (let x = 0; x < level.filtered.width; x++) {
    changetype<Filtered>(level.filtered.at(x, y)).color = corrected(level, x, y);
  }
}

function corrected(level: Level, x: i32, y: i32): v128 {
  const corrections = level.coarser.filtered;
  const near = corrections.at(x >> 1, y >> 1);
  const beside = corrections.nearest(fartherCoarse(x), y >> 1);
  const above = corrections.nearest(x >> 1, fartherCoarse(y));
  const nearRow = mix(changetype<Filtered>(near).color, changetype<Filtered>(beside).color, 0.25);
  const farRow = mix(changetype<Filtered>(above).color, changetype<Filtered>(beside + above - near).color, 0.25);
  const pixel = changetype<Filtered>(level.filtered.at(x, y));
  return plus(pixel.color, times(pixel.correctionScale, mix(nearRow, farRow, 0.25)));
}

/**
 * Adds the next coarser level's correction to a row of the full-size filtered picture. Each pixel's `correctionScale`
 * is then no longer needed, so it is reused for `unfilteredShare`: its first lane gets the squared change that
 * filtering made, and its second lane gets the pixel's variance.
 */
export function finishRow(workspace: Workspace, y: i32): void {
  const level = workspace.levels.at(0);
  for (let x = 0; x < level.filtered.width; x++) {
    const pixel = changetype<Filtered>(level.filtered.at(x, y));
    if (level.spans.isPlain(x, y)) continue;
    pixel.color = corrected(level, x, y);
    pixel.correctionScale = measureChange(level, x, y, pixel.color);
  }
}

/** Writes the region's columns of row `y` of the output: denoised where there is noise, and unchanged elsewhere. */
export function writeRow(region: Region, y: i32): void {
  const workspace = region.workspace;
  const raws = workspace.films.get(0).color.row(y);
  const output = workspace.output.row(y);
  const isInCrop = <u32>(y - region.top) < <u32>workspace.levels.at(0).signal.height;
  for (let first = region.firstColumn; first < region.endColumn; first += NOISE_CELL) {
    const end = min(first + NOISE_CELL, region.endColumn);
    if (isInCrop && needsDenoising(workspace, first, y)) writeDenoised(region, first, end, y);
    else for (let x = first; x < end; x++) output.set(x, raws.get(x));
  }
}

function writeDenoised(region: Region, first: i32, end: i32, y: i32): void {
  const workspace = region.workspace;
  const level = workspace.levels.at(0);
  const raws = workspace.films.get(0).color.row(y);
  const output = workspace.output.row(y);
  const row = y - region.top;
  for (let x = first; x < end; x++) {
    const column = x - region.left;
    const raw = minLanes(maxLanes(zero(), times(raws.get(x), workspace.gains)), splat(MAX_FINITE));
    let color = raw;
    if (!level.spans.isPlain(column, row)) {
      const filtered = changetype<Filtered>(level.filtered.at(column, row)).color;
      const merged = changetype<Signal>(level.signal.at(column, row)).color;
      color = withBrightest(mix(filtered, merged, unfilteredShare(level, column, row)), raw);
    }
    const alpha: f32 = wOf(color) > 1 - ALPHA_MARGIN ? 1 : wOf(color);
    output.set(x, alpha < ALPHA_MARGIN ? zero() : withW(over(color, workspace.gains), alpha));
  }
}

/**
 * Removes the grey that was put behind transparent pixels, and adds back the raw light above `MAX_LIGHT`, which was
 * clipped before filtering. It adds all of that light where the filtered colour is at least half `MAX_LIGHT`, and less
 * where it is darker, so that isolated bright samples (fireflies) do not return.
 */
function withBrightest(overGrey: v128, raw: v128): v128 {
  const color = maxLanes(zero(), along(overGrey, f32x4(MATTE_GREY, MATTE_GREY, MATTE_GREY, 0), wOf(overGrey) - 1));
  const agreement = minLanes(scaled(color, 2 / MAX_LIGHT), splat(1));
  return plus(color, times(maxLanes(zero(), minus(raw, splat(MAX_LIGHT))), times(agreement, agreement)));
}
