// This stage of the denoiser takes a weighted mean of a frame and the frames before and after it, pixel by pixel, with
// weights that come from trust.ts. It also writes the U-Net's inputs for the merged picture.

import { exists, Records, Values } from "../../../base/kernel/arrays";
import {
  absolute,
  along,
  fastMax,
  fastMin,
  maxLanes,
  minLanes,
  minus,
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
  zero,
  zOf,
} from "../../../math/kernel/vector";
import { inverseRootCountOf, MOTION_ONE, standardErrorOf } from "../guides";
import { sigmoid, softLimit, sumsOf, tone } from "../lanes";
import { setFourInputs, setInput } from "../network/convolution";
import { PixelInput } from "../network/inputs";
import { bandScratch } from "../steps";
import { Grid } from "./grid";
import { motionAt, PIXEL_RUN, Reprojected, RUN_BYTES, reprojectRun, slotsOf } from "./reproject";
import { fillRow } from "./spans";
import { CELL, Filtered, Level, Noise, Region, Signal, SLOTS, Workspace } from "./workspace";

/**
 * A neighbouring frame that is interpolated between its pixels loses fine texture. With more than `EXACT_GUIDE_SAMPLES`
 * samples a pixel, albedo and normals are accurate enough to show that loss. So the logit of the neighbour's weight is
 * lowered by: a penalty × the two frames' difference in albedo and geometry × how far from a pixel's centre the
 * neighbour was read. The penalty grows by `SOFTENING_PENALTY` for each sample above `EXACT_GUIDE_SAMPLES` that every
 * pixel of the frame has.
 */
const EXACT_GUIDE_SAMPLES = 3;
const SOFTENING_PENALTY: f32 = 32;
/**
 * The penalty on the weight of a frame that is read between its pixels (see `SOFTENING_PENALTY`) also grows by this
 * much for each sample in the pixel being denoised. Without this term, error on a fine texture under a panning camera
 * is 50% higher.
 */
const SOFTENING_PER_SAMPLE: f32 = 1;

/**
 * Once a pixel has more than this many samples, neighbouring frames whose light differs from the pixel's get less and
 * less weight, since their reflections and shadows are in other places. Without this rule, error among metal and glass
 * under a moving camera is 15% higher when `samples` is set to 4.
 */
const AMPLE_SAMPLES: f32 = 33;
/**
 * A neighbouring frame whose light matches a pixel's keeps its weight, however many samples the pixel has. `agreement`
 * measures that match from 0 to 1. It is 1/2 where the light differs by `AGREEING_ERRORS` times the sum of the two
 * frames' standard errors, plus `AGREEING_FLOOR`. Without this rule, error and flicker in a still scene would stop
 * falling at about 32 samples.
 */
const AGREEING_ERRORS: f32 = 4;
const AGREEING_FLOOR: f32 = 0.001;
/**
 * A neighbouring frame that is read between its pixels is blurred. The function `agreement`, which says how well that
 * frame matches the one being denoised, adds to its divisor this factor × how far from a pixel's centre the frame was
 * read. That lowers the frame's weight, and keeps texture sharp.
 */
const RESAMPLED_DOUBT: f32 = 8;

export function mergeRow(region: Region, y: i32): void {
  const level = region.workspace.levels.at(0);
  fillRow<Region>(region, level.spans, y, mergeSpan, repeatMerged);
  level.signal.extendRow(y);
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
  const count: f32 = 1 / fastMax(square(inverseRootCountOf(found.at(0).albedo)), 1e-5);
  const penalty =
    SOFTENING_PENALTY * <f32>max(workspace.samples - EXACT_GUIDE_SAMPLES, 0) + SOFTENING_PER_SAMPLE * count;
  const a = changetype<Values<v128>>(terms.nearest(left, top));
  const b = changetype<Values<v128>>(terms.nearest(left + 1, top));
  const c = changetype<Values<v128>>(terms.nearest(left, top + 1));
  const d = changetype<Values<v128>>(terms.nearest(left + 1, top + 1));
  for (let slot = 1; slot < SLOTS; slot++) {
    if (!exists(workspace.films.get(slot))) continue;
    const here = mix(mix(a.get(slot), b.get(slot), across), mix(c.get(slot), d.get(slot), across), down);
    const strict = minus(here, f32x4(0, 0, penalty * wOf(found.at(slot).motion), 0));
    logits.set(slot, times(strict, v128.shuffle<f32>(found.at(slot).differences, splat(1), 4, 0, 1, 2)));
  }
  weights.set(0, sigmoid(sumsOf(logits.get(1), logits.get(1), logits.get(2), logits.get(3))));
  weights.set(1, sigmoid(sumsOf(logits.get(4), logits.get(5), logits.get(6), logits.get(6))));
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
  const need = fastMin(square(square(inverseRootCountOf(middle.albedo)) * AMPLE_SAMPLES), 1);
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
    const weight = weights.get(slot) * wOf(pixel.differences) * (need + (1 - need) * agreement(pixel, middle));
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
  geometry = scaled(geometry, share);
  const tonedColor = tone(signal.color);
  const tonedAlbedo = tone(signal.albedo);
  signal.geometry = withW(geometry, sumOf(tonedColor) / 3);

  const noiseLeft = Mathf.sqrt(squares) * share;
  const hasError = <f32>workspace.hasError;
  const deviation = Mathf.sqrt(fastMax(apartSquared * share - square(apart * share), 0) + 1e-5);
  const noise = changetype<Noise>(workspace.noise.at(x, y));
  noise.standardError = standardErrorOf(geometry) * noiseLeft;
  noise.inverseRootCount = noiseLeft * inverseRootCountOf(albedo) * share;
  const inputs = level.input.at(x, y);
  // `setFourInputs` writes four inputs and a colour has only three, so the `setInput` after it replaces the fourth.
  setFourInputs(inputs, PixelInput.tonedRed, centered(tonedColor));
  setInput(inputs, PixelInput.inverseRootCount, 4 * noise.inverseRootCount);
  setFourInputs(inputs, PixelInput.albedoRed, centered(tonedAlbedo));
  setInput(inputs, PixelInput.speed, speed);
  setInput(inputs, PixelInput.normalAcross, xOf(geometry));
  setInput(inputs, PixelInput.normalUp, yOf(geometry));
  setInput(inputs, PixelInput.hasError, hasError);
  setInput(inputs, PixelInput.standardError, 3 * Mathf.sqrt(noise.standardError * hasError + 1e-4));
  setInput(inputs, PixelInput.deviation, 3 * Mathf.sqrt(deviation * noiseLeft));
  // `findContrast` later compares this pixel's brightness, albedo and depth with those of the pixels around it. Until
  // then the three are kept in the grid `filtered`, which nothing else uses yet.
  const waiting = changetype<Filtered>(level.filtered.at(x, y));
  waiting.color = f32x4(wOf(signal.geometry), sumOf(tonedAlbedo) / 3, zOf(geometry), 0);
}

/**
 * Returns nearly 1 if a neighbouring frame's `pixel` differs in light from the denoised frame's (`middle`) by no more
 * than their noise explains. It falls towards 0 as they differ more, and also as the position at which `pixel` was
 * interpolated gets farther from a pixel's centre.
 */
function agreement(pixel: Reprojected, middle: Reprojected): f32 {
  const errors = standardErrorOf(pixel.geometry) + standardErrorOf(middle.geometry);
  const excess = xOf(pixel.differences) / (AGREEING_ERRORS * errors + AGREEING_FLOOR);
  return 1 / (1 + square(square(excess)) + RESAMPLED_DOUBT * wOf(pixel.motion));
}

function centered(toned: v128): v128 {
  return minus(scaled(toned, 2), splat(1));
}

function speedAt(workspace: Workspace, x: i32, y: i32): f32 {
  if (workspace.neighborCount === 0) return 0;
  const film = workspace.films.get(0);
  const sizes = absolute(
    f32x4.convert_i32x4_s(motionAt(film, min(x, film.color.width - 1), min(y, film.color.height - 1))),
  );
  return softLimit(sumOf(sizes) + wOf(sizes), 8 * MOTION_ONE);
}

/**
 * Writes the U-Net's inputs that say how each pixel of a row differs from its 3×3 mean in brightness, albedo and depth.
 */
export function findContrast(level: Level, y: i32): void {
  fillRow<Level>(level, level.spans, y, addContrast, repeatInput);
}

function repeatInput(level: Level, first: i32, end: i32, y: i32): void {
  level.input.repeatMiddle(first, end, y);
}

function addContrast(level: Level, first: i32, end: i32, y: i32): void {
  const waiting = level.filtered;
  let before = columnSum(waiting, first - 1, y);
  let here = columnSum(waiting, first, y);
  for (let x = first; x < end; x++) {
    const after = columnSum(waiting, x + 1, y);
    const own = changetype<Filtered>(waiting.at(x, y)).color;
    const contrast = times(along(own, plus(plus(before, here), after), -1.0 / 9), f32x4(10, 10, 200, 0));
    const held = minLanes(maxLanes(contrast, f32x4(-30, -30, -2, 0)), f32x4(30, 30, 2, 0));
    const inputs = level.input.at(x, y);
    setInput(inputs, PixelInput.brightnessContrast, xOf(held));
    setInput(inputs, PixelInput.albedoContrast, yOf(held));
    setInput(inputs, PixelInput.depthContrast, zOf(held));
    before = here;
    here = after;
  }
}

function columnSum(waiting: Grid, x: i32, y: i32): v128 {
  let sum = zero();
  for (let row = y - 1; row <= y + 1; row++) sum = plus(sum, changetype<Filtered>(waiting.nearest(x, row)).color);
  return sum;
}
