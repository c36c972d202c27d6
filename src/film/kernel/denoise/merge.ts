// This stage of the denoiser takes a weighted mean of a frame and the frames before and after it, pixel by pixel, with
// weights that come from trust.ts.

import { exists, Records, Values } from "../../../base/kernel/arrays";
import {
  absolute,
  along,
  fastMax,
  fastMin,
  mix,
  plus,
  scaled,
  splat,
  square,
  sumOf,
  times,
  withW,
  wOf,
  xOf,
  yOf,
} from "../../../math/kernel/vector";
import { inverseRootCountOf, LEAST_ERROR, MOTION_ONE, standardErrorOf } from "../guides";
import { sigmoid, softLimit, sumsOf } from "../lanes";
import { bandScratch } from "../steps";
import { storePixelInputs } from "./pixel-inputs";
import { motionAt, PIXEL_RUN, Reprojected, RUN_BYTES, reprojectRun, slotsOf } from "./reproject";
import { fillRow } from "./spans";
import { CELL, Level, Region, Signal, SLOTS, TrustTerms, Workspace } from "./workspace";

/**
 * A score is two frames' difference in light over the sum of their standard errors. It is counted in units of
 * `SCORE_UNIT` and capped, which keeps it near the size of the other differences that are weighed.
 */
const SCORE_UNIT: f32 = 8;
const MAX_SCORE: f32 = 8;

export function mergeRow(region: Region, y: i32): void {
  fillRow<Region>(region, region.workspace.levels.at(0).spans, y, mergeSpan, repeatMerged);
}

function mergeSpan(region: Region, first: i32, end: i32, y: i32): void {
  const workspace = region.workspace;
  const level = workspace.levels.at(0);
  const logits = changetype<Values<v128>>(bandScratch() + RUN_BYTES);
  const weights = logits.from(SLOTS);
  for (let left = first; left < end; left += PIXEL_RUN) {
    const count = min(PIXEL_RUN, end - left);
    reprojectRun(workspace, region.left + left, region.top + y, count, level.spans.isPlain(first, y));
    for (let i = 0; i < count && workspace.neighborCount > 0; i++) {
      weigh(workspace, left + i, y, slotsOf(i), logits, weights.from(2 * i));
    }
    for (let i = 0; i < count; i++) {
      const speed = speedAt(workspace, region.left + left + i, region.top + y);
      mergePixel(workspace, level, left + i, y, slotsOf(i), changetype<Values<f32>>(weights.from(2 * i)), speed);
    }
  }
}

/**
 * Copies the merged values of the middle pixel to all the pixels from `first` up to `end`, which have one colour. The
 * U-Net's inputs are copied later, by `findContrast`.
 */
function repeatMerged(region: Region, first: i32, end: i32, y: i32): void {
  const level = region.workspace.levels.at(0);
  level.signal.repeatMiddle(first, end, y);
  level.filtered.repeatMiddle(first, end, y);
}

/**
 * Writes to `weights` each neighbouring frame's weight at one pixel, from 0 to 1. The frame being denoised has weight
 * 1. `found` holds the pixel as each frame saw it, and `logits` is scratch memory.
 */
function weigh(
  workspace: Workspace,
  x: i32,
  y: i32,
  found: Records<Reprojected>,
  logits: Values<v128>,
  weights: Values<v128>,
): void {
  const terms = workspace.trustTerms;
  const left = (x - CELL / 2) >> 2;
  const top = (y - CELL / 2) >> 2;
  const across = (<f32>((x - CELL / 2) & 3) + 0.5) / <f32>CELL;
  const down = (<f32>((y - CELL / 2) & 3) + 0.5) / <f32>CELL;
  const a = changetype<Records<TrustTerms>>(terms.nearest(left, top));
  const b = changetype<Records<TrustTerms>>(terms.nearest(left + 1, top));
  const c = changetype<Records<TrustTerms>>(terms.nearest(left, top + 1));
  const d = changetype<Records<TrustTerms>>(terms.nearest(left + 1, top + 1));
  for (let slot = 1; slot < SLOTS; slot++) {
    if (!exists(workspace.films.get(slot))) continue;
    const pixel = found.at(slot);
    const first = bilinear(a.at(slot).first, b.at(slot).first, c.at(slot).first, d.at(slot).first, across, down);
    const second = bilinear(a.at(slot).second, b.at(slot).second, c.at(slot).second, d.at(slot).second, across, down);
    const differences = v128.shuffle<f32>(pixel.differences, splat(1), 4, 0, 1, 2);
    logits.set(slot, plus(times(first, differences), times(second, productsOf(pixel, found.at(0)))));
  }
  weights.set(0, sigmoid(sumsOf(logits.get(1), logits.get(1), logits.get(2), logits.get(3))));
  weights.set(1, sigmoid(sumsOf(logits.get(4), logits.get(5), logits.get(6), logits.get(6))));
}

function bilinear(a: v128, b: v128, c: v128, d: v128, across: f32, down: f32): v128 {
  return mix(mix(a, b, across), mix(c, d, across), down);
}

/**
 * Returns what `TrustTerms.second` multiplies. A frame that is read between its pixels loses fine detail, so the first
 * two lanes grow with how far from a pixel's centre it was read.
 */
function productsOf(pixel: Reprojected, middle: Reprojected): v128 {
  const errors = standardErrorOf(pixel.geometry) + standardErrorOf(middle.geometry) + LEAST_ERROR;
  const score = fastMin(xOf(pixel.differences) / (SCORE_UNIT * errors), MAX_SCORE);
  const offCenter = wOf(pixel.motion);
  return f32x4(yOf(pixel.differences) * offCenter, score * offCenter, score * score, score);
}

function mergePixel(
  workspace: Workspace,
  level: Level,
  x: i32,
  y: i32,
  found: Records<Reprojected>,
  weights: Values<f32>,
  speed: f32,
): void {
  const middle = found.at(0);
  let color = middle.color;
  let albedo = middle.albedo;
  let geometry = middle.geometry;
  let total: f32 = 1;
  let squares: f32 = 1;
  let apart: f32 = 0;
  let apartSquared: f32 = 0;
  for (let slot = 1; slot < SLOTS; slot++) {
    if (!exists(workspace.films.get(slot))) continue;
    const pixel = found.at(slot);
    const weight = weights.get(slot) * wOf(pixel.differences);
    const change = wOf(pixel.toned) - wOf(middle.toned);
    color = along(color, pixel.color, weight);
    albedo = along(albedo, pixel.albedo, weight);
    geometry = along(geometry, pixel.geometry, weight);
    total += weight;
    squares += weight * weight;
    apart += weight * change;
    apartSquared += weight * change * change;
  }
  const share: f32 = 1 / total;
  const signal = changetype<Signal>(level.signal.at(x, y));
  signal.color = scaled(color, share);
  signal.albedo = withW(scaled(albedo, share), 0);
  signal.geometry = scaled(geometry, share);
  const noiseLeft = Mathf.sqrt(squares) * share;
  const deviation = Mathf.sqrt(fastMax(apartSquared * share - square(apart * share), 0) + 1e-8);
  const noise = f32x4(inverseRootCountOf(albedo) * share, standardErrorOf(signal.geometry), deviation, 0);
  storePixelInputs(workspace, x, y, withW(scaled(noise, noiseLeft), abs(apart * share)), noiseLeft, speed);
}

function speedAt(workspace: Workspace, x: i32, y: i32): f32 {
  if (workspace.neighborCount === 0) return 0;
  const film = workspace.films.get(0);
  const sizes = absolute(
    f32x4.convert_i32x4_s(motionAt(film, min(x, film.color.width - 1), min(y, film.color.height - 1))),
  );
  return softLimit(sumOf(sizes) + wOf(sizes), 8 * MOTION_ONE);
}
