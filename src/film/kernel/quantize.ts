import { Arena, create } from "../../base/kernel/arena";
import { Values } from "../../base/kernel/arrays";
import { absolute, along, maxComponent, minus, splat, withW, zero } from "../../math/kernel/vector";
import { Plane } from "./plane";
import { StepList } from "./steps";

/** The dither spans less than one 8-bit level, so that a colour which is a whole level stays that level. */
const DITHER_SPAN: f32 = 0.96;
/**
 * Two pixels have the same colour if no channel differs by this much. A pixel with the same colour as a neighbour in
 * its row and one in its column is not dithered, because an area of one colour shows no banding.
 */
const FLAT: f32 = 1e-6;

@unmanaged
class Quantization {
  display: Plane<v128>;
  pixels: Values<u32>;
}

/** Adds the step that turns `display`, whose channels run from 0 to 1, into dithered eight-bit RGBA in `pixels`. */
export function addQuantization(arena: Arena, steps: StepList, display: Plane<v128>, pixels: Values<u32>): void {
  const job = create<Quantization>(arena);
  job.display = display;
  job.pixels = pixels;
  steps.add<Quantization>(arena, quantizeRow, job, 0, display.height);
}

function quantizeRow(job: Quantization, y: i32): void {
  const plane = job.display;
  const display = plane.row(y);
  const beside = plane.row(y > 0 ? y - 1 : min(1, plane.height - 1));
  const beyond = plane.row(min(y + 1, plane.height - 1));
  const pixels = job.pixels.from(y * plane.width);
  for (let x = 0; x < plane.width; x++) {
    const color = display.get(x);
    const isFlatDown = isSame(color, beside.get(x)) || (y + 1 < plane.height && isSame(color, beyond.get(x)));
    const isFlatAcross =
      isSame(color, display.get(x > 0 ? x - 1 : min(1, plane.width - 1))) ||
      (x + 1 < plane.width && isSame(color, display.get(x + 1)));
    const offset = isFlatDown && isFlatAcross ? zero() : withW(splat(ditherAt(x, y)), 0);
    const levels = i32x4.trunc_sat_f32x4_s(f32x4.nearest(along(offset, color, 255)));
    const halves = i16x8.narrow_i32x4_u(levels, levels);
    pixels.set(x, i32x4.extract_lane(i8x16.narrow_i16x8_u(halves, halves), 0));
  }
}

function isSame(a: v128, b: v128): bool {
  return maxComponent(absolute(minus(a, b))) < FLAT;
}

/**
 * Returns the offset that is added to a pixel before rounding, in 8-bit levels. It comes from Roberts' R2 sequence,
 * which forms no visible clumps. It is the same in every frame, so that a still picture does not flicker.
 */
function ditherAt(x: i32, y: i32): f32 {
  return <f32>(x * <i32>0xc13fa9a9 + y * <i32>0x91e10da5) * (DITHER_SPAN / 4294967296);
}
