// A film marks the pixels that show a video texture, so that the denoiser never blends two frames of the video.

import { Arena } from "../../base/kernel/arena";
import { Film } from "./film";
import { planeOf } from "./plane";

/**
 * Pixels up to this far from one that shows a video are marked too. The pixel filter spreads a sample by one pixel, and
 * the denoiser's interpolation between pixels reads one pixel further.
 */
const REACH = 2;

/**
 * Gives the film a plane of zeros, in which `markVideo` will mark the pixels that show a video texture. `state` must be
 * the same for films whose video textures are at the same video frames.
 */
export function startVideoMarks(arena: Arena, film: Film, state: u32): void {
  const marks = planeOf<u8>(arena, film.color.width, film.color.height);
  for (let y = 0; y < marks.height; y++) memory.fill(changetype<usize>(marks.row(y)), 0, marks.width);
  film.videoMarks = marks;
  film.videoState = state;
}

/** Marks the pixels around one that shows a video. Threads may mark a pixel at once, since all write the same value. */
export function markVideo(film: Film, x: i32, y: i32): void {
  const marks = film.videoMarks;
  const end = min(x + REACH + 1, marks.width);
  for (let row = max(y - REACH, 0); row < min(y + REACH + 1, marks.height); row++) {
    const values = marks.row(row);
    for (let column = max(x - REACH, 0); column < end; column++) values.set(column, 1);
  }
}

export function showsVideoAt(film: Film, x: i32, y: i32): bool {
  return film.videoMarks.row(y).get(x) !== 0;
}
