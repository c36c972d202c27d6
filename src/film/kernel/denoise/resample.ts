// A film's colour and guides between its pixels, by a Catmull-Rom filter, which keeps detail sharp.

import { Arena } from "../../../base/kernel/arena";
import { newRecords, newValues, Records, Values } from "../../../base/kernel/arrays";
import { along, laneOf, maxLanes, minLanes, plus, scaled, splat, times } from "../../../math/kernel/vector";
import { Film } from "../film";
import { MOTION_BITS, MOTION_ONE } from "../guides";
import { Plane } from "../plane";
import { within } from "./grid";

/** One of the filter's four taps, in every lane: for light, and in 16 bits for guides. */
@unmanaged
class TapWeight {
  ofColor: v128;
  ofGuides: v128;
}

/** The four taps, for each 32nd of a pixel past the second. */
export type TapTable = Values<Records<TapWeight>>;

export function newTapTable(arena: Arena): TapTable {
  const table = newValues<Records<TapWeight>>(arena, <i32>MOTION_ONE);
  for (let part = 0; part < <i32>MOTION_ONE; part++) {
    const t = <f32>part / MOTION_ONE;
    const cubic = along(f32x4(1, -2.5, 2, -0.5), f32x4(-0.5, 1.5, -1.5, 0.5), t);
    const weights = along(f32x4(0, 1, 0, 0), along(f32x4(-0.5, 0, 0.5, 0), cubic, t), t);
    table.set(part, newRecords<TapWeight>(arena, 4));
    for (let tap = 0; tap < 4; tap++) {
      const weight = laneOf(weights, tap);
      table.get(part).at(tap).ofColor = splat(weight);
      table.get(part).at(tap).ofGuides = i16x8.splat(<i16>min<f32>(Mathf.round(weight * 32768), 32767));
    }
  }
  return table;
}

/** A pixel as a film stores it. */
@unmanaged
export class Stored {
  color: v128;
  guides: v128;
}

export const PATCH_BYTES = 2 * (16 + 256);

/** The place is in 32nds of a pixel. `patch` is `PATCH_BYTES` of scratch. */
export function resample(result: Stored, film: Film, placeX: i32, placeY: i32, table: TapTable, patch: usize): void {
  let left = (placeX >> MOTION_BITS) - 1;
  const top = (placeY >> MOTION_BITS) - 1;
  let colors = film.color.rows.from(top);
  let guides = film.guides.rows.from(top);
  if ((left | top | (film.color.width - 4 - left) | (film.color.height - 4 - top)) < 0) {
    colors = copyPatch(film.color, left, top, patch);
    guides = copyPatch(film.guides, left, top, patch + PATCH_BYTES / 2);
    left = 0;
  }
  const across = table.get(placeX & 31);
  const down = table.get(placeY & 31);
  const upper = colors.get(1).from(left);
  const lower = colors.get(2).from(left);
  const outer = plus(
    colorOf(colors.get(0).from(left), across, down.at(0)),
    colorOf(colors.get(3).from(left), across, down.at(3)),
  );
  const color = plus(outer, plus(colorOf(upper, across, down.at(1)), colorOf(lower, across, down.at(2))));
  // The filter's negative lobes would put a dark ring round what is very bright.
  const least = minLanes(minLanes(upper.get(1), upper.get(2)), minLanes(lower.get(1), lower.get(2)));
  result.color = maxLanes(scaled(least, 0.5), color);
  result.guides = i16x8.add(
    i16x8.add(
      guidesOf(guides.get(0).from(left), across, down.at(0)),
      guidesOf(guides.get(1).from(left), across, down.at(1)),
    ),
    i16x8.add(
      guidesOf(guides.get(2).from(left), across, down.at(2)),
      guidesOf(guides.get(3).from(left), across, down.at(3)),
    ),
  );
}

/** Where the filter reaches past a plane's edge, it reads a copy of its 4×4 pixels, in which that edge is repeated. */
function copyPatch(plane: Plane<v128>, left: i32, top: i32, at: usize): Values<Values<v128>> {
  const rows = changetype<Values<Values<v128>>>(at);
  for (let y = 0; y < 4; y++) {
    const row = plane.row(within(top + y, plane.height));
    rows.set(y, changetype<Values<v128>>(at).from(1 + 4 * y));
    for (let x = 0; x < 4; x++) rows.get(y).set(x, row.get(within(left + x, plane.width)));
  }
  return rows;
}

function colorOf(row: Values<v128>, across: Records<TapWeight>, down: TapWeight): v128 {
  const outer = plus(times(row.get(0), across.at(0).ofColor), times(row.get(3), across.at(3).ofColor));
  const inner = plus(times(row.get(1), across.at(1).ofColor), times(row.get(2), across.at(2).ofColor));
  return times(plus(outer, inner), down.ofColor);
}

function guidesOf(row: Values<v128>, across: Records<TapWeight>, down: TapWeight): v128 {
  const first = i16x8.add(weighted(row.get(0), across.at(0)), weighted(row.get(1), across.at(1)));
  const second = i16x8.add(weighted(row.get(2), across.at(2)), weighted(row.get(3), across.at(3)));
  return weighted(i16x8.add(first, second), down);
}

function weighted(guides: v128, tap: TapWeight): v128 {
  return i16x8.q15mulr_sat_s(guides, tap.ofGuides);
}
