// This sums a texture over a pixel's footprint, a parallelogram, after Glassner, "Adaptive Precision in Texture
// Mapping". The footprint's bounding rectangle also covers a right triangle outside each edge. Subtracting the largest
// rectangle in such a triangle leaves two triangles half as long, and so on, which turns the edge into a staircase of
// 2, 4, 8... steps. Integrating along the finished outline gives the same sum, but reads each corner once.

import { fastMax, fastMin, minus, plus, scaled, splat, wOf, xOf, yOf, zOf } from "../../../math/kernel/vector";
import { bothX, extentOf, firstOf, pair, secondOf, swapped, turnOf } from "./pairs";

/**
 * A pixel's footprint is summed as a larger region with staircase edges. Steps are added until the share of that region
 * which lies outside the footprint, times the texture's variance, is at most this.
 */
const ERROR_BOUND: f32 = 0.002;
/**
 * Doubling the number of steps cuts more rectangles off the summed region. That is not done if each would be under this
 * share of the region's area, since the gain would not be worth the reads of the summed-area table.
 */
const MIN_SHARE: f32 = 1.0 / 64;
const MAX_STEPS: f32 = 8;

/**
 * Returns how many steps the staircase along each of the footprint's two edge vectors should have: lane x for the first
 * vector, and lane y for the second. Returns zeros if the footprint's bounding rectangle is close enough. No rectangle
 * with an area under `minArea` is cut off that bounding rectangle.
 */
export function planSteps(footprint: v128, variance: f32, minArea: f32): v128 {
  const extent = extentOf(footprint);
  const boundingArea = xOf(extent) * yOf(extent);
  const area = abs(turnOf(footprint));
  if (isCloseEnough(boundingArea - area, area, variance)) return splat(0);

  // An excess is the area that is summed but lies outside the footprint, along one edge and its opposite. With n steps,
  // it is 1/n of the area of that edge's bounding rectangle.
  let firstExcess = abs(xOf(footprint) * yOf(footprint));
  let secondExcess = abs(zOf(footprint) * wOf(footprint));
  let firstSteps: f32 = 1;
  let secondSteps: f32 = 1;
  while (!isCloseEnough(firstExcess + secondExcess, area, variance)) {
    const firstCut = largestCut(firstExcess, firstSteps);
    const secondCut = largestCut(secondExcess, secondSteps);
    if (fastMax(firstCut, secondCut) <= fastMax(minArea, MIN_SHARE * (area + firstExcess + secondExcess))) break;
    if (firstCut > secondCut) {
      firstSteps *= 2;
      firstExcess /= 2;
    } else {
      secondSteps *= 2;
      secondExcess /= 2;
    }
  }
  const subtracted = boundingArea - (area + firstExcess + secondExcess);
  return subtracted > fastMax(minArea, MIN_SHARE * boundingArea) ? pair(firstSteps, secondSteps) : splat(0);
}

function isCloseEnough(excess: f32, area: f32, variance: f32): bool {
  return excess * variance <= ERROR_BOUND * (area + excess);
}

function largestCut(excess: f32, steps: f32): f32 {
  return steps < MAX_STEPS ? excess / (4 * steps) : 0;
}

/**
 * Integrates a texture over the footprint, with its edges replaced by staircases, and returns that region's area. For
 * each step it calls `pattern.addStrip(left, right, y, sign)`, which must add sign × the integral from left to right
 * and from 0 to y.
 */
export function integrateSteps<Pattern>(pattern: Pattern, center: v128, footprint: v128, steps: v128): f32 {
  let edges = v128.xor(footprint, v128.and(bothX(footprint), splat(-0.0)));
  let stepCounts = v128.shuffle<f32>(steps, steps, 0, 0, 1, 1);
  if (turnOf(edges) < 0) {
    edges = swapped(edges);
    stepCounts = swapped(stepCounts);
  }
  // Now both edges point toward +x. From the left, the outline's low-y side runs along `first`, then `second`.
  const first = firstOf(edges);
  const second = secondOf(edges);
  const firstSteps = <i32>xOf(stepCounts);
  const secondSteps = <i32>zOf(stepCounts);
  const left = minus(center, scaled(plus(first, second), 0.5));
  const low = plus(left, first);
  const high = plus(left, second);
  const right = plus(low, second);
  return <f32>(
    (addFlight(pattern, left, high, secondSteps, 1) +
      addFlight(pattern, high, right, firstSteps, 1) +
      addFlight(pattern, left, low, firstSteps, -1) +
      addFlight(pattern, low, right, secondSteps, -1))
  );
}

/**
 * Follows the edge between `from` and `to` with a staircase outside the footprint, and calls `addStrip` for each step.
 * `sign` is 1 on the footprint's +y side and -1 on its -y side. Returns `sign` × the area between the steps and y = 0.
 */
function addFlight<Pattern>(pattern: Pattern, from: v128, to: v128, steps: i32, sign: f64): f64 {
  const step = scaled(minus(to, from), 1 / <f32>steps);
  let area: f64 = 0;
  let start = from;
  for (let remaining = steps - 1; remaining >= 0; remaining--) {
    // Each step's end is counted back from `to`, so that rounding leaves no gap in the outline.
    const end = minus(to, scaled(step, <f32>remaining));
    const y = sign > 0 ? fastMax(yOf(start), yOf(end)) : fastMin(yOf(start), yOf(end));
    pattern.addStrip(xOf(start), xOf(end), y, sign);
    area += (<f64>xOf(end) - <f64>xOf(start)) * y;
    start = end;
  }
  return sign * area;
}
