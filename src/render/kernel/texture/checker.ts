// A checker is a board of unit squares. It needs no summed-area table: its integral is a product of two triangle waves.

import {
  absolute,
  clamp,
  fastMin,
  maxComponent,
  maxLanes,
  minus,
  mix,
  over,
  scaled,
  splat,
  square,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../../math/kernel/vector";
import { Filter } from "./filter";
import { extentOf, fromNearestEven, rectangleAround, swapped } from "./pairs";
import { integrateSteps, planSteps } from "./staircase";

/**
 * A pixel's footprint extends at least this far from its centre along each axis, measured in checker squares. A smaller
 * one could round to zero width.
 */
const MIN_REACH: f32 = 1e-6;
const MIN_STEPPED_EXTENT: f32 = 1e-4;

/**
 * `addStrip` adds areas of the checkerboard to this sum: positive for the first colour, and negative for the second.
 */
let balanceSum: f64 = 0;

@unmanaged
export class Checker {
  first: v128 = zero();
  second: v128 = zero();
  filter: Filter = Filter.Adaptive;

  addStrip(left: f32, right: f32, y: f32, sign: f64): void {
    const waves = triangleWave(f32x4(left, right, y, 0));
    balanceSum += sign * (<f64>yOf(waves) - <f64>xOf(waves)) * zOf(waves);
  }
}

/** Returns the checker's mean colour over a footprint. The point and the footprint are measured in squares. */
export function sampleChecker(checker: Checker, point: v128, footprint: v128): v128 {
  const center = fromNearestEven(point);
  const reach = maxLanes(scaled(extentOf(footprint), 0.5), splat(MIN_REACH));
  const bounds = rectangleAround(center, reach);
  const squares = f32x4.floor(bounds);
  if (checker.filter >= Filter.Bilinear || i32x4.all_true(f32x4.eq(squares, swapped(squares)))) {
    const cell = f32x4.floor(center);
    return <i32>(xOf(cell) + yOf(cell)) & 1 ? checker.second : checker.first;
  }
  const steps = checker.filter === Filter.Adaptive ? planCheckerSteps(checker, footprint) : zero();
  const balance = xOf(steps) > 0 ? steppedBalance(checker, center, footprint, steps) : rectangleBalance(bounds);
  return mix(checker.first, checker.second, clamp(0.5 - 0.5 * balance, 0, 1));
}

function planCheckerSteps(checker: Checker, footprint: v128): v128 {
  const extent = extentOf(footprint);
  if (fastMin(xOf(extent), yOf(extent)) < MIN_STEPPED_EXTENT) return zero();
  return planSteps(footprint, square(0.5 * maxComponent(absolute(minus(checker.first, checker.second)))), 0);
}

function steppedBalance(checker: Checker, center: v128, footprint: v128, steps: v128): f32 {
  balanceSum = 0;
  const area = integrateSteps(checker, center, footprint, steps);
  return <f32>balanceSum / area;
}

function rectangleBalance(rectangle: v128): f32 {
  const waves = triangleWave(rectangle);
  const means = over(minus(swapped(waves), waves), minus(swapped(rectangle), rectangle));
  return xOf(means) * yOf(means);
}

/** Returns the integral from 0 of a wave that is 1 from each even number to the next odd one, and then -1. */
function triangleWave(positions: v128): v128 {
  return absolute(fromNearestEven(positions));
}
