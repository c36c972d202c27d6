// A film marks the parts of the picture that have noise. The denoiser leaves all the rest as it is.

import { Arena } from "../../base/kernel/arena";
import { exists } from "../../base/kernel/arrays";
import { Film } from "./film";
import { planeOf } from "./plane";

/** A mark is one byte that says whether a square of pixels may have noise. The square is this many pixels wide. */
export const NOISE_CELL = 4;
/**
 * Pixels up to this far from a noisy rectangle are marked too, since they may lie in the faint edge of a blur that
 * their own samples missed.
 */
const REACH = 8;

/** Gives the film a plane of marks for where it has noise, with none set. */
export function startNoiseMarks(arena: Arena, film: Film): void {
  const marks = planeOf<u8>(arena, cellsIn(film.color.width), cellsIn(film.color.height));
  for (let y = 0; y < marks.height; y++) memory.fill(changetype<usize>(marks.row(y)), 0, marks.width);
  film.noiseMarks = marks;
}

/** Marks a rectangle of pixels as noisy. Threads may mark the same cell at once, since all write the same value. */
export function markNoise(film: Film, left: i32, top: i32, width: i32, height: i32): void {
  const marks = film.noiseMarks;
  if (!exists(marks)) return;
  const first = max(left - REACH, 0) / NOISE_CELL;
  const end = min(cellsIn(left + width + REACH), marks.width);
  for (let y = max(top - REACH, 0) / NOISE_CELL; y < min(cellsIn(top + height + REACH), marks.height); y++) {
    for (let x = first; x < end; x++) marks.row(y).set(x, 1);
  }
}

/** Whether a pixel may have noise. If the film has no `noiseMarks`, this is true of every pixel. */
export function hasNoiseAt(film: Film, x: i32, y: i32): bool {
  return !exists(film.noiseMarks) || film.noiseMarks.row(y / NOISE_CELL).get(x / NOISE_CELL) !== 0;
}

function cellsIn(pixels: i32): i32 {
  return (pixels + NOISE_CELL - 1) / NOISE_CELL;
}
