import { Arena, create } from "../../base/kernel/arena";
import { Values } from "../../base/kernel/arrays";
import { scaled } from "../../math/kernel/vector";
import { Plane } from "./plane";
import { StepList } from "./steps";

@unmanaged
class Quantization {
  display: Plane<v128>;
  pixels: Values<u32>;
}

/** Rounds a plane of numbers from 0 to 1 to four bytes a pixel. */
export function addQuantization(arena: Arena, steps: StepList, display: Plane<v128>, pixels: Values<u32>): void {
  const job = create<Quantization>(arena);
  job.display = display;
  job.pixels = pixels;
  steps.add<Quantization>(arena, quantizeRow, job, 0, display.height);
}

function quantizeRow(job: Quantization, y: i32): void {
  const display = job.display.row(y);
  const pixels = job.pixels.from(y * job.display.width);
  for (let x = 0; x < job.display.width; x++) {
    const levels = i32x4.trunc_sat_f32x4_s(f32x4.nearest(scaled(display.get(x), 255)));
    const halves = i16x8.narrow_i32x4_u(levels, levels);
    pixels.set(x, i32x4.extract_lane(i8x16.narrow_i16x8_u(halves, halves), 0));
  }
}
