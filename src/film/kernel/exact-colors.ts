// The denoiser blurs a little of an object's colour into the pixels beside it. A plain background or an unlit surface
// must show exactly the colour that the script gives. So where a pixel and the eight around it show only such a colour,
// this step restores the pixel's value from before denoising.

import { Arena, create } from "../../base/kernel/arena";
import { absolute, maxComponent, minus } from "../../math/kernel/vector";
import { Film } from "./film";
import { Plane } from "./plane";
import { StepList } from "./steps";

/**
 * The denoiser's change to a pixel is undone only if the square root of each channel changed by less than this, which
 * is about 7 eight-bit levels. A larger change is kept, as it is taken for real motion blur that the pixel's samples
 * missed.
 */
const MAX_LEAK: f32 = 0.03;
const ROUNDING: f32 = 1e-5;

@unmanaged
class Restoration {
  film: Film;
  denoised: Plane<v128>;
}

export function addExactColors(arena: Arena, steps: StepList, film: Film, denoised: Plane<v128>): void {
  const job = create<Restoration>(arena);
  job.film = film;
  job.denoised = denoised;
  steps.add<Restoration>(arena, restoreRow, job, 0, denoised.height);
}

function restoreRow(job: Restoration, y: i32): void {
  const denoised = job.denoised.row(y);
  const raws = job.film.color.row(y);
  for (let x = 0; x < job.denoised.width; x++) {
    const raw = raws.get(x);
    if (!v128.any_true(f32x4.ne(raw, denoised.get(x))) || !isFlatAndExact(job.film, x, y)) continue;
    if (maxComponent(absolute(minus(f32x4.sqrt(raw), f32x4.sqrt(denoised.get(x))))) < MAX_LEAK) denoised.set(x, raw);
  }
}

function isFlatAndExact(film: Film, x: i32, y: i32): bool {
  const color = film.color.row(y).get(x);
  for (let row = max(y - 1, 0); row <= min(y + 1, film.color.height - 1); row++) {
    for (let column = max(x - 1, 0); column <= min(x + 1, film.color.width - 1); column++) {
      if (film.exactShare.row(row).get(column) < 255) return false;
      if (maxComponent(absolute(minus(film.color.row(row).get(column), color))) > ROUNDING) return false;
    }
  }
  return true;
}
