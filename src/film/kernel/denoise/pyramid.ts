// The denoiser's U-Net works at several resolutions, called levels, each half as wide and high as the one before. These
// stages shrink the network's data from each level to the next, run its encoder, and enlarge the results again.

import { plus, scaled } from "../../../math/kernel/vector";
import { convolve } from "../network/convolution";
import { fartherCoarse, Grid } from "./grid";
import { fillRow } from "./spans";
import { Level, Signal } from "./workspace";

/**
 * Fills row `y` of a level's colours, albedo, geometry and network inputs with means of 2×2 pixels from the level that
 * has twice its resolution.
 */
export function poolRow(level: Level, y: i32): void {
  fillRow<Level>(level, level.spans, y, pool, repeatPooled);
  level.input.clearOverrun(y);
}

function pool(level: Level, first: i32, end: i32, y: i32): void {
  const activations = level.finer.skip;
  const quarter = i16x8.splat(8192);
  for (let x = first; x < end; x++) {
    for (let offset = 0; offset < <i32>offsetof<Signal>("features"); offset += 16) {
      v128.store(level.signal.at(x, y) + offset, meanOfFour(level.finer.signal, x, y, offset));
    }
    for (let offset = 0; offset < activations.pixelBytes; offset += 16) {
      let sum = i16x8.splat(0);
      for (let i = 0; i < 4; i++) {
        const values = v128.load(activations.at(2 * x + (i & 1), 2 * y + (i >> 1)) + offset);
        sum = i16x8.add_sat_s(sum, i16x8.q15mulr_sat_s(values, quarter));
      }
      v128.store(level.input.at(x, y) + offset, sum);
    }
  }
}

function repeatPooled(level: Level, first: i32, end: i32, y: i32): void {
  level.signal.repeatMiddle(first, end, y);
  level.input.repeatMiddle(first, end, y);
}

/** Returns the mean of the vectors at byte `offset` in the 2×2 pixels of `fine` that start at (2x, 2y). */
export function meanOfFour(fine: Grid, x: i32, y: i32, offset: i32): v128 {
  const upper = fine.at(2 * x, 2 * y) + offset;
  const lower = upper + fine.rowBytes;
  const left = plus(v128.load(upper), v128.load(lower));
  return scaled(plus(left, plus(v128.load(upper + fine.pixelBytes), v128.load(lower + fine.pixelBytes))), 0.25);
}

export function encodeRow(level: Level, y: i32): void {
  fillRow<Level>(level, level.spans, y, encode, repeatEncoded);
  level.skip.clearOverrun(y);
}

function encode(level: Level, first: i32, end: i32, y: i32): void {
  convolve(level.down, level.input.at(first, y), level.input.rowBytes, level.skip.at(first, y), end - first);
}

function repeatEncoded(level: Level, first: i32, end: i32, y: i32): void {
  level.skip.repeatMiddle(first, end, y);
}

/** Enlarges the U-Net's activations from the next lower resolution bilinearly, and adds them to the skip connection. */
export function liftRow(level: Level, y: i32): void {
  const lifted = level.coarser.lifted;
  for (let x = 0; x < level.skip.width; x++) {
    const near = lifted.at(x >> 1, y >> 1);
    const beside = lifted.nearest(fartherCoarse(x), y >> 1);
    const above = lifted.nearest(x >> 1, fartherCoarse(y));
    const far = beside + above - near;
    const to = level.skip.at(x, y);
    for (let offset = 0; offset < lifted.pixelBytes; offset += 16) {
      const sides = i16x8.add_sat_s(sixteenths(beside + offset, 3), sixteenths(above + offset, 3));
      const corners = i16x8.add_sat_s(sixteenths(near + offset, 9), sixteenths(far + offset, 1));
      v128.store(to + offset, i16x8.add_sat_s(v128.load(to + offset), i16x8.add_sat_s(sides, corners)));
    }
  }
}

function sixteenths(at: usize, count: i16): v128 {
  return i16x8.q15mulr_sat_s(v128.load(at), i16x8.splat(count * 2048));
}
