// Bloom is a halo around pixels that are brighter than white. It is a sum of Gaussian blurs. To save time, each blur is
// computed on a grid that is coarser than the picture, with cells of about half its standard deviation.

import { Arena, create } from "../../base/kernel/arena";
import { newRecords, newValues, Records, Values } from "../../base/kernel/arrays";
import {
  along,
  fastMax,
  fastMin,
  maxComponent,
  mix,
  plus,
  scaled,
  square,
  withW,
  wOf,
  zero,
} from "../../math/kernel/vector";
import { Plane, planeOf } from "./plane";
import { StepList } from "./steps";

/** A Gaussian is cut off this many standard deviations out. */
const REACH: f32 = 3;

@unmanaged
class Halo {
  light: Plane<v128>;
  /** This is the side of the grid's cells, in pixels. */
  cell: i32;
  grid: Plane<v128>;
  scratch: Plane<v128>;
  /** `weights[i]` is the Gaussian's weight at `i` grid cells from its centre, for `i` from 0 to `reach`. */
  weights: Values<f32>;
  reach: i32;
}

@unmanaged
class Bloom {
  light: Plane<v128>;
  halos: Records<Halo>;
  count: i32;
  strength: f32;
}

/**
 * Adds to `steps` the work that applies bloom to `light` in place. The share `strength` of each pixel's light above
 * white is taken from it and spread equally over `count` Gaussians. `widths` are their standard deviations in pixels.
 */
export function addBloom(
  arena: Arena,
  steps: StepList,
  light: Plane<v128>,
  strength: f32,
  widths: Values<f32>,
  count: i32,
): void {
  const bloom = create<Bloom>(arena);
  bloom.light = light;
  bloom.halos = newRecords<Halo>(arena, count);
  bloom.count = count;
  bloom.strength = strength;
  for (let i = 0; i < count; i++) {
    const halo = bloom.halos.at(i);
    prepareHalo(arena, halo, light, widths.get(i));
    steps.add<Halo>(arena, gatherRow, halo, 0, halo.grid.height);
    steps.add<Halo>(arena, blurAcross, halo, 0, halo.grid.height);
    steps.add<Halo>(arena, blurDown, halo, 0, halo.grid.height);
  }
  steps.add<Bloom>(arena, spreadRow, bloom, 0, light.height);
}

/**
 * Sets up a halo's grid and weights. The grid's points are `cell` pixels apart, and the last point of each row and
 * column lies beyond the picture's edge.
 */
function prepareHalo(arena: Arena, halo: Halo, light: Plane<v128>, width: f32): void {
  halo.light = light;
  halo.cell = max(<i32>(width / 2), 1);
  const columns = (light.width - 1) / halo.cell + 2;
  const rows = (light.height - 1) / halo.cell + 2;
  halo.grid = planeOf<v128>(arena, columns, rows);
  halo.scratch = planeOf<v128>(arena, columns, rows);
  const deviation = fastMax(width / <f32>halo.cell, 1e-3);
  halo.reach = <i32>Mathf.ceil(REACH * deviation);
  halo.weights = newValues<f32>(arena, halo.reach + 1);
  let total: f32 = 0;
  for (let i = -halo.reach; i <= halo.reach; i++) total += gaussian(i, deviation);
  for (let i = 0; i <= halo.reach; i++) halo.weights.set(i, gaussian(i, deviation) / total);
}

function gaussian(offset: i32, deviation: f32): f32 {
  return Mathf.exp(-0.5 * square(<f32>offset / deviation));
}

/** Returns the part of a pixel's light that is above white, in the pixel's own hue. */
function aboveWhite(light: v128): v128 {
  const peak = maxComponent(light);
  return peak > 1 ? withW(scaled(light, 1 - 1 / peak), 0) : zero();
}

/**
 * Gathers the light above white into one row of the grid. A tent filter keeps a small light's halo from jumping as the
 * light crosses a cell.
 */
function gatherRow(halo: Halo, row: i32): void {
  const cell = halo.cell;
  const step: f32 = 1 / <f32>cell;
  const sums = halo.grid.row(row);
  for (let column = 0; column < halo.grid.width; column++) sums.set(column, zero());
  for (let y = max((row - 1) * cell + 1, 0); y < min((row + 1) * cell, halo.light.height); y++) {
    const lights = halo.light.row(y);
    const weight: f32 = (1 - <f32>abs(y - row * cell) * step) * square(step);
    for (let x = 0; x < halo.light.width; x++) {
      if (!(maxComponent(lights.get(x)) > 1)) continue;
      const excess = scaled(aboveWhite(lights.get(x)), weight);
      const column = x / cell;
      const across = <f32>(x % cell) * step;
      sums.set(column, along(sums.get(column), excess, 1 - across));
      sums.set(column + 1, along(sums.get(column + 1), excess, across));
    }
  }
}

function blurAcross(halo: Halo, y: i32): void {
  const from = halo.grid.row(y);
  for (let x = 0; x < halo.grid.width; x++) {
    let sum = zero();
    for (let i = max(x - halo.reach, 0); i <= min(x + halo.reach, halo.grid.width - 1); i++)
      sum = along(sum, from.get(i), halo.weights.get(abs(i - x)));
    halo.scratch.row(y).set(x, sum);
  }
}

function blurDown(halo: Halo, y: i32): void {
  for (let x = 0; x < halo.grid.width; x++) {
    let sum = zero();
    for (let i = max(y - halo.reach, 0); i <= min(y + halo.reach, halo.grid.height - 1); i++)
      sum = along(sum, halo.scratch.row(i).get(x), halo.weights.get(abs(i - y)));
    halo.grid.row(y).set(x, sum);
  }
}

function spreadRow(bloom: Bloom, y: i32): void {
  const lights = bloom.light.row(y);
  for (let x = 0; x < bloom.light.width; x++) {
    let glow = zero();
    for (let i = 0; i < bloom.count; i++) glow = plus(glow, haloAt(bloom.halos.at(i), x, y));
    glow = scaled(glow, bloom.strength / <f32>bloom.count);
    const light = lights.get(x);
    // Over a transparent background, a halo needs alpha to be seen.
    const alpha = wOf(light) + (1 - wOf(light)) * fastMin(maxComponent(glow), 1);
    lights.set(x, withW(plus(along(light, aboveWhite(light), -bloom.strength), glow), alpha));
  }
}

function haloAt(halo: Halo, x: i32, y: i32): v128 {
  const cell = halo.cell;
  const above = halo.grid.row(y / cell).from(x / cell);
  const below = halo.grid.row(y / cell + 1).from(x / cell);
  const across = <f32>(x % cell) / <f32>cell;
  return mix(
    mix(above.get(0), above.get(1), across),
    mix(below.get(0), below.get(1), across),
    <f32>(y % cell) / <f32>cell,
  );
}
