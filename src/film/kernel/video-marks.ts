// A film marks the pixels that show a video texture, so that the denoiser never blends two frames of the video.

import { Arena } from "../../base/kernel/arena";
import { Film } from "./film";
import { planeOf } from "./plane";

/** A mark reaches this many pixels: a sample counts in the pixels beside its own, and resampling reaches one more. */
const REACH = 2;

/** Gives the film its video marks, with none set. Films that show the same frames of video have the same `state`. */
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
