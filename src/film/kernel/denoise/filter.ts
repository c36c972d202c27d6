// The denoiser's U-Net works on the picture at several resolutions, called levels. At each level it gives each pixel
// the weights of a 5×5 filter. This file applies those filters, so each result is a weighted mean of rendered colours.

import { exists, Values } from "../../../base/kernel/arrays";
import {
  allW,
  allX,
  allY,
  allZ,
  minus,
  mix,
  over,
  plus,
  scaled,
  splat,
  sumOf,
  times,
  withW,
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../../math/kernel/vector";
import { exponential, sigmoid, sumsOf } from "../lanes";
import { convolve, LOGIT_SCALE, loadActivations, loadFactors } from "../network/convolution";
import { bandScratch } from "../steps";
import { within } from "./grid";
import { fillRow } from "./spans";
import { Filtered, Level, Signal } from "./workspace";

/** This is added to albedo wherever light is divided by albedo, so that black does not divide by zero. */
export const ALBEDO_FLOOR: f32 = 0.04;
/** A tap is a pixel that the filter reads. There are this many around the middle one. */
const TAPS = 24;
/** A row is filtered this many pixels at a time, so that the network's outputs fit in the thread's scratch memory. */
const RUN = 32;

/** Gives each pixel of a row its `features`. All rows must have them before any is filtered. */
export function findFeatures(level: Level, y: i32): void {
  fillRow<Level>(level, level.spans, y, storeFeatures, repeatSignal);
  level.signal.extendRow(y);
}

function storeFeatures(level: Level, start: i32, end: i32, y: i32): void {
  const outputs = bandScratch();
  for (let first = start; first < end; first += RUN) {
    const count = min(RUN, end - first);
    convolve(level.features, level.skip.at(first, y), 0, outputs, count);
    for (let i = 0; i < count; i++) {
      const signal = changetype<Signal>(level.signal.at(first + i, y));
      signal.features = loadActivations(outputs + i * 2 * level.features.outputs);
    }
  }
}

function repeatSignal(level: Level, first: i32, end: i32, y: i32): void {
  level.signal.repeatMiddle(first, end, y);
}

/** Runs the U-Net's last layers on row `y` at one resolution (`level`), and applies the 5×5 filters that they give. */
export function filterRow(level: Level, y: i32): void {
  const signal = level.signal;
  const taps = changetype<Values<i32>>(bandScratch());
  for (let i = 0; i < TAPS; i++) {
    const place = i < TAPS / 2 ? i : i + 1;
    taps.set(i, <i32>(signal.at((place % 5) - 2, within(y + place / 5 - 2, signal.height)) - signal.at(0, y)));
  }
  fillRow<Level>(level, level.spans, y, filterSpan, keepSignal);
}

/**
 * Filters the pixels of row `y` from `start` up to `end`. A tap is one of the pixels around the one being filtered.
 * `filterRow` has put each tap's byte offset from that pixel at the start of the scratch memory.
 */
function filterSpan(level: Level, start: i32, end: i32, y: i32): void {
  const signal = level.signal;
  const taps = changetype<Values<i32>>(bandScratch());
  const hidden = changetype<usize>(taps.from(TAPS));
  const heads = hidden + RUN * 2 * level.up.outputs;
  for (let first = start; first < end; first += RUN) {
    const count = min(RUN, end - first);
    convolve(level.up, level.skip.at(first, y), level.skip.rowBytes, hidden, count);
    convolve(level.head, hidden, 0, heads, count);
    if (exists(level.lift)) convolve(level.lift, hidden, 0, level.lifted.at(first, y), count);
    for (let i = 0; i < count; i++) {
      const filtered = changetype<Filtered>(level.filtered.at(first + i, y));
      const head = heads + i * 2 * level.head.outputs;
      filterPixel(signal.at(first + i, y), taps, head, filtered);
      if (!exists(level.variances)) continue;
      const variance = level.variances.at(first + i, y);
      store<f32>(variance, load<f32>(variance) * zOf(loadFactors(head + 2 * (TAPS + 4))));
    }
  }
}

function keepSignal(level: Level, first: i32, end: i32, y: i32): void {
  const middle = changetype<Filtered>(level.filtered.at((first + end) >> 1, y));
  middle.color = changetype<Signal>(level.signal.at(first, y)).color;
  middle.correctionScale = zero();
  level.filtered.repeatMiddle(first, end, y);
  if (exists(level.lift)) level.lifted.repeatMiddle(first, end, y);
}

/**
 * Filters the pixel at address `at` into `filtered`. `taps` are the byte offsets of the 24 pixels around it. `head` is
 * the address of the network's output: the logarithm of each tap's weight, four factors that lower the weights of taps
 * unlike this pixel, and two shares. One share says how much blurred albedo detail to restore. The other says how much
 * to take of the colour correction that is later found at half this resolution. A factor on the variance follows them.
 */
function filterPixel(at: usize, taps: Values<i32>, head: usize, filtered: Filtered): void {
  const middle = changetype<Signal>(at);
  const sharpness = loadFactors(head + 2 * TAPS);
  const ofAlbedo = allX(sharpness);
  const ofGeometry = v128.shuffle<f32>(sharpness, sharpness, 1, 1, 2, 3);
  let color = middle.color;
  let albedo = middle.albedo;
  let totals = f32x4(1, 0, 0, 0);
  for (let i = 0; i < TAPS; i += 4) {
    const a = changetype<Signal>(at + taps.get(i));
    const b = changetype<Signal>(at + taps.get(i + 1));
    const c = changetype<Signal>(at + taps.get(i + 2));
    const d = changetype<Signal>(at + taps.get(i + 3));
    const distances = sumsOf(
      distance(a, middle, ofAlbedo, ofGeometry),
      distance(b, middle, ofAlbedo, ofGeometry),
      distance(c, middle, ofAlbedo, ofGeometry),
      distance(d, middle, ofAlbedo, ofGeometry),
    );
    const weights = exponential(minus(scaled(loadActivations(head + 2 * i), LOGIT_SCALE), distances), 8);
    color = plus(color, weighted(a.color, b.color, c.color, d.color, weights));
    albedo = plus(albedo, weighted(a.albedo, b.albedo, c.albedo, d.albedo, weights));
    totals = plus(totals, weights);
  }
  const share: f32 = 1 / (sumOf(totals) + wOf(totals));
  const shares = sigmoid(scaled(loadActivations(head + 2 * (TAPS + 4)), LOGIT_SCALE));
  const blurred = plus(scaled(albedo, share), splat(ALBEDO_FLOOR));
  const sharp = plus(middle.albedo, splat(ALBEDO_FLOOR));
  // The detail that the filter blurred out of the albedo is multiplied back in, by the share that the network gives.
  filtered.color = times(scaled(color, share), over(mix(blurred, sharp, xOf(shares)), blurred));
  filtered.correctionScale = scaled(sharp, yOf(shares));
}

/**
 * Returns how far the logit of a tap's weight falls, for its differences from the filter's middle pixel in albedo, in
 * geometry (normal, depth and brightness) and in features. The caller sums the four lanes.
 */
function distance(tap: Signal, middle: Signal, ofAlbedo: v128, ofGeometry: v128): v128 {
  const albedo = minus(tap.albedo, middle.albedo);
  const geometry = minus(tap.geometry, middle.geometry);
  const features = minus(tap.features, middle.features);
  const ofGuides = plus(times(times(albedo, albedo), ofAlbedo), times(times(geometry, geometry), ofGeometry));
  return plus(ofGuides, times(features, withW(features, -1)));
}

function weighted(a: v128, b: v128, c: v128, d: v128, weights: v128): v128 {
  return plus(
    plus(times(a, allX(weights)), times(b, allY(weights))),
    plus(times(c, allZ(weights)), times(d, allW(weights))),
  );
}
