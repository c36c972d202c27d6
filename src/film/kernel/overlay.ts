import { Arena, create } from "../../base/kernel/arena";
import { Values } from "../../base/kernel/arrays";
import { along, scaled, withW } from "../../math/kernel/vector";
import { Plane } from "./plane";
import { StepList } from "./steps";

@unmanaged
class Overlay {
  display: Plane<v128>;
  pixels: Values<v128>;
  left: i32;
  top: i32;
  width: i32;
  opacity: f32;
}

/** Lays premultiplied pixels over a part of a plane that has straight alpha, in place. */
export function addOverlay(
  arena: Arena,
  steps: StepList,
  display: Plane<v128>,
  pixels: Values<v128>,
  left: i32,
  top: i32,
  width: i32,
  height: i32,
  opacity: f32,
): void {
  const job = create<Overlay>(arena);
  job.display = display;
  job.pixels = pixels;
  job.left = left;
  job.top = top;
  job.width = width;
  job.opacity = opacity;
  steps.add<Overlay>(arena, overlayRow, job, top, top + height);
}

function overlayRow(job: Overlay, y: i32): void {
  const row = job.display.row(y).from(job.left);
  const pixels = job.pixels.from((y - job.top) * job.width);
  for (let x = 0; x < job.width; x++) {
    const above = scaled(pixels.get(x), job.opacity);
    const cover = f32x4.extract_lane(above, 3);
    if (cover === 0) continue;
    const below = row.get(x);
    const showing = f32x4.extract_lane(below, 3) * (1 - cover);
    const alpha = cover + showing;
    row.set(x, withW(scaled(along(above, below, showing), 1 / alpha), alpha));
  }
}
