// A deforming mesh's BVH nodes store their boxes' faces as coordinates on an integer grid over the mesh's bounds: 16
// bits for the start of a span of linear motion, and 16 for its end. So the nodes are as small as still nodes, and one
// integer multiply-add interpolates a face between the two.

import {
  absolute,
  maxComponent,
  maxLanes,
  minLanes,
  minus,
  over,
  plus,
  scaled,
  splat,
  times,
} from "../../math/kernel/vector";
import { MovingBox } from "./box";
import { Node, stillFace } from "./node";

/** Box faces are stored as integers from -`CELLS` to `CELLS`, which leaves room in sixteen bits for margins. */
const CELLS: f32 = 32_000;
/** The integer weights that blend a face's start and end positions add up to this. */
const WEIGHT = 32_767;

export function gridCenter(bounds: MovingBox): v128 {
  return scaled(plus(minLanes(bounds.lower, bounds.endLower), maxLanes(bounds.upper, bounds.endUpper)), 0.5);
}

/**
 * Returns, for each axis, the factor that converts world units to the units that `gridFace` returns. One cell of the
 * integer grid is `WEIGHT` of those units wide.
 */
export function gridScale(bounds: MovingBox): v128 {
  const half = minus(maxLanes(bounds.upper, bounds.endUpper), gridCenter(bounds));
  return over(splat(CELLS * <f32>WEIGHT), maxLanes(half, splat(1e-4 * maxComponent(half) + 1e-20)));
}

/**
 * Returns the two 16-bit weights with which `gridFace` interpolates a face, the start's in the low half and the end's
 * in the high half. `amount` runs from 0 at the start of the motion to 1 at its end.
 */
export function gridWeights(amount: f32): u32 {
  const end = min(<i32>(amount * <f32>WEIGHT + 0.5), WEIGHT);
  return (end << 16) | (WEIGHT - end);
}

export function gridFace(node: Node, face: usize, weights: v128): v128 {
  return f32x4.convert_i32x4_s(i32x4.dot_i16x8_s(stillFace(node, face), weights));
}

export function setGridBox(node: Node, slot: i32, box: MovingBox, center: v128, scale: v128): void {
  const toCells = scaled(scale, 1 / <f32>WEIGHT);
  node.setFaces(
    slot,
    packEnds(times(minus(box.lower, center), toCells), times(minus(box.endLower, center), toCells), -1),
    packEnds(times(minus(box.upper, center), toCells), times(minus(box.endUpper, center), toCells), 1),
  );
}

/** Empties one of a node's four children by turning its box inside out, so that no ray enters it. */
export function clearGridBox(node: Node, slot: i32): void {
  node.setFaces(slot, i16x8.splat(i16.MAX_VALUE), i16x8.splat(-i16.MAX_VALUE));
}

/**
 * Packs a face's start and end positions, in grid cells, into 16 bits each. Both are first moved out of the box
 * (`outward` is -1 for a lower face, 1 for an upper) by the most that rounding the position and the time could lose.
 */
function packEnds(start: v128, end: v128, outward: f32): v128 {
  const margin = scaled(plus(splat(1), scaled(absolute(minus(end, start)), 1 / <f32>WEIGHT)), outward);
  const first = i32x4.trunc_sat_f32x4_s(f32x4.nearest(plus(start, margin)));
  const second = i32x4.trunc_sat_f32x4_s(f32x4.nearest(plus(end, margin)));
  return v128.or(v128.and(first, i32x4.splat(0xffff)), i32x4.shl(second, 16));
}
