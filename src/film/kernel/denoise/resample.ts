// This file reads a film's colour and guides (albedo, normal, depth and noise level) at positions between its pixels.
// It uses a Catmull-Rom filter, which keeps detail sharp.

import { Arena } from "../../../base/kernel/arena";
import { newRecords, Records, Values } from "../../../base/kernel/arrays";
import { allW, allX, allY, allZ, along, maxLanes, minLanes, plus, scaled, times } from "../../../math/kernel/vector";
import { Film } from "../film";
import { MOTION_BITS, MOTION_ONE } from "../guides";
import { rounded } from "../lanes";
import { Plane } from "../plane";
import { within } from "./grid";

/** Guides are 16-bit integers, so the filter's weights for them are in fixed point, with this many bits of fraction. */
const WEIGHT_BITS = 14;

/** These are the filter's weights for four pixels in a line (its taps), at one position between the middle two. */
@unmanaged
class Taps {
  /**
   * These are the four pixels' weights, for filtering colour. Each weight is repeated in all four lanes of its vector.
   */
  first: v128;
  second: v128;
  third: v128;
  fourth: v128;
  /**
   * These are the weights as 16-bit integers, for filtering guides. Each lane of `firstPair` holds those of taps 1 and
   * 2, and each lane of `secondPair` holds those of taps 3 and 4.
   */
  firstPair: v128;
  secondPair: v128;
}

/** Entry i holds the four weights for a position i/32 of the way from the second of four pixels to the third. */
export type TapTable = Records<Taps>;

export function newTapTable(arena: Arena): TapTable {
  const table = newRecords<Taps>(arena, <i32>MOTION_ONE);
  for (let part = 0; part < <i32>MOTION_ONE; part++) {
    const t = <f32>part / MOTION_ONE;
    const cubic = along(f32x4(1, -2.5, 2, -0.5), f32x4(-0.5, 1.5, -1.5, 0.5), t);
    const weights = along(f32x4(0, 1, 0, 0), along(f32x4(-0.5, 0, 0.5, 0), cubic, t), t);
    const taps = table.at(part);
    taps.first = allX(weights);
    taps.second = allY(weights);
    taps.third = allZ(weights);
    taps.fourth = allW(weights);
    // The integer weights are made to sum to exactly 1 in fixed point, so that filtering leaves a constant unchanged.
    const whole = rounded(scaled(weights, <f32>(1 << WEIGHT_BITS)));
    const others = i32x4.extract_lane(whole, 0) + i32x4.extract_lane(whole, 2) + i32x4.extract_lane(whole, 3);
    const pairs = i16x8.narrow_i32x4_s(i32x4.replace_lane(whole, 1, (1 << WEIGHT_BITS) - others), whole);
    taps.firstPair = allX(pairs);
    taps.secondPair = allY(pairs);
  }
  return table;
}

/** This is a pixel as a film stores it. */
@unmanaged
export class Stored {
  color: v128;
  guides: v128;
}

/**
 * Near the picture's edge, the 4×4 pixels to filter are first copied. A copy takes 16 bytes for its rows' addresses,
 * and 256 for its pixels. The scratch memory holds one copy of colours, one of guides, and four filtered rows of
 * guides.
 */
const COPY_BYTES = 16 + 256;
export const PATCH_BYTES = 2 * COPY_BYTES + 64;

/**
 * Interpolates the film's colour and guides into `result`, at (`placeX`, `placeY`), which are in 32nds of a pixel.
 * `patch` is the address of `PATCH_BYTES` bytes of scratch memory.
 */
export function resample(result: Stored, film: Film, placeX: i32, placeY: i32, table: TapTable, patch: usize): void {
  let left = (placeX >> MOTION_BITS) - 1;
  const top = (placeY >> MOTION_BITS) - 1;
  let colors = film.color.rows.from(top);
  let guides = film.guides.rows.from(top);
  if ((left | top | (film.color.width - 4 - left) | (film.color.height - 4 - top)) < 0) {
    colors = copyPatch(film.color, left, top, patch);
    guides = copyPatch(film.guides, left, top, patch + COPY_BYTES);
    left = 0;
  }
  const across = table.at(placeX & 31);
  const down = table.at(placeY & 31);
  const upper = colors.get(1).from(left);
  const lower = colors.get(2).from(left);
  // The first and last of the four rows are summed in `result.color`, which is in memory, and not in a local variable.
  // Otherwise the compiler would load all sixteen pixels at once, and run out of registers.
  result.color = times(colorOf(colors.get(0).from(left), across), down.first);
  result.color = plus(times(colorOf(colors.get(3).from(left), across), down.fourth), result.color);
  const inner = plus(times(colorOf(upper, across), down.second), times(colorOf(lower, across), down.third));
  // The filter's negative weights would put a dark ring round what is very bright, so the result is kept to at least
  // half of the darkest of the four nearest pixels.
  const least = minLanes(minLanes(upper.get(1), upper.get(2)), minLanes(lower.get(1), lower.get(2)));
  result.color = maxLanes(scaled(least, 0.5), plus(result.color, inner));
  const rows = changetype<Values<v128>>(patch + 2 * COPY_BYTES);
  rows.set(0, guidesOf(guides.get(0).from(left), across));
  rows.set(1, guidesOf(guides.get(1).from(left), across));
  rows.set(2, guidesOf(guides.get(2).from(left), across));
  rows.set(3, guidesOf(guides.get(3).from(left), across));
  result.guides = guidesOf(rows, down);
}

/** Copies 4×4 pixels to `at`, repeating the plane's edge where they reach past it. Returns the copy's rows. */
function copyPatch(plane: Plane<v128>, left: i32, top: i32, at: usize): Values<Values<v128>> {
  const rows = changetype<Values<Values<v128>>>(at);
  for (let y = 0; y < 4; y++) {
    const row = plane.row(within(top + y, plane.height));
    rows.set(y, changetype<Values<v128>>(at).from(1 + 4 * y));
    for (let x = 0; x < 4; x++) rows.get(y).set(x, row.get(within(left + x, plane.width)));
  }
  return rows;
}

function colorOf(row: Values<v128>, taps: Taps): v128 {
  const outer = plus(times(row.get(0), taps.first), times(row.get(3), taps.fourth));
  return plus(outer, plus(times(row.get(1), taps.second), times(row.get(2), taps.third)));
}

function guidesOf(row: Values<v128>, taps: Taps): v128 {
  const a = row.get(0);
  const b = row.get(1);
  const c = row.get(2);
  const d = row.get(3);
  const low = weighted(
    v128.shuffle<i16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11),
    v128.shuffle<i16>(c, d, 0, 8, 1, 9, 2, 10, 3, 11),
    taps,
  );
  const high = weighted(
    v128.shuffle<i16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15),
    v128.shuffle<i16>(c, d, 4, 12, 5, 13, 6, 14, 7, 15),
    taps,
  );
  return i16x8.narrow_i32x4_s(low, high);
}

function weighted(firstPairs: v128, secondPairs: v128, taps: Taps): v128 {
  const sum = i32x4.add(i32x4.dot_i16x8_s(firstPairs, taps.firstPair), i32x4.dot_i16x8_s(secondPairs, taps.secondPair));
  return i32x4.shr_s(sum, WEIGHT_BITS);
}
