// This stage writes the U-Net's inputs, from the picture that merge.ts has made of the frames. network/inputs.ts says
// what each one means.

import {
  absolute,
  along,
  maxLanes,
  minLanes,
  minus,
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
import { LEAST_ERROR } from "../guides";
import { logarithm, tone } from "../lanes";
import { setFourInputs } from "../network/convolution";
import { PixelInput } from "../network/inputs";
import { Grid } from "./grid";
import { fillRow } from "./spans";
import { Level, Signal, Workspace } from "./workspace";

/** Where a film has no standard errors, one sample is taken to have this, in displayed light from 0 to 1. */
const USUAL_ERROR: f32 = 0.12;

/**
 * `findContrast` compares these values of a pixel with those of the pixels around it. They are kept in the level's grid
 * `filtered`, which nothing else uses yet.
 */
@unmanaged
class Compared {
  /** The lanes hold brightness, mean albedo, depth and standard error. */
  guides: v128;
  toned: v128;
}

/**
 * Writes the inputs that a pixel's own signal gives. `noise` holds the four values whose logarithms are inputs, from
 * `PixelInput.inverseRootCount` on.
 */
export function storePixelInputs(workspace: Workspace, x: i32, y: i32, noise: v128, noiseLeft: f32, speed: f32): void {
  const level = workspace.levels.at(0);
  const signal = changetype<Signal>(level.signal.at(x, y));
  const color = tone(signal.color);
  const albedo = tone(signal.albedo);
  const geometry = withW(signal.geometry, sumOf(color) / 3);
  signal.geometry = geometry;
  const error = workspace.hasError ? yOf(noise) : USUAL_ERROR * xOf(noise);
  const inputs = level.input.at(x, y);
  setFourInputs(inputs, PixelInput.tonedRed, withW(centered(color), speed));
  setFourInputs(inputs, PixelInput.albedoRed, withW(centered(albedo), <f32>workspace.hasError));
  const usesFilmTiles = <f32>workspace.usesFilmTiles;
  setFourInputs(inputs, PixelInput.normalAcross, f32x4(xOf(geometry), yOf(geometry), usesFilmTiles, noiseLeft));
  setFourInputs(inputs, PixelInput.inverseRootCount, logarithm(f32x4.replace_lane(noise, 1, error)));
  // A variance from few samples is unreliable, and one from many overstates the error of stratified samples. So it is
  // scaled down as the count grows, before the network gives it a factor.
  store<f32>(level.variances.at(x, y), error * error * xOf(noise));
  const compared = changetype<Compared>(level.filtered.at(x, y));
  compared.guides = f32x4(wOf(geometry), sumOf(albedo) / 3, zOf(geometry), error);
  compared.toned = color;
}

function centered(toned: v128): v128 {
  return minus(scaled(toned, 2), splat(1));
}

/** Writes the inputs that say how each pixel of a row differs from the mean of the 3×3 pixels around it. */
export function findContrast(level: Level, y: i32): void {
  fillRow<Level>(level, level.spans, y, addContrast, repeatInput);
}

function repeatInput(level: Level, first: i32, end: i32, y: i32): void {
  level.input.repeatMiddle(first, end, y);
}

function addContrast(level: Level, first: i32, end: i32, y: i32): void {
  for (let x = first; x < end; x++) {
    const own = changetype<Compared>(level.filtered.at(x, y));
    const means = meanAround(level.filtered, x, y, offsetof<Compared>("guides"));
    const nearbyError = wOf(means) + LEAST_ERROR;
    const contrasts = times(minus(own.guides, means), f32x4(10, 10, 200, 0.5 / nearbyError));
    const inputs = level.input.at(x, y);
    const limits = f32x4(30, 30, 2, 30);
    setFourInputs(inputs, PixelInput.brightnessContrast, minLanes(maxLanes(contrasts, f32x4.neg(limits)), limits));
    const light = minus(own.toned, meanAround(level.filtered, x, y, offsetof<Compared>("toned")));
    const scores = over(light, along(splat(nearbyError), absolute(light), 0.25));
    setFourInputs(inputs, PixelInput.redScore, v128.shuffle<f32>(scores, logarithm(splat(nearbyError)), 0, 1, 2, 4));
  }
}

/** Returns the mean of the vectors at byte `offset` in the 3×3 pixels around (x, y). */
function meanAround(grid: Grid, x: i32, y: i32, offset: usize): v128 {
  const before = x > 0 ? grid.pixelBytes : 0;
  const after = x < grid.width - 1 ? grid.pixelBytes : 0;
  let sum = zero();
  for (let row = y - 1; row <= y + 1; row++) {
    const at = grid.nearest(x, row) + offset;
    sum = plus(sum, plus(plus(v128.load(at - before), v128.load(at)), v128.load(at + after)));
  }
  return scaled(sum, 1.0 / 9);
}
