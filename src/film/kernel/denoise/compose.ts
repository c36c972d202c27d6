// This stage puts the levels together, coarsest first (Vogels et al., "Denoising with Kernel Prediction and Asymmetric
// Loss Functions", 2018), and writes the picture.

import {
  along,
  fastMax,
  maxLanes,
  minLanes,
  minus,
  mix,
  over,
  plus,
  scaled,
  splat,
  square,
  times,
  withW,
  wOf,
  zero,
} from "../../../math/kernel/vector";
import { albedoOf, geometryOf, inverseRootCountOf, MATTE_GREY, standardErrorOf } from "../guides";
import { softLimit, sumOfSizes } from "../lanes";
import { NOISE_CELL } from "../noise";
import { needsDenoising } from "./crop";
import { ALBEDO_FLOOR } from "./filter";
import { fartherCoarse } from "./grid";
import { meanOfFour } from "./pyramid";
import { MAX_LIGHT } from "./reproject";
import { Filtered, Level, Region, Signal, Workspace } from "./workspace";

/**
 * The filter's own error does not fade as noise does. So where samples are many and their standard error is small, the raw
 * pixel is kept. Each of these alone halves its share.
 */
const RAW_SAMPLES: f32 = 32;
const RAW_ERROR: f32 = 0.006;
/** One sample is taken to have this error, where the film does not say. */
const USUAL_ERROR: f32 = 0.12;
/** Where albedo varies, the error is mostly of which surface was hit, and stratified samples leave far less than it says. */
const ALBEDO_CONTRAST_GAIN: f32 = 80;
/** At this contrast in albedo, half of a pixel's extra samples count. */
const TEXTURE_CONTRAST: f32 = 0.05;
/** Alpha this near to 0 or 1 is only the filter's rounding. */
const ALPHA_MARGIN: f32 = 0.001;
const MAX_FINITE: f32 = 1e30;

/** Replaces a level's colour with what it knows better than the finer level does, as light before albedo. */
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

function albedoContrast(level: Level, x: i32, y: i32): f32 {
  const around = changetype<Signal>(level.coarser.signal.at(x >> 1, y >> 1)).albedo;
  return sumOfSizes(minus(changetype<Signal>(level.signal.at(x, y)).albedo, around));
}

function rawShare(workspace: Workspace, guides: v128, contrast: f32): f32 {
  // A filter softens texture most, so there the extra samples that a pixel took count too.
  const own: f32 = workspace.films.get(0).keepsTexture
    ? 1 / fastMax(square(inverseRootCountOf(albedoOf(guides))), 1e-5)
    : 0;
  const extra = fastMax(own - <f32>workspace.samples, 0) * softLimit(square(contrast), square(TEXTURE_CONTRAST));
  const samples = <f32>workspace.samples + extra;
  const error = workspace.hasError ? standardErrorOf(geometryOf(guides)) : USUAL_ERROR / Mathf.sqrt(samples);
  const allowed = RAW_ERROR * (1 + ALBEDO_CONTRAST_GAIN * contrast);
  return (1 - 1 / (1 + square(samples / RAW_SAMPLES))) / (1 + square(error / allowed));
}

/** `y` is a row of the picture. */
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
  const guides = workspace.films.get(0).guides.row(y);
  const row = y - region.top;
  for (let x = first; x < end; x++) {
    const column = x - region.left;
    const raw = minLanes(maxLanes(zero(), times(raws.get(x), workspace.gains)), splat(MAX_FINITE));
    let color = raw;
    if (!level.spans.isPlain(column, row)) {
      const share = rawShare(workspace, guides.get(x), albedoContrast(level, column, row));
      color = mix(withBrightest(corrected(level, column, row), raw), raw, share);
    }
    const alpha: f32 = wOf(color) > 1 - ALPHA_MARGIN ? 1 : wOf(color);
    output.set(x, alpha < ALPHA_MARGIN ? zero() : withW(over(color, workspace.gains), alpha));
  }
}

/** Takes the matte's grey away. What was too bright to filter is put back where the filter agrees that it is no firefly. */
function withBrightest(overGrey: v128, raw: v128): v128 {
  const color = maxLanes(zero(), along(overGrey, f32x4(MATTE_GREY, MATTE_GREY, MATTE_GREY, 0), wOf(overGrey) - 1));
  const agreement = minLanes(scaled(color, 2 / MAX_LIGHT), splat(1));
  return plus(color, times(maxLanes(zero(), minus(raw, splat(MAX_LIGHT))), times(agreement, agreement)));
}
