import { Arena } from "../../../base/kernel/arena";
import { newRecords, newValues, Records, Values } from "../../../base/kernel/arrays";
import { along, laneOf, splat } from "../../../math/kernel/vector";
import { MOTION_ONE } from "../guides";

/** One of the filter's four taps, in every lane: for light, and in 16 bits for guides. */
@unmanaged
export class TapWeight {
  ofColor: v128;
  ofGuides: v128;
}

/** For each 32nd of a pixel past the second tap, the four taps of a Catmull-Rom filter, which keeps detail sharp. */
export function newCatmullRomTable(arena: Arena): Values<Records<TapWeight>> {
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
